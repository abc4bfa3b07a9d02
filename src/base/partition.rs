//! Partition refinement: the coarsest classes whose members have equal signatures.

use super::collections::Numbered;
use std::hash::Hash;

/// The class of each of `count` items, numbered in the order of their first members. `signatures`
/// describes every item in terms of the present classes. They start as one, and are split until
/// that tells no more items apart.
pub fn coarsest<S: Hash + Eq, E>(
    count: usize,
    mut signatures: impl FnMut(&[usize]) -> Result<Vec<S>, E>,
) -> Result<Vec<usize>, E> {
    let mut classes = vec![0; count];
    let mut class_count = count.min(1);
    loop {
        let mut distinct = Numbered::default();
        for (item, signature) in signatures(&classes)?.into_iter().enumerate() {
            classes[item] = distinct.insert_full((classes[item], signature)).0;
        }
        if distinct.len() == class_count {
            return Ok(classes);
        }
        class_count = distinct.len();
    }
}

#[cfg(test)]
mod tests {
    use super::coarsest;

    #[test]
    fn only_what_a_path_tells_apart_is_split() {
        // Items 0 to 2 form a chain that ends, and 3 and 4 a ring.
        let next = [Some(1), Some(2), None, Some(4), Some(3)];
        let signatures = |classes: &[usize]| {
            Ok::<_, ()>(next.map(|next| next.map(|item| classes[item])).to_vec())
        };
        assert_eq!(coarsest(next.len(), signatures), Ok(vec![0, 1, 2, 3, 3]));
    }
}
