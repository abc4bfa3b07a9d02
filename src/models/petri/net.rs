//! A plain net as a [`Net`]: a token is its place, a port is a place, and a rule is a transition.

use super::{Arcs, Node, PtNet};
use crate::base::name::{Fresh, Name, Namer, Symbol, Symbols};
use crate::semantics::{Describe, Firing, MAX_TOKENS, Net, Port, Rule};

/// Adds the tokens one by one, unless they are too many.
pub(super) fn spread(arcs: &[(u32, u64)], out: &mut Vec<u32>) -> bool {
    let fits = arcs.iter().fold(0u64, |total, &(_, count)| total.saturating_add(count))
        <= MAX_TOKENS as u64;
    for &(place, count) in arcs.iter().filter(|_| fits) {
        out.extend(std::iter::repeat_n(place, count as usize));
    }
    fits
}

pub(super) fn gather(tokens: &[&u32]) -> Arcs {
    let mut places: Vec<u32> = tokens.iter().map(|&&place| place).collect();
    places.sort_unstable();
    places.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as u64)).collect()
}

impl PtNet {
    pub(super) fn label(&self, rule: Rule, label: &mut crate::semantics::Label) {
        let transition = &self.transitions[rule.0 as usize];
        label.channel = Some(Name::global(transition.id));
        label.origins.push(transition.origin);
    }
}

impl Net for PtNet {
    type Token = u32;

    fn initial(&self, _: &mut Fresh) -> Option<Vec<u32>> {
        let mut tokens = Vec::new();
        spread(&self.initial_marking(), &mut tokens).then_some(tokens)
    }

    #[inline]
    fn offers(&self, &place: &u32, mut each: impl FnMut(Port, u32)) {
        each(Port(place.into()), 1);
    }

    #[inline]
    fn rules(&self, port: Port, each: impl FnMut(Rule)) {
        self.consumers[port.0 as usize]
            .iter()
            .map(|&transition| Rule(transition.into()))
            .for_each(each);
    }

    #[inline]
    fn needs(&self, rule: Rule) -> impl Iterator<Item = (Port, u64)> {
        self.transitions[rule.0 as usize]
            .pre
            .iter()
            .map(|&(place, weight)| (Port(place.into()), weight))
    }

    fn unconditional(&self) -> &[Rule] {
        &self.unconditional
    }

    fn dense(&self) -> usize {
        self.places.len().max(self.transitions.len())
    }

    #[inline]
    fn fire(&self, rule: Rule, _: &[(&u32, u32)], _: &mut Fresh, out: &mut Firing<u32>) -> bool {
        self.label(rule, &mut out.label);
        spread(&self.transitions[rule.0 as usize].post, &mut out.made)
    }
}

impl Describe for PtNet {
    const PLAIN: bool = true;

    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn rule_id(&self, rule: Rule) -> Option<&str> {
        Some(&self.symbols[self.transitions[rule.0 as usize].id])
    }

    fn title(&self, symbol: Symbol) -> Option<&str> {
        match self.nodes[symbol.0 as usize] {
            Node::Place(place) => self.places[place as usize].name.as_deref(),
            Node::Transition(transition) => self.transitions[transition as usize].name.as_deref(),
        }
    }

    /// The transitions that could take the token.
    fn channels(&self, &place: &u32, each: &mut dyn FnMut(Name)) {
        self.consumers[place as usize]
            .iter()
            .for_each(|&transition| each(Name::global(self.transitions[transition as usize].id)));
    }

    fn show(&self, &place: &u32, _: &Namer, _: usize) -> String {
        self.place_title(place).to_owned()
    }

    fn show_open(&self, tokens: &[&u32], _: &Namer, _: fn(Name) -> bool) -> String {
        self.marking_text(&gather(tokens))
    }

    fn is_finished(&self, tokens: &[&u32]) -> bool {
        self.is_final(&gather(tokens))
    }
}
