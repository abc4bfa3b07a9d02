//! Seeded random files of definitions, with what plain random terms seldom have: recursion, abbreviations, unused
//! parameters, like twins, and loose copies beside their replication.

use super::random::Random;
use super::{on, string};

/// The global channels of every model.
pub const GLOBALS: [&str; 3] = ["a", "b", "c"];

pub struct Model {
    /// All definitions but `Main`.
    pub definitions: String,
    pub main: String,
}

impl Model {
    pub fn random(random: &mut Random) -> Model {
        if random.below(2) == 0 { Model::tangled(random) } else { Model::automata(random) }
    }

    /// Several copies of a few small automata, which meet all the time. Some pairs of them share a private name.
    fn automata(random: &mut Random) -> Model {
        let state = |random: &mut Random, name: &str| format!("S{}({name})", random.below(4));
        let mut definitions = String::new();
        for number in 0..4 {
            let mut branches = Vec::new();
            for _ in 0..1 + random.below(3) {
                let action = random.pick(&[
                    "tau", "a<>", "a()", "a<>", "a()", "p<>", "p()", "p<>", "p()", "b<p>", "b(p)",
                ]);
                let next = if random.below(4) == 0 { "0".into() } else { state(random, "p") };
                branches.push(format!("{action}.{next}"));
            }
            if random.below(3) == 0 {
                branches.push(branches[0].clone());
            }
            definitions += &format!("S{number}(p) = {};\n", branches.join(" + "));
        }

        let mut parts = Vec::new();
        while parts.len() < 4 {
            let part = match random.below(8) {
                0 | 1 => format!("new s. ({} | {})", state(random, "s"), state(random, "s")),
                2 => format!("new s. {}", state(random, "s")),
                3 => random.pick(&["!a()", "!c<>", "!b(x)", "a<>", "c()"]).into(),
                4 | 5 => state(random, "t"),
                _ => state(random, "c"),
            };
            parts.extend(vec![part; 1 + random.below(2)]);
        }
        Model { definitions, main: format!("new t. ({})", parts.join(" | ")) }
    }

    /// Every construct, in any place.
    fn tangled(random: &mut Random) -> Model {
        let mut writer = Writer { random, bound: 0, callable: Vec::new() };
        let mut definitions = String::new();

        // `Idle` ignores its parameter, and `Job` is an abbreviation with private names.
        definitions += &format!("Idle(p) = {};\n", writer.guarded(1, &[]));
        writer.callable.push(("Idle", 1));
        let own = ["z".to_owned()];
        definitions +=
            &format!("Job = new z. ({} | {});\n", writer.guarded(1, &own), writer.guarded(2, &own));
        writer.callable.extend([("Job", 0), ("Loop", 1), ("Back", 0)]);
        definitions += &format!("Loop(p) = {};\n", writer.guarded(2, &["p".to_owned()]));
        definitions += &format!("Back = {};\n", writer.guarded(2, &[]));

        let private = if writer.random.below(2) == 0 { vec!["s".to_owned()] } else { Vec::new() };
        let mut parts = Vec::new();
        for _ in 0..2 + writer.random.below(2) {
            let part = writer.process(2, &private);
            parts.push(match writer.random.below(10) {
                0..=2 => format!("{part} | {part}"),
                3 => format!("{part} | {part} | {part}"),
                4 => format!("{part} | !{part}"),
                5 => format!("tau.{part} | tau.{part}"),
                _ => part,
            });
        }
        if writer.random.below(8) == 0 {
            parts.push("Job | !Job".into());
        }
        let scope = if private.is_empty() { "" } else { "new s. " };
        Model { definitions, main: format!("{scope}({})", parts.join(" | ")) }
    }

    pub fn text(&self) -> String {
        self.beside(&self.main)
    }

    /// A file that runs `term` with this model's definitions.
    pub fn beside(&self, term: &str) -> String {
        format!("{}Main = {term};", self.definitions)
    }

    pub fn canonical(&self, term: &str) -> String {
        string(&on("normalize", &self.beside(term), &[])["term"]).into()
    }
}

struct Writer<'a> {
    random: &'a mut Random,
    /// How many names have been bound, so that most binders differ.
    bound: usize,
    /// The definitions that may be called, with their numbers of parameters.
    callable: Vec<(&'static str, usize)>,
}

impl Writer<'_> {
    fn name(&mut self, scope: &[String]) -> String {
        if !scope.is_empty() && self.random.below(2) == 0 {
            return self.random.pick(scope);
        }
        self.random.pick(&["a", "a", "a", "b", "b", "c"]).into()
    }

    /// Now and then a binder hides a global or another binder, which printers must mind.
    fn binder(&mut self) -> String {
        self.bound += 1;
        if self.random.below(6) == 0 {
            self.random.pick(&["b", "s", "z"]).into()
        } else {
            format!("x{}", self.bound)
        }
    }

    fn process(&mut self, depth: u32, scope: &[String]) -> String {
        let choice = self.random.below(12);
        if (depth == 0 || choice < 2) && !self.callable.is_empty() && self.random.below(3) > 0 {
            let (callee, params) = self.random.pick(&self.callable);
            return if params == 0 {
                callee.into()
            } else {
                format!("{callee}({})", self.name(scope))
            };
        }
        if depth == 0 {
            return "0".into();
        }
        match choice {
            2 => {
                format!("({} | {})", self.process(depth - 1, scope), self.process(depth - 1, scope))
            }
            3 => {
                let name = self.binder();
                format!(
                    "new {name}. {}",
                    self.process(depth, &[scope, std::slice::from_ref(&name)].concat())
                )
            }
            4 => {
                let sign = self.random.pick(&["=", "!="]);
                format!(
                    "[{}{sign}{}]{}",
                    self.name(scope),
                    self.name(scope),
                    self.guarded(depth, scope)
                )
            }
            _ => self.guarded(depth, scope),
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
                inner.push(self.binder());
                format!("{channel}({})", inner[scope.len()])
            }
        };
        format!("{action}.{}", self.process(depth - 1, &inner))
    }
}
