//! A plain net for tests, whose places are letters.

use super::options::Markings;
use crate::base::name::{Fresh, Name, Symbol};
use crate::semantics::net::{Firing, Halt, Input, Need, Net, Port, Rule, RuleShape, WayCount};

struct Transition {
    /// Equal letters stand together.
    takes: &'static [u8],
    makes: &'static [u8],
}

pub struct TestNet {
    initial: &'static [u8],
    transitions: Vec<Transition>,
    unconditional: Vec<Rule>,
}

impl TestNet {
    /// A letter is a token. The transition `aab>c` takes two from `a` and one from `b`.
    pub fn new(initial: &'static str, texts: &[&'static str]) -> TestNet {
        let mut transitions = Vec::new();
        let mut unconditional = Vec::new();
        for (number, text) in (0..).zip(texts) {
            let (takes, makes) = text.split_once('>').unwrap();
            transitions.push(Transition { takes: takes.as_bytes(), makes: makes.as_bytes() });
            if takes.is_empty() {
                unconditional.push(Rule(number));
            }
        }
        TestNet { initial: initial.as_bytes(), transitions, unconditional }
    }
}

impl Net for TestNet {
    type Token = u8;

    const RULES: RuleShape = RuleShape::Transitions;

    fn initial(&self, _: &mut Fresh) -> Result<Vec<u8>, Halt> {
        Ok(self.initial.to_vec())
    }

    fn offers(&self, &place: &u8, mut each: impl FnMut(Port, WayCount)) {
        each(Port(place.into()), 1);
    }

    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        for (number, transition) in (0..).zip(&self.transitions) {
            if transition.takes.contains(&(port.0 as u8)) {
                each(Rule(number));
            }
        }
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        let by_place = self.transitions[rule.0 as usize].takes.chunk_by(u8::eq);
        by_place.map(|tokens| Need { port: Port(tokens[0].into()), count: tokens.len() as u64 })
    }

    fn unconditional(&self) -> &[Rule] {
        &self.unconditional
    }

    fn dense(&self) -> usize {
        0
    }

    fn fire(
        &self,
        rule: Rule,
        _: &[Input<&u8>],
        _: &mut Fresh,
        out: &mut Firing<u8>,
    ) -> Result<(), Halt> {
        out.label.channel = Some(Name::global(Symbol::new(rule.0 as usize)));
        out.made.extend(self.transitions[rule.0 as usize].makes);
        Ok(())
    }
}

/// Markings as multisets of places.
pub struct ByPlaces;

impl Markings<u8> for ByPlaces {
    fn encode(&mut self, tokens: &[&u8], out: &mut Vec<u8>) {
        let start = out.len();
        out.extend(tokens.iter().copied());
        out[start..].sort_unstable();
    }

    fn are_equal_around(&mut self, _: [&[&u8]; 2], _: &[&u8]) -> bool {
        true
    }
}
