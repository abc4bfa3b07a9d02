//! Ties calls to definitions, and checks what every calculus asks of them.

use super::ast::{Ident, Module, Term, TermId};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::{Symbol, first_repeat};
use crate::base::source::Span;
use crate::base::text::{counted, joined, listed, nearest};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// One call in a definition's body.
#[derive(Clone, Copy)]
pub struct Call {
    pub callee: usize,
    pub guarded: bool,
    pub span: Span,
}

/// The call graph of a module. Definitions go by their position in it.
pub struct Calls {
    pub index: FxHashMap<Symbol, usize>,
    pub of: Vec<Vec<Call>>,
    /// Whether a definition can come to call itself. The others are abbreviations.
    pub recursive: Vec<bool>,
    /// All definitions, each after those it calls, as far as recursion allows.
    pub callees_first: Vec<usize>,
    /// All definitions, each after those it calls unguarded.
    pub unguarded_first: Vec<usize>,
}

impl Calls {
    pub fn callee(&self, name: Ident) -> usize {
        self.index[&name.symbol]
    }

    /// For each definition, whether one of `roots` can come to call it.
    pub fn reachable(&self, roots: &[usize]) -> Vec<bool> {
        let mut seen = vec![false; self.of.len()];
        let mut stack = roots.to_vec();
        while let Some(next) = stack.pop() {
            if !std::mem::replace(&mut seen[next], true) {
                stack.extend(self.of[next].iter().map(|call| call.callee));
            }
        }
        seen
    }
}

/// Builds the call graph, adding to `errors` what is wrong with it.
pub fn resolve(module: &Module, errors: &mut Vec<Diagnostic>) -> Calls {
    let mut index = FxHashMap::default();
    for (position, definition) in module.definitions.iter().enumerate() {
        if *index.entry(definition.name.symbol).or_insert(position) != position {
            let message = format!("`{}` is defined twice", module.text(definition.name));
            errors.push(
                Diagnostic::new(definition.name.span, message)
                    .help("rename or remove one of the two"),
            );
        }
        check_distinct(module, &definition.params, errors);
    }
    let of: Vec<_> =
        module.definitions.iter().map(|each| calls_in(module, each.body, &index, errors)).collect();
    let mut recursive = vec![false; of.len()];
    let all = components(&of, |_| true);
    for component in all.iter().filter(|component| is_cycle(component, &of, |_| true)) {
        component.iter().for_each(|&member| recursive[member] = true);
    }
    let unguarded = components(&of, |call| !call.guarded);
    for component in
        unguarded.iter().filter(|component| is_cycle(component, &of, |call| !call.guarded))
    {
        errors.push(unguarded_cycle(module, &of, component));
    }
    Calls { index, of, recursive, callees_first: all.concat(), unguarded_first: unguarded.concat() }
}

/// The definition that runs.
pub fn find_main(module: &Module, calls: &Calls, wanted: &str) -> Result<usize, Diagnostic> {
    let names = || module.definitions.iter().map(|each| module.text(each.name));
    let Some(first) = module.definitions.first() else {
        let error = Diagnostic::new(Span::default(), "the model is empty: it holds no process");
        return Err(error.help("write one such as `a<> | a()`, or definitions with a `Main`"));
    };
    let Some(&main) = module.symbols.find(wanted).and_then(|symbol| calls.index.get(&symbol))
    else {
        let help = match nearest(wanted, names()) {
            Some(near) => format!("did you mean `{near}`? Pick it with `--main {near}`"),
            None => format!(
                "define `{wanted} = ...;`, or pick one with `--main NAME`: {}",
                listed(names(), 8)
            ),
        };
        return Err(Diagnostic::new(
            first.name.span,
            format!("there is no definition of `{wanted}` to run"),
        )
        .help(help));
    };
    Ok(main)
}

fn check_distinct(module: &Module, binders: &[Ident], errors: &mut Vec<Diagnostic>) {
    if let Some(twice) = first_repeat(binders, |binder| binder.symbol) {
        errors.push(Diagnostic::new(
            twice.span,
            format!("`{}` is bound twice in one list", module.text(twice)),
        ));
    }
}

fn calls_in(
    module: &Module,
    body: TermId,
    index: &FxHashMap<Symbol, usize>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Call> {
    let mut calls = Vec::new();
    let mut stack = vec![(body, false)];
    while let Some((id, guarded)) = stack.pop().filter(|_| errors.len() <= MAX_MESSAGES) {
        let term = &module[id];
        check_distinct(module, term.binders(), errors);
        stack.extend(
            term.children()
                .iter()
                .rev()
                .map(|&child| (child, guarded || matches!(term, Term::Prefix(..)))),
        );
        let Term::Call(name, args) = term else { continue };
        let Some(&callee) = index.get(&name.symbol) else {
            let error =
                Diagnostic::new(name.span, format!("`{}` is not defined", module.text(*name)));
            errors.push(
                match nearest(
                    module.text(*name),
                    module.definitions.iter().map(|d| module.text(d.name)),
                ) {
                    Some(near) => error.help(format!("did you mean `{near}`?")),
                    None => error,
                },
            );
            continue;
        };
        let params = &module.definitions[callee].params;
        if params.len() != args.len() {
            let (name, wanted) = (module.text(*name), counted(params.len(), "name"));
            let message = format!("`{name}` takes {wanted}, but this call gives {}", args.len());
            let help = format!(
                "it is defined as `{}`",
                super::print::call(module, module.definitions[callee].name, params)
            );
            errors.push(Diagnostic::new(module.span(id), message).help(help));
        }
        calls.push(Call { callee, guarded, span: module.span(id) });
    }
    calls
}

/// Strongly connected components over the chosen calls, callees first.
fn components(of: &[Vec<Call>], chosen: fn(&Call) -> bool) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    of.iter().for_each(|_| _ = graph.add_node(()));
    for (caller, calls) in of.iter().enumerate() {
        for call in calls.iter().filter(|call| chosen(call)) {
            graph.add_edge(NodeIndex::new(caller), NodeIndex::new(call.callee), ());
        }
    }
    let components = petgraph::algo::kosaraju_scc(&graph);
    components.into_iter().map(|nodes| nodes.into_iter().map(NodeIndex::index).collect()).collect()
}

fn is_cycle(component: &[usize], of: &[Vec<Call>], chosen: fn(&Call) -> bool) -> bool {
    component.len() > 1
        || of[component[0]].iter().any(|call| chosen(call) && call.callee == component[0])
}

fn unguarded_cycle(module: &Module, of: &[Vec<Call>], component: &[usize]) -> Diagnostic {
    let members: rustc_hash::FxHashSet<_> = component.iter().copied().collect();
    let mut path = crate::base::name::Numbered::default();
    let (mut at, mut span) = (component.iter().copied().min().unwrap_or(0), Span::default());
    while path.insert(at) {
        if let Some(call) =
            of[at].iter().find(|call| !call.guarded && members.contains(&call.callee))
        {
            (at, span) = (call.callee, call.span);
        }
    }
    let cycle = path.iter().skip_while(|&&member| member != at).chain([&at]);
    let cycle = joined(cycle.map(|&member| module.text(module.definitions[member].name)), " -> ");
    Diagnostic::new(span, format!("unguarded recursion: {cycle}"))
        .help("put a prefix such as `tau.` before one of the calls, or use `!P` for endless copies")
}
