//! Turns the queries of a Workbench script into definitions that can be compared.

use crate::base::diagnostic::Diagnostic;
use crate::base::name::Symbol;
use crate::models::syntax::ast::{Definition, DefinitionId, Ident, Module, Term, TermId};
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

/// Agents that are compared without all their arguments are given the same new ones.
pub fn supply_arguments(module: &mut Module, errors: &mut Vec<Diagnostic>) {
    let mut arities = FxHashMap::default();
    for definition in &module.definitions {
        arities.insert(definition.name.symbol, definition.params.len());
    }

    for query in module.queries.clone() {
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
