//! The head normal form (Milner, Parrow and Walker, lemma 8): a sum with one prefix for each transition.

use super::{Agent, Kind, System, variables};
use crate::base::limit::Limit;
use crate::base::text::joined;

/// The agent must be of the π-calculus, and have no variables.
pub fn head_normal_form(system: &mut System, agent: &Agent) -> Result<String, Limit> {
    let mut summands = crate::base::name::Numbered::default();
    for step in system.steps(agent)?.iter() {
        let prefix = match step.action.kind {
            Kind::Silent => "tau".into(),
            _ => step.action.text(&|name| system.spell(name), |_| false),
        };
        let extruded = joined(
            variables(1..=step.action.binds)
                .filter(|_| step.action.kind == Kind::Output)
                .map(|name| system.spell(name)),
            ", ",
        );
        let restriction = if extruded.is_empty() { extruded } else { format!("new {extruded}. ") };
        summands.insert(match system.text(&step.target).as_str() {
            "0" => format!("{restriction}{prefix}"),
            rest if rest.contains(['|', '+']) => format!("{restriction}{prefix}.({rest})"),
            rest => format!("{restriction}{prefix}.{rest}"),
        });
    }
    Ok(if summands.is_empty() { "0".into() } else { joined(summands, " + ") })
}
