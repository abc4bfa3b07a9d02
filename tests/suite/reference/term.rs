//! π-calculus terms as trees.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::fmt::{self, Display};

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Tau,
    Send(String, Vec<String>),
    Receive(String, Vec<String>),
    /// The bound output of πεI.
    SendNew(String, Vec<String>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    Prefix(Action, Box<Term>),
    Par(Vec<Term>),
    Sum(Vec<Term>),
    New(String, Box<Term>),
    Bang(Box<Term>),
    Match(String, String, bool, Box<Term>),
}

/// A name that this test has not used before.
pub fn fresh() -> String {
    thread_local!(static LAST: Cell<u64> = const { Cell::new(0) });
    format!("n{}", LAST.replace(LAST.get() + 1))
}

impl Action {
    pub fn binders(&self) -> &[String] {
        match self {
            Action::Receive(_, binders) | Action::SendNew(_, binders) => binders,
            Action::Tau | Action::Send(..) => &[],
        }
    }

    /// The channel first.
    pub fn free(&self) -> Vec<&String> {
        match self {
            Action::Tau => vec![],
            Action::Send(channel, sent) => [channel].into_iter().chain(sent).collect(),
            Action::Receive(channel, _) | Action::SendNew(channel, _) => vec![channel],
        }
    }
}

impl Term {
    pub fn nil() -> Term {
        Term::Par(Vec::new())
    }

    pub fn restricted(self, names: &[String]) -> Term {
        names.iter().rfold(self, |body, name| Term::New(name.clone(), body.into()))
    }

    pub fn free(&self) -> BTreeSet<String> {
        let under = |body: &Term, bound: &[String], own: Vec<&String>| {
            body.free()
                .into_iter()
                .filter(|name| !bound.contains(name))
                .chain(own.into_iter().cloned())
                .collect()
        };
        match self {
            Term::Prefix(action, next) => under(next, action.binders(), action.free()),
            Term::Par(parts) | Term::Sum(parts) => parts.iter().flat_map(Term::free).collect(),
            Term::New(name, body) => under(body, std::slice::from_ref(name), vec![]),
            Term::Bang(body) => body.free(),
            Term::Match(a, b, _, body) => under(body, &[], vec![a, b]),
        }
    }

    /// Replaces free names. Every bound name becomes a fresh one, so nothing is captured.
    pub fn replaced(&self, from: &[String], to: &[String]) -> Term {
        let name = |name: &String| {
            from.iter().rposition(|each| each == name).map_or(name, |at| &to[at]).clone()
        };
        let under = |body: &Term, old: &[String], new: &[String]| {
            Box::new(body.replaced(&[from, old].concat(), &[to, new].concat()))
        };
        match self {
            Term::Prefix(action, next) => {
                let new = Vec::from_iter(action.binders().iter().map(|_| fresh()));
                let renamed = match action {
                    Action::Tau => Action::Tau,
                    Action::Send(channel, sent) => {
                        Action::Send(name(channel), sent.iter().map(name).collect())
                    }
                    Action::Receive(channel, _) => Action::Receive(name(channel), new.clone()),
                    Action::SendNew(channel, _) => Action::SendNew(name(channel), new.clone()),
                };
                Term::Prefix(renamed, under(next, action.binders(), &new))
            }
            Term::Par(parts) => {
                Term::Par(parts.iter().map(|part| part.replaced(from, to)).collect())
            }
            Term::Sum(parts) => {
                Term::Sum(parts.iter().map(|part| part.replaced(from, to)).collect())
            }
            Term::New(old, body) => {
                let new = [fresh()];
                Term::New(new[0].clone(), under(body, std::slice::from_ref(old), &new))
            }
            Term::Bang(body) => Term::Bang(under(body, &[], &[])),
            Term::Match(a, b, equal, body) => {
                Term::Match(name(a), name(b), *equal, under(body, &[], &[]))
            }
        }
    }

    /// The same term, with fresh bound names.
    pub fn copy(&self) -> Term {
        self.replaced(&[], &[])
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let joined =
            |parts: &[Term], sign| Vec::from_iter(parts.iter().map(Term::to_string)).join(sign);
        match self {
            Term::Prefix(Action::Tau, next) => write!(f, "tau.{next}"),
            Term::Prefix(Action::Send(channel, sent), next) => {
                write!(f, "{channel}<{}>.{next}", sent.join(","))
            }
            Term::Prefix(Action::SendNew(channel, new), next) => {
                write!(f, "{channel}<new {}>.{next}", new.join(","))
            }
            Term::Prefix(Action::Receive(channel, bound), next) => {
                write!(f, "{channel}({}).{next}", bound.join(","))
            }
            Term::Par(parts) | Term::Sum(parts) if parts.is_empty() => write!(f, "0"),
            Term::Par(parts) => write!(f, "({})", joined(parts, " | ")),
            Term::Sum(parts) => write!(f, "({})", joined(parts, " + ")),
            Term::New(name, body) => write!(f, "new {name}. {body}"),
            Term::Bang(body) => write!(f, "!{body}"),
            Term::Match(a, b, equal, body) => {
                write!(f, "[{a}{}{b}]{body}", if *equal { "=" } else { "!=" })
            }
        }
    }
}
