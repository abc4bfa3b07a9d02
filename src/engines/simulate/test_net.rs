//! A tiny net for the unit tests of engines, which may not use the models.
//!
//! Ports are letters, and a token is the word of the ports that it offers on. With `!` in front it
//! is a source. The transition `t: a a -> b cd` takes two tokens from port `a` and makes two.

use crate::algo::label::{Structure, Word};
use crate::base::collections::OrderedMap;
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::semantics::describe::Describe;
use crate::semantics::net::{
    Firing, Halt, Input, Loan, Need, Net, Port, Rule, RuleShape, WayCount,
};
use crate::semantics::record::Record;
use crate::semantics::space::{
    Census, Reduction, Sample, Space, States, Successors, census_of, event_word,
    successors_by_moves,
};

pub fn port(letter: char) -> Port {
    Port(letter as u64 - 'a' as u64)
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

struct Transition {
    label: Symbol,
    needs: OrderedMap<Port, u64>,
    makes: Vec<String>,
}

#[derive(Default)]
pub struct TestNet {
    symbols: Symbols,
    initial: Vec<String>,
    transitions: Vec<Transition>,
    unconditional: Vec<Rule>,
}

impl TestNet {
    pub fn new(initial: &str, transitions: &[&str]) -> TestNet {
        let mut net = TestNet { initial: words(initial), ..TestNet::default() };
        for (text, number) in transitions.iter().zip(0..) {
            let (label, arcs) = text.split_once(':').unwrap();
            let (inputs, outputs) = arcs.split_once("->").unwrap();
            let mut needs = OrderedMap::default();
            for letter in inputs.chars().filter(char::is_ascii_lowercase) {
                *needs.entry(port(letter)).or_default() += 1;
            }

            if needs.is_empty() {
                net.unconditional.push(Rule(number));
            }
            let label = net.symbols.intern(label);
            net.transitions.push(Transition { label, needs, makes: words(outputs) });
        }
        net
    }

    /// The labels of a run, joined.
    pub fn word(&self, record: &Record<String>) -> String {
        record.events.iter().map(|event| event.label.observed().text(&self.symbols)).collect()
    }
}

impl Net for TestNet {
    type Token = String;

    const RULES: RuleShape = RuleShape::Transitions;

    fn initial(&self, _: &mut Fresh) -> Result<Vec<String>, Halt> {
        Ok(self.initial.clone())
    }

    fn is_source(&self, token: &String) -> bool {
        token.starts_with('!')
    }

    fn offers(&self, token: &String, mut each: impl FnMut(Port, WayCount)) {
        for letter in token.trim_start_matches('!').chars() {
            each(port(letter), 1);
        }
    }

    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        for (transition, number) in self.transitions.iter().zip(0..) {
            if transition.needs.contains_key(&port) {
                each(Rule(number));
            }
        }
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        let needs = self.transitions[rule.0 as usize].needs.iter();
        needs.map(|(&port, &count)| Need { port, count })
    }

    fn unconditional(&self) -> &[Rule] {
        &self.unconditional
    }

    /// Few, so that tests meet both dense and sparse ports and rules.
    fn dense(&self) -> usize {
        3
    }

    fn fire(
        &self,
        rule: Rule,
        inputs: &[Input<&String>],
        _: &mut Fresh,
        out: &mut Firing<String>,
    ) -> Result<(), Halt> {
        for (lender, input) in inputs.iter().enumerate() {
            if let Some(copy) = input.token.strip_prefix('!') {
                out.drawn.push(Loan { lender, token: copy.into() });
            }
        }

        let transition = &self.transitions[rule.0 as usize];
        out.label.channel = Some(Name::global(transition.label));
        out.made.clone_from(&transition.makes);
        Ok(())
    }
}

impl Describe for TestNet {
    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn show(&self, token: &String, _: &Namer, _: usize) -> String {
        token.clone()
    }

    fn show_open(&self, tokens: &[&String], _: &Namer, _: fn(Name) -> bool) -> String {
        sorted_text(tokens)
    }

    fn is_finished(&self, tokens: &[&String]) -> bool {
        tokens.is_empty()
    }
}

impl States for TestNet {
    type Space<'a> = TestSpace<'a>;

    fn space(&self) -> TestSpace<'_> {
        TestSpace { net: self, most_tokens: 0 }
    }
}

fn sorted_text(tokens: &[&String]) -> String {
    let mut tokens: Vec<&str> = tokens.iter().map(|token| token.as_str()).collect();
    tokens.sort_unstable();
    tokens.join(" ")
}

fn tokens_of(state: &[u8]) -> Vec<String> {
    words(str::from_utf8(state).unwrap())
}

/// A state is its tokens in order, with spaces between them. The one bound is on all the tokens.
pub struct TestSpace<'a> {
    net: &'a TestNet,
    most_tokens: usize,
}

impl Space<String> for TestSpace<'_> {
    fn initial(&mut self, out: &mut Vec<u8>) {
        self.encode(&Vec::from_iter(&self.net.initial), out);
    }

    fn encode(&mut self, tokens: &[&String], out: &mut Vec<u8>) {
        out.extend(sorted_text(tokens).bytes());
    }

    fn are_equal_fixing(&mut self, _: [&[&String]; 2], _: &dyn Fn(Name) -> bool) -> bool {
        true
    }

    fn decode(&mut self, state: &[u8]) -> Result<Sample<String>, Limit> {
        Ok(Sample { tokens: tokens_of(state), fresh: Fresh::default() })
    }

    fn successors(
        &mut self,
        state: &[u8],
        reduction: Reduction,
        out: &mut Successors,
    ) -> Result<(), Limit> {
        successors_by_moves(self.net, self, state, reduction, out)
    }

    fn is_finished(&mut self, state: &[u8]) -> bool {
        state.is_empty()
    }

    /// Whether a token is spelt like the label.
    fn shows(&mut self, state: &[u8], target: Symbol) -> bool {
        tokens_of(state).iter().any(|token| *token == self.net.symbols[target])
    }

    fn text(&mut self, state: &[u8]) -> String {
        tokens_of(state).join(" ")
    }

    fn census(&mut self, state: &[u8]) -> Census {
        census_of(self.net, tokens_of(state).iter().map(|token| (token, 1)))
    }

    fn measure(&mut self, state: &[u8]) -> bool {
        let before = self.most_tokens;
        self.most_tokens = before.max(tokens_of(state).len());
        self.most_tokens > before
    }

    fn bounds(&self) -> Vec<u64> {
        vec![self.most_tokens as u64]
    }

    fn covers(&self, large: &[u8], small: &[u8]) -> bool {
        let mut rest = tokens_of(large).into_iter();
        tokens_of(small).iter().all(|token| rest.any(|other| other == *token))
    }

    fn outline(&mut self, record: &Record<String>, structure: &mut Structure) {
        for condition in &record.conditions {
            let ends = [event_word(condition.producer), event_word(condition.consumer)];
            let letters = condition.token.bytes().map(|letter| Word::constant(letter.into()));
            structure.add_atom(ends.into_iter().chain(letters));
        }
    }
}
