//! How names are spelled for people.

use super::collections::Numbered;
use super::name::{Name, Symbol, Symbols};
use rustc_hash::FxHashMap;

/// Spellings that tell a set of names apart. A new name keeps its source spelling if nothing else
/// has it, and is `y_1`, `y_2`, … otherwise.
pub struct Namer<'a> {
    symbols: &'a Symbols,
    renamed: FxHashMap<Name, Box<str>>,
}

impl<'a> Namer<'a> {
    /// Spells some new names, numbering in their order. `is_taken` says which spellings they may
    /// not keep.
    pub fn new(
        symbols: &'a Symbols,
        is_taken: impl Fn(Symbol) -> bool,
        names: &Numbered<Name>,
    ) -> Namer<'a> {
        let mut uses = FxHashMap::<Symbol, usize>::default();
        for name in names {
            *uses.entry(name.symbol()).or_default() += 1;
        }

        let mut last_numbers = FxHashMap::<Symbol, usize>::default();
        let mut renamed = FxHashMap::default();
        for &name in names {
            let symbol = name.symbol();
            if uses[&symbol] == 1 && !is_taken(symbol) {
                continue;
            }
            let number = last_numbers.entry(symbol).or_default();
            let spelling = loop {
                *number += 1;
                let spelling = format!("{}_{number}", &symbols[symbol]);
                if !symbols.contains(&spelling) {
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
        match self.renamed.get(&name) {
            Some(spelling) => spelling,
            None => &self.symbols[name.symbol()],
        }
    }
}

/// `wanted`, or else the first of `wanted_1`, `wanted_2`, … that is not taken.
pub fn unused_spelling(wanted: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut spelling = wanted.to_owned();
    let mut number = 0;
    while is_taken(&spelling) {
        number += 1;
        spelling = format!("{wanted}_{number}");
    }
    spelling
}

/// The letters that canonical bound names start with: as many `x` as it takes for them, followed by
/// a number, to differ from the `globals`.
pub fn bound_prefix<'a>(globals: impl Iterator<Item = &'a str>) -> String {
    let mut longest_clash = 0;
    for global in globals {
        let digits = global.trim_start_matches('x');
        if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) {
            longest_clash = longest_clash.max(global.len() - digits.len());
        }
    }
    "x".repeat(longest_clash + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbered_spellings_pass_over_those_of_the_model() {
        let mut symbols = Symbols::default();
        let [y, _, z] = ["y", "y_1", "z"].map(|text| symbols.intern(text));
        let names = [Name::private(1, y), Name::private(2, y), Name::private(3, z)];
        let namer = Namer::new(&symbols, |_| false, &names.into_iter().collect());
        assert_eq!(names.map(|name| namer.spell(name)), ["y_2", "y_3", "z"]);
    }

    #[test]
    fn bound_names_keep_clear_of_globals() {
        assert_eq!(bound_prefix(["x", "xy1"].into_iter()), "x");
        assert_eq!(bound_prefix(["x1", "xx7"].into_iter()), "xxx");
    }
}
