//! Pairs of names that no substitution may identify.

use crate::base::collections::sorted_unique;
use crate::base::name::Name;

/// Stands in a pair for every global name.
const GLOBALS: Name = Name::LAST_GLOBAL;

/// Each pair is in ascending order, and so is the list, so that equal sets are equal values. Two
/// globals are always distinct, and such pairs are left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Distinction(Vec<[Name; 2]>);

/// Globals come before variables.
fn ascending([first, second]: [Name; 2]) -> [Name; 2] {
    [first.min(second), first.max(second)]
}

impl FromIterator<[Name; 2]> for Distinction {
    fn from_iter<I: IntoIterator<Item = [Name; 2]>>(pairs: I) -> Distinction {
        let pairs = pairs.into_iter().map(ascending).filter(|[_, larger]| larger.is_private());
        Distinction(sorted_unique(pairs.collect()))
    }
}

impl Distinction {
    /// Whether two different names must stay so.
    pub fn forbids(&self, first: Name, second: Name) -> bool {
        let [smaller, larger] = ascending([first, second]);
        !larger.is_private()
            || self.0.contains(&[smaller, larger])
            || (!smaller.is_private() && self.0.contains(&[GLOBALS, larger]))
    }

    /// Also keeps each of `new` from the others, from the `known` variables, and from all globals.
    pub fn with_new(&self, new: &[Name], known: &[Name]) -> Distinction {
        let mut pairs = self.0.clone();
        for (position, &name) in new.iter().enumerate() {
            let others = new[..position].iter().chain(known).chain(&[GLOBALS]);
            pairs.extend(others.map(|&other| [other, name]));
        }
        Distinction::from_iter(pairs)
    }

    /// Also keeps each of `names` from all globals.
    pub fn apart_from_globals(&self, names: impl Iterator<Item = Name>) -> Distinction {
        self.0.iter().copied().chain(names.map(|name| [GLOBALS, name])).collect()
    }

    /// Renames the variables, and forgets those that have no image.
    pub fn renamed(&self, rename: impl Fn(Name) -> Option<Name>) -> Distinction {
        let image = |name: Name| if name.is_private() { rename(name) } else { Some(name) };
        self.0.iter().filter_map(|&[first, second]| Some([image(first)?, image(second)?])).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::semantics::lts::variable;

    #[test]
    fn an_extruded_name_differs_only_from_those_known_before() {
        let [known, extruded, later] = [1, 2, 3].map(variable);
        let global = Name(5);
        let distinction = Distinction::default().with_new(&[extruded], &[known]);
        assert!(distinction.forbids(extruded, known) && distinction.forbids(global, extruded));
        assert!(!distinction.forbids(extruded, later) && !distinction.forbids(global, known));

        assert_eq!(distinction.renamed(|_| None), Distinction::default());
    }
}
