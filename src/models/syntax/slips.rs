//! Warnings about names that can never do what they seem meant to. They go by the text as it is
//! written.

use super::ast::{Action, Ident, Module, Spread, Term, Test};
use super::operators::{Operator, is_value};
use super::words::NIL_WORDS;
use crate::base::collections::OrderedMap;
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::base::text::suggestion;
use rustc_hash::FxHashSet;

/// How a module uses its names.
#[derive(Default)]
pub struct NameUses {
    /// The globals that are sent or given to a definition.
    passed: FxHashSet<Symbol>,
    /// The first send on each global, and the spellings that are received on.
    sends: OrderedMap<Symbol, Ident>,
    receives: FxHashSet<Symbol>,
    /// Receives on a global that take nothing and have nothing after them.
    last_words: Vec<Ident>,
    /// Globals that a bound name is compared with.
    awaited: Vec<Ident>,
    restricted: Vec<Ident>,
    /// The variables of `par` and `sum`, and the first use of each global.
    indices: FxHashSet<Symbol>,
    globals: OrderedMap<Symbol, Ident>,
    /// The binders whose names occur.
    used: FxHashSet<Span>,
}

impl NameUses {
    pub fn of(module: &Module) -> NameUses {
        let mut uses = NameUses::default();
        uses.passed.extend(module.constants.iter().map(|constant| constant.name.symbol));
        for definition in &module.definitions {
            module.walk_scoped(definition, &mut |id, scope| {
                let binders = module[id].uses().filter_map(|name| scope.get(name.symbol));
                uses.used.extend(binders.map(|binder| binder.ident.span));
                uses.note(module, &module[id], |name| scope.get(name.symbol).is_none());
            });
        }
        uses
    }

    fn note(&mut self, module: &Module, term: &Term, is_global: impl Fn(&Ident) -> bool) {
        for name in term.uses().filter(|name| is_global(name)) {
            self.globals.entry(name.symbol).or_insert(*name);
        }
        let mut compared = None;
        let mut passed: &[Ident] = &[];
        match term {
            Term::Prefix(Action::Send { channel, names }, _) => {
                if is_global(channel) {
                    self.sends.entry(channel.symbol).or_insert(*channel);
                }
                passed = names;
            }
            Term::Prefix(Action::Receive { channel, binders }, next) => {
                self.receives.insert(channel.symbol);
                if binders.is_empty() && is_global(channel) && matches!(module[*next], Term::Nil) {
                    self.last_words.push(*channel);
                }
            }
            Term::Ranged(Spread::Par | Spread::Sum, range, _) => {
                self.indices.insert(range.binder.symbol);
            }
            Term::Call(_, args) => passed = args,
            Term::New(binders, _) => self.restricted.extend(binders),
            Term::Match { left, right, test: Test::Equal | Test::Different, .. } => {
                compared = Some([*left, *right]);
            }
            Term::Let(step, _) => match step.operation.operator {
                Operator::Equal | Operator::Different => {
                    compared = Some([step.operands[0], step.operands[1]]);
                }
                _ => passed = &step.operands,
            },
            _ => {}
        }
        self.passed.extend(passed.iter().filter(|name| is_global(name)).map(|name| name.symbol));
        if let Some([left, right]) =
            compared.filter(|[one, other]| is_global(one) != is_global(other))
        {
            self.awaited.push(if is_global(&left) { left } else { right });
        }
    }

    /// What is a slip even in an agent that talks to the outside.
    pub fn slips(&self, module: &Module) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for &word in &self.last_words {
            let text = module.text(word);
            let is_channel =
                self.sends.contains_key(&word.symbol) || self.passed.contains(&word.symbol);
            if NIL_WORDS.contains(&text) && !is_channel {
                let message = format!("`{text}` is read as a receive on the channel `{text}`");
                let help = "the process that does nothing is written `0`";
                warnings.push(Diagnostic::new(word.span, message).help(help));
            }
        }
        for (symbol, &channel) in &self.sends {
            let plain = module.text(channel).strip_suffix('\'');
            if let Some(plain) = plain.and_then(|plain| module.symbols.find(plain))
                && self.receives.contains(&plain)
                && !self.receives.contains(symbol)
                && !self.passed.contains(symbol)
            {
                let plain = &module.symbols[plain];
                let message =
                    format!("this sends on `{plain}'`, which is another name than `{plain}`");
                let help = format!("write `{plain}<…>`; a file of Pifra needs `--dialect pifra`");
                warnings.push(Diagnostic::new(channel.span, message).help(help));
            }
        }
        let is_constant = |symbol| module.constants.iter().any(|own| own.name.symbol == symbol);
        for (&symbol, &name) in &self.globals {
            if self.indices.contains(&symbol) && !is_constant(symbol) {
                let message = format!(
                    "this `{}` is outside its range, and so is a global name",
                    module.text(name)
                );
                let help = "a range binds as tightly as a prefix: write `par i in 1..N. (P | Q)`";
                warnings.push(Diagnostic::new(name.span, message).help(help));
            }
        }
        warnings.extend(self.unused_restrictions(module));
        warnings
    }

    fn unused_restrictions(&self, module: &Module) -> impl Iterator<Item = Diagnostic> {
        let unused = self.restricted.iter().filter(|binder| !self.used.contains(&binder.span));
        unused.take(MAX_MESSAGES + 1).map(|&binder| {
            let text = module.text(binder);
            let warning =
                Diagnostic::new(binder.span, format!("the new name `{text}` is never used"));
            let letters = Vec::from_iter(text.chars().map(String::from));
            if letters.len() > 1 && letters.iter().all(|letter| module.symbols.contains(letter)) {
                return warning
                    .help(format!("for several names, write `new {}.`", letters.join(", ")));
            }
            warning
                .help("`new x. P | Q` restricts `x` in `P` only; `new x. (P | Q)` does so in both")
        })
    }

    /// Comparisons that a closed model always decides in the same way.
    pub fn never_arriving(&self, module: &Module) -> Vec<Diagnostic> {
        let is_lost =
            |name: &&Ident| !self.passed.contains(&name.symbol) && !is_value(module.text(**name));
        let mut passed = Vec::from_iter(self.passed.iter().map(|&symbol| &module.symbols[symbol]));
        passed.sort_unstable();

        let mut warnings = Vec::new();
        for &name in self.awaited.iter().filter(is_lost).take(MAX_MESSAGES + 1) {
            let text = module.text(name);
            let message =
                format!("`{text}` is never sent or passed, so no name here can be equal to it");
            let help = suggestion(text, passed.iter().copied());
            warnings.push(Diagnostic { help, ..Diagnostic::new(name.span, message) });
        }
        warnings
    }
}
