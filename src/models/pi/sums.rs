//! The net has guarded choice only (Engelfriet, section 8). This finds the summands that are something else.

use crate::base::diagnostic::Diagnostic;
use crate::models::syntax::ast::{Module, Term, TermId};
use crate::models::syntax::resolve::Calls;

/// An error for each reachable summand that does not come to a choice of prefixes.
pub fn check(module: &Module, calls: &Calls, reachable: &[bool]) -> Vec<Diagnostic> {
    // For each definition, the operator that keeps its body from being a choice.
    let mut obstacles = vec![None; reachable.len()];
    for &index in &calls.unguarded_first {
        obstacles[index] = obstacle(module, calls, &obstacles, module.definitions[index].body)
            .map(|(_, sign)| sign);
    }
    let mut errors = Vec::new();
    for (definition, _) in module.definitions.iter().zip(reachable).filter(|(_, reached)| **reached)
    {
        module.walk(definition.body, &mut |_, term| {
            let Term::Sum(summands) = term else { return };
            for (id, sign) in summands.iter().filter_map(|&summand| obstacle(module, calls, &obstacles, summand)) {
                let what = if sign == '|' { "a parallel composition" } else { "a replication" };
                let message = match &module[id] {
                    Term::Call(name, _) => {
                        format!("`{}` comes to {what}, which cannot be a summand of a choice", module.text(*name))
                    }
                    _ => format!("{what} cannot be a summand of a choice"),
                };
                let help = "on the net a choice is one molecule, so each summand must start with a prefix: put `tau.` \
                            before this one. `lts` and `equiv` accept it as it is";
                errors.push(Diagnostic::new(module.span(id), message).help(help));
            }
        });
    }
    errors
}

/// The `|` or `!` that `id` comes to under its restrictions and matches. Inner sums answer for themselves.
fn obstacle(
    module: &Module,
    calls: &Calls,
    known: &[Option<char>],
    mut id: TermId,
) -> Option<(TermId, char)> {
    loop {
        match &module[id] {
            Term::Par(_) => return Some((id, '|')),
            Term::Bang(_) => return Some((id, '!')),
            Term::Call(name, _) => return Some((id, known[calls.callee(*name)]?)),
            Term::New(_, inner) | Term::Match { then: inner, .. } => id = *inner,
            Term::Nil | Term::Prefix(..) | Term::Sum(_) => return None,
        }
    }
}
