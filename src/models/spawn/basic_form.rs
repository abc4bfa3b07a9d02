//! The basic normal form of a finite basic term (definition 6).
//!
//! It is read off the transition system: a state is the sum of its actions, each followed by the
//! form of its target. Once the term has terminated, all that remains stands inside one `spawn`.
//! Summands are sorted and stand once, so by induction bisimilar terms get one text.

use super::labelled::is_termination;
use super::model::Spawn;
use crate::base::budget::Budget;
use crate::base::deep;
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name};
use crate::base::text::joined;
use crate::semantics::lts::flat::FlatRules;
use crate::semantics::lts::{Action, ActionKind, Agent, StateId, Step, System};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The form spells out every interleaving, so it grows exponentially.
const MAX_BYTES: usize = 10_000_000;

impl Spawn {
    /// The basic normal form of the main term, which must be basic and not recursive.
    pub fn basic_normal_form(&self, budget: &Budget) -> Result<String, Limit> {
        let rules = FlatRules(self);
        let start = rules.agent(&self.start(0, &mut Fresh::after(Name::LAST_VARIABLE)));

        let system = System::new(Box::new(rules), u64::MAX, budget);
        let mut expander = Expander { system, known: FxHashMap::default() };
        Ok(expander.expand(&start, Position::Outside)?.text.to_string())
    }
}

/// Where a term stands with respect to the `spawn`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    Outside,
    Inside,
}

/// The form of one state.
#[derive(Clone)]
struct Expansion {
    text: Rc<str>,
    /// Whether it is a sum of several summands, and so needs brackets after an action.
    is_sum: bool,
}

struct Expander<'a> {
    system: System<'a>,
    known: FxHashMap<(StateId, Position), Expansion>,
}

impl Expander<'_> {
    fn expand(&mut self, agent: &Agent, position: Position) -> Result<Expansion, Limit> {
        if let Some(known) = self.known.get(&(agent.state, position)) {
            return Ok(known.clone());
        }

        let steps = self.system.steps(agent)?;
        let expansion = if position == Position::Outside
            && steps.iter().any(|step| is_termination(&step.action))
        {
            let inside = self.expand(agent, Position::Inside)?;
            Expansion { text: format!("spawn({})", inside.text).into(), is_sum: false }
        } else {
            self.sum(&steps, position)?
        };
        self.known.insert((agent.state, position), expansion.clone());
        Ok(expansion)
    }

    fn sum(&mut self, steps: &[Step], position: Position) -> Result<Expansion, Limit> {
        let mut summands = BTreeSet::new();
        let mut bytes = 0;
        for step in steps.iter().filter(|step| !is_termination(&step.action)) {
            let Expansion { text: rest, is_sum } = deep(|| self.expand(&step.target, position))?;
            let action = self.action_text(&step.action);
            let summand =
                if is_sum { format!("{action}; ({rest})") } else { format!("{action}; {rest}") };
            summands.insert(summand);

            bytes += rest.len();
            if bytes > MAX_BYTES {
                return Err(Limit::Length(MAX_BYTES as u64));
            }
        }

        let text = if summands.is_empty() { "0".into() } else { joined(&summands, " + ").into() };
        Ok(Expansion { text, is_sum: summands.len() > 1 })
    }

    fn action_text(&self, action: &Action) -> String {
        if action.kind == ActionKind::Silent {
            return "tau".into();
        }
        action.text(&|name| self.system.spell(name), |_| false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn form(text: &str) -> String {
        Spawn::of(text).basic_normal_form(&Budget::unlimited()).unwrap()
    }

    #[test]
    fn what_is_left_at_termination_is_spawned() {
        assert_eq!(form("spawn(a!); a?"), "a!; a?; spawn(0) + a?; spawn(a!; 0) + tau; spawn(0)");
    }

    #[test]
    fn bisimilar_terms_get_one_text() {
        assert_eq!(form("spawn(a!); spawn(b!)"), "spawn(a!; b!; 0 + b!; a!; 0)");
        assert_eq!(form("spawn(b!; a! + a!; b! + b!; a!)"), "spawn(a!; b!; 0 + b!; a!; 0)");
    }
}
