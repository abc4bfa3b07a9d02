//! Dead states from a prefix, without listing states. In a complete prefix one is reachable exactly when some
//! configuration with no cut-off enables no event (Melzer and Römer), and a SAT solver looks for that.

use super::{NONE, Prefix};
use crate::base::limit::{Budget, Limit};
use batsat::{BasicCallbacks, Lit, Solver, SolverInterface, SolverOpts, lbool};

struct Formula(Solver<BasicCallbacks>);

impl Formula {
    fn variable(&mut self) -> Lit {
        Lit::new(self.0.new_var_default(), true)
    }

    fn clause(&mut self, literals: impl IntoIterator<Item = Lit>) {
        self.0.add_clause_reuse(&mut literals.into_iter().collect());
    }

    /// Allows at most one of the literals, and returns a literal that says whether one holds.
    fn at_most_one(&mut self, literals: &[Lit]) -> Option<Lit> {
        literals.iter().copied().reduce(|earlier, next| {
            let either = self.variable();
            [[!earlier, !next], [!earlier, either], [!next, either]]
                .into_iter()
                .for_each(|clause| self.clause(clause));
            self.clause([!either, earlier, next]);
            either
        })
    }
}

/// The events of a configuration that ends in a dead state, if there is one. In a prefix that is not complete, only a
/// configuration that is found proves anything.
pub fn find<T>(prefix: &Prefix<T>, budget: &Budget) -> Result<Option<Vec<bool>>, Limit> {
    let (mut callbacks, watched, calls) =
        (BasicCallbacks::new(), budget.clone(), std::cell::Cell::new(0u32));
    // The solver asks again before it gives up, so the count stands still once the budget is gone.
    callbacks.set_stop(move || {
        let stops = calls.get() % 256 == 0 && watched.check().is_err();
        calls.set(calls.get().wrapping_add(u32::from(!stops)));
        stops
    });
    let mut formula = Formula(Solver::new(SolverOpts::default(), callbacks));
    let fires: Vec<_> = prefix
        .is_extended
        .iter()
        .map(|&is_extended| is_extended.then(|| formula.variable()))
        .collect();
    let gate = |slot: &u32| {
        Some(prefix.slots[*slot as usize].gate)
            .filter(|&gate| gate != NONE)
            .map(|gate| fires[gate as usize])
    };
    let mut consumers = vec![Vec::new(); prefix.slots.len()];
    for (preset, fires) in
        prefix.presets.iter().zip(&fires).filter_map(|(preset, fires)| Some((preset, (*fires)?)))
    {
        preset
            .iter()
            .filter_map(gate)
            .for_each(|cause| formula.clause(cause.into_iter().chain([!fires])));
        preset
            .iter()
            .filter(|&&slot| !prefix.slots[slot as usize].is_source)
            .for_each(|&slot| consumers[slot as usize].push(fires));
    }
    let consumed: Vec<_> =
        consumers.iter().map(|consumers| formula.at_most_one(consumers)).collect();
    for preset in prefix
        .presets
        .iter()
        .chain(&prefix.pending)
        .filter(|preset| !preset.iter().any(|slot| gate(slot) == Some(None)))
    {
        let not_made = preset.iter().filter_map(|slot| gate(slot)?).map(|cause| !cause);
        formula.clause(not_made.chain(preset.iter().filter_map(|&slot| consumed[slot as usize])));
    }
    match formula.0.solve_limited(&[]) {
        answer if answer == lbool::TRUE => Ok(Some(
            fires
                .iter()
                .map(|fires| fires.is_some_and(|fires| formula.0.value_lit(fires) == lbool::TRUE))
                .collect(),
        )),
        answer if answer == lbool::FALSE => Ok(None),
        _ => Err(budget.reserve(0).and(budget.check()).err().unwrap_or(Limit::Interrupt)),
    }
}
