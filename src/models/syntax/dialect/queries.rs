//! Turns the queries of a Workbench script into definitions that can be compared, and gives agents
//! the arguments that they lack.

use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::ids;
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::models::syntax::ast::{Action, Definition, DefinitionId, Ident, Module, Term, TermId};
use crate::models::syntax::size::MAX_SIZE;
use rustc_hash::FxHashMap;

/// Defines the sides of the module's next query, as in `Query1Left` and `Query1Right`.
pub fn define_sides(module: &mut Module, left: TermId, right: TermId) -> [DefinitionId; 2] {
    let number = module.queries.len() + 1;
    let left = define(module, &format!("Query{number}Left"), left);
    let right = define(module, &format!("Query{number}Right"), right);
    [left, right]
}

fn define(module: &mut Module, wanted: &str, body: TermId) -> DefinitionId {
    let name = Ident { symbol: module.new_symbol(wanted), span: module.span(body) };
    module.definitions.push(Definition { name, params: Vec::new(), body })
}

/// Gives the queries from `first` on their own copies of the agents that they use.
pub fn freeze_queries(module: &mut Module, first: usize, span: Span) -> Result<(), Diagnostic> {
    let mut waiting = Vec::from_iter(module.queries[first..].iter().flat_map(|query| query.sides));
    if waiting.is_empty() {
        return Ok(());
    }
    let named =
        module.definitions.iter_enumerated().map(|(id, definition)| (definition.name.symbol, id));
    let mut freezer = Freezer { originals: named.collect(), copies: FxHashMap::default(), module };
    while let Some(id) = waiting.pop() {
        let body = freezer.module.definitions[id].body;
        freezer.module.definitions[id].body = freezer.copy(body, &mut waiting);
        if freezer.module.term_count() as u64 > MAX_SIZE || freezer.copies.len() > MAX_COPIES {
            return Err(Diagnostic::new(
                span,
                "too many agents are redefined after queries have used them",
            ));
        }
    }
    Ok(())
}

const MAX_COPIES: usize = 10_000;

struct Freezer<'a> {
    module: &'a mut Module,
    originals: FxHashMap<Symbol, DefinitionId>,
    copies: FxHashMap<Symbol, Symbol>,
}

impl Freezer<'_> {
    /// The copies of agents that it calls go into `waiting`, for their bodies to be copied too.
    fn copy(&mut self, id: TermId, waiting: &mut Vec<DefinitionId>) -> TermId {
        let mut term = self.module[id].clone();
        for child in term.children_mut() {
            *child = deep(|| self.copy(*child, waiting));
        }
        if let Term::Call(callee, _) = &mut term
            && let Some(&original) = self.originals.get(&callee.symbol)
        {
            callee.symbol = *self.copies.entry(callee.symbol).or_insert_with(|| {
                let mut copy = self.module.definitions[original].clone();
                let symbol = self.module.new_symbol_like(copy.name.symbol);
                copy.name.symbol = symbol;
                waiting.push(self.module.definitions.push(copy));
                symbol
            });
        }
        self.module.add(term, self.module.span(id))
    }
}

/// An agent that lacks arguments is an abstraction. After an input it receives them, and as the
/// body of another agent it gives that one further parameters.
pub fn complete_abstractions(module: &mut Module) {
    /// How long a chain of agents may be, each of which is an abstraction by the next.
    const ROUNDS: usize = 20;

    let sides = Vec::from_iter(module.queries.iter().flat_map(|query| query.sides));
    let mut fresh = Vec::new();
    for _ in 0..ROUNDS {
        let arities = arities(module);
        for id in module.definitions.indices().filter(|id| !sides.contains(id)) {
            let added = complete_call(module, module.definitions[id].body, &arities, &mut fresh);
            module.definitions[id].params.extend(added);
        }
        if arities == self::arities(module) {
            break;
        }
    }

    let arities = arities(module);
    for id in ids(0..module.term_count()) {
        let Term::Prefix(Action::Receive { channel, binders }, next) = module[id].clone() else {
            continue;
        };
        let binders = [binders, complete_call(module, next, &arities, &mut fresh)].concat();
        module.replace(id, Term::Prefix(Action::Receive { channel, binders }, next));
    }
}

fn arities(module: &Module) -> FxHashMap<Symbol, usize> {
    let definitions = module.definitions.iter();
    definitions.map(|definition| (definition.name.symbol, definition.params.len())).collect()
}

/// If a term is a call under some restrictions, gives that the arguments that it lacks, and returns
/// them. The name for each position is kept in `fresh`.
fn complete_call(
    module: &mut Module,
    mut id: TermId,
    arities: &FxHashMap<Symbol, usize>,
    fresh: &mut Vec<Symbol>,
) -> Vec<Ident> {
    while let Term::New(_, inner) = module[id] {
        id = inner;
    }
    let Term::Call(callee, mut args) = module[id].clone() else { return Vec::new() };
    let given = args.len();
    for position in given..arities.get(&callee.symbol).copied().unwrap_or(0) {
        while fresh.len() <= position {
            fresh.push(module.new_symbol(&format!("x{}", fresh.len() + 1)));
        }
        args.push(Ident { symbol: fresh[position], ..callee });
    }
    let added = args[given..].to_vec();
    module.replace(id, Term::Call(callee, args));
    added
}

/// Agents that are compared without all their arguments are given the same new ones.
pub fn supply_arguments(module: &mut Module, errors: &mut Vec<Diagnostic>) {
    let arities = arities(module);
    for (position, query) in module.queries.clone().into_iter().enumerate() {
        let calls = query.sides.map(|side| PartialCall::of(module, side, &arities));
        let [Some(left), Some(right)] = calls else { continue };
        if left.missing != right.missing {
            let message = format!(
                "these agents lack different numbers of arguments: {} and {}",
                left.missing, right.missing
            );
            errors.push(Diagnostic::new(query.span, message));
            continue;
        }

        let mut supplied = Vec::new();
        for _ in 0..left.missing {
            supplied.push(Ident { symbol: module.new_symbol("arg"), span: query.span });
        }
        module.queries[position].supplied = supplied.iter().map(|name| name.symbol).collect();
        left.complete(module, &supplied);
        right.complete(module, &supplied);
    }
}

/// A side of a query that is just a call of a known agent.
struct PartialCall {
    side: DefinitionId,
    callee: Ident,
    args: Vec<Ident>,
    /// How many more arguments the agent takes.
    missing: usize,
}

impl PartialCall {
    fn of(
        module: &Module,
        side: DefinitionId,
        arities: &FxHashMap<Symbol, usize>,
    ) -> Option<PartialCall> {
        let Term::Call(callee, args) = &module[module.definitions[side].body] else { return None };
        let missing = arities.get(&callee.symbol)?.saturating_sub(args.len());
        Some(PartialCall { side, callee: *callee, args: args.clone(), missing })
    }

    fn complete(mut self, module: &mut Module, supplied: &[Ident]) {
        self.args.extend(supplied);
        let span = module.span(module.definitions[self.side].body);
        module.definitions[self.side].body = module.add(Term::Call(self.callee, self.args), span);
    }
}
