//! Working out one step of an expression, and what becomes of a fault.
//!
//! A step that has no value gives a name that says why, and the next steps pass that on. So
//! `b != 0 and a / b > 1` has a value though a part of it has none. If a whole expression comes to
//! such a name, its term is released as a *fault molecule*, which sends the name on a channel that
//! no text can spell. Releasing thus never fails, and a way to a fault is a way to that send.

use super::item::Item;
use super::program::{Computing, Program, TemplateId};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Name, Symbol};
use crate::base::source::Span;
use crate::models::syntax::ast::DefinitionId;
use crate::models::syntax::operators::{Operator, is_value, member_name, no_number, number};

/// The channel of fault molecules. The name of a fault is this, its template, a blank, and why.
pub const FAULT_MARK: &str = "⊥";

/// An expression that has no value.
#[derive(Clone, Debug)]
pub struct Fault {
    pub diagnostic: Diagnostic,
    /// The definition that it is written in.
    pub definition: DefinitionId,
}

impl Program {
    /// The result of a template's step, whose operands are known.
    pub(super) fn work_out(&self, id: TemplateId, operator: Operator, operands: &[Name]) -> Name {
        let is_decided = |first: &str| self.global_text(operands[0]) == Some(first);
        if (operator == Operator::And && is_decided("0"))
            || (operator == Operator::Or && is_decided("1"))
        {
            return operands[0];
        }
        let used = if operator == Operator::Table { &operands[..2] } else { operands };
        if let Some(&fault) = used.iter().find(|&&name| self.is_fault(name)) {
            return fault;
        }
        self.result(operator, operands)
            .unwrap_or_else(|reason| self.made(&format!("{FAULT_MARK}{id} {reason}")))
    }

    /// The member of a global family, if the operands name one.
    pub(super) fn member(&self, operands: &[Name]) -> Option<Name> {
        let member = self.result(Operator::Member, operands).ok()?;
        (!self.is_fault(operands[0]) && !self.is_fault(member)).then_some(member)
    }

    fn result(&self, operator: Operator, operands: &[Name]) -> Result<Name, String> {
        let [first, last] = [operands[0], operands[operands.len() - 1]];
        match operator {
            Operator::Equal | Operator::Different => {
                let holds = (first == last) == (operator == Operator::Equal);
                Ok(self.made(if holds { "1" } else { "0" }))
            }
            Operator::Member => {
                let Some(family) = self.global_text(first) else {
                    return Err(format!("{} is no global family", self.in_words(first)));
                };
                Ok(self.made(&member_name(family, self.number(last)?)))
            }
            Operator::Table => {
                let [index, start] = [self.number(first)?, self.number(operands[1])?];
                let members = &operands[2..];
                let position = usize::try_from(i128::from(index) - i128::from(start)).ok();
                position.and_then(|position| members.get(position)).copied().ok_or_else(|| {
                    let end = i128::from(start) + members.len() as i128 - 1;
                    format!("the number {index} is outside this family's range, {start}..{end}")
                })
            }
            _ => {
                let value = operator.on_numbers(self.number(first)?, self.number(last)?)?;
                Ok(self.made(&value.to_string()))
            }
        }
    }

    fn global_text(&self, name: Name) -> Option<&str> {
        (!name.is_private()).then(|| &self.symbols[name.symbol()])
    }

    fn number(&self, name: Name) -> Result<i64, String> {
        let Some(text) = self.global_text(name) else {
            if self.is_from_outside(name) {
                return Err("this is arithmetic on a name from outside".into());
            }
            return Err(format!("{} is not a number", self.in_words(name)));
        };
        number(text).ok_or_else(|| no_number(text))
    }

    fn is_from_outside(&self, private: Name) -> bool {
        self.is_open && !private.is_restricted()
    }

    fn in_words(&self, private: Name) -> String {
        if self.is_from_outside(private) {
            return "a name from outside".into();
        }
        format!("the private name `{}`", &self.symbols[private.symbol()])
    }

    /// With no room for the name, this is a fault that says nothing.
    fn made(&self, text: &str) -> Name {
        let no_room = || self.computing.as_ref().map_or(Symbol::NONE, |own| own.fault_channel);
        Name::global(self.symbols.make(text).unwrap_or_else(no_room))
    }

    pub(super) fn is_fault(&self, name: Name) -> bool {
        self.global_text(name).is_some_and(|text| text.starts_with(FAULT_MARK))
    }

    /// Whether a name is one that an expression can come to.
    pub(super) fn is_value(&self, name: Name) -> bool {
        self.global_text(name).is_some_and(is_value) && !self.is_fault(name)
    }

    /// The number, or the member of a family, that is spelled so, if the program could come to it.
    pub fn value(&self, text: &str) -> Option<Symbol> {
        let mut parts = text.split('[');
        let first = parts.next()?;
        let is_known =
            self.symbols.find(first).and_then(|symbol| self.is_global.get(symbol)) == Some(&true);
        let has_indices = parts.all(|part| part.strip_suffix(']').and_then(number).is_some());
        let is_sound = (is_known || number(first).is_some()) && has_indices && is_value(text);
        self.computing.as_ref().filter(|_| is_sound).and_then(|_| self.symbols.make(text))
    }

    /// The name that the first fault molecule among some items has.
    pub(super) fn fault_among<'a>(
        &self,
        items: impl IntoIterator<Item = &'a Item>,
    ) -> Option<Name> {
        let Computing { fault_template, .. } = self.computing.as_ref()?;
        let mut found = None;
        for item in items {
            item.each_branch(&mut |branch, _| {
                if branch.template == *fault_template {
                    found = found.or(Some(branch.args[0]));
                }
            });
        }
        found
    }

    /// What the name of a fault says. `None` if there was no room for that.
    pub(super) fn fault(&self, name: Name) -> Option<Fault> {
        let (id, reason) = self.global_text(name)?.strip_prefix(FAULT_MARK)?.split_once(' ')?;
        let id = TemplateId::new(id.parse().ok()?);
        let span = self.computing.as_ref()?.spans.get(&id).copied().unwrap_or(Span::default());
        Some(Fault { diagnostic: Diagnostic::new(span, reason), definition: self[id].definition })
    }
}
