//! Names of channels.

use super::collections::OrderedMap;
use super::id::{Interner, id_type, ids};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use std::sync::{Arc, PoisonError, RwLock};

id_type! {
    /// An interned spelling.
    pub struct Symbol;
}

impl Symbol {
    /// The spelling of a name that is only ever shown by its number. It is some model's first.
    pub const NONE: Symbol = Symbol::from_raw_unchecked(0);
}

/// The spellings of one model.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    written: Interner<Symbol, Box<str>>,
    made: Option<Arc<Made>>,
}

/// The spellings that a model works out as it runs. One table serves all threads.
#[derive(Debug, Default)]
struct Made {
    texts: boxcar::Vec<Arc<str>>,
    symbols: RwLock<FxHashMap<Arc<str>, Symbol>>,
}

impl Symbols {
    /// How many spellings a model may have. A [`Name`] has room for twice as many, which leaves
    /// some for those that are made up later.
    pub const MAX: usize = 1 << (Name::SYMBOL_BITS - 1);

    /// How many more it may work out.
    pub const MAX_MADE: usize = 1_000_000;

    pub fn intern(&mut self, text: &str) -> Symbol {
        debug_assert!(self.made.is_none(), "the symbols that are made come after all others");
        match self.written.find(text) {
            Some(symbol) => symbol,
            None => self.written.intern(text.into()),
        }
    }

    /// From now on, spellings are added by [`Symbols::make`] alone.
    pub fn start_making(&mut self) {
        self.made = Some(Arc::default());
    }

    /// The symbol of a spelling that was worked out. `None` if there is no room for it.
    pub fn make(&self, text: &str) -> Option<Symbol> {
        if let Some(known) = self.find(text) {
            return Some(known);
        }
        let made = self.made.as_ref()?;
        let mut symbols = made.symbols.write().unwrap_or_else(PoisonError::into_inner);
        if symbols.len() >= Symbols::MAX_MADE {
            return None;
        }
        let entry = symbols.entry(text.into());
        Some(
            *entry
                .or_insert_with_key(|text| Symbol::new(self.len() + made.texts.push(text.clone()))),
        )
    }

    pub fn made_count(&self) -> usize {
        self.made.as_ref().map_or(0, |made| made.texts.count())
    }

    /// A member of the family with this name, if one is written or has been worked out.
    pub fn member_of(&self, family: &str) -> Option<&str> {
        let made = self.made.iter().flat_map(|made| made.texts.iter().map(|(_, text)| &**text));
        let is_member =
            |text: &&str| text.strip_prefix(family).is_some_and(|rest| rest.starts_with('['));
        self.iter().chain(made).find(is_member)
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.written.find(text).or_else(|| {
            let symbols = self.made.as_ref()?.symbols.read();
            symbols.unwrap_or_else(PoisonError::into_inner).get(text).copied()
        })
    }

    pub fn contains(&self, text: &str) -> bool {
        self.find(text).is_some()
    }

    /// How many are written. The methods below leave out those that are made too.
    pub fn len(&self) -> usize {
        self.written.len()
    }

    /// The spellings, in the order of their symbols.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.written.iter().map(|text| &**text)
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        ids(0..self.len())
    }
}

impl std::ops::Index<Symbol> for Symbols {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        match (&self.made, symbol.index().checked_sub(self.len())) {
            (Some(made), Some(position)) => &made.texts[position],
            _ => &self.written[symbol],
        }
    }
}

/// A global name, or one of the paper's new names. A new name carries its spelling and a serial
/// number, so that no table grows while a run makes names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub u64);

impl Name {
    const SYMBOL_BITS: u32 = 24;

    /// In a labelled transition system, the new names up to this serial number are free: they were
    /// received or extruded. Those above it are restricted.
    pub const LAST_VARIABLE: u64 = 1 << 24;

    /// A global name above that of every spelling.
    pub const LAST_GLOBAL: Name = Name((1 << Name::SYMBOL_BITS) - 1);

    #[inline]
    pub fn global(symbol: Symbol) -> Name {
        Name(symbol.raw().into())
    }

    /// The new name with this serial number, which starts at 1.
    #[inline]
    pub fn private(serial: u64, symbol: Symbol) -> Name {
        Name(serial << Name::SYMBOL_BITS | u64::from(symbol.raw()))
    }

    #[inline]
    pub fn is_private(self) -> bool {
        self.serial() != 0
    }

    /// In a labelled transition system: whether it is a new name that is not a variable.
    #[inline]
    pub fn is_restricted(self) -> bool {
        self.serial() > Name::LAST_VARIABLE
    }

    /// 0 for a global name.
    #[inline]
    pub fn serial(self) -> u64 {
        self.0 >> Name::SYMBOL_BITS
    }

    #[inline]
    pub fn symbol(self) -> Symbol {
        Symbol::from_raw_unchecked((self.0 & Name::LAST_GLOBAL.0) as u32)
    }
}

/// The supply of new names.
#[derive(Clone, Debug, Default)]
pub struct Fresh(u64);

impl Fresh {
    /// One bit less than a serial number has, so that the last firing cannot overflow it.
    const USABLE_BITS: u32 = 39;
    /// The serial number from which on the supply counts as spent.
    pub const LAST_USABLE: u64 = 1 << Fresh::USABLE_BITS;

    /// A supply whose names differ from all with serial numbers up to `serial`.
    pub fn after(serial: u64) -> Fresh {
        Fresh(serial)
    }

    #[inline]
    pub fn name(&mut self, spelling: Symbol) -> Name {
        self.0 += 1;
        Name::private(self.0, spelling)
    }

    /// The names made from now on have serial numbers above this one.
    #[inline]
    pub fn mark(&self) -> u64 {
        self.0
    }

    /// Whether so many names were made that the serial numbers are about to run out.
    #[inline]
    pub fn is_spent(&self) -> bool {
        self.0 >> Fresh::USABLE_BITS != 0
    }
}

/// Parts that hang together by names.
pub struct Connected<T> {
    /// The linking names, in the order of their first use.
    pub names: Vec<Name>,
    pub parts: Vec<T>,
}

/// Splits `parts` into the groups that share no linking name, in the order of their first parts.
/// `links` reports the linking names of one part.
pub fn connected<T>(parts: Vec<T>, links: impl Fn(&T, &mut dyn FnMut(Name))) -> Vec<Connected<T>> {
    const NO_GROUP: usize = usize::MAX;

    let mut sets = UnionFind::<usize>::new(parts.len());
    let mut first_users = OrderedMap::default();
    for (index, part) in parts.iter().enumerate() {
        links(part, &mut |name| {
            let first_user = *first_users.entry(name).or_insert(index);
            sets.union(index, first_user);
        });
    }

    let mut groups = Vec::new();
    let mut group_of_set = vec![NO_GROUP; parts.len()];
    for (index, part) in parts.into_iter().enumerate() {
        let group = &mut group_of_set[sets.find_mut(index)];
        if *group == NO_GROUP {
            *group = groups.len();
            groups.push(Connected { names: Vec::new(), parts: Vec::new() });
        }
        groups[*group].parts.push(part);
    }
    for (name, user) in first_users {
        groups[group_of_set[sets.find_mut(user)]].names.push(name);
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_keeps_its_serial_number_and_its_spelling() {
        let spelling = Symbol::new(Symbols::MAX);
        let name = Name::private(1 << 39, spelling);
        assert_eq!((name.serial(), name.symbol()), (1 << 39, spelling));
        assert!(!Name::global(spelling).is_private());
    }

    #[test]
    fn a_late_part_can_join_two_earlier_ones() {
        let parts = vec![vec![1], vec![2], vec![], vec![2, 1]];
        let groups = connected(parts, |part, link| {
            for &name in part {
                link(Name(name));
            }
        });
        assert_eq!(groups.len(), 2);
        assert_eq!(groups[0].parts, [vec![1], vec![2], vec![2, 1]]);
        assert_eq!(groups[0].names, [Name(1), Name(2)]);
    }
}
