//! The grammar of names, expressions and conditions in `.pi`.
//!
//! ```text
//! condition  = condition ("or" | "and") condition | "not" condition | "(" condition ")"
//!            | expression ("=" | "!=" | "<" | "<=" | ">" | ">=") expression
//! expression = expression ("+" | "-" | "*" | "/" | "%") expression | "-" expression
//!            | "(" expression ")" | name
//! name       = word | name "[" expression "]" | "{" expression ":" expressions "}[" expression "]"
//! ```

use super::ast::{Computation, Ident, Test};
use super::cursor::{Cursor, Parsed};
use super::operators::{Level, Operation, Operator, Usage};
use super::words::{is_keyword, is_process_name};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::base::text::grouped;

/// How many operators the expressions of one prefix, call or condition may have.
const MAX_STEPS: usize = 1_000;

/// Each way to write an infix operator in signs, the longer ones first.
const SIGNS: [(&str, Operator); 18] = [
    ("==", Operator::Equal),
    ("!=", Operator::Different),
    ("<=", Operator::AtMost),
    (">=", Operator::AtLeast),
    ("=", Operator::Equal),
    ("≠", Operator::Different),
    ("≤", Operator::AtMost),
    ("≥", Operator::AtLeast),
    ("<", Operator::Less),
    (">", Operator::Greater),
    ("∧", Operator::And),
    ("∨", Operator::Or),
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("×", Operator::Multiply),
    ("/", Operator::Divide),
    ("%", Operator::Remainder),
];

/// The infix operator that starts so many tokens ahead, and how many tokens it has.
pub fn infix_at(cursor: &Cursor, ahead: usize) -> Option<(Operator, usize)> {
    match cursor.word_at(ahead) {
        Some("and") => return Some((Operator::And, 1)),
        Some("or") => return Some((Operator::Or, 1)),
        Some(_) => return None,
        None => {}
    }
    let is_next = |text: &str| text.chars().zip(ahead..).all(|(sign, at)| cursor.sign_at(at, sign));
    let (text, operator) = SIGNS.into_iter().find(|(text, _)| is_next(text))?;
    Some((operator, text.chars().count()))
}

/// A name as it is written, or the result of the step with this position.
#[derive(Clone, Copy)]
struct Value {
    name: Ident,
    step: Option<usize>,
}

/// The steps of the expressions that one term has.
#[derive(Default)]
pub struct Steps(pub Vec<Computation>);

impl Steps {
    /// What is sent or passed.
    pub fn expression(&mut self, cursor: &mut Cursor) -> Parsed<Ident> {
        let value = self.at_least(cursor, Level::Sum)?;
        self.check(value, false)?;
        Ok(value.name)
    }

    /// A channel, or what follows `!`.
    pub fn name(&mut self, cursor: &mut Cursor) -> Parsed<Ident> {
        let value = self.operand(cursor)?;
        self.check(value, false)?;
        Ok(value.name)
    }

    pub fn condition(&mut self, cursor: &mut Cursor) -> Parsed<Ident> {
        let value = self.at_least(cursor, Level::Or)?;
        if value.step.is_none() {
            let help = "a match is written `[x=y]P` or `[x!=y]P`; numbers also have `<` and `<=`";
            return Err(cursor.expected("`=`").help(help).into());
        }
        self.check(value, true)?;
        Ok(value.name)
    }

    /// Takes back the last step of a condition if that is a match of the plain calculus.
    pub fn take_match(&mut self) -> Option<(Test, [Ident; 2])> {
        let test = match self.0.last()?.operation.operator {
            Operator::Equal => Test::Equal,
            Operator::Different => Test::Different,
            _ => return None,
        };
        let operands = self.0.pop()?.operands;
        for step in &mut self.0 {
            if operands.iter().any(|operand| operand.symbol == step.result.symbol) {
                step.operation.usage = Usage::Whole;
            }
        }
        Some((test, [operands[0], operands[1]]))
    }

    fn operator_of(&self, value: Value) -> Option<Operator> {
        Some(self.0[value.step?].operation.operator)
    }

    fn check(&self, value: Value, wants_condition: bool) -> Parsed<()> {
        if self.operator_of(value).is_some_and(Operator::is_condition) == wants_condition {
            return Ok(());
        }
        let message = if wants_condition {
            "expected a condition, such as `x = y` or `n < 3`"
        } else {
            "a condition is no value; it may stand only in `[…]` or after `if`"
        };
        Err(Diagnostic::new(value.name.span, message).into())
    }

    /// An expression whose operators bind at least so tightly.
    fn at_least(&mut self, cursor: &mut Cursor, least: Level) -> Parsed<Value> {
        let start = cursor.span();
        let mut left = if least <= Level::Not && starts_not(cursor) {
            cursor.bump();
            let denied = cursor.nested(|cursor| self.at_least(cursor, Level::Not))?;
            self.add(cursor, Operator::Not, &[denied], start)?
        } else {
            self.operand(cursor)?
        };

        while let Some((operator, length)) = infix_at(cursor, 0)
            && operator.level() >= least
        {
            cursor.skip(length);
            let tighter = match operator.level() {
                Level::Or => Level::And,
                Level::And | Level::Not => Level::Not,
                Level::Comparison => Level::Sum,
                Level::Sum => Level::Product,
                Level::Product | Level::Name => Level::Name,
            };
            let right = self.at_least(cursor, tighter)?;
            left = self.add(cursor, operator, &[left, right], start)?;
        }
        Ok(left)
    }

    fn operand(&mut self, cursor: &mut Cursor) -> Parsed<Value> {
        let start = cursor.span();
        if cursor.sign_at(0, '(') {
            let inside = |cursor: &mut Cursor| self.at_least(cursor, Level::Or);
            return cursor.nested(|cursor| cursor.bracketed(inside));
        }
        if cursor.eat('-') {
            return self.negated(cursor, start);
        }

        let mut value = if cursor.eat('{') {
            self.table(cursor, start)?
        } else {
            Value { name: word(cursor)?, step: None }
        };
        while cursor.sign_at(0, '[') {
            let index = self.index(cursor)?;
            value = self.add(cursor, Operator::Member, &[value, index], start)?;
        }
        Ok(value)
    }

    /// `-3` is a numeral, and `-x` is `0 - x`.
    fn negated(&mut self, cursor: &mut Cursor, start: Span) -> Parsed<Value> {
        let is_numeral = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
        if let Some(digits) = cursor.word_at(0).filter(is_numeral) {
            let text = if digits == "0" { "0".into() } else { format!("-{digits}") };
            cursor.bump();
            return Ok(Value { name: cursor.spelled(&text, start), step: None });
        }
        let zero = Value { name: cursor.spelled("0", start), step: None };
        let operand = cursor.nested(|cursor| self.operand(cursor))?;
        self.add(cursor, Operator::Subtract, &[zero, operand], start)
    }

    fn inner(&mut self, cursor: &mut Cursor) -> Parsed<Value> {
        cursor.nested(|cursor| self.at_least(cursor, Level::Sum))
    }

    fn index(&mut self, cursor: &mut Cursor) -> Parsed<Value> {
        let open = cursor.span();
        cursor.expect('[')?;
        let index = self.inner(cursor)?;
        cursor.close(']', open)?;
        Ok(index)
    }

    fn table(&mut self, cursor: &mut Cursor, start: Span) -> Parsed<Value> {
        let mut operands = vec![self.inner(cursor)?];
        cursor.expect(':')?;
        if !cursor.sign_at(0, '}') {
            operands.extend(cursor.separated(',', |cursor| self.inner(cursor))?);
        }
        cursor.close('}', start)?;
        operands.insert(0, self.index(cursor)?);
        self.add(cursor, Operator::Table, &operands, start)
    }

    fn add(
        &mut self,
        cursor: &mut Cursor,
        operator: Operator,
        operands: &[Value],
        start: Span,
    ) -> Parsed<Value> {
        let span = cursor.since(start);
        if self.0.len() >= MAX_STEPS {
            let message =
                format!("this has more than the limit of {} operators", grouped(MAX_STEPS));
            return Err(Diagnostic::new(span, message).into());
        }

        let own = operator.level();
        for (position, &operand) in operands.iter().enumerate() {
            self.check(operand, own <= Level::Not)?;
            let Some(step) = operand.step else { continue };
            let inner = &mut self.0[step].operation;
            let level = inner.operator.level();
            let is_looser = level < own || (level == own && position > 0);
            let is_bracketed = own != Level::Name && is_looser;
            inner.usage = if is_bracketed { Usage::Bracketed } else { Usage::Operand };
        }

        let step = self.0.len();
        let result = cursor.spelled(&format!("#{step}"), span);
        let operation = Operation { operator, usage: Usage::Whole };
        let operands = operands.iter().map(|operand| operand.name).collect();
        self.0.push(Computation { operation, operands, result, span });
        Ok(Value { name: result, step: Some(step) })
    }
}

/// `not` is a name where an operator or the end of a condition follows it.
fn starts_not(cursor: &Cursor) -> bool {
    let is_name = infix_at(cursor, 1).is_some_and(|(operator, _)| operator != Operator::Subtract)
        || [']', ')', '['].into_iter().any(|sign| cursor.sign_at(1, sign))
        || (cursor.word_at(1) == Some("then") && infix_at(cursor, 2).is_none());
    cursor.sign_at(0, '¬') || (cursor.word_at(0) == Some("not") && !is_name)
}

/// A channel or a constant.
fn word(cursor: &mut Cursor) -> Parsed<Ident> {
    let help = match cursor.word_at(0) {
        Some(word) if is_keyword(word) => "this word is a keyword",
        Some(word) if is_process_name(word) && !cursor.is_number_at(0) => {
            "only process names and constants start with an upper-case letter; a constant is \
             defined as in `const N = 3;`"
        }
        _ => return cursor.word("a channel name"),
    };
    Err(cursor.expected("a channel name").help(help).into())
}
