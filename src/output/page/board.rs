//! The net of a model as a page is given it: to stand beside a run, or to be played on.

use super::data::{Board, BoardArc, BoardPlace, BoardSpare, BoardTransition, Rules};
use super::drawings::drawing;
use crate::analysis::net::{NetSummary, NetView, multiplicity};
use crate::analysis::shared::trace::SavedModel;
use crate::base::id::ids;
use crate::base::json::{write_value, written};
use crate::base::multiplicity::Multiplicity;
use crate::base::text::printable;
use crate::models::petri::{PetriNet, Tokens};
use crate::output::pictures;

/// The net of a π model stands beside its runs from the start if it has at most this many nodes.
const SMALL_NET: usize = 30;
/// A page's numbers are exact far beyond this count, however long it is played.
const MAX_COUNT: u64 = 1 << 32;

/// `None` if the net is too large to be drawn whole.
pub fn beside(net: &NetSummary) -> Option<Board> {
    let pictured = pictures::net::picture(net.view());
    let is_small = pictured.picture.graph.nodes.len() <= SMALL_NET;
    pictured.is_whole.then(|| Board {
        drawing: drawing(&pictured.picture.scene(None)),
        beside: is_small || matches!(net.view(), NetView::Plain(_)),
        rules: None,
    })
}

/// `None` also if the net is only a part of the model's, or has a count that is too large.
pub fn to_play(net: &NetSummary) -> Option<Board> {
    let view = net.view();
    let weights = view.transitions().flat_map(|step| step.arcs).map(|arc| arc.weight);
    let mut counts = ids(0..view.place_count()).map(|place| view.initial(place)).chain(weights);
    if !net.is_whole() || counts.any(|count| count.finite() > Some(MAX_COUNT)) {
        return None;
    }
    let board = beside(net)?;
    Some(Board { rules: Some(rules(net)), ..board })
}

fn number(count: Multiplicity) -> Option<f64> {
    count.finite().map(|count| count as f64)
}

fn rules(net: &NetSummary) -> Rules {
    let view = net.view();
    let plain = net.model.petri_net();
    let mut places = Vec::new();
    for place in ids(0..view.place_count()) {
        let name = view.place(place);
        places.push(BoardPlace {
            title: printable(name.title).into_owned(),
            id: name.id.into_owned(),
            tokens: number(view.initial(place)),
            is_room: plain.is_some_and(|net| net.places[place].is_room),
        });
    }

    let mut transitions = Vec::new();
    for (index, step) in view.transitions().enumerate() {
        let arcs = step.arcs.iter().map(|arc| BoardArc {
            kind: arc.kind.word(),
            place: arc.place.index(),
            weight: number(arc.weight),
        });
        transitions.push(BoardTransition {
            title: printable(step.name.title).into_owned(),
            id: step.name.id.into_owned(),
            is_silent: step.is_silent,
            arcs: arcs.collect(),
            spare: spare_of(view, index),
        });
    }
    let model = written(|out| write_value(out, &SavedModel::of(&net.model)));
    Rules { places, transitions, endings: plain.map(endings), model }
}

fn spare_of(view: NetView, transition: usize) -> Vec<BoardSpare> {
    let NetView::Molecules(net) = view else { return Vec::new() };
    let spare = net.found.transitions[transition].spare.iter();
    spare
        .map(|spare| BoardSpare {
            place: spare.place.index(),
            count: number(multiplicity(spare.count)),
            lender: spare.lender.index(),
        })
        .collect()
}

fn endings(net: &PetriNet) -> Vec<Vec<(usize, f64)>> {
    let at_sink = net.sink.map(|place| vec![Tokens { place, count: 1 }]);
    let entry = |tokens: &Tokens| (tokens.place.index(), tokens.count as f64);
    net.finals.iter().chain(&at_sink).map(|marking| marking.iter().map(entry).collect()).collect()
}
