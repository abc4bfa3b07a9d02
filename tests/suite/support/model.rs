//! Seeded random files of definitions, with what plain random terms seldom have: recursion,
//! abbreviations, unused parameters, like twins, and loose copies beside their replication.

use super::answers::canonical;
use super::random::Random;
use std::slice;

/// The global channels of every model.
pub const GLOBALS: [&str; 3] = ["a", "b", "c"];

/// How many states the automata of one model share.
const AUTOMATON_STATES: usize = 4;

/// The actions of automata. Those that are listed twice come twice as often.
const AUTOMATON_ACTIONS: [&str; 11] =
    ["tau", "a<>", "a()", "a<>", "a()", "p<>", "p()", "p<>", "p()", "b<p>", "b(p)"];

pub struct Model {
    /// All definitions but `Main`.
    pub definitions: String,
    pub main: String,
}

impl Model {
    pub fn random(random: &mut Random) -> Model {
        if random.one_in(2) { tangled(random) } else { automata(random) }
    }

    pub fn text(&self) -> String {
        self.beside(&self.main)
    }

    /// A file that runs `term` with this model's definitions.
    pub fn beside(&self, term: &str) -> String {
        format!("{}Main = {term};", self.definitions)
    }

    pub fn canonical(&self, term: &str) -> String {
        canonical(&self.beside(term), &[])
    }
}

/// Several copies of a few small automata, which meet all the time. Some pairs of them share a
/// private name.
fn automata(random: &mut Random) -> Model {
    let mut definitions = String::new();
    for number in 0..AUTOMATON_STATES {
        definitions += &format!("S{number}(p) = {};\n", automaton_choice(random));
    }

    let mut parts = Vec::new();
    while parts.len() < 4 {
        let part = match random.below(8) {
            0 | 1 => {
                let first = automaton_call(random, "s");
                let second = automaton_call(random, "s");
                format!("new s. ({first} | {second})")
            }
            2 => format!("new s. {}", automaton_call(random, "s")),
            3 => random.pick(&["!a()", "!c<>", "!b(x)", "a<>", "c()"]).into(),
            4 | 5 => automaton_call(random, "t"),
            _ => automaton_call(random, "c"),
        };
        let copies = 1 + random.below(2);
        parts.extend(vec![part; copies]);
    }
    Model { definitions, main: format!("new t. ({})", parts.join(" | ")) }
}

/// The body of one state: a few branches, of which the first may stand twice.
fn automaton_choice(random: &mut Random) -> String {
    let mut branches = Vec::new();
    for _ in 0..1 + random.below(3) {
        let action = random.pick(&AUTOMATON_ACTIONS);
        let next = if random.one_in(4) { "0".into() } else { automaton_call(random, "p") };
        branches.push(format!("{action}.{next}"));
    }
    if random.one_in(3) {
        branches.push(branches[0].clone());
    }
    branches.join(" + ")
}

fn automaton_call(random: &mut Random, argument: &str) -> String {
    format!("S{}({argument})", random.below(AUTOMATON_STATES))
}

/// Every construct, in any place.
fn tangled(random: &mut Random) -> Model {
    let mut writer = TermWriter { random, binders: 0, callable: Vec::new() };
    let definitions = writer.definitions();
    let main = writer.main();
    Model { definitions, main }
}

#[derive(Clone, Copy)]
struct Callee {
    name: &'static str,
    has_parameter: bool,
}

/// Writes the terms of a tangled model. `scope` is always the bound names that may be used.
struct TermWriter<'a> {
    random: &'a mut Random,
    /// How many names have been bound, so that most binders differ.
    binders: usize,
    /// The definitions that may be called.
    callable: Vec<Callee>,
}

impl TermWriter<'_> {
    fn definitions(&mut self) -> String {
        // `Idle` ignores its parameter.
        let mut text = format!("Idle(p) = {};\n", self.guarded(1, &[]));
        self.callable.push(Callee { name: "Idle", has_parameter: true });

        // `Job` is an abbreviation with private names.
        let first = self.guarded(1, &["z".into()]);
        let second = self.guarded(2, &["z".into()]);
        text += &format!("Job = new z. ({first} | {second});\n");
        self.callable.push(Callee { name: "Job", has_parameter: false });

        // `Loop` and `Back` may call themselves and each other.
        self.callable.push(Callee { name: "Loop", has_parameter: true });
        self.callable.push(Callee { name: "Back", has_parameter: false });
        text += &format!("Loop(p) = {};\n", self.guarded(2, &["p".into()]));
        text += &format!("Back = {};\n", self.guarded(2, &[]));
        text
    }

    fn main(&mut self) -> String {
        let private = if self.random.one_in(2) { vec!["s".to_owned()] } else { Vec::new() };

        let mut parts = Vec::new();
        for _ in 0..2 + self.random.below(2) {
            let part = self.process(2, &private);
            parts.push(match self.random.below(10) {
                0..=2 => format!("{part} | {part}"),
                3 => format!("{part} | {part} | {part}"),
                4 => format!("{part} | !{part}"),
                5 => format!("tau.{part} | tau.{part}"),
                _ => part,
            });
        }
        if self.random.one_in(8) {
            parts.push("Job | !Job".into());
        }

        let restriction = if private.is_empty() { "" } else { "new s. " };
        format!("{restriction}({})", parts.join(" | "))
    }

    fn name(&mut self, scope: &[String]) -> String {
        if !scope.is_empty() && self.random.one_in(2) {
            return self.random.pick(scope);
        }
        self.random.pick(&["a", "a", "a", "b", "b", "c"]).into()
    }

    /// Now and then a binder hides a global or another binder, which printers must mind.
    fn binder(&mut self) -> String {
        self.binders += 1;
        if self.random.one_in(6) {
            self.random.pick(&["b", "s", "z"]).into()
        } else {
            format!("x{}", self.binders)
        }
    }

    fn process(&mut self, depth: u32, scope: &[String]) -> String {
        let choice = self.random.below(12);
        let may_call = (depth == 0 || choice < 2) && !self.callable.is_empty();
        if may_call && !self.random.one_in(3) {
            return self.call(scope);
        }
        if depth == 0 {
            return "0".into();
        }

        match choice {
            2 => {
                let left = self.process(depth - 1, scope);
                let right = self.process(depth - 1, scope);
                format!("({left} | {right})")
            }
            3 => {
                let name = self.binder();
                let inner = [scope, slice::from_ref(&name)].concat();
                format!("new {name}. {}", self.process(depth, &inner))
            }
            4 => {
                let sign = self.random.pick(&["=", "!="]);
                let left = self.name(scope);
                let right = self.name(scope);
                format!("[{left}{sign}{right}]{}", self.guarded(depth, scope))
            }
            _ => self.guarded(depth, scope),
        }
    }

    fn call(&mut self, scope: &[String]) -> String {
        let callee = self.random.pick(&self.callable);
        if callee.has_parameter {
            format!("{}({})", callee.name, self.name(scope))
        } else {
            callee.name.into()
        }
    }

    /// A prefix, or a choice of two that are often alike.
    fn guarded(&mut self, depth: u32, scope: &[String]) -> String {
        let first = self.prefix(depth, scope);
        match self.random.below(8) {
            0 => format!("({first} + {first})"),
            1 | 2 => format!("({first} + {})", self.prefix(depth, scope)),
            _ => first,
        }
    }

    fn prefix(&mut self, depth: u32, scope: &[String]) -> String {
        let channel = self.name(scope);
        let mut inner = scope.to_vec();
        let action = match self.random.below(9) {
            0 => "tau".into(),
            1 | 2 => format!("{channel}<>"),
            3 | 4 => format!("{channel}()"),
            5 | 6 => format!("{channel}<{}>", self.name(scope)),
            _ => {
                let binder = self.binder();
                inner.push(binder.clone());
                format!("{channel}({binder})")
            }
        };
        format!("{action}.{}", self.process(depth - 1, &inner))
    }
}
