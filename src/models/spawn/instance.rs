//! From a definition's body to atoms, with new names for all that it restricts.

use super::syntax::{Form, Node, renamed};
use super::thread::{Atom, Kind, Operand, propagate, prune};
use super::{Definition, Spawn};
use crate::base::name::{Fresh, Name, Symbol};
use crate::models::syntax::ast::{Ident, Scope};
use rustc_hash::{FxHashMap, FxHashSet};

struct Instance<'a> {
    net: &'a Spawn,
    definition: &'a Definition,
    fresh: &'a mut Fresh,
    scope: Scope<Operand>,
}

impl Spawn {
    /// The main term. Its free names are global, and so are its variables of the same spellings.
    pub(super) fn main_atoms(&self, main: usize, fresh: &mut Fresh) -> Vec<Atom> {
        let args: Vec<_> =
            self.definitions[main].params.iter().copied().map(Name::global).collect();
        self.unfold(main, &args, true, fresh)
    }

    /// Rule R13.
    pub(super) fn unfold(
        &self,
        index: usize,
        args: &[Name],
        is_main: bool,
        fresh: &mut Fresh,
    ) -> Vec<Atom> {
        let definition = &self.definitions[index];
        let (mut instance, mut known, mut atoms) = (
            Instance { net: self, definition, fresh, scope: Scope::default() },
            FxHashMap::default(),
            Vec::new(),
        );
        for (&param, &value) in definition.params.iter().zip(args) {
            known.extend(instance.declare(param, value, is_main).map(|variable| (variable, value)));
        }
        instance.term(&definition.body, &mut atoms);
        let mut atoms = propagate(atoms, &mut known);
        prune(&mut atoms, &mut FxHashSet::default());
        atoms
    }
}

impl Instance<'_> {
    /// Brings a name into scope, and returns its variable if it needs one.
    fn declare(&mut self, spelling: Symbol, value: Name, is_global: bool) -> Option<Name> {
        let variable = self
            .definition
            .assigned
            .contains(&spelling)
            .then(|| if is_global { value } else { self.fresh.name(spelling) });
        self.scope.bind(
            spelling,
            Operand { name: variable.unwrap_or(value), is_variable: variable.is_some() },
        );
        variable
    }

    fn operand(&self, spelling: Symbol) -> Operand {
        self.scope.get(spelling).unwrap_or(Operand::value(Name::global(spelling)))
    }

    fn term(&mut self, node: &Node, out: &mut Vec<Atom>) {
        let spellings = |names: &mut dyn Iterator<Item = &Ident>| {
            names.map(|name| name.symbol).collect::<Vec<_>>()
        };
        let (kind, uses, assigns) = match &node.form {
            Form::One | Form::Sequence => {
                return node.children.iter().for_each(|child| self.term(child, out));
            }
            Form::Scope(names) => {
                // Until it is assigned, a restricted variable stands for a new channel.
                let declare = |name: &Ident| {
                    let value = self.fresh.name(name.symbol);
                    Some((self.declare(name.symbol, value, false)?, Operand::value(value)))
                };
                out.extend(Atom::substitution(Vec::from_iter(names.iter().filter_map(declare))));
                self.term(&node.children[0], out);
                return self.scope.unbind(names);
            }
            Form::Zero => (Kind::Zero, Vec::new(), Vec::new()),
            Form::Tau => (Kind::Tau, Vec::new(), Vec::new()),
            Form::Spawn => (Kind::Spawn, Vec::new(), Vec::new()),
            Form::Sum => (Kind::Sum, Vec::new(), Vec::new()),
            Form::Send(channel, name) => {
                (Kind::Send, spellings(&mut [channel].into_iter().chain(name)), Vec::new())
            }
            Form::Receive(channel, name) => {
                (Kind::Receive, vec![channel.symbol], spellings(&mut name.iter()))
            }
            Form::Match(left, right) => (Kind::Match, vec![left.symbol, right.symbol], Vec::new()),
            Form::Substitution(pairs) => (
                Kind::Substitution,
                spellings(&mut pairs.iter().map(|pair| &pair.1)),
                spellings(&mut pairs.iter().map(|pair| &pair.0)),
            ),
            Form::Call(name, args, renamings) => {
                let index = self.definition.callees[&name.symbol];
                let callee = &self.net.definitions[index];
                let free = callee.params[callee.written_params..]
                    .iter()
                    .map(|&free| renamed(free, renamings));
                (
                    Kind::Call(index),
                    args.iter().map(|arg| arg.symbol).chain(free).collect(),
                    Vec::new(),
                )
            }
        };
        let mut parts = vec![Vec::new(); node.children.len()];
        node.children.iter().zip(&mut parts).for_each(|(child, part)| self.term(child, part));
        let (uses, assigns) = (
            uses.into_iter().map(|name| self.operand(name)).collect(),
            assigns.into_iter().map(|name| self.operand(name).name).collect(),
        );
        out.push(Atom { kind, uses, assigns, parts, origin: node.span.start });
    }
}
