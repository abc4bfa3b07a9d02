//! Which words `.pi` takes for processes, channels and keywords, and how the names of other tools
//! are spelled to fit.

use super::ast::Module;
use super::lexer::is_prime;
use crate::base::name::Symbol;
use rustc_hash::FxHashMap;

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
pub struct Respellings(FxHashMap<(Symbol, Role), Symbol>);

impl Respellings {
    /// How `.pi` spells a name in a role. The answer is the same each time, and differs from that
    /// for any other name, because the module has all the words of the text before any is made up.
    pub fn spelling(&mut self, module: &mut Module, name: Symbol, role: Role) -> Symbol {
        let word = &module.symbols[name];
        if Role::of(word) == role && !is_keyword(word) && !word.contains(is_prime) {
            return name;
        }
        if let Some(&known) = self.0.get(&(name, role)) {
            return known;
        }

        let plain = word.replace(is_prime, "_");
        let wanted = match (role, Role::of(&plain)) {
            (Role::Process, Role::Channel) => format!("P_{plain}"),
            (Role::Channel, Role::Process) => format!("_{plain}"),
            _ if is_keyword(&plain) => format!("{plain}_"),
            _ => plain,
        };
        let respelled = module.new_symbol(&wanted);
        self.0.insert((name, role), respelled);
        respelled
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
