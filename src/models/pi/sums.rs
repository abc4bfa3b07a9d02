//! The net has guarded choice only (Engelfriet, section 8). This finds the summands that are
//! something else.
//!
//! Restrictions, matches and calls are no guards, so they are looked through. Each definition is
//! judged after those that it calls unguarded, and a call takes the verdict of its callee.

use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::{IndexSlice, IndexVec};
use crate::models::syntax::ast::{DefinitionId, Module, Term, TermId};
use crate::models::syntax::calls::Calls;
use index_vec::index_vec;

/// An error for each reachable summand that does not come to a choice of prefixes.
pub fn check(
    module: &Module,
    calls: &Calls,
    reachable: &IndexSlice<DefinitionId, [bool]>,
) -> Vec<Diagnostic> {
    let mut finder = ObstacleFinder { module, calls, in_body: index_vec![None; reachable.len()] };
    for &definition in &calls.unguarded_first {
        let obstacle = finder.find(module.definitions[definition].body);
        finder.in_body[definition] = obstacle.map(|obstacle| obstacle.operator);
    }

    let mut errors = Vec::new();
    for (id, definition) in module.definitions.iter_enumerated() {
        if !reachable[id] {
            continue;
        }
        module.walk(definition.body, &mut |_, term| {
            if let Term::Sum(summands) = term {
                let obstacles = summands.iter().filter_map(|&summand| finder.find(summand));
                errors.extend(obstacles.map(|obstacle| obstacle.error(module)));
            }
        });
    }
    errors
}

/// An operator that keeps a term from being a choice.
#[derive(Clone, Copy)]
enum Operator {
    Parallel,
    Replication,
}

struct Obstacle {
    /// The operator itself, or a call that comes to it.
    term: TermId,
    operator: Operator,
}

impl Obstacle {
    fn error(&self, module: &Module) -> Diagnostic {
        let what = match self.operator {
            Operator::Parallel => "a parallel composition",
            Operator::Replication => "a replication",
        };
        let message = match &module[self.term] {
            Term::Call(name, _) => {
                let callee = module.text(*name);
                format!("`{callee}` comes to {what}, which cannot be a summand of a choice")
            }
            _ => format!("{what} cannot be a summand of a choice"),
        };
        let help = "on the net a choice is one molecule, so each summand must start with a prefix: \
                    put `tau.` before this one. `lts` and `equiv` accept it as it is";
        Diagnostic::new(module.span(self.term), message).help(help)
    }
}

struct ObstacleFinder<'a> {
    module: &'a Module,
    calls: &'a Calls,
    in_body: IndexVec<DefinitionId, Option<Operator>>,
}

impl ObstacleFinder<'_> {
    /// The `|` or `!` that a term comes to under its restrictions and matches. Inner sums answer
    /// for themselves.
    fn find(&self, mut term: TermId) -> Option<Obstacle> {
        let operator = loop {
            if let Some([yes, no]) = self.module.branches_of(term) {
                return deep(|| self.find(yes).or_else(|| self.find(no)));
            }
            match &self.module[term] {
                Term::Par(_) => break Operator::Parallel,
                Term::Bang(_) => break Operator::Replication,
                Term::Call(name, _) => break self.in_body[self.calls.callee(*name)]?,
                Term::New(_, inner)
                | Term::Match { then: inner, .. }
                | Term::Let(_, inner)
                | Term::Ranged(_, _, inner) => term = *inner,
                Term::Nil | Term::Prefix(..) | Term::Sum(_) => return None,
            }
        };
        Some(Obstacle { term, operator })
    }
}

#[cfg(test)]
mod tests {
    use crate::models::pi::testing::resolved;

    #[test]
    fn an_obstacle_is_found_through_calls_and_not_under_a_prefix() {
        let (module, calls, reachable) =
            resolved("A = new x. !x<>; B = A; Main = tau.(a<> | b<>) + [a=b]B;");
        let errors = super::check(&module, &calls, &reachable);
        assert_eq!(
            Vec::from_iter(errors.iter().map(|error| &error.message)),
            ["`B` comes to a replication, which cannot be a summand of a choice"]
        );
    }
}
