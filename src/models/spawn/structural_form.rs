//! The structural normal form of a full term (definition 9): its restrictions at the front, and its
//! substitutions composed into one at the end.
//!
//! One pass from left to right gathers the restrictions, and applies the pending substitution to
//! each action. In a well-formed term a restricted name does not occur outside its scope, so moving
//! its restriction to the front captures nothing. The body of a spawn and each summand get normal
//! forms of their own.

use super::ast::{Binding, Form, Node};
use super::definition::Definition;
use super::model::Spawn;
use super::notation::{application, restriction, sequence, substitution, sum};
use crate::base::collections::OrderedMap;
use crate::base::name::{Symbol, Symbols};
use crate::models::syntax::ast::Ident;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

impl Spawn {
    /// The main term with its restrictions at the front and its substitutions at the end.
    pub fn structural_normal_form(&self) -> String {
        normal_form(&self.definitions[self.main()].body, &self.symbols, Pending::default()).text
    }

    /// A file whose main term is `term`, with the definitions in structural normal form.
    pub fn with_definitions(&self, term: &str) -> String {
        let definitions = &self.definitions[..self.main()];
        if definitions.is_empty() {
            return term.into();
        }

        let lines: String = definitions.iter().map(|each| self.definition_line(each)).collect();
        format!("{lines}main {term}")
    }

    fn definition_line(&self, definition: &Definition) -> String {
        let params = definition.written_params().iter().map(|&param| &self.symbols[param]);
        let head = application(&self.symbols[definition.name], params);
        let body = normal_form(&definition.body, &self.symbols, Pending::default()).text;
        format!("def {head} = {body}\n")
    }
}

/// The substitution that is being pushed to the right: each variable's value.
type Pending = OrderedMap<Symbol, Symbol>;

struct NormalForm {
    text: String,
    /// The names that stand in it.
    names: FxHashSet<Symbol>,
}

/// The normal form of a term that comes after the substitution `pending`.
fn normal_form(node: &Node, symbols: &Symbols, pending: Pending) -> NormalForm {
    let mut normalizer = Normalizer {
        symbols,
        restricted: Vec::new(),
        parts: Vec::new(),
        used: FxHashSet::default(),
        pending,
    };
    normalizer.term(node);
    normalizer.end_scopes();
    normalizer.finish()
}

struct Normalizer<'a> {
    symbols: &'a Symbols,
    /// The names to restrict at the front.
    restricted: Vec<Symbol>,
    /// The sequence so far.
    parts: Vec<String>,
    /// The names that may stand in the parts.
    used: FxHashSet<Symbol>,
    pending: Pending,
}

impl<'a> Normalizer<'a> {
    fn term(&mut self, node: &Node) {
        let part = match &node.form {
            Form::One | Form::Sequence(_) => {
                for part in node.children() {
                    self.term(part);
                }
                return;
            }
            Form::Restriction { names, body } => {
                self.restricted.extend(names.iter().map(|name| name.symbol));
                return self.term(body);
            }
            Form::Substitution(bindings) => return self.compose(bindings),
            Form::Zero => "0".into(),
            Form::Tau => "tau".into(),
            Form::Send { channel, sent } => self.communication(*channel, '!', *sent),
            Form::Receive { channel, variable } => self.communication(*channel, '?', *variable),
            Form::Match { left, right } => format!("[{}={}]", self.name(*left), self.name(*right)),
            Form::Call(call) => {
                let mut args = Vec::new();
                for &arg in &call.args {
                    args.push(self.name(arg));
                }
                application(&self.symbols[call.name.symbol], args)
            }
            Form::Spawn(body) => format!("spawn({})", self.nested(body)),
            Form::Sum(summands) => self.sum(summands),
        };
        self.parts.push(part);
    }

    fn value(&self, name: Symbol) -> Symbol {
        self.pending.get(&name).copied().unwrap_or(name)
    }

    /// What to write for a name, which is used thereby.
    fn name(&mut self, name: Ident) -> &'a str {
        let value = self.value(name.symbol);
        self.used.insert(value);
        &self.symbols[value]
    }

    fn communication(&mut self, channel: Ident, sign: char, object: Option<Ident>) -> String {
        let mut text = format!("{}{sign}", self.name(channel));
        if let Some(object) = object {
            text += self.name(object);
        }
        text
    }

    /// Adds a substitution to the pending one. Its bindings act all at once, so every value is
    /// looked up before any variable changes.
    fn compose(&mut self, bindings: &[Binding]) {
        let composed: Vec<_> = bindings
            .iter()
            .map(|binding| (binding.variable.symbol, self.value(binding.value.symbol)))
            .collect();
        self.pending.extend(composed);
        self.pending.retain(|variable, value| variable != value);
    }

    /// Law 40: the substitution goes into the summands, and each hands it on by itself.
    fn sum(&mut self, summands: &[Node]) -> String {
        let mut texts = Vec::new();
        for summand in summands {
            texts.push(self.nested(summand));
        }
        self.pending.clear();
        sum(&texts)
    }

    /// A part in a normal form of its own, which starts with the pending substitution.
    fn nested(&mut self, node: &Node) -> String {
        let inner = normal_form(node, self.symbols, self.pending.clone());
        self.used.extend(inner.names);
        inner.text
    }

    /// Law 33: a substitution for a restricted variable ends with its scope. The restriction goes
    /// too, unless the name still stands somewhere.
    fn end_scopes(&mut self) {
        let ending = self.pending.extract_if(.., |variable, _| self.restricted.contains(variable));
        let spent: Vec<Symbol> = ending.map(|(variable, _)| variable).collect();

        let stands = |name: &Symbol| {
            self.used.contains(name) || self.pending.values().any(|value| value == name)
        };
        self.restricted.retain(|name| !spent.contains(name) || stands(name));
    }

    /// Restricted names and bindings are in the order of their spellings.
    fn finish(mut self) -> NormalForm {
        let spell = |name: Symbol| &self.symbols[name];
        let mut bindings: Vec<_> = self
            .pending
            .iter()
            .map(|(&variable, &value)| (spell(variable), spell(value)))
            .collect();
        bindings.sort_unstable();
        if !bindings.is_empty() {
            self.parts.push(substitution(bindings));
        }

        let names: BTreeSet<&str> = self.restricted.iter().copied().map(spell).collect();
        let text = restriction(names, sequence(&self.parts));

        self.used.extend(self.pending.iter().flat_map(|(&variable, &value)| [variable, value]));
        self.used.extend(&self.restricted);
        NormalForm { text, names: self.used }
    }
}

#[cfg(test)]
mod tests {
    use super::Spawn;

    fn form(text: &str) -> String {
        Spawn::of(text).structural_normal_form()
    }

    #[test]
    fn restrictions_go_first_and_substitutions_last() {
        assert_eq!(form("{y <- a}; (c : y!c); {x <- y}"), "(c : a!c; {x <- a, y <- a})");
        assert_eq!(form("(x : {x <- a}; x!)"), "a!");
    }

    #[test]
    fn a_restriction_stays_however_its_name_is_spelt() {
        assert_eq!(form("(x·y : spawn(x·y!b); {x·y <- a})"), "(x·y : spawn(x·y!b))");
    }

    #[test]
    fn each_summand_hands_on_the_substitution() {
        assert_eq!(form("{x <- a}; (x! + b!); x?"), "(a!; {x <- a} + b!; {x <- a}); x?");
    }
}
