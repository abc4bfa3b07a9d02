//! Pairs of names that no substitution may identify.

use crate::base::name::Name;

/// Stands for every global name. Two globals are always distinct.
const GLOBALS: Name = Name((1 << 24) - 1);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Distinction(Vec<[Name; 2]>);

impl FromIterator<[Name; 2]> for Distinction {
    fn from_iter<I: IntoIterator<Item = [Name; 2]>>(pairs: I) -> Distinction {
        let mut pairs: Vec<_> = pairs
            .into_iter()
            .map(|[a, b]| [a.min(b), a.max(b)])
            .filter(|[_, larger]| larger.is_private())
            .collect();
        pairs.sort_unstable();
        pairs.dedup();
        Distinction(pairs)
    }
}

impl Distinction {
    pub fn forbids(&self, a: Name, b: Name) -> bool {
        let (a, b) = (a.min(b), a.max(b));
        !b.is_private()
            || self.0.contains(&[a, b])
            || !a.is_private() && self.0.contains(&[GLOBALS, b])
    }

    /// Also keeps each of `new` from the others, from the `known` variables, and from all globals.
    pub fn with_new(&self, new: &[Name], known: &[Name]) -> Distinction {
        let pairs = new.iter().enumerate().flat_map(|(at, &name)| {
            new[..at].iter().chain(known).chain(&[GLOBALS]).map(move |&other| [other, name])
        });
        self.0.iter().copied().chain(pairs).collect()
    }

    /// Also keeps each of `names` from all globals.
    pub fn apart_from_globals(&self, names: impl Iterator<Item = Name>) -> Distinction {
        self.0.iter().copied().chain(names.map(|name| [GLOBALS, name])).collect()
    }

    /// Renames the variables, and forgets those that have no image.
    pub fn renamed(&self, rename: impl Fn(Name) -> Option<Name>) -> Distinction {
        let image = |name: Name| if name.is_private() { rename(name) } else { Some(name) };
        self.0.iter().filter_map(|&[a, b]| Some([image(a)?, image(b)?])).collect()
    }
}
