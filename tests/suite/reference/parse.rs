//! Reads back the terms that mpi-sim prints, by recursive descent. `|` binds loosest, then `+`, and
//! all else is a unary operator. It knows no definitions, and panics on what it cannot read.

use super::term::{Action, Comparison, Term};

/// The term of a text, with fresh bound names.
pub fn parse(text: &str) -> Term {
    let mut parser = Parser { rest: text };
    let term = parser.parallel();
    assert_eq!(parser.rest.trim(), "", "in {text}");
    term.copy()
}

struct Parser<'a> {
    rest: &'a str,
}

impl Parser<'_> {
    /// Passes over `sign` if it comes next, and says whether it did.
    fn eat(&mut self, sign: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(sign) else { return false };
        self.rest = rest;
        true
    }

    fn name(&mut self) -> String {
        let text = self.rest.trim_start();
        let end = text.find(|next: char| !next.is_alphanumeric() && next != '_');
        let (name, rest) = text.split_at(end.unwrap_or(text.len()));
        assert!(!name.is_empty(), "no name at `{text}`");
        self.rest = rest;
        name.into()
    }

    fn names_until(&mut self, end: &str) -> Vec<String> {
        let mut names = Vec::new();
        while !self.eat(end) {
            names.push(self.name());
            self.eat(",");
        }
        names
    }

    fn parallel(&mut self) -> Term {
        let mut parts = vec![self.sum()];
        while self.eat("|") {
            parts.push(self.sum());
        }
        if parts.len() == 1 { parts.remove(0) } else { Term::Par(parts) }
    }

    fn sum(&mut self) -> Term {
        let mut parts = vec![self.unary()];
        while self.eat("+") {
            parts.push(self.unary());
        }
        if parts.len() == 1 { parts.remove(0) } else { Term::Sum(parts) }
    }

    fn unary(&mut self) -> Term {
        if self.eat("(") {
            let inner = self.parallel();
            let is_closed = self.eat(")");
            assert!(is_closed, "no `)` at `{}`", self.rest);
            return inner;
        }
        if self.eat("!") {
            return self.unary().replicated();
        }
        if self.eat("[") {
            return self.rest_of_match();
        }

        let word = self.name();
        if word == "0" {
            return Term::nil();
        }
        if word == "new" {
            let names = self.names_until(".");
            return self.unary().restricted(&names);
        }

        let action = if word == "tau" { Action::Tau } else { self.action_on(word) };
        let next = if self.eat(".") { self.unary() } else { Term::nil() };
        Term::Prefix(action, next.into())
    }

    fn rest_of_match(&mut self) -> Term {
        let left = self.name();
        let comparison = if self.eat("=") {
            Comparison::Equal
        } else if self.eat("!=") {
            Comparison::Different
        } else {
            panic!("no comparison at `{}`", self.rest)
        };
        let right = self.names_until("]").remove(0);
        Term::Match { left, comparison, right, body: self.unary().into() }
    }

    fn action_on(&mut self, channel: String) -> Action {
        if self.eat("<new ") {
            Action::SendNew { channel, binders: self.names_until(">") }
        } else if self.eat("<") {
            Action::Send { channel, sent: self.names_until(">") }
        } else if self.eat("(") {
            Action::Receive { channel, binders: self.names_until(")") }
        } else {
            panic!("`{channel}` starts no process")
        }
    }
}
