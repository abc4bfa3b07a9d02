//! A plain net as a [`Net`]: a token is its place, a port is a place, and a rule is a transition.

use super::net::{Node, PetriNet, PlaceId, Tokens, Transition, TransitionId};
use crate::base::name::{Fresh, Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::semantics::describe::Describe;
use crate::semantics::net::{
    Firing, Input, Label, MAX_TOKENS, Need, Net, Port, Rule, RuleShape, TooManyTokens, WayCount,
};

/// Adds the tokens one by one, unless they are too many.
pub fn spread(marking: &[Tokens], out: &mut Vec<PlaceId>) -> Result<(), TooManyTokens> {
    let total = marking.iter().map(|tokens| tokens.count).fold(0, u64::saturating_add);
    if total > MAX_TOKENS as u64 {
        return Err(TooManyTokens);
    }
    for &Tokens { place, count } in marking {
        out.extend(std::iter::repeat_n(place, count as usize));
    }
    Ok(())
}

/// The marking that has these tokens.
pub fn gather(tokens: &[&PlaceId]) -> Vec<Tokens> {
    let mut places: Vec<PlaceId> = tokens.iter().map(|&&place| place).collect();
    places.sort_unstable();
    let groups = places.chunk_by(PlaceId::eq);
    groups.map(|same| Tokens { place: same[0], count: same.len() as u64 }).collect()
}

/// Fills in the clear label of a firing.
#[inline]
pub fn write_label(transition: &Transition, label: &mut Label) {
    label.channel = Some(Name::global(transition.id));
    label.origins.push(transition.origin);
}

#[inline]
fn port_of(place: PlaceId) -> Port {
    Port(place.raw().into())
}

#[inline]
fn place_of(port: Port) -> PlaceId {
    PlaceId::new(port.0 as usize)
}

impl Net for PetriNet {
    type Token = PlaceId;

    const RULES: RuleShape = RuleShape::Transitions;

    fn initial(&self, _: &mut Fresh) -> Result<Vec<PlaceId>, TooManyTokens> {
        let mut tokens = Vec::new();
        spread(&self.initial_marking(), &mut tokens)?;
        Ok(tokens)
    }

    #[inline]
    fn offers(&self, &place: &PlaceId, mut each: impl FnMut(Port, WayCount)) {
        each(port_of(place), 1);
    }

    #[inline]
    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        for transition in &self.consumers[place_of(port)] {
            each(transition.rule());
        }
    }

    #[inline]
    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        let arcs = &self.transitions[TransitionId::of(rule)].pre;
        arcs.iter().map(|arc| Need { port: port_of(arc.place), count: arc.count })
    }

    fn unconditional(&self) -> &[Rule] {
        &self.unconditional
    }

    fn dense(&self) -> usize {
        self.places.len().max(self.transitions.len())
    }

    #[inline]
    fn fire(
        &self,
        rule: Rule,
        _: &[Input<&PlaceId>],
        _: &mut Fresh,
        out: &mut Firing<PlaceId>,
    ) -> Result<(), TooManyTokens> {
        let transition = &self.transitions[TransitionId::of(rule)];
        write_label(transition, &mut out.label);
        spread(&transition.post, &mut out.made)
    }
}

impl Describe for PetriNet {
    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn rule_id(&self, rule: Rule) -> Option<&str> {
        Some(self.transition_spelling(TransitionId::of(rule)))
    }

    fn title(&self, symbol: Symbol) -> Option<&str> {
        match self.nodes[symbol] {
            Node::Place(place) => self.places[place].name.as_deref(),
            Node::Transition(transition) => self.transitions[transition].name.as_deref(),
        }
    }

    fn place(&self, &place: &PlaceId) -> Option<Symbol> {
        Some(self.places[place].id)
    }

    /// The transitions that could take the token.
    fn channels(&self, &place: &PlaceId, each: &mut dyn FnMut(Name)) {
        for &transition in &self.consumers[place] {
            each(Name::global(self.transitions[transition].id));
        }
    }

    fn show(&self, &place: &PlaceId, _: &Namer, _: usize) -> String {
        self.place_title(place).to_owned()
    }

    fn show_open(&self, tokens: &[&PlaceId], _: &Namer, _: fn(Name) -> bool) -> String {
        self.marking_text(&gather(tokens))
    }

    fn is_finished(&self, tokens: &[&PlaceId]) -> bool {
        self.is_final(&gather(tokens))
    }
}
