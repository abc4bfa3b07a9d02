//! π-calculus terms as trees, with their free names, substitution and printing.
//!
//! Names are strings. Substitution never asks whether a binder would capture a name: it gives
//! every binder that it passes a fresh one.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::slice;

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Tau,
    Send {
        channel: String,
        sent: Vec<String>,
    },
    Receive {
        channel: String,
        binders: Vec<String>,
    },
    /// The bound output of πεI.
    SendNew {
        channel: String,
        binders: Vec<String>,
    },
}

/// What a match asks of its two names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    Different,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Prefix(Action, Box<Term>),
    Par(Vec<Term>),
    Sum(Vec<Term>),
    New(String, Box<Term>),
    Bang(Box<Term>),
    Match { left: String, comparison: Comparison, right: String, body: Box<Term> },
}

/// A name that this test has not used before.
pub fn fresh() -> String {
    thread_local!(static NEXT: Cell<u64> = const { Cell::new(0) });
    let number = NEXT.get();
    NEXT.set(number + 1);
    format!("n{number}")
}

pub fn fresh_names(count: usize) -> Vec<String> {
    (0..count).map(|_| fresh()).collect()
}

impl Action {
    pub fn channel(&self) -> Option<&String> {
        match self {
            Action::Tau => None,
            Action::Send { channel, .. }
            | Action::Receive { channel, .. }
            | Action::SendNew { channel, .. } => Some(channel),
        }
    }

    /// The free names that an output carries.
    pub fn sent(&self) -> &[String] {
        match self {
            Action::Send { sent, .. } => sent,
            Action::Tau | Action::Receive { .. } | Action::SendNew { .. } => &[],
        }
    }

    pub fn binders(&self) -> &[String] {
        match self {
            Action::Receive { binders, .. } | Action::SendNew { binders, .. } => binders,
            Action::Tau | Action::Send { .. } => &[],
        }
    }

    pub fn free(&self) -> BTreeSet<String> {
        self.channel().into_iter().chain(self.sent()).cloned().collect()
    }

    /// The action with its free names replaced, and with these binders for its own.
    fn replaced(&self, from: &[String], to: &[String], binders: Vec<String>) -> Action {
        let replace = |name: &String| replacement(name, from, to);
        match self {
            Action::Tau => Action::Tau,
            Action::Send { channel, sent } => {
                Action::Send { channel: replace(channel), sent: sent.iter().map(replace).collect() }
            }
            Action::Receive { channel, .. } => {
                Action::Receive { channel: replace(channel), binders }
            }
            Action::SendNew { channel, .. } => {
                Action::SendNew { channel: replace(channel), binders }
            }
        }
    }
}

impl Comparison {
    pub fn holds(self, left: &str, right: &str) -> bool {
        match self {
            Comparison::Equal => left == right,
            Comparison::Different => left != right,
        }
    }
}

impl Term {
    pub fn nil() -> Term {
        Term::Par(Vec::new())
    }

    /// The term under a restriction of each name, with the first outermost.
    pub fn restricted(self, names: &[String]) -> Term {
        let mut term = self;
        for name in names.iter().rev() {
            term = Term::New(name.clone(), term.into());
        }
        term
    }

    pub fn replicated(self) -> Term {
        Term::Bang(self.into())
    }

    pub fn free(&self) -> BTreeSet<String> {
        match self {
            Term::Prefix(action, next) => {
                let mut free = next.free();
                free.retain(|name| !action.binders().contains(name));
                free.extend(action.free());
                free
            }
            Term::Par(parts) | Term::Sum(parts) => parts.iter().flat_map(Term::free).collect(),
            Term::New(name, body) => {
                let mut free = body.free();
                free.remove(name);
                free
            }
            Term::Bang(body) => body.free(),
            Term::Match { left, right, body, .. } => {
                let mut free = body.free();
                free.extend([left.clone(), right.clone()]);
                free
            }
        }
    }

    /// Replaces each free name of `from` by the name at the same place in `to`. Every bound name
    /// becomes a fresh one, so nothing is captured.
    pub fn replaced(&self, from: &[String], to: &[String]) -> Term {
        let in_each = |parts: &[Term]| parts.iter().map(|part| part.replaced(from, to)).collect();
        match self {
            Term::Prefix(action, next) => {
                let old = action.binders();
                let new = fresh_names(old.len());
                let next = next.replaced(&[from, old].concat(), &[to, &new].concat());
                Term::Prefix(action.replaced(from, to, new), next.into())
            }
            Term::Par(parts) => Term::Par(in_each(parts)),
            Term::Sum(parts) => Term::Sum(in_each(parts)),
            Term::New(name, body) => {
                let old = slice::from_ref(name);
                let new = [fresh()];
                body.replaced(&[from, old].concat(), &[to, &new].concat()).restricted(&new)
            }
            Term::Bang(body) => body.replaced(from, to).replicated(),
            Term::Match { left, comparison, right, body } => Term::Match {
                left: replacement(left, from, to),
                comparison: *comparison,
                right: replacement(right, from, to),
                body: body.replaced(from, to).into(),
            },
        }
    }

    /// The same term, with fresh bound names.
    pub fn copy(&self) -> Term {
        self.replaced(&[], &[])
    }
}

/// The last entry for a name counts, since it belongs to the innermost binder.
fn replacement(name: &str, from: &[String], to: &[String]) -> String {
    match from.iter().rposition(|old| old == name) {
        Some(at) => to[at].clone(),
        None => name.to_owned(),
    }
}

impl Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Action::Tau => write!(f, "tau"),
            Action::Send { channel, sent } => write!(f, "{channel}<{}>", sent.join(",")),
            Action::Receive { channel, binders } => write!(f, "{channel}({})", binders.join(",")),
            Action::SendNew { channel, binders } => {
                write!(f, "{channel}<new {}>", binders.join(","))
            }
        }
    }
}

impl Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Comparison::Equal => write!(f, "="),
            Comparison::Different => write!(f, "!="),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Term::Prefix(action, next) => write!(f, "{action}.{next}"),
            Term::Par(parts) | Term::Sum(parts) if parts.is_empty() => write!(f, "0"),
            Term::Par(parts) => write!(f, "({})", joined(parts, " | ")),
            Term::Sum(parts) => write!(f, "({})", joined(parts, " + ")),
            Term::New(name, body) => write!(f, "new {name}. {body}"),
            Term::Bang(body) => write!(f, "!{body}"),
            Term::Match { left, comparison, right, body } => {
                write!(f, "[{left}{comparison}{right}]{body}")
            }
        }
    }
}

fn joined(parts: &[Term], sign: &str) -> String {
    let texts: Vec<_> = parts.iter().map(Term::to_string).collect();
    texts.join(sign)
}
