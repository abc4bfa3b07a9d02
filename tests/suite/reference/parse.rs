//! Reads back the terms that mpi-sim prints.

use super::term::{Action, Term};

pub fn parse(text: &str) -> Term {
    let mut parser = Parser(text);
    let term = parser.par();
    assert_eq!(parser.0.trim(), "", "in {text}");
    term.copy()
}

struct Parser<'a>(&'a str);

impl Parser<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.0.trim_start().strip_prefix(sign).map(|rest| self.0 = rest).is_some()
    }

    fn name(&mut self) -> String {
        let text = self.0.trim_start();
        let (name, rest) = text
            .split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        assert!(!name.is_empty(), "no name at `{text}`");
        self.0 = rest;
        name.into()
    }

    fn names(&mut self, end: &str) -> Vec<String> {
        let mut names = Vec::new();
        while !self.eat(end) {
            names.push(self.name());
            self.eat(",");
        }
        names
    }

    fn several(
        &mut self,
        sign: &str,
        part: fn(&mut Self) -> Term,
        join: fn(Vec<Term>) -> Term,
    ) -> Term {
        let mut parts = vec![part(self)];
        while self.eat(sign) {
            parts.push(part(self));
        }
        if parts.len() == 1 { parts.remove(0) } else { join(parts) }
    }

    fn par(&mut self) -> Term {
        self.several("|", |parser| parser.several("+", Self::unary, Term::Sum), Term::Par)
    }

    fn unary(&mut self) -> Term {
        if self.eat("(") {
            let inner = self.par();
            assert!(self.eat(")"));
            return inner;
        } else if self.eat("!") {
            return Term::Bang(self.unary().into());
        } else if self.eat("[") {
            let (left, equal) = (self.name(), !self.eat("!=") && self.eat("="));
            return Term::Match(left, self.names("]").remove(0), equal, self.unary().into());
        }
        let action = match self.name() {
            word if word == "0" => return Term::nil(),
            word if word == "new" => {
                let names = self.names(".");
                return self.unary().restricted(&names);
            }
            word if word == "tau" => Action::Tau,
            channel if self.eat("<new ") => Action::SendNew(channel, self.names(">")),
            channel if self.eat("<") => Action::Send(channel, self.names(">")),
            channel if self.eat("(") => Action::Receive(channel, self.names(")")),
            word => panic!("`{word}` starts no process"),
        };
        Term::Prefix(action, if self.eat(".") { self.unary() } else { Term::nil() }.into())
    }
}
