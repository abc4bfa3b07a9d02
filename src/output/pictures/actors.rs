//! Who does what, in the picture of a run.

use crate::analysis::shared::actors::{Actor, Actors};
use crate::analysis::shared::occurrence::OccurrenceNet;
use crate::base::id::{ConditionId, EventId};
use crate::base::text::{joined, printable, shorten};
use crate::output::draw::{Graph, LABEL_LIMIT, Look, Node, Tint};
use crate::output::run_text;
use crate::semantics::describe::BranchText;

/// What stands before the branch of a choice that fired.
const FIRED_MARK: &str = "▸";
/// A molecule of up to this many characters is shown whole.
const SHORT_MOLECULE: usize = 20;

/// A copy has the tint of the actor that lent it.
pub fn tint(actor: &Actor) -> Tint {
    Tint::nth(actor.family.map_or(0, |family| family.index()))
}

/// Puts the actors into the legend of a picture that has tokens.
pub fn explain_tints(graph: &mut Graph, actors: &Actors) {
    // The fill tells the actor, and not whether a token is a first or a last one.
    graph.heading.legend.retain(|entry| !matches!(entry.look, Look::Initial | Look::Left));
    // With more actors the tints repeat, and only the names on the tokens tell them apart.
    if actors.families.len() > Tint::COUNT {
        return;
    }
    for &head in &actors.families {
        let actor = &actors.all[head];
        let name = printable(&shorten(&actor.name, LABEL_LIMIT)).into_owned();
        graph.heading.tints.push((tint(actor), name));
    }
}

pub fn event_node(node: Node, actors: &Actors, id: EventId) -> Node {
    let parties = run_text::parties(actors, id);
    let tooltip = format!("{}: {}", printable(&parties), node.tooltip);
    Node { tooltip, ..node }.detail(&format!("e{id} {parties}"))
}

pub fn token_node(node: Node, net: &OccurrenceNet, actors: &Actors, id: ConditionId) -> Node {
    let actor = actors.holder(id);
    let node = Node { tint: Some(tint(actor)), ..node };
    let node = match short_label(net, id) {
        Some(label) => node.label(&label),
        None => node,
    };
    // A molecule of `Main` may be called after itself.
    if *actor.name == node.label { node } else { node.detail(&actor.name) }
}

/// What a choice or a long molecule offers next. `None` if its text serves as it is.
pub fn short_label(net: &OccurrenceNet, id: ConditionId) -> Option<String> {
    let molecule = net.molecule(id);
    let branches = match &molecule.branches[..] {
        [] => return None,
        [_] if molecule.text.chars().nth(SHORT_MOLECULE).is_none() => return None,
        [only] => return Some(format!("{}{}", only.prefix, if only.goes_on { ".…" } else { "" })),
        branches => branches,
    };

    let fired = fired_branch(net, id, branches);
    let texts = branches.iter().enumerate().map(|(position, branch)| {
        format!("{}{}", if Some(position) == fired { FIRED_MARK } else { "" }, branch.prefix)
    });
    let all = joined(texts, " + ");
    match fired {
        Some(fired) if all.chars().nth(LABEL_LIMIT).is_some() => {
            Some(format!("{FIRED_MARK}{} + …", branches[fired].prefix))
        }
        _ => Some(all),
    }
}

/// The position of the branch by which a token took part in the event that consumed it.
fn fired_branch(net: &OccurrenceNet, id: ConditionId, branches: &[BranchText]) -> Option<usize> {
    let event = &net.events[net.conditions[id].consumer?];
    let party = event.preset.iter().position(|&taken| taken == id)?;
    let origin = *event.origins.get(party)?;
    let channel = net.channel(event).map_or("tau", |channel| &channel.spelling);

    // Two calls of one definition give branches that are written at one place.
    let mut fitting = branches.iter().enumerate().filter(|(_, branch)| {
        branch.origin == origin && branch.prefix.split(['<', '(']).next() == Some(channel)
    });
    let (position, _) = fitting.next()?;
    fitting.all(|(_, other)| other.prefix == branches[position].prefix).then_some(position)
}
