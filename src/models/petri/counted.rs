//! A plain net in which each place is one token that holds its count (Esparza, Römer and Vogler's
//! execution semantics).
//!
//! A transition takes the token of every place that it is joined to, and gives it back with the new
//! count. A port stands for a place and a least count. A token offers on each port of its place
//! whose count it reaches, so a rule finds its tokens exactly when the transition is enabled.
//!
//! Such a net has the same markings and is safe, so its prefix never has more events than the net
//! has edges. The price is that two transitions that touch one place are never concurrent.

use super::game::write_label;
use super::net::{Effect, MAX_COUNT, PetriNet, PlaceId, Tokens, Transition, TransitionId};
use crate::base::id::IndexVec;
use crate::base::name::{Fresh, Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::semantics::describe::Describe;
use crate::semantics::net::{Firing, Halt, Input, Need, Net, Port, Rule, RuleShape, WayCount};
use std::collections::BTreeMap;

/// What a port stands for: the least that some rules need on one place.
struct Threshold {
    least: Tokens,
    rules: Vec<Rule>,
}

/// A net with one token for each place, even for an empty one.
pub struct Counted<'a> {
    net: &'a PetriNet,
    effects: IndexVec<TransitionId, Vec<Effect>>,
    /// By port. They ascend by place and then by count.
    thresholds: Vec<Threshold>,
    /// The transitions that have no arc at all.
    unconditional: Vec<Rule>,
}

impl<'a> Counted<'a> {
    /// The net must have only ordinary arcs.
    pub fn new(net: &'a PetriNet) -> Self {
        let effects: IndexVec<TransitionId, _> =
            net.transitions.iter().map(Transition::effects).collect();

        let mut rules_by_need = BTreeMap::<Tokens, Vec<Rule>>::new();
        let mut unconditional = Vec::new();
        for (transition, effects) in effects.iter_enumerated() {
            for effect in effects {
                let least = Tokens { place: effect.place, count: effect.taken };
                rules_by_need.entry(least).or_default().push(transition.rule());
            }
            if effects.is_empty() {
                unconditional.push(transition.rule());
            }
        }

        let thresholds = rules_by_need.into_iter().map(|(least, rules)| Threshold { least, rules });
        Counted { net, effects, thresholds: thresholds.collect(), unconditional }
    }

    /// The marking that some tokens stand for.
    pub fn marking(tokens: &[&Tokens]) -> Vec<Tokens> {
        let marked = tokens.iter().map(|&&token| token).filter(|token| token.count > 0);
        let mut marking: Vec<Tokens> = marked.collect();
        marking.sort_unstable();
        marking
    }

    /// The first port that is for this count or more on the place, or else for a later place.
    fn first_port(&self, place: PlaceId, count: u64) -> Port {
        let wanted = Tokens { place, count };
        Port(self.thresholds.partition_point(|threshold| threshold.least < wanted) as u64)
    }
}

impl Net for Counted<'_> {
    type Token = Tokens;

    const RULES: RuleShape = RuleShape::Transitions;

    fn initial(&self, _: &mut Fresh) -> Result<Vec<Tokens>, Halt> {
        let places = &self.net.places;
        Ok(places.indices().map(|place| Tokens { place, count: places[place].initial }).collect())
    }

    fn offers(&self, &Tokens { place, count }: &Tokens, mut each: impl FnMut(Port, WayCount)) {
        let Port(first) = self.first_port(place, 0);
        let Port(end) = self.first_port(place, count + 1);
        for port in first..end {
            each(Port(port), 1);
        }
    }

    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        for &rule in &self.thresholds[port.0 as usize].rules {
            each(rule);
        }
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        let effects = self.effects[TransitionId::of(rule)].iter();
        effects.map(|effect| Need { port: self.first_port(effect.place, effect.taken), count: 1 })
    }

    fn unconditional(&self) -> &[Rule] {
        &self.unconditional
    }

    fn dense(&self) -> usize {
        self.thresholds.len().max(self.effects.len())
    }

    fn fire(
        &self,
        rule: Rule,
        inputs: &[Input<&Tokens>],
        _: &mut Fresh,
        out: &mut Firing<Tokens>,
    ) -> Result<(), Halt> {
        let transition = TransitionId::of(rule);
        write_label(&self.net.transitions[transition], &mut out.label);

        for (input, effect) in inputs.iter().zip(&self.effects[transition]) {
            out.made.push(Tokens { place: effect.place, count: effect.apply(input.token.count) });
        }
        if out.made.iter().any(|token| token.count > MAX_COUNT) {
            return Err(Halt::TooManyTokens);
        }
        Ok(())
    }
}

impl Describe for Counted<'_> {
    fn symbols(&self) -> &Symbols {
        &self.net.symbols
    }

    fn title(&self, symbol: Symbol) -> Option<&str> {
        self.net.title(symbol)
    }

    fn is_silent(&self, symbol: Symbol) -> bool {
        self.net.is_silent(symbol)
    }

    fn show(&self, &Tokens { place, count }: &Tokens, _: &Namer, _: usize) -> String {
        format!("{} = {count}", self.net.place_title(place))
    }

    fn show_open(&self, tokens: &[&Tokens], _: &Namer, _: fn(Name) -> bool) -> String {
        self.net.marking_text(&Counted::marking(tokens))
    }

    fn is_finished(&self, tokens: &[&Tokens]) -> bool {
        self.net.is_final(&Counted::marking(tokens))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::petri::samples;

    #[test]
    fn a_token_offers_to_the_transitions_that_it_has_enough_for() {
        let net = samples::net("", &["p p p -> q", "p -> q", "q -> p"]);
        let counted = Counted::new(&net);
        let served = |count| {
            let mut rules = Vec::new();
            counted.offers(&Tokens { place: PlaceId::new(0), count }, |port, _| {
                counted.rules(port, |rule| rules.push(rule.0));
            });
            rules
        };
        assert_eq!([0, 2, 3].map(served), [vec![2], vec![2, 1], vec![2, 1, 0]]);
    }
}
