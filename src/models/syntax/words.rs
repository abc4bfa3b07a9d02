//! Which words `.pi` takes for processes, channels and keywords, and how the names of other tools
//! are spelled to fit.

use super::ast::Module;
use super::lexer::is_prime;
use crate::base::name::Symbol;
use rustc_hash::FxHashMap;

/// What other notations call `0`.
pub const NIL_WORDS: [&str; 4] = ["nil", "stop", "zero", "end"];

/// Whether a word names a process: it starts with an upper-case letter.
pub fn is_process_name(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

/// Whether `.pi` keeps a word for itself.
pub fn is_keyword(word: &str) -> bool {
    matches!(word, "new" | "tau" | "τ")
}

/// What a name stands for where it is written. In Pifra, one word can have both roles.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    Channel,
    Process,
}

impl Role {
    /// The role that `.pi` gives a word.
    fn of(word: &str) -> Role {
        if is_process_name(word) { Role::Process } else { Role::Channel }
    }
}

/// The spellings that were made for the names of a dialect that `.pi` cannot spell.
#[derive(Default)]
pub struct Respellings {
    made: FxHashMap<(Symbol, Role), Symbol>,
    /// Stored traces of Stargazer's files have `_` for each prime.
    pub keeps_primes: bool,
}

/// What stands for the signs that CCS allows in a name. They differ, so that two files agree.
const SIGNS: [(char, &str); 5] = [('-', "_"), ('?', "_q"), ('!', "_e"), ('#', "_h"), ('^', "_u")];

pub fn is_sign_in_ccs_name(character: char) -> bool {
    SIGNS.iter().any(|&(sign, _)| sign == character)
}

impl Respellings {
    /// How `.pi` spells a name in a role. The answer is the same each time, and differs from that
    /// for any other name, because the module has all the words of the text before any is made up.
    pub fn spelling(&mut self, module: &mut Module, name: Symbol, role: Role) -> Symbol {
        let word = &module.symbols[name];
        let is_lost = |character| is_prime(character) && !self.keeps_primes;
        let has_signs = word.contains(is_lost) || word.contains(is_sign_in_ccs_name);
        if Role::of(word) == role && !is_keyword(word) && !has_signs {
            return name;
        }
        if let Some(&known) = self.made.get(&(name, role)) {
            return known;
        }

        let mut plain = word.replace(is_lost, "_");
        for (sign, letters) in SIGNS {
            plain = plain.replace(sign, letters);
        }
        let wanted = match (role, Role::of(&plain)) {
            (Role::Process, Role::Channel) => format!("P_{plain}"),
            (Role::Channel, Role::Process) => format!("_{plain}"),
            _ if is_keyword(&plain) => format!("{plain}_"),
            _ => plain,
        };
        let respelled = module.new_symbol(&wanted);
        self.made.insert((name, role), respelled);
        respelled
    }

    pub fn of_processes(&self) -> FxHashMap<Symbol, Symbol> {
        let processes = self.made.iter().filter(|((_, role), _)| *role == Role::Process);
        processes.map(|(&(name, _), &respelled)| (name, respelled)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_changed_only_as_far_as_needed_and_stay_apart() {
        let mut module = Module::default();
        let [lower, upper, keyword, primed, _] =
            ["a", "A", "new", "x'", "x_"].map(|word| module.symbols.intern(word));
        let mut respellings = Respellings::default();
        for (name, role, expected) in [
            (lower, Role::Channel, "a"),
            (lower, Role::Process, "P_a"),
            (upper, Role::Channel, "_A"),
            (keyword, Role::Channel, "new_"),
            (primed, Role::Channel, "x__1"),
            (primed, Role::Channel, "x__1"),
        ] {
            let symbol = respellings.spelling(&mut module, name, role);
            assert_eq!(&module.symbols[symbol], expected);
        }
    }
}
