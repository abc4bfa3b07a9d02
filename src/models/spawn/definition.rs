//! Definitions, with their free names made into parameters.
//!
//! Rule R5 lets a restriction around a call bind the free names of a basic definition, so a call
//! passes them like arguments. A definition's free names include those that its calls pass, so they
//! are a least fixed point: a definition is looked at again whenever one that it calls gains a
//! name. The lists only grow, and a file has finitely many spellings, so that ends.

use super::ast::{Call, File, Form, Node};
use crate::base::collections::Numbered;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::{IdRange, IndexVec, id_type};
use crate::base::name::{Symbol, Symbols};
use crate::models::syntax::ast::{DefinitionId, Ident};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

id_type! {
    /// A class of definitions whose calls count as the same in a state.
    pub struct ClassId;
}

/// The definitions of all the files that were read. Each file's are consecutive.
pub type Definitions = IndexVec<DefinitionId, Definition>;

/// A named term, or the main term of a file.
#[derive(Clone)]
pub struct Definition {
    pub name: Symbol,
    /// Each definition starts in a class of its own.
    pub class: ClassId,
    /// Its written parameters, and then its free names. The main term's are the global names.
    pub params: Vec<Symbol>,
    /// How many parameters are written.
    pub arity: usize,
    pub body: Node,
    /// The names that its body assigns to.
    pub assigned: FxHashSet<Symbol>,
    /// The definitions of its file.
    callees: Arc<FxHashMap<Symbol, DefinitionId>>,
}

impl Definition {
    pub fn written_params(&self) -> &[Symbol] {
        &self.params[..self.arity]
    }

    pub fn free_names(&self) -> &[Symbol] {
        &self.params[self.arity..]
    }

    /// What a call in its body calls.
    pub fn callee(&self, call: &Call) -> DefinitionId {
        self.callees[&call.name.symbol]
    }

    /// What a call of this definition passes for each of its parameters.
    pub fn passed_by(&self, call: &Call) -> impl Iterator<Item = Symbol> {
        let written = call.args.iter().map(|arg| arg.symbol);
        written.chain(self.free_names().iter().map(|&free| call.renamed(free)))
    }
}

/// Adds the definitions of a well-formed file, and last its main term, which is returned. After an
/// error, nothing has been added.
pub fn define(
    file: File,
    all: &mut Definitions,
    symbols: &Symbols,
) -> Result<DefinitionId, Vec<Diagnostic>> {
    let start = all.next_idx();
    let mut callees = FxHashMap::default();
    for (position, equation) in file.equations.iter().enumerate() {
        callees.insert(equation.name.symbol, start + position);
    }
    let callees = Arc::new(callees);

    for equation in file.equations {
        add(all, equation.name.symbol, &equation.params, equation.body, &callees);
    }
    let main = add(all, Symbol::NONE, &[], file.main, &callees);

    let added = IdRange { start, end: all.next_idx() };
    pass_free_names(all, added);
    let errors = idle_renamings(all, added, symbols);
    if !errors.is_empty() {
        all.truncate(start.index());
        return Err(errors);
    }
    Ok(main)
}

fn add(
    all: &mut Definitions,
    name: Symbol,
    params: &[Ident],
    body: Node,
    callees: &Arc<FxHashMap<Symbol, DefinitionId>>,
) -> DefinitionId {
    all.push(Definition {
        name,
        class: ClassId::new(all.len()),
        params: params.iter().map(|param| param.symbol).collect(),
        arity: params.len(),
        assigned: assigned_in(&body),
        body,
        callees: callees.clone(),
    })
}

fn assigned_in(body: &Node) -> FxHashSet<Symbol> {
    let mut assigned = FxHashSet::default();
    body.walk(&mut |node| match &node.form {
        Form::Receive { variable: Some(variable), .. } => {
            assigned.insert(variable.symbol);
        }
        Form::Substitution(bindings) => {
            assigned.extend(bindings.iter().map(|binding| binding.variable.symbol));
        }
        _ => {}
    });
    assigned
}

/// Makes parameters of each definition's free names, those of its callees among them.
fn pass_free_names(all: &mut Definitions, file: IdRange<DefinitionId>) {
    let mut callers = IndexVec::<DefinitionId, _>::from_vec(vec![Vec::new(); all.len()]);
    for caller in file.iter() {
        for call in all[caller].body.calls() {
            callers[all[caller].callee(call)].push(caller);
        }
    }

    let mut stale: Numbered<DefinitionId> = file.iter().collect();
    while let Some(id) = stale.pop() {
        let definition = &all[id];
        let found = definition.params.iter().copied().collect();
        let mut finder = FreeNameFinder { all, definition, restricted: Vec::new(), found };
        finder.term(&definition.body);

        if finder.found.len() > definition.params.len() {
            all[id].params = finder.found.into_iter().collect();
            stale.extend(&callers[id]);
        }
    }
}

/// Collects the names in one definition's body that no restriction there binds.
struct FreeNameFinder<'a> {
    all: &'a Definitions,
    definition: &'a Definition,
    /// The names that are restricted around the present place.
    restricted: Vec<Symbol>,
    found: Numbered<Symbol>,
}

impl FreeNameFinder<'_> {
    fn name(&mut self, name: Symbol) {
        if !self.restricted.contains(&name) {
            self.found.insert(name);
        }
    }

    fn term(&mut self, node: &Node) {
        match &node.form {
            Form::Send { channel, sent: object } | Form::Receive { channel, variable: object } => {
                self.name(channel.symbol);
                if let Some(object) = object {
                    self.name(object.symbol);
                }
            }
            Form::Match { left, right } => {
                self.name(left.symbol);
                self.name(right.symbol);
            }
            Form::Substitution(bindings) => {
                for binding in bindings {
                    self.name(binding.variable.symbol);
                    self.name(binding.value.symbol);
                }
            }
            Form::Call(call) => {
                for name in self.all[self.definition.callee(call)].passed_by(call) {
                    self.name(name);
                }
            }
            Form::Restriction { names, body } => {
                let depth = self.restricted.len();
                self.restricted.extend(names.iter().map(|name| name.symbol));
                self.term(body);
                self.restricted.truncate(depth);
            }
            Form::Zero | Form::One | Form::Tau => {}
            Form::Spawn(_) | Form::Sequence(_) | Form::Sum(_) => {
                for child in node.children() {
                    self.term(child);
                }
            }
        }
    }
}

/// An error for each renaming of a name that the callee does not have free.
fn idle_renamings(
    all: &Definitions,
    file: IdRange<DefinitionId>,
    symbols: &Symbols,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for caller in file.iter() {
        for call in all[caller].body.calls() {
            let callee = &all[all[caller].callee(call)];
            for old in call.renamings.iter().map(|renaming| renaming.old) {
                if !callee.free_names().contains(&old.symbol) {
                    let name = &symbols[call.name.symbol];
                    let message = format!("`{name}` has no free name `{}`", &symbols[old.symbol]);
                    errors.push(Diagnostic::new(old.span, message));
                }
            }
        }
    }
    errors
}

#[cfg(test)]
mod tests {
    use super::super::parser::parse;
    use super::*;
    use crate::base::text::joined;

    #[test]
    fn free_names_go_round_a_cycle_of_calls_and_stop_at_restrictions() {
        let text = "def A = a!; B[c/b] def B = b!; (a : A) main (c : A)";
        let mut symbols = Symbols::default();
        let file = parse(text, &mut symbols).unwrap();
        let mut all = Definitions::new();
        define(file, &mut all, &symbols).unwrap();

        let spelled =
            |each: &Definition| joined(each.params.iter().map(|&name| &symbols[name]), " ");
        assert_eq!(Vec::from_iter(all.iter().map(spelled)), ["a c", "b c", "a"]);
    }

    #[test]
    fn a_faulty_file_adds_nothing() {
        let mut symbols = Symbols::default();
        let file = parse("def A = a! main A[c/b]", &mut symbols).unwrap();
        let mut all = Definitions::new();
        let errors = define(file, &mut all, &symbols).unwrap_err();
        assert_eq!(errors[0].message, "`A` has no free name `b`");
        assert!(all.is_empty());
    }
}
