//! A plain net as a [`Net`]: a token is its place, a port is a place, and a rule is a transition.

use super::net::{Node, PetriNet, PlaceId, Tokens, Transition, TransitionId};
use crate::base::name::{Fresh, Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::semantics::describe::Describe;
use crate::semantics::net::{
    Firing, Halt, Input, Label, MAX_TOKENS, Need, Net, Observed, Port, Rule, RuleShape, TestArc,
    WayCount,
};

/// Adds the tokens one by one, unless they are too many.
pub fn spread(marking: &[Tokens], out: &mut Vec<PlaceId>) -> Result<(), Halt> {
    let total = marking.iter().map(|tokens| tokens.count).fold(0, u64::saturating_add);
    if total > MAX_TOKENS as u64 {
        return Err(Halt::TooManyTokens);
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

impl Net for PetriNet {
    type Token = PlaceId;

    const RULES: RuleShape = RuleShape::Transitions;

    fn initial(&self, _: &mut Fresh) -> Result<Vec<PlaceId>, Halt> {
        let mut tokens = Vec::new();
        spread(&self.initial_marking(), &mut tokens)?;
        Ok(tokens)
    }

    #[inline]
    fn offers(&self, &place: &PlaceId, mut each: impl FnMut(Port, WayCount)) {
        each(place.port(), 1);
    }

    #[inline]
    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        for transition in &self.consumers[PlaceId::of(port)] {
            each(transition.rule());
        }
    }

    #[inline]
    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        let arcs = &self.transitions[TransitionId::of(rule)].pre;
        arcs.iter().map(|arc| Need { port: arc.place.port(), count: arc.count })
    }

    #[inline]
    fn test_arcs(&self, rule: Rule) -> impl Iterator<Item = TestArc> {
        let tests = &self.transitions[TransitionId::of(rule)].tests;
        tests.iter().map(|arc| TestArc { port: arc.place.port(), test: arc.test })
    }

    fn has_test_arcs(&self) -> bool {
        !self.testers.is_empty()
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
    ) -> Result<(), Halt> {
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
        Some(self.title_of(symbol)).filter(|&title| *title != self.symbols[symbol])
    }

    fn action(&self, label: Observed) -> &str {
        let visible = label.symbol().filter(|&symbol| !self.is_silent(symbol));
        visible.map_or(Observed::SILENT.text(&self.symbols), |symbol| self.name_of(symbol))
    }

    fn is_silent(&self, symbol: Symbol) -> bool {
        matches!(self.nodes[symbol], Node::Transition(id) if self.transitions[id].is_silent)
    }

    fn port_title(&self, port: Port) -> Option<&str> {
        Some(self.place_title(PlaceId::of(port)))
    }

    fn json_text(&self, &place: &PlaceId) -> Option<&str> {
        let id = self.places[place].id;
        self.long_titles.contains_key(&id).then(|| self.name_of(id))
    }

    fn marking_title(&self, tokens: &[&PlaceId]) -> Option<String> {
        Some(self.titled_marking(&gather(tokens)))
    }

    fn place(&self, &place: &PlaceId) -> Option<Symbol> {
        Some(self.places[place].id)
    }

    /// The transitions that could take the token, or that test its place.
    fn channels(&self, &place: &PlaceId, each: &mut dyn FnMut(Name)) {
        for &transition in self.consumers[place].iter().chain(self.testers(place)) {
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
