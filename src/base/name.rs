//! Names of channels, and how they are spelled for people.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// A set that keeps the order of insertion and numbers its members.
pub type Numbered<T> = IndexSet<T, FxBuildHasher>;
/// A map that keeps the order of insertion.
pub type OrderedMap<K, V> = IndexMap<K, V, FxBuildHasher>;

/// An interned spelling.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

/// The spellings of one model.
#[derive(Clone, Debug, Default)]
pub struct Symbols(Numbered<Box<str>>);

impl Symbols {
    /// How many spellings a model may have: a [`Name`] has 24 bits for them.
    pub const MAX: usize = 1 << 23;

    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| Symbol(self.0.insert_full(text.into()).0 as u32))
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.0.get_index_of(text).map(|index| Symbol(index as u32))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|text| &**text)
    }
}

impl std::ops::Index<Symbol> for Symbols {
    type Output = str;

    fn index(&self, symbol: Symbol) -> &str {
        &self.0[symbol.0 as usize]
    }
}

/// A global name, or one of the paper's new names. A new name carries its spelling and a serial number, so that no
/// table grows while a run makes names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(pub u64);

impl Name {
    const SYMBOL_BITS: u32 = 24;

    /// In a labelled transition system, the new names up to this serial number are free: they were received or
    /// extruded. Those above it are restricted.
    pub const LAST_VARIABLE: u64 = 1 << 24;

    pub fn is_restricted(self) -> bool {
        self.serial() > Self::LAST_VARIABLE
    }

    pub fn global(symbol: Symbol) -> Name {
        Name(symbol.0.into())
    }

    /// The new name with this serial number, which starts at 1.
    pub fn private(serial: u64, symbol: Symbol) -> Name {
        Name(serial << Self::SYMBOL_BITS | u64::from(symbol.0))
    }

    pub fn is_private(self) -> bool {
        self.serial() != 0
    }

    pub fn serial(self) -> u64 {
        self.0 >> Self::SYMBOL_BITS
    }

    pub fn symbol(self) -> Symbol {
        Symbol((self.0 & ((1 << Self::SYMBOL_BITS) - 1)) as u32)
    }
}

/// The supply of new names.
#[derive(Clone, Debug, Default)]
pub struct Fresh(u64);

impl Fresh {
    /// A supply whose names differ from all with serial numbers up to `serial`.
    pub fn after(serial: u64) -> Fresh {
        Fresh(serial)
    }

    pub fn name(&mut self, spelling: Symbol) -> Name {
        self.0 += 1;
        Name::private(self.0, spelling)
    }

    /// The names made from now on have serial numbers above this one.
    pub fn mark(&self) -> u64 {
        self.0
    }

    /// Whether so many names were made that the serial numbers are about to run out.
    pub fn is_spent(&self) -> bool {
        self.0 >> 39 != 0
    }
}

/// Spellings that tell a set of names apart. A new name keeps its source spelling if nothing else has it, and is
/// `y_1`, `y_2`, … otherwise.
pub struct Namer<'a> {
    symbols: &'a Symbols,
    renamed: FxHashMap<Name, Box<str>>,
}

impl<'a> Namer<'a> {
    /// Names `names`, numbering in their order. `is_global` says which spellings global names have.
    pub fn new(
        symbols: &'a Symbols,
        is_global: impl Fn(Symbol) -> bool,
        names: &Numbered<Name>,
    ) -> Namer<'a> {
        let private = || names.iter().filter(|name| name.is_private());
        let mut uses = FxHashMap::<Symbol, u32>::default();
        private().for_each(|name| *uses.entry(name.symbol()).or_default() += 1);
        let mut last = FxHashMap::<Symbol, u32>::default();
        let mut renamed = FxHashMap::default();
        for &name in private().filter(|name| uses[&name.symbol()] > 1 || is_global(name.symbol())) {
            let number = last.entry(name.symbol()).or_default();
            let spelling = loop {
                *number += 1;
                let spelling = format!("{}_{number}", &symbols[name.symbol()]);
                if symbols.find(&spelling).is_none() {
                    break spelling;
                }
            };
            renamed.insert(name, spelling.into());
        }
        Namer { symbols, renamed }
    }

    /// Spells a name as given.
    pub fn set(&mut self, name: Name, spelling: &str) {
        self.renamed.insert(name, spelling.into());
    }

    pub fn spell(&self, name: Name) -> &str {
        self.renamed.get(&name).map_or(&self.symbols[name.symbol()], |spelling| spelling)
    }
}

/// `wanted`, or else the first of `wanted_1`, `wanted_2`, … that is not taken.
pub fn unused_spelling(wanted: &str, taken: impl Fn(&str) -> bool) -> String {
    let numbered = (1..).map(|number| format!("{wanted}_{number}"));
    std::iter::once(wanted.to_owned())
        .chain(numbered)
        .find(|spelling| !taken(spelling))
        .unwrap_or_default()
}

/// The first item that stands twice.
pub fn first_repeat<T: Copy, K: std::hash::Hash + Eq>(
    items: &[T],
    key: impl Fn(T) -> K,
) -> Option<T> {
    let mut seen = FxHashSet::default();
    items.iter().copied().find(|&item| !seen.insert(key(item)))
}

/// Splits `parts` into the groups that share no linking name. `links` reports the linking names of one part. Each group
/// comes with its linking names.
pub fn connected<T>(
    parts: Vec<T>,
    links: impl Fn(&T, &mut dyn FnMut(Name)),
) -> Vec<(Vec<Name>, Vec<T>)> {
    let mut sets = petgraph::unionfind::UnionFind::<usize>::new(parts.len());
    let mut first_user = OrderedMap::default();
    for (index, part) in parts.iter().enumerate() {
        links(part, &mut |name| _ = sets.union(index, *first_user.entry(name).or_insert(index)));
    }
    let (mut groups, mut group_of) =
        (Vec::<(Vec<Name>, Vec<T>)>::new(), vec![usize::MAX; parts.len()]);
    for (index, part) in parts.into_iter().enumerate() {
        let group = &mut group_of[sets.find_mut(index)];
        if *group == usize::MAX {
            *group = groups.len();
            groups.push(Default::default());
        }
        groups[*group].1.push(part);
    }
    first_user
        .into_iter()
        .for_each(|(name, user)| groups[group_of[sets.find_mut(user)]].0.push(name));
    groups
}

/// The letters that canonical bound names start with: as many `x` as it takes to differ from the `globals`.
pub fn bound_prefix<'a>(globals: impl Iterator<Item = &'a str>) -> String {
    let clash = |text: &str| {
        let digits = text.trim_start_matches('x');
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            text.len() - digits.len()
        } else {
            0
        }
    };
    "x".repeat(globals.map(clash).max().unwrap_or(0) + 1)
}
