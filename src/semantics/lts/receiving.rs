//! The names that an input can receive.
//!
//! They are infinitely many, but all the names that an agent does not know are alike to it. So it
//! is enough to try each known name and one new one, and for a later variable also the earlier new
//! ones.

use super::agent::Names;
use crate::base::limit::Limit;
use crate::base::name::Name;

/// How many ways there may be to receive names in one input.
const MAX_INSTANTIATIONS: usize = 100_000;

/// What can be received in place of the `bound` variables. A variable that receives a new name
/// stays as it is, and the first choice is that all do. One that is not `relevant` is only ever
/// new.
pub fn instantiations(
    bound: &[Name],
    known: &[Name],
    is_relevant: impl Fn(Name) -> bool,
) -> Result<Vec<Names>, Limit> {
    let mut all = vec![Names::new()];
    for &variable in bound {
        let mut longer = Vec::new();
        for earlier in &all {
            let mut choices = vec![variable];
            if is_relevant(variable) {
                choices.extend(known.iter().filter(|name| !bound.contains(name)));
                let new_before = bound.iter().zip(earlier).filter(|(own, chosen)| own == chosen);
                choices.extend(new_before.map(|(&own, _)| own).filter(|&own| is_relevant(own)));
            }

            for choice in choices {
                longer.push(earlier.iter().copied().chain([choice]).collect());
            }
            if longer.len() > MAX_INSTANTIATIONS {
                return Err(Limit::Choices(MAX_INSTANTIATIONS as u64));
            }
        }
        all = longer;
    }
    Ok(all)
}

/// Puts the names of one such choice in place of the `bound` variables.
pub fn replacing<'a>(bound: &'a [Name], received: &'a [Name]) -> impl Fn(Name) -> Name + Copy + 'a {
    |name| bound.iter().position(|&other| other == name).map_or(name, |position| received[position])
}

#[cfg(test)]
mod tests {
    use super::super::agent::variables;
    use super::*;

    #[test]
    fn new_names_can_coincide_in_every_way_once() {
        let bound: Vec<Name> = variables(1..=4).collect();
        let count = |known: &[Name]| instantiations(&bound, known, |_| true).unwrap().len();
        // The Bell numbers: partitions of the four variables, and of those with one known name.
        assert_eq!([count(&[]), count(&[Name(7)])], [15, 52]);
        assert_eq!(
            instantiations(&bound, &[Name(7)], |_| false).unwrap(),
            [Names::from(&bound[..])]
        );
    }
}
