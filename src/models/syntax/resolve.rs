//! Ties calls to definitions, and checks what every calculus asks of them.
//!
//! A definition is recursive exactly when it lies on a cycle of the call graph: its strongly
//! connected component has another member, or it calls itself. Kosaraju's algorithm gives the
//! components with callees first, which is the order that later passes want.
//!
//! The same is done for the calls that stand below no prefix. A cycle of those would unfold for
//! ever without a step, so it is an error. Where there is none, each component is one definition,
//! and their order is topological.

use super::ast::{DefinitionId, Ident, Module, Term, TermId};
use super::calls::Call;
pub use super::calls::Calls;
use super::print;
use super::words::NIL_WORDS;
use crate::base::collections::{Numbered, first_repeat};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::id::IndexVec;
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::base::text::{counted, joined, listed, nearest, suggestion};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many definitions are offered when the one that should run is missing.
const MAX_OFFERED: usize = 8;

/// Builds the call graph, adding to `errors` what is wrong with it.
pub fn resolve(module: &Module, errors: &mut Vec<Diagnostic>) -> Calls {
    let by_name = definitions_by_name(module, errors);
    let mut of = IndexVec::with_capacity(module.definitions.len());
    for definition in &module.definitions {
        of.push(calls_in(module, definition.body, &by_name, errors));
    }

    let all = Subgraph { of: &of, has: |_| true };
    let components = all.components();
    let mut recursive = IndexVec::from_vec(vec![false; of.len()]);
    for component in &components {
        if all.has_cycle(component) {
            for &member in component {
                recursive[member] = true;
            }
        }
    }
    let callees_first = components.concat();

    let unguarded = Subgraph { of: &of, has: |call| !call.guarded };
    let components = unguarded.components();
    for component in &components {
        if unguarded.has_cycle(component) {
            errors.push(unguarded_recursion(module, &unguarded, component));
        }
    }
    let unguarded_first = components.concat();

    Calls { by_name, of, recursive, callees_first, unguarded_first }
}

/// The definition that runs, which is called `wanted`.
pub fn find_main(module: &Module, calls: &Calls, wanted: &str) -> Result<DefinitionId, Diagnostic> {
    let Some(first) = module.definitions.first() else {
        let error = Diagnostic::new(Span::default(), "the model is empty: it holds no process");
        return Err(error.help("write one such as `a<> | a()`, or definitions with a `Main`"));
    };
    if let Some(symbol) = module.symbols.find(wanted)
        && let Some(&main) = calls.by_name.get(module.respelled.get(&symbol).unwrap_or(&symbol))
    {
        return Ok(main);
    }

    let help = match nearest(wanted, process_names(module)) {
        Some(near) => format!("did you mean `{near}`? Pick it with `--main {near}`"),
        None => {
            let offered = listed(process_names(module), MAX_OFFERED);
            format!("define `{wanted} = ...;`, or pick one with `--main NAME`: {offered}")
        }
    };
    let message = format!("there is no definition of `{wanted}` to run");
    Err(Diagnostic::new(first.name.span, message).help(help))
}

fn process_names(module: &Module) -> impl Iterator<Item = &str> {
    module.definitions.iter().map(|definition| module.text(definition.name))
}

/// The first definition of each name. Checks the heads of the definitions on the way.
fn definitions_by_name(
    module: &Module,
    errors: &mut Vec<Diagnostic>,
) -> FxHashMap<Symbol, DefinitionId> {
    let mut by_name = FxHashMap::default();
    for (id, definition) in module.definitions.iter_enumerated() {
        let first = *by_name.entry(definition.name.symbol).or_insert(id);
        if first != id {
            let message = format!("`{}` is defined twice", module.text(definition.name));
            let error = Diagnostic::new(definition.name.span, message);
            errors.push(error.help("rename or remove one of the two"));
        }
        check_distinct(module, &definition.params, errors);
    }
    by_name
}

fn check_distinct(module: &Module, binders: &[Ident], errors: &mut Vec<Diagnostic>) {
    if let Some(twice) = first_repeat(binders, |binder| binder.symbol) {
        let message = format!("`{}` is bound twice in one list", module.text(twice));
        errors.push(Diagnostic::new(twice.span, message));
    }
}

/// The calls in a body, from left to right. Checks them, and the lists of binders, on the way.
fn calls_in(
    module: &Module,
    body: TermId,
    by_name: &FxHashMap<Symbol, DefinitionId>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Call> {
    struct Pending {
        id: TermId,
        guarded: bool,
    }

    let mut calls = Vec::new();
    let mut stack = vec![Pending { id: body, guarded: false }];
    while errors.len() <= MAX_MESSAGES
        && let Some(Pending { id, guarded }) = stack.pop()
    {
        let term = &module[id];
        check_distinct(module, term.binders(), errors);
        for &child in term.children().iter().rev() {
            stack.push(Pending { id: child, guarded: guarded || matches!(term, Term::Prefix(..)) });
        }

        let Term::Call(name, args) = term else { continue };
        let Some(&callee) = by_name.get(&name.symbol) else {
            errors.push(undefined(module, *name));
            continue;
        };
        let call = Call { callee, guarded, span: module.span(id) };
        if module.definitions[callee].params.len() != args.len() {
            errors.push(wrong_arity(module, call, args.len()));
        }
        calls.push(call);
    }
    calls
}

fn undefined(module: &Module, name: Ident) -> Diagnostic {
    let text = module.text(name);
    let error = Diagnostic::new(name.span, format!("`{text}` is not defined"));
    if NIL_WORDS.contains(&&*text.to_lowercase()) {
        return error.help("the process that does nothing is written `0`");
    }
    Diagnostic { help: suggestion(text, process_names(module)), ..error }
}

fn wrong_arity(module: &Module, call: Call, given: usize) -> Diagnostic {
    let callee = &module.definitions[call.callee];
    let name = module.text(callee.name);
    let wanted = counted(callee.params.len(), "name");
    let head = print::call(module, callee.name, &callee.params);
    Diagnostic::new(call.span, format!("`{name}` takes {wanted}, but this call gives {given}"))
        .help(format!("it is defined as `{head}`"))
}

/// All the definitions, with some of their calls.
struct Subgraph<'a> {
    of: &'a IndexVec<DefinitionId, Vec<Call>>,
    has: fn(&Call) -> bool,
}

impl Subgraph<'_> {
    fn calls(&self, caller: DefinitionId) -> impl Iterator<Item = &Call> {
        self.of[caller].iter().filter(|call| (self.has)(call))
    }

    /// The strongly connected components, callees first.
    fn components(&self) -> Vec<Vec<DefinitionId>> {
        let mut graph = DiGraph::<DefinitionId, ()>::new();
        let nodes: IndexVec<DefinitionId, NodeIndex> =
            self.of.indices().map(|id| graph.add_node(id)).collect();
        for caller in self.of.indices() {
            for call in self.calls(caller) {
                graph.add_edge(nodes[caller], nodes[call.callee], ());
            }
        }

        let mut components = Vec::new();
        for members in petgraph::algo::kosaraju_scc(&graph) {
            components.push(members.into_iter().map(|node| graph[node]).collect());
        }
        components
    }

    fn has_cycle(&self, component: &[DefinitionId]) -> bool {
        match *component {
            [only] => self.calls(only).any(|call| call.callee == only),
            _ => true,
        }
    }
}

/// The error for a component that has a cycle. It shows one, and points at the call that closes it.
fn unguarded_recursion(
    module: &Module,
    unguarded: &Subgraph,
    component: &[DefinitionId],
) -> Diagnostic {
    // Every member calls a member, so following such calls must come back to one of them.
    let members: FxHashSet<_> = component.iter().copied().collect();
    let mut path = Numbered::default();
    let mut current = *component.iter().min().expect("a component has a member");
    let mut span = Span::default();
    while path.insert(current) {
        if let Some(call) = unguarded.calls(current).find(|call| members.contains(&call.callee)) {
            current = call.callee;
            span = call.span;
        }
    }

    let cycle = path.into_iter().skip_while(|&member| member != current).chain([current]);
    let cycle = joined(cycle.map(|member| module.name_of(member)), " -> ");
    Diagnostic::new(span, format!("unguarded recursion: {cycle}"))
        .help("put a prefix such as `tau.` before one of the calls, or use `!P` for endless copies")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::parser::parsed as parse;

    fn messages(text: &str) -> Vec<String> {
        let mut errors = Vec::new();
        resolve(&parse(text).module, &mut errors);
        errors.into_iter().map(|error| error.message).collect()
    }

    #[test]
    fn only_definitions_on_a_cycle_are_recursive() {
        let module = parse("Main = A | C; A = a.B; B = A; C = 0; D = d.D;").module;
        let calls = resolve(&module, &mut Vec::new());
        assert_eq!(calls.recursive.raw, [false, true, true, false, true]);

        let main = find_main(&module, &calls, "Main").unwrap();
        assert_eq!(calls.reachable(&[main]).raw, [true, true, true, true, false]);
    }

    #[test]
    fn callees_come_first() {
        let module = parse("A = B; C = 0; B = C;").module;
        let calls = resolve(&module, &mut Vec::new());
        for order in [calls.callees_first, calls.unguarded_first] {
            assert_eq!(joined(order.iter().map(|&id| module.name_of(id)), " "), "C B A");
        }
    }

    #[test]
    fn the_cycle_that_is_shown_leaves_out_the_way_to_it() {
        assert_eq!(messages("A = B; B = C; C = B | A;"), ["unguarded recursion: B -> C -> B"]);
    }

    #[test]
    fn every_fault_is_reported() {
        let expected = [
            "`x` is bound twice in one list",
            "`A` is defined twice",
            "`B` is not defined",
            "`A` takes 2 names, but this call gives 1",
        ];
        assert_eq!(messages("A(x, x) = B; A = tau.A(y);"), expected);
    }
}
