//! The other pictures of an occurrence net: its events alone, its links at a cut, and its lattice of cuts.

use super::picture;
use crate::algo::order::Order;
use crate::analysis::view::process::{LINKED_MOLECULES, Process};
use crate::base::name::{Numbered, OrderedMap};
use crate::base::text::{counted, joined};
use crate::output::draw::{Graph, Look, Node, Shape};

/// Which picture of a run is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum View {
    #[default]
    Net,
    Hasse,
    /// After this many events, or at the end.
    Links(Option<usize>),
}

/// How many molecules a link graph shows.
const MAX_MOLECULES: usize = 400;

/// The first `limit` events, with an edge to each from its immediate causes.
pub fn hasse(process: &Process, limit: usize) -> Graph {
    let mut graph = picture::events(process, limit);
    let order = Order::new(process.order.causes[..graph.nodes.len()].to_vec()).reduced();
    for (event, causes) in order.causes.iter().enumerate() {
        causes.iter().for_each(|&cause| graph.link(cause as usize, event, Look::Plain, ""));
    }
    graph
}

/// The molecules after the first `fired` events, and the channels that they know.
pub fn links(process: &Process, fired: usize) -> Graph {
    let seen =
        process.events.get(fired).map_or(process.conditions.len(), |next| next.first as usize);
    let mut counts = OrderedMap::<u32, usize>::default();
    for condition in process.conditions[..seen]
        .iter()
        .filter(|condition| condition.consumer.is_none_or(|event| event as usize >= fired))
    {
        *counts.entry(condition.molecule).or_default() += 1;
    }
    let mut graph = Graph {
        notes: vec![format!("Molecules and their channels after {}", counted(fired, "event"))],
        ..Graph::default()
    };
    let all = counts.len();
    counts.retain(|&molecule, _| (molecule as usize) < LINKED_MOLECULES);
    counts.truncate(MAX_MOLECULES);
    graph.notes.extend(
        (counts.len() < all)
            .then(|| format!("Only {} of {} are drawn.", counts.len(), counted(all, "molecule"))),
    );
    let (mut channels, mut pairs) = (Numbered::default(), Vec::new());
    for (&id, &count) in &counts {
        let molecule = &process.molecules[id as usize];
        let node = Node::new(
            format!("m{id}"),
            Shape::Oval,
            if molecule.replicated { Look::Source } else { Look::Plain },
            &molecule.text,
        );
        let node = graph.add(if count > 1 { node.detail(&format!("{count} ×")) } else { node });
        pairs.extend(
            molecule
                .channels
                .iter()
                .take(MAX_MOLECULES)
                .map(|&channel| (node, counts.len() + channels.insert_full(channel).0)),
        );
    }
    for (id, channel) in channels.into_iter().map(|id| (id, &process.channels[id as usize])) {
        let look = if channel.private { Look::Private } else { Look::Event };
        graph.add(Node::new(
            format!("n{id}"),
            Shape::Pill,
            look,
            channel.title.as_ref().unwrap_or(&channel.spelling),
        ));
    }
    // Links have no direction. Turning each away from where a search starts spreads the graph over many ranks.
    let both_ways: Vec<_> = pairs.iter().flat_map(|&(a, b)| [(a, b), (b, a)]).collect();
    let found = crate::output::draw::discovery(graph.nodes.len(), &both_ways);
    pairs.into_iter().for_each(|(a, b)| {
        if found[a] < found[b] {
            graph.link(a, b, Look::Link, "")
        } else {
            graph.link(b, a, Look::Link, "")
        }
    });
    graph.legend = vec![
        (Shape::Pill, Look::Event, if process.plain { "transition" } else { "global channel" }),
        (Shape::Pill, Look::Private, "private channel"),
        (Shape::Oval, Look::Source, "replicated"),
    ];
    graph
}

/// The cuts of a run, each as the events fired, and their lattice; `None` if there are more than `limit`.
pub fn lattice(process: &Process, limit: usize) -> Option<(Vec<Vec<u32>>, Graph)> {
    let (mut cuts, mut graph) = (Numbered::from_iter([Vec::<u32>::new()]), Graph::default());
    while let Some(cut) = cuts.get_index(graph.nodes.len()).cloned() {
        let text = if cut.is_empty() {
            "the start".into()
        } else {
            joined(cut.iter().map(|event| format!("e{event}")), " ")
        };
        let from = graph.add(Node {
            label: String::new(),
            ..Node::new(format!("k{}", graph.nodes.len()), Shape::Dot, Look::Plain, &text)
        });
        for (event, causes) in (0..).zip(&process.order.causes) {
            if let (Err(at), true) =
                (cut.binary_search(&event), causes.iter().all(|cause| cut.contains(cause)))
            {
                let next = [&cut[..at], &[event], &cut[at..]].concat();
                graph.link(from, cuts.insert_full(next).0, Look::Link, "");
            }
            if cuts.len() > limit {
                return None;
            }
        }
    }
    Some((cuts.into_iter().collect(), graph))
}
