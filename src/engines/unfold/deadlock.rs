//! Dead states from a prefix, without listing states.
//!
//! In a complete prefix one is reachable exactly when some configuration with no cut-off enables no
//! event (Melzer and Römer), and a SAT solver looks for that. Each event that was extended has a
//! variable, which says that it fires. The clauses say that
//!
//! - an event fires only with its causes;
//! - a slot is consumed at most once; and
//! - each event, be it a cut-off or one that a limit kept out, lacks a slot: that slot was not
//!   made, or it is consumed.
//!
//! All that can follow the extended events is known, so a solution is dead even in a prefix that
//! is not complete.

pub use super::patience::Patience;

use super::patience::{Brake, Effort, Meter};
use super::prefix::{Prefix, Preset, SlotId};
use crate::base::budget::Budget;
use crate::base::id::{EventId, IndexVec};
use crate::base::limit::Limit;
use batsat::{Lit, Solver, SolverInterface, SolverOpts, lbool};

/// About five seconds of a release build, for a caller that has another method to try.
pub const BRIEF: Patience = Patience::Work(12_000_000);

/// What the search for a dead state has shown.
#[derive(Debug, PartialEq, Eq)]
pub enum Finding {
    /// The events that are marked form a configuration that ends in a dead state.
    Dead(IndexVec<EventId, bool>),
    /// The prefix has no such configuration. That proves something only if it is complete.
    NoneDead,
    /// The patience ran out.
    GaveUp,
}

/// Looks for a configuration that ends in a dead state.
pub fn find<T>(prefix: &Prefix<T>, patience: Patience, budget: &Budget) -> Result<Finding, Limit> {
    let effort = Effort::new(patience);
    let mut formula = Formula::new(prefix, Brake::new(&effort, budget));
    let consumers = formula.require_causes();
    let consumed = formula.forbid_conflicts(&consumers);
    for preset in prefix.presets.iter().chain(&prefix.pending) {
        formula.disable(preset, &consumed);
    }

    let answer = formula.solver.solve_limited_th(&mut Meter::new(&effort), &[]);
    if answer == lbool::TRUE {
        return Ok(Finding::Dead(formula.fired()));
    }
    if answer == lbool::FALSE {
        return Ok(Finding::NoneDead);
    }

    // The solver does not say why it has stopped.
    budget.reserve(0)?;
    budget.check()?;
    if effort.is_spent() { Ok(Finding::GaveUp) } else { Err(Limit::Interrupt) }
}

/// When a slot is made.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Made {
    Always,
    If(Lit),
    /// Its event was not extended to the end, and so may not fire.
    Never,
}

struct Formula<'a, T> {
    prefix: &'a Prefix<T>,
    solver: Solver<Brake<'a>>,
    /// `None` for an event that may not fire.
    fires: IndexVec<EventId, Option<Lit>>,
}

impl<'a, T> Formula<'a, T> {
    /// The variables of the events, with no clauses.
    fn new(prefix: &'a Prefix<T>, brake: Brake<'a>) -> Formula<'a, T> {
        let solver = Solver::new(SolverOpts::default(), brake);
        let fires = IndexVec::with_capacity(prefix.is_extended.len());
        let mut formula = Formula { prefix, solver, fires };
        for &is_extended in &prefix.is_extended {
            let fires = if is_extended { Some(formula.variable()) } else { None };
            formula.fires.push(fires);
        }
        formula
    }

    fn variable(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default(), true)
    }

    fn clause(&mut self, mut literals: Vec<Lit>) {
        self.solver.add_clause_reuse(&mut literals);
    }

    fn made(&self, slot: SlotId) -> Made {
        match self.prefix.slots[slot].gate {
            Some(gate) => self.fires[gate].map_or(Made::Never, Made::If),
            None => Made::Always,
        }
    }

    /// Lets an event fire only if its slots are made. Returns the events that consume each slot.
    fn require_causes(&mut self) -> IndexVec<SlotId, Vec<Lit>> {
        let prefix = self.prefix;
        let mut consumers = IndexVec::from_vec(vec![Vec::new(); prefix.slots.len()]);
        for (event, preset) in prefix.presets.iter_enumerated() {
            let Some(fires) = self.fires[event] else { continue };
            for &slot in preset {
                match self.made(slot) {
                    Made::Always => {}
                    Made::If(cause) => self.clause(vec![cause, !fires]),
                    Made::Never => self.clause(vec![!fires]),
                }
                if !prefix.slots[slot].is_source() {
                    consumers[slot].push(fires);
                }
            }
        }
        consumers
    }

    /// Allows each slot one consumer. Returns whether each is consumed, if it can be at all.
    fn forbid_conflicts(
        &mut self,
        consumers: &IndexVec<SlotId, Vec<Lit>>,
    ) -> IndexVec<SlotId, Option<Lit>> {
        let mut consumed = IndexVec::with_capacity(consumers.len());
        for rivals in consumers {
            consumed.push(self.at_most_one(rivals));
        }
        consumed
    }

    /// Allows at most one of the literals, and returns a literal that says whether one holds. A
    /// chain of new variables keeps the number of clauses linear.
    fn at_most_one(&mut self, literals: &[Lit]) -> Option<Lit> {
        let (&first, rest) = literals.split_first()?;
        let mut earlier = first;
        for &next in rest {
            let either = self.variable();
            self.clause(vec![!earlier, !next]);
            self.clause(vec![!earlier, either]);
            self.clause(vec![!next, either]);
            self.clause(vec![!either, earlier, next]);
            earlier = either;
        }
        Some(earlier)
    }

    /// Requires that some slot of a preset is not made, or is consumed.
    fn disable(&mut self, preset: &Preset, consumed: &IndexVec<SlotId, Option<Lit>>) {
        let mut reasons = Vec::new();
        for &slot in preset {
            match self.made(slot) {
                Made::Always => {}
                Made::If(cause) => reasons.push(!cause),
                Made::Never => return,
            }
        }
        reasons.extend(preset.iter().filter_map(|&slot| consumed[slot]));
        self.clause(reasons);
    }

    /// The events of the solution.
    fn fired(&self) -> IndexVec<EventId, bool> {
        let holds = |literal| self.solver.value_lit(literal) == lbool::TRUE;
        self.fires.iter().map(|fires| fires.is_some_and(holds)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::build::unfold;
    use super::super::options::{Options, TieBreak};
    use super::super::test_net::{ByPlaces, TestNet};
    use super::*;

    /// Two users take the locks `x` and `y` in opposite orders.
    fn crossed_locks() -> TestNet {
        TestNet::new("acxy", &["ax>b", "by>axy", "cy>d", "dx>cxy"])
    }

    fn prefix_of(net: &TestNet, max_events: u64) -> Prefix<u8> {
        let options = Options { max_events, depth: u64::MAX };
        unfold(net, &mut ByPlaces, TieBreak::Favourites, options, &Budget::unlimited()).unwrap()
    }

    fn finding(net: &TestNet, max_events: u64) -> Finding {
        find(&prefix_of(net, max_events), Patience::Unbounded, &Budget::unlimited()).unwrap()
    }

    fn dead(fired: &[bool]) -> Finding {
        Finding::Dead(fired.iter().copied().collect())
    }

    #[test]
    fn locks_deadlock_only_if_taken_in_opposite_orders() {
        assert_eq!(finding(&crossed_locks(), 100), dead(&[true, true, false, false]));

        let in_order = TestNet::new("acxy", &["ax>b", "by>axy", "cx>d", "dy>cxy"]);
        assert_eq!(finding(&in_order, 100), Finding::NoneDead);
    }

    #[test]
    fn events_in_conflict_do_not_fire_together() {
        // The loops on `p`, `q` and `r` would all stop only if `x` could be taken twice.
        let net = TestNet::new("pqrx", &["p>p", "q>q", "r>r", "pqx>", "x>y", "rx>"]);
        assert_eq!(finding(&net, 100), Finding::NoneDead);
    }

    #[test]
    fn an_event_that_a_limit_kept_out_is_still_enabled() {
        let chain = TestNet::new("a", &["a>b", "b>c"]);
        assert_eq!(finding(&chain, 1), Finding::NoneDead);
        assert_eq!(finding(&chain, 2), dead(&[true, true]));
    }

    #[test]
    fn giving_up_differs_from_reaching_a_limit() {
        let prefix = prefix_of(&TestNet::new("a", &["a>b", "a>c"]), 100);
        let budget = Budget::unlimited();
        assert_eq!(find(&prefix, Patience::Work(0), &budget), Ok(Finding::GaveUp));
        assert!(matches!(find(&prefix, BRIEF, &budget), Ok(Finding::Dead(_))));

        budget.monitor().cancel();
        assert_eq!(find(&prefix, BRIEF, &budget), Err(Limit::Interrupt));
    }
}
