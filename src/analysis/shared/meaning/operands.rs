//! The numbers, names and steps in a formula.

use super::{FACTS, Interpreter, Meant, error, fact, is_count, misplaced_bound};
use crate::analysis::shared::names::{self, NodeKind};
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::base::text::suggestion;
use crate::models::syntax::formula::ast::{Expression, Function, Kind, Mention, Prefix};
use crate::models::syntax::operators::{Operator, member_name, no_number, number};
use crate::semantics::logic::formula::{Counter, Sum};
use crate::semantics::logic::steps::{Offer, Pattern, Steps};
use crate::semantics::net::Direction;

impl Interpreter<'_> {
    fn value_of(&self, word: &str) -> Option<i64> {
        let bound = self.numbers.iter().rfind(|(name, _)| name == word);
        bound.map(|&(_, value)| value).or_else(|| number(word))
    }

    pub(super) fn constant(&mut self, expression: &Expression) -> Meant<i64> {
        let Some(value) = self.sum(expression)?.as_constant() else {
            let help =
                "counts can only be added and compared; move what is subtracted to the other side";
            return error(expression.span, "this must be a constant number", help);
        };
        Ok(value)
    }

    pub(super) fn sum(&mut self, expression: &Expression) -> Meant<Sum> {
        let span = expression.span;
        self.spend(1, span)?;
        match &expression.kind {
            Kind::Word(word) if let Some(value) = self.value_of(word) => Ok(Sum::of(value)),
            Kind::Word(word) if fact(word).is_none() => Err(self.unknown_word(word, span).into()),
            Kind::Member(_) => {
                let name = self.name(expression)?;
                Err(self.unknown_word(&name, span).into())
            }
            Kind::Call(function, mentions) if is_count(*function) => {
                Ok(Sum { constant: 0, counters: self.counters(*function, mentions, span)? })
            }
            Kind::Arithmetic(first, rest) => deep(|| self.arithmetic(first, rest)),
            Kind::Prefix(Prefix::Bound, _) => misplaced_bound(span),
            _ => error(
                span,
                "expected a number, but this is true or false",
                "join facts with `&` and `|`",
            ),
        }
    }

    fn arithmetic(&mut self, first: &Expression, rest: &[(Operator, Expression)]) -> Meant<Sum> {
        let is_sum = matches!(rest[0].0, Operator::Add | Operator::Subtract);
        let mut total = if is_sum { self.sum(first)? } else { Sum::of(self.constant(first)?) };
        for (operator, operand) in rest {
            let next = if *operator == Operator::Add {
                self.sum(operand)?
            } else {
                Sum::of(self.constant(operand)?)
            };
            let value = operator.on_numbers(total.constant, next.constant);
            total.constant =
                value.map_err(|reason| Diagnostic::new(first.span.to(operand.span), reason))?;
            total.counters.extend(next.counters);
        }
        Ok(total)
    }

    fn unknown_word(&self, word: &str, span: Span) -> Diagnostic {
        if word.trim_start_matches('-').starts_with(|first: char| first.is_ascii_digit()) {
            return Diagnostic::new(span, no_number(word));
        }
        if word.starts_with("deadlock") {
            let help =
                "`dead` says that no step is possible, and `stuck` that this is no proper end";
            return Diagnostic::new(span, format!("formulas have no `{word}`")).help(help);
        }
        if matches!(word, "ω" | "omega") {
            return Diagnostic::new(span, "ω cannot be written")
                .help("`bound(n)` tells whether a number has a bound");
        }
        let constants = self.numbers.iter().map(|(name, _)| name.as_str());
        let words = ["always", "eventually", "never", "possibly"].into_iter().chain(FACTS);
        let as_name = match self.model.petri_net() {
            Some(_) => {
                format!("write `tokens({word})` for a place, or `enabled({word})` for a transition")
            }
            None => format!(
                "write `sends({word})`, `receives({word})` or `enabled({word})` for a channel"
            ),
        };
        let is_global = self.globals.find(word, span).is_ok();
        let help =
            suggestion(word, words.chain(constants)).filter(|_| !is_global).unwrap_or(as_name);
        Diagnostic::new(span, format!("`{word}` is no fact and no number")).help(help)
    }

    /// How the model spells the name that an expression stands for.
    fn name(&mut self, expression: &Expression) -> Meant<String> {
        match &expression.kind {
            Kind::Word(word) => {
                Ok(self.value_of(word).map_or_else(|| word.clone(), |value| value.to_string()))
            }
            Kind::Member(parts) => {
                Ok(member_name(&self.name(&parts[0])?, self.constant(&parts[1])?))
            }
            _ => Ok(self.constant(expression)?.to_string()),
        }
    }

    fn counters(
        &mut self,
        function: Function,
        mentions: &[Mention],
        call: Span,
    ) -> Meant<Vec<Counter>> {
        match (function, self.model.petri_net()) {
            (Function::Tokens, Some(net)) => {
                let mut counters = Vec::new();
                for mention in mentions {
                    let place = net.place_with(self.node(NodeKind::Place, mention)?);
                    counters.extend(place.map(|place| Counter::Tokens(place.port())));
                }
                Ok(counters)
            }
            (_, Some(_)) => {
                error(call, "a Petri net has no channels", "write `tokens(p)` or `enabled(t)`")
            }
            (Function::Tokens, None) => {
                error(call, "only a Petri net has places", "write `sends(a)` or `receives(a)`")
            }
            (Function::Receives, None) if mentions.iter().any(|mention| mention.sent.is_some()) => {
                error(call, "a receiver takes whatever is sent", "name its channel alone")
            }
            (_, None) => {
                let direction =
                    if function == Function::Sends { Direction::Send } else { Direction::Receive };
                let patterns =
                    mentions.iter().map(|mention| self.pattern(mention)).collect::<Meant<_>>()?;
                Ok(vec![Counter::Offers(self.offers.intern(Offer { direction, patterns }))])
            }
        }
    }

    fn node(&mut self, kind: NodeKind, mention: &Mention) -> Meant<Symbol> {
        self.spend(1, mention.span)?;
        let net = self.model.petri_net().filter(|_| mention.sent.is_none());
        let Some(net) = net else {
            return error(
                mention.span,
                "nothing is sent in a Petri net",
                "put a name that has `<` in quotes",
            );
        };
        Ok(names::node(net, kind, &mention.text, mention.span)?)
    }

    fn pattern(&mut self, mention: &Mention) -> Meant<Pattern> {
        self.spend(1 + mention.sent.as_ref().map_or(0, Vec::len), mention.span)?;
        let spelling = match &mention.name {
            Some(name) => self.name(name)?,
            None => mention.text.clone(),
        };
        let mut pattern =
            Pattern { channel: self.globals.find(&spelling, mention.span)?, sent: None };
        if let Some(written) = &mention.sent {
            let mut sent = Vec::new();
            for expression in written {
                let name = Some(self.name(expression)?).filter(|name| name != "_");
                sent.push(name.map(|name| self.globals.find(&name, expression.span)).transpose()?);
            }
            pattern.sent = Some(sent.into());
        }
        self.patterns.push((mention.span, pattern.clone()));
        Ok(pattern)
    }

    pub(super) fn steps(&mut self, mentions: &[Mention]) -> Meant<Steps> {
        let mut patterns = Vec::new();
        for mention in mentions {
            let pattern = match self.model.petri_net() {
                Some(_) => {
                    Pattern { channel: self.node(NodeKind::Transition, mention)?, sent: None }
                }
                None => self.pattern(mention)?,
            };
            if pattern.sent.is_some() {
                self.watched.insert(pattern.channel);
            }
            patterns.push(pattern);
        }
        Ok(Steps::new(patterns))
    }
}
