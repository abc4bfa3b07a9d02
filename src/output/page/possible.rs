//! What a page is told of all that a run did not do: other steps, and other interleavings.

use super::data::{Offer, Offers, Rule, Stride, WalkCut, Walks};
use super::game::numbers;
use crate::analysis::shared::graph::WordedGraph;
use crate::analysis::shared::summary::RunSummary;
use crate::analysis::shared::{offers, walks};
use crate::base::id::Idx;
use crate::base::text::{printable, shorten};
use crate::semantics::net::Test;
use std::collections::BTreeMap;

/// How many characters of a branch are shown.
const BRANCH_LENGTH: usize = 44;

pub fn offers(run: &RunSummary) -> Option<Offers> {
    let offers::Offers { ports, steps } = run.offers()?;
    let mut branches = BTreeMap::new();
    let choices = ports.iter().flatten().filter(|offer| offer.is_choice);
    for origin in choices.flat_map(|offer| &offer.origins) {
        let rest = run.model.source().text().get(origin.index()..).unwrap_or_default();
        branches.entry(origin.index()).or_insert_with(|| branch(rest));
    }

    let shown = |caption: Option<String>| caption.map(|text| printable(&text).into_owned());
    let offer = |offer: offers::Offer| Offer {
        condition: offer.token.index(),
        origins: numbers(&offer.origins),
        caption: shown(offer.caption),
    };
    let test = |&(port, test): &(offers::PortId, Test)| match test {
        Test::AtLeast(least) => (port.index(), least as f64, None),
        Test::Below(bound) => (port.index(), 0.0, Some(bound as f64)),
        Test::Reset => (port.index(), 0.0, None),
    };
    let rule = |step: offers::Step| Rule {
        caption: shown(step.caption),
        origins: numbers(&step.origins),
        needs: step.needs.iter().map(|&(port, count)| (port.index(), count as f64)).collect(),
        tests: step.tests.iter().map(test).collect(),
    };
    Some(Offers {
        ports: ports.into_iter().map(|offers| offers.into_iter().map(offer).collect()).collect(),
        rules: steps.into_iter().map(rule).collect(),
        branches,
    })
}

/// The start of a text, as far as it is one branch of a choice.
fn branch(text: &str) -> String {
    let mut depth = 0;
    let mut branch = String::new();
    for character in text.chars().take(BRANCH_LENGTH + 1) {
        match character {
            '\n' | '#' => break,
            '+' | '|' | ';' | ')' if depth == 0 => break,
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        branch.push(character);
    }
    printable(&shorten(branch.trim_end(), BRANCH_LENGTH)).into_owned()
}

pub fn walks(run: &RunSummary, graph: &WordedGraph) -> Option<Walks> {
    let walks::Walks { cuts, is_whole } = run.walks(graph)?;
    let stride = |&walks::Stride { event, to, edge }: &walks::Stride| Stride {
        event: event.index(),
        to: to.index(),
        edge,
    };
    let cut = |cut: &walks::Cut| WalkCut {
        state: cut.state.map(Idx::index),
        strides: cut.strides.iter().map(stride).collect(),
    };
    Some(Walks { cuts: cuts.iter().map(cut).collect(), whole: is_whole })
}
