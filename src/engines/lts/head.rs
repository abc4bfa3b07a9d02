//! The head normal form (Milner, Parrow and Walker, lemma 8): a sum with one prefix for each
//! transition.

use crate::base::collections::Numbered;
use crate::base::limit::Limit;
use crate::base::text::joined;
use crate::semantics::lts::{Action, ActionKind, Agent, System, variables};

/// The head normal form as a term. The agent must be of the π-calculus, and have no variables.
pub fn head_normal_form(system: &mut System, agent: &Agent) -> Result<String, Limit> {
    let mut summands = Numbered::default();
    for step in system.steps(agent)?.iter() {
        let prefix = prefix_text(system, &step.action);
        let summand = match system.text(&step.target).as_str() {
            "0" => prefix,
            rest if rest.contains(['|', '+']) => format!("{prefix}.({rest})"),
            rest => format!("{prefix}.{rest}"),
        };
        summands.insert(summand);
    }
    Ok(if summands.is_empty() { "0".into() } else { joined(summands, " + ") })
}

/// The prefix that does an action, under a restriction of the names that it extrudes.
fn prefix_text(system: &System, action: &Action) -> String {
    if action.kind == ActionKind::Silent {
        return "tau".into();
    }

    let spell = |name| system.spell(name);
    let prefix = action.text(&spell, |_| false);
    if action.kind == ActionKind::Output && action.binds > 0 {
        let extruded = joined(variables(1..=action.binds).map(spell), ", ");
        format!("new {extruded}. {prefix}")
    } else {
        prefix
    }
}
