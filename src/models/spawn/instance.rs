//! From a definition's body to atoms, with new names for all that it restricts.
//!
//! Making every restricted name at once is scope extrusion. A name that the body never assigns to
//! is a value from the start. Any other gets a variable, whose first value is pushed through the
//! atoms like any substitution.

use super::ast::{Form, Node};
use super::atom::{Atom, AtomKind, Operand, push_substitution};
use super::definition::{Definition, Definitions};
use super::model::Spawn;
use super::substitute::{Values, substitute};
use super::thread::{Role, Thread};
use crate::base::name::{Fresh, Name, Symbol};
use crate::models::syntax::ast::{DefinitionId, Ident, Scope};

/// Whether the variable that a name may need is seen from outside.
#[derive(Clone, Copy)]
enum Visibility {
    /// The variable is the global name of the same spelling.
    Global,
    /// The variable is new.
    Restricted,
}

impl Spawn {
    /// The threads that a file starts with. Files are numbered from 0 in the order of reading.
    pub fn start(&self, file: usize, fresh: &mut Fresh) -> Vec<Thread> {
        let main = self.mains[file].definition;
        let globals: Vec<Name> =
            self.definitions[main].params.iter().copied().map(Name::global).collect();
        let atoms = self.instantiate(main, &globals, Visibility::Global, fresh);
        Thread { atoms, role: Role::Main { residual: Vec::new() } }.settled()
    }

    /// What a call becomes (rule R13).
    pub(super) fn unfold(&self, id: DefinitionId, args: &[Name], fresh: &mut Fresh) -> Vec<Atom> {
        self.instantiate(id, args, Visibility::Restricted, fresh)
    }

    fn instantiate(
        &self,
        id: DefinitionId,
        args: &[Name],
        params: Visibility,
        fresh: &mut Fresh,
    ) -> Vec<Atom> {
        let definition = &self.definitions[id];
        let mut builder =
            AtomBuilder { all: &self.definitions, definition, fresh, scope: Scope::default() };

        let mut known = Values::default();
        for (&param, &value) in definition.params.iter().zip(args) {
            if let Some(variable) = builder.declare(param, value, params) {
                known.insert(variable, value);
            }
        }
        substitute(builder.atoms(&definition.body), known)
    }
}

/// Makes the atoms of one instance of a definition.
struct AtomBuilder<'a> {
    all: &'a Definitions,
    definition: &'a Definition,
    fresh: &'a mut Fresh,
    scope: Scope<Operand>,
}

impl AtomBuilder<'_> {
    /// Brings a name into scope, and returns its variable if it needs one.
    fn declare(&mut self, spelling: Symbol, value: Name, visibility: Visibility) -> Option<Name> {
        if !self.definition.assigned.contains(&spelling) {
            self.scope.bind(spelling, Operand::value(value));
            return None;
        }

        let variable = match visibility {
            Visibility::Global => value,
            Visibility::Restricted => self.fresh.name(spelling),
        };
        self.scope.bind(spelling, Operand::variable(variable));
        Some(variable)
    }

    fn operand(&self, spelling: Symbol) -> Operand {
        self.scope.get(spelling).unwrap_or(Operand::value(Name::global(spelling)))
    }

    fn atoms(&mut self, node: &Node) -> Vec<Atom> {
        let mut atoms = Vec::new();
        self.term(node, &mut atoms);
        atoms
    }

    fn term(&mut self, node: &Node, out: &mut Vec<Atom>) {
        let kind = match &node.form {
            Form::One | Form::Sequence(_) => {
                for part in node.children() {
                    self.term(part, out);
                }
                return;
            }
            Form::Restriction { names, body } => return self.restriction(names, body, out),
            Form::Zero => AtomKind::Zero,
            Form::Tau => AtomKind::Tau,
            Form::Send { .. } => AtomKind::Send,
            Form::Receive { .. } => AtomKind::Receive,
            Form::Match { .. } => AtomKind::Match,
            Form::Substitution(_) => AtomKind::Substitution,
            Form::Call(call) => AtomKind::Call(self.definition.callee(call)),
            Form::Spawn(_) => AtomKind::Spawn,
            Form::Sum(_) => AtomKind::Sum,
        };

        let mut atom = Atom { origin: node.span.start, ..Atom::bare(kind) };
        self.add_names(&node.form, &mut atom);
        for child in node.children() {
            atom.parts.push(self.atoms(child));
        }
        out.push(atom);
    }

    /// Gives an atom the names that its term uses and assigns.
    fn add_names(&self, form: &Form, atom: &mut Atom) {
        let operand = |name: &Ident| self.operand(name.symbol);
        match form {
            Form::Send { channel, sent } => {
                atom.uses.extend([channel].into_iter().chain(sent).map(operand));
            }
            Form::Receive { channel, variable } => {
                atom.uses.push(operand(channel));
                if let Some(variable) = variable {
                    atom.assigns.push(operand(variable).name);
                }
            }
            Form::Match { left, right } => atom.uses.extend([left, right].map(operand)),
            Form::Substitution(bindings) => {
                for binding in bindings {
                    atom.add_assignment(operand(&binding.variable).name, operand(&binding.value));
                }
            }
            Form::Call(call) => {
                let callee = &self.all[self.definition.callee(call)];
                atom.uses.extend(callee.passed_by(call).map(|name| self.operand(name)));
            }
            _ => {}
        }
    }

    fn restriction(&mut self, names: &[Ident], body: &Node, out: &mut Vec<Atom>) {
        // Until it is assigned, a restricted variable stands for a new channel.
        let mut first_values = Atom::bare(AtomKind::Substitution);
        for name in names {
            let channel = self.fresh.name(name.symbol);
            if let Some(variable) = self.declare(name.symbol, channel, Visibility::Restricted) {
                first_values.add_assignment(variable, Operand::value(channel));
            }
        }
        push_substitution(out, first_values);

        self.term(body, out);
        self.scope.unbind(names);
    }
}
