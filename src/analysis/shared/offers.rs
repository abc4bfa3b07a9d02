//! What the tokens of a run could do, from which a page works out the steps at any cut.
//!
//! A run has exponentially many cuts and quadratically many pairs of tokens, so neither is listed.
//! As in [`Net`], tokens offer on ports and a step needs ports. That is linear, and says exactly
//! which steps a cut has.
//!
//! In a contextual net the ports do not decide. There each pair is tried at the last cut that has
//! both, and becomes a step of its own, which also needs the records that it reads there.

use super::occurrence::{self, caption};
use super::summary::RunSummary;
use crate::base::collections::{OrderedMap, sorted_unique};
use crate::base::id::{ConditionId, EventId, IndexVec, id_type, ids};
use crate::base::name::Fresh;
use crate::base::source::Offset;
use crate::base::spelling::Namer;
use crate::models::any::with_net;
use crate::semantics::describe::Describe;
use crate::semantics::moves;
use crate::semantics::net::{
    Input, Label, Move, Net, Port, Rule, RuleShape, Test, TokenIndex, Tokens, Way,
};
use crate::semantics::record::Record;

/// How many tokens may be made or looked at in all.
const EFFORT: usize = 5_000_000;

id_type! {
    pub struct PortId;
}

#[derive(Clone, Debug)]
pub struct Offer {
    pub token: ConditionId,
    /// Where its prefix is written. A plain net's token has none, and nor has a record.
    pub origins: Vec<Offset>,
    /// Whether the token has other offers too.
    pub is_choice: bool,
    /// What the step is called, if this token decides that, as a sender does.
    pub caption: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// What it is called, unless one of its offers says so.
    pub caption: Option<String>,
    /// Where a plain net's transition is written.
    pub origins: Vec<Offset>,
    /// Ports, with the number of tokens needed on each.
    pub needs: Vec<(PortId, u64)>,
    /// What it asks of ports that the run ever has a token on.
    pub tests: Vec<(PortId, Test)>,
}

#[derive(Clone, Debug, Default)]
pub struct Offers {
    pub ports: IndexVec<PortId, Vec<Offer>>,
    pub steps: Vec<Step>,
}

impl RunSummary {
    /// `None` if the run is too long for that, or if it would take too much work.
    pub(crate) fn offers(&self) -> Option<Offers> {
        with_net!(self.model.any_net(), offers(self))
    }
}

fn offers<N: Describe>(net: &N, run: &RunSummary) -> Option<Offers> {
    let record = run.record::<N>()?;
    let mut last_serial = 0;
    let mut inputs = OrderedMap::<Port, Vec<Input<ConditionId>>>::default();
    let mut rules = net.unconditional().to_vec();
    for (token, condition) in record.conditions.iter_enumerated() {
        net.names(&condition.token, &mut |name| last_serial = last_serial.max(name.serial()));
        net.offers(&condition.token, |port, ways| {
            if !inputs.contains_key(&port) {
                net.rules(port, |rule| rules.push(rule));
            }
            let ways = ids(0..ways as usize).map(|way| Input { token, way });
            inputs.entry(port).or_default().extend(ways);
        });
    }

    let mut survey = Survey {
        net,
        record,
        namer: occurrence::namer(net, record),
        fresh: Fresh::after(last_serial),
        inputs: &inputs,
        effort: EFFORT,
        found: Offers::default(),
    };
    survey.spend(inputs.values().map(Vec::len).sum())?;
    if N::RULES == RuleShape::Transitions {
        survey.add_places();
    }
    for rule in sorted_unique(rules) {
        if net.needs(rule).all(|need| inputs.contains_key(&need.port)) {
            match N::RULES {
                RuleShape::Transitions => survey.add_transition(rule)?,
                RuleShape::Channels => survey.add_channel(rule)?,
                RuleShape::Contextual => survey.add_pairs(rule)?,
            }
        }
    }
    Some(survey.found)
}

struct Survey<'a, N: Describe> {
    net: &'a N,
    record: &'a Record<N::Token>,
    namer: Namer<'a>,
    fresh: Fresh,
    /// Every way in which a token of the run offers on each port.
    inputs: &'a OrderedMap<Port, Vec<Input<ConditionId>>>,
    effort: usize,
    found: Offers,
}

impl<'a, N: Describe> Survey<'a, N> {
    fn spend(&mut self, effort: usize) -> Option<()> {
        self.effort = self.effort.checked_sub(effort)?;
        Some(())
    }

    /// Fires a move, whether or not its tokens were ever there together.
    fn label(&mut self, chosen: &Move<ConditionId>) -> Option<Label> {
        let token = |condition| self.record.token(condition);
        let firing = moves::preview(self.net, chosen, token, &self.fresh).ok()?;
        self.spend(1 + firing.made.len() + firing.spare.len())?;
        Some(firing.label)
    }

    /// The offers at each end of a channel.
    fn ends(&self, rule: Rule) -> Vec<&'a [Input<ConditionId>]> {
        self.net.needs(rule).map(|need| &self.inputs[&need.port][..]).collect()
    }

    /// Gives each port of `inputs` the id of its position there.
    fn add_places(&mut self) {
        for inputs in self.inputs.values() {
            self.found.ports.push(inputs.iter().map(|input| bare_offer(input.token)).collect());
        }
    }

    fn add_transition(&mut self, rule: Rule) -> Option<()> {
        // What a transition shows does not depend on its tokens.
        let label = self.label(&Move { rule, inputs: Default::default() })?;
        let mut needs = Vec::new();
        for need in self.net.needs(rule) {
            needs.push((PortId::new(self.inputs.get_index_of(&need.port)?), need.count));
        }
        let mut tests = Vec::new();
        for arc in self.net.test_arcs(rule) {
            match self.inputs.get_index_of(&arc.port) {
                Some(port) => tests.push((PortId::new(port), arc.test)),
                None if arc.test.passes(0) => {}
                None => return Some(()),
            }
        }
        self.add_step(&label, needs, tests);
        Some(())
    }

    /// Tries each offer with the first one at the other end. What the step is called depends on the
    /// sender alone.
    fn add_channel(&mut self, rule: Rule) -> Option<()> {
        let ends = self.ends(rule);
        let mut needs = Vec::new();
        for (end, inputs) in ends.iter().enumerate() {
            let mut chosen = Move { rule, inputs: ends.iter().map(|inputs| inputs[0]).collect() };
            let mut offers = Vec::new();
            for &input in *inputs {
                chosen.inputs[end] = input;
                let label = self.label(&chosen)?;
                // A token that acts alone may have a sender and a receiver within it.
                let own = if ends.len() == 1 { &label.origins } else { &label.origins[end..=end] };
                let mut all_ways = 0;
                self.net.offers(self.record.token(input.token), |_, ways| all_ways += ways);
                offers.push(Offer {
                    token: input.token,
                    origins: own.to_vec(),
                    is_choice: all_ways > 1,
                    caption: (end == 0).then(|| caption(self.net, &label, &self.namer)),
                });
            }
            needs.push((self.found.ports.push(offers), 1));
        }
        self.found.steps.push(Step {
            caption: None,
            origins: Vec::new(),
            needs,
            tests: Vec::new(),
        });
        Some(())
    }

    fn add_pairs(&mut self, rule: Rule) -> Option<()> {
        let [senders, receivers] = self.ends(rule)[..] else { return None };
        for sender in senders {
            for receiver in receivers {
                self.spend(self.record.conditions.len())?;
                let Some(chosen) = self.admitted(rule, [sender.token, receiver.token]) else {
                    continue;
                };
                let label = self.label(&chosen)?;
                let ports = chosen.tokens().map(|token| vec![bare_offer(token)]);
                let needs = ports.map(|offers| (self.found.ports.push(offers), 1)).collect();
                self.add_step(&label, needs, Vec::new());
            }
        }
        Some(())
    }

    /// The move of two tokens at the last cut that has both, if it is enabled there.
    fn admitted(&self, rule: Rule, pair: [ConditionId; 2]) -> Option<Move<ConditionId>> {
        let cut = last_cut_with(self.net, self.record, pair);
        let tokens: Vec<_> = cut.iter().map(|&condition| self.record.token(condition)).collect();

        let mut chosen = Move { rule, inputs: Default::default() };
        for condition in pair {
            let token = TokenIndex::new(cut.raw.binary_search(&condition).ok()?);
            chosen.inputs.push(Input { token, way: Way::FIRST });
        }
        let is_admitted = self.net.admitter(Tokens::new(&tokens))(&mut chosen);
        is_admitted.then(|| chosen.map_tokens(|index| cut[index]))
    }

    fn add_step(&mut self, label: &Label, needs: Vec<(PortId, u64)>, tests: Vec<(PortId, Test)>) {
        let caption = Some(caption(self.net, label, &self.namer));
        self.found.steps.push(Step { caption, origins: label.origins.to_vec(), needs, tests });
    }
}

fn bare_offer(token: ConditionId) -> Offer {
    Offer { token, origins: Vec::new(), is_choice: false, caption: None }
}

/// The cut after all the events that can fire while `kept` stay, without its lent tokens.
fn last_cut_with<N: Net>(
    net: &N,
    record: &Record<N::Token>,
    kept: [ConditionId; 2],
) -> IndexVec<TokenIndex, ConditionId> {
    let mut is_fired = IndexVec::<EventId, bool>::new();
    for event in &record.events {
        let is_free = |input: ConditionId| {
            let condition = &record.conditions[input];
            let is_made = condition.producer.is_none_or(|producer| is_fired[producer]);
            is_made && (net.is_source(&condition.token) || !kept.contains(&input))
        };
        let fires = event.cause.tokens().all(is_free);
        is_fired.push(fires);
    }
    let cut = record.cut_after(&is_fired);
    cut.filter(|&id| record.conditions[id].source.is_none()).collect()
}
