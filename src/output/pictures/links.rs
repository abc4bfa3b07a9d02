//! The molecules of one cut, and the channels that they know.

use super::occurrence::entry;
use crate::analysis::shared::occurrence::{LINKED_MOLECULES, MoleculeId, OccurrenceNet};
use crate::base::collections::{Numbered, OrderedMap};
use crate::base::text::counted;
use crate::models::vocabulary::Vocabulary;
use crate::output::draw::{Graph, Look, Node, NodeId, Shape, discovery};

/// How many molecules are drawn, and how many channels of one.
const DRAWN: usize = 400;

/// The cut after the first `fired` events.
pub fn picture(net: &OccurrenceNet, words: &Vocabulary, fired: usize) -> Graph {
    let mut graph = Graph::default();
    graph
        .heading
        .notes
        .push(format!("Molecules and their channels after {}", counted(fired, "event")));
    let mut counts = molecules_at(net, fired);
    let all = counts.len();
    counts.retain(|molecule, _| molecule.index() < LINKED_MOLECULES);
    counts.truncate(DRAWN);
    if counts.len() < all {
        graph.heading.cautions.push(format!(
            "Only {} of {} are drawn.",
            counts.len(),
            counted(all, "molecule")
        ));
    }

    // The nodes of the channels come after those of all the molecules.
    let mut channels = Numbered::default();
    let mut links = Vec::new();
    for (&id, &count) in &counts {
        let node = graph.add(molecule_node(net, id, count));
        for &channel in net.molecules[id].channels.iter().take(DRAWN) {
            links.push((node, NodeId::new(counts.len() + channels.insert_full(channel).0)));
        }
    }
    for id in channels {
        let channel = &net.channels[id];
        let look = if channel.is_private { Look::Private } else { Look::Event };
        graph.add(Node::new(format!("n{id}"), Shape::Pill, look, channel.title()));
    }
    add_links(&mut graph, &links);

    graph.heading.legend = vec![
        entry(Shape::Pill, Look::Event, words.link),
        entry(Shape::Pill, Look::Private, "private channel"),
        entry(Shape::Oval, Look::Source, "replicated"),
    ];
    graph
}

fn molecules_at(net: &OccurrenceNet, fired: usize) -> OrderedMap<MoleculeId, usize> {
    let mut counts = OrderedMap::default();
    for condition in net.conditions_after(fired) {
        if condition.consumer.is_none_or(|event| event.index() >= fired) {
            *counts.entry(condition.molecule).or_default() += 1;
        }
    }
    counts
}

fn molecule_node(net: &OccurrenceNet, id: MoleculeId, count: usize) -> Node {
    let molecule = &net.molecules[id];
    let look = if molecule.is_replicated { Look::Source } else { Look::Plain };
    let node = Node::new(format!("m{id}"), Shape::Oval, look, &molecule.text);
    if count > 1 { node.detail(&format!("{count} ×")) } else { node }
}

/// Links have no direction. Turning each away from where a search starts spreads the graph over
/// many ranks.
fn add_links(graph: &mut Graph, links: &[(NodeId, NodeId)]) {
    let both_ways =
        links.iter().flat_map(|&(molecule, channel)| [(molecule, channel), (channel, molecule)]);
    let found_at = discovery(graph.nodes.len(), &Vec::from_iter(both_ways));
    for &(molecule, channel) in links {
        if found_at[molecule] < found_at[channel] {
            graph.link(molecule, channel, Look::Link, "");
        } else {
            graph.link(channel, molecule, Look::Link, "");
        }
    }
}
