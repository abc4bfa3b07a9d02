//! Random formulas and automata, and their texts.

use super::random::Random;
use crate::reference::logic::Formula;
use crate::reference::systems::{Action, Automata, OWN, PRIVATE, Token};
use std::fmt::{self, Display};

/// What formulas about one model may mention.
pub struct Words {
    counts: Vec<String>,
    steps: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Logic {
    State,
    Ctl,
    Ltl,
}

impl Words {
    pub fn of_net(places: usize, transitions: usize) -> Words {
        Words {
            counts: (0..places).map(|place| format!("tokens(p{place})")).collect(),
            steps: (0..transitions).map(|number| format!("t{number}")).collect(),
        }
    }

    pub fn of_channels() -> Words {
        let steps = ["a", "b", "a", "b", "a<b>", "b<a>", "a<a>", "a<_>"].map(String::from);
        let sends = steps.iter().map(|step| format!("sends({step})"));
        Words {
            counts: sends.chain(["receives(a)".into(), "receives(b)".into()]).collect(),
            steps: steps.into(),
        }
    }

    fn atom(&self, random: &mut Random, logic: Logic) -> Formula {
        match random.below(if logic == Logic::Ltl { 11 } else { 8 }) {
            0 => Formula::Dead,
            1 | 2 => Formula::Enabled(random.pick(&self.steps)),
            3 => Formula::AtMost(
                random.pick(&self.counts),
                random.pick(&self.counts),
                random.below(2) as i64,
            ),
            4 | 5 => {
                Formula::AtMost(random.pick(&self.counts), String::new(), random.below(2) as i64)
            }
            6 | 7 => Formula::AtMost(
                String::new(),
                random.pick(&self.counts),
                -1 - random.below(2) as i64,
            ),
            _ => Formula::Fired(random.pick(&self.steps)),
        }
    }

    pub fn formula(&self, random: &mut Random, logic: Logic, depth: u32) -> Formula {
        if depth == 0 {
            return self.atom(random, logic);
        }
        let quantifier = if logic == Logic::Ctl { random.pick(&["A", "E"]) } else { "" };
        let choice = random.below(if logic == Logic::State { 4 } else { 13 });
        let mut part = |depth| self.formula(random, logic, depth);
        let mut pair = || Box::new([part(depth / 2), part(depth - 1)]);
        match choice {
            0 => part(depth - 1).negated(),
            1 => Formula::And(pair()),
            2 => Formula::Or(pair()),
            3 => Formula::Implies(pair()),
            4 | 5 => Formula::Binary(quantifier, if choice == 4 { 'U' } else { 'W' }, pair()),
            _ => Formula::Unary(
                quantifier,
                ['X', 'F', 'G', 'F', 'G', 'F', 'G'][choice - 6],
                part(depth - 1).into(),
            ),
        }
    }
}

impl Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Formula::AtMost(left, right, more) if left.is_empty() => {
                write!(out, "{right} >= {}", -more)
            }
            Formula::AtMost(left, right, more) if right.is_empty() => {
                write!(out, "{left} < {}", more + 1)
            }
            Formula::AtMost(left, right, more) => write!(out, "{left} <= {right} + {more}"),
            Formula::Enabled(step) => write!(out, "enabled({step})"),
            Formula::Fired(step) => write!(out, "fired({step})"),
            Formula::Dead => write!(out, "dead"),
            Formula::Not(inner) => write!(out, "!{inner}"),
            Formula::And(parts) => write!(out, "({} & {})", parts[0], parts[1]),
            Formula::Or(parts) => write!(out, "({} | {})", parts[0], parts[1]),
            Formula::Implies(parts) => write!(out, "({} -> {})", parts[0], parts[1]),
            Formula::Unary(quantifier, letter, inner) => {
                write!(out, "{quantifier}{letter} {inner}")
            }
            Formula::Binary(quantifier, letter, parts) => {
                write!(out, "{quantifier}({} {letter} {})", parts[0], parts[1])
            }
        }
    }
}

impl Automata {
    /// Like automata often hold private names that only their roles tell apart.
    pub fn random(random: &mut Random) -> Automata {
        let count = 2 + random.below(3);
        let mut definitions = Vec::new();
        for _ in 0..count {
            let mut branches = Vec::new();
            for _ in 0..random.pick(&[1, 1, 2, 2, 3]) {
                let channel = random.pick(&["a", "a", "b", OWN, OWN]);
                let action = match random.below(7) {
                    0 => Action::Tau,
                    1..=3 => Action::Send(channel, random.pick(&["a", "b", OWN, OWN])),
                    _ => Action::Receive(channel, random.one_in(2)),
                };
                let followers = random.pick(&[0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2]);
                branches.push((action, (0..followers).map(|_| random.below(count)).collect()));
            }
            definitions.push(branches);
        }

        let names = [&PRIVATE[..2], &PRIVATE, &["a"]].concat();
        let mut first = Vec::new();
        for _ in 0..3 + random.below(2) {
            first.push(Token {
                automaton: random.below(count),
                name: random.pick(&names),
                is_replicated: false,
            });
        }
        if random.one_in(2) {
            // It can keep the others waiting, unless runs are just.
            let idler = Token {
                automaton: definitions.len(),
                name: random.pick(&names),
                is_replicated: false,
            };
            definitions.push(vec![(Action::Tau, vec![idler.automaton])]);
            first.push(idler);
        }
        if random.one_in(3) {
            let channel = random.pick(&["a", "b", OWN]);
            let action = random.pick(&[
                Action::Tau,
                Action::Send(channel, OWN),
                Action::Receive(channel, false),
            ]);
            let count = definitions.len();
            definitions.push(vec![(action, Vec::new())]);
            first.push(Token { automaton: count, name: random.pick(&names), is_replicated: true });
        }
        Automata { definitions, first }
    }

    /// Each definition has a branch that never fires, so that no two are congruent and each keeps
    /// its name.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for (number, branches) in self.definitions.iter().enumerate() {
            text += &format!("S{number}(p) = tag{number}().(p<> | a<> | b<>)");
            for (action, next) in branches {
                let prefix = match *action {
                    Action::Tau => "tau".into(),
                    Action::Send(channel, sent) => format!("{channel}<{sent}>"),
                    Action::Receive(channel, keeps) => {
                        format!("{channel}({})", if keeps { OWN } else { "x" })
                    }
                };
                let calls: String =
                    next.iter().map(|automaton| format!(" | S{automaton}(p)")).collect();
                text += &format!(" + {prefix}.(0{calls})");
            }
            text += ";\n";
        }
        let call = |token: &Token| {
            format!(
                "{}S{}({})",
                if token.is_replicated { "!" } else { "" },
                token.automaton,
                token.name
            )
        };
        text + &format!(
            "Main = new s, t, u. ({});",
            Vec::from_iter(self.first.iter().map(call)).join(" | ")
        )
    }
}
