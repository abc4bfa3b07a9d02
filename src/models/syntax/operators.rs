//! The operators of expressions and conditions: what they mean, and how they are written.
//!
//! An expression is kept as a chain of steps with one operator each. A step gives its result a
//! name, so all that deals with names deals with results too. A number is a numeral, which is a
//! global name, and a condition comes to `1` or `0`.

use crate::base::text::joined;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// `fork[i]`, of a global family.
    Member,
    /// `{1: a, b}[i]`. Its operands are the index, the number of the first member, and the members.
    Table,
    Equal,
    Different,
    Less,
    AtMost,
    Greater,
    AtLeast,
    And,
    Or,
    Not,
}

/// How tightly an operator binds. Later ones bind more tightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Name,
}

/// What becomes of the result of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Usage {
    /// It is the value of a whole expression.
    Whole,
    Operand,
    /// It is an operand that is written in brackets.
    Bracketed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operation {
    pub operator: Operator,
    pub usage: Usage,
}

/// The number that a name is. Each number has one spelling, so `007` is none.
pub fn number(name: &str) -> Option<i64> {
    let digits = name.strip_prefix('-').unwrap_or(name);
    let is_plain = name == "0" || digits.starts_with(|first| matches!(first, '1'..='9'));
    name.parse().ok().filter(|_| is_plain)
}

/// Why a name is no number.
pub fn no_number(name: &str) -> String {
    let reason = if !name.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit()) {
        ""
    } else if name.parse::<i64>().is_ok() {
        ": a number has no leading zeros"
    } else {
        " that fits in 64 bits"
    };
    format!("`{name}` is not a number{reason}")
}

/// Whether an expression can come to this name without being given it.
pub fn is_value(name: &str) -> bool {
    number(name).is_some() || name.ends_with(']')
}

pub fn member_name(family: &str, index: i64) -> String {
    format!("{family}[{index}]")
}

impl Operator {
    pub fn level(self) -> Level {
        match self {
            Operator::Or => Level::Or,
            Operator::And => Level::And,
            Operator::Not => Level::Not,
            Operator::Add | Operator::Subtract => Level::Sum,
            Operator::Multiply | Operator::Divide | Operator::Remainder => Level::Product,
            Operator::Member | Operator::Table => Level::Name,
            _ => Level::Comparison,
        }
    }

    pub fn is_condition(self) -> bool {
        self.level() <= Level::Comparison
    }

    pub fn sign(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::Member | Operator::Table => "[]",
            Operator::Equal => "=",
            Operator::Different => "!=",
            Operator::Less => "<",
            Operator::AtMost => "<=",
            Operator::Greater => ">",
            Operator::AtLeast => ">=",
            Operator::And => "and",
            Operator::Or => "or",
            Operator::Not => "not",
        }
    }

    /// Division rounds so that no remainder is negative: `(i - 1) % n` goes round a ring.
    pub fn on_numbers(self, left: i64, right: i64) -> Result<i64, String> {
        let written = || format!("`{left} {} {right}`", self.sign());
        let result = match self {
            Operator::Divide | Operator::Remainder if right == 0 => {
                return Err(format!("division by zero in {}", written()));
            }
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => left.checked_div_euclid(right),
            Operator::Remainder => Some(left.wrapping_rem_euclid(right)),
            Operator::Equal => Some((left == right).into()),
            Operator::Different => Some((left != right).into()),
            Operator::Less => Some((left < right).into()),
            Operator::AtMost => Some((left <= right).into()),
            Operator::Greater => Some((left > right).into()),
            Operator::AtLeast => Some((left >= right).into()),
            Operator::And => Some(left & right),
            Operator::Or => Some(left | right),
            Operator::Not => Some(1 - left),
            Operator::Member | Operator::Table => unreachable!("their results are no numbers"),
        };
        result.ok_or_else(|| format!("overflow: {} is no 64-bit number", written()))
    }
}

impl Operation {
    /// The step as it is written where its result is used.
    pub fn text(self, operands: &[impl AsRef<str>]) -> String {
        let operand = |position: usize| operands[position].as_ref();
        let text = match self.operator {
            Operator::Member => format!("{}[{}]", operand(0), operand(1)),
            Operator::Table => {
                let members = joined(operands[2..].iter().map(AsRef::as_ref), ", ");
                format!("{{{}: {members}}}[{}]", operand(1), operand(0))
            }
            Operator::Not => format!("not {}", operand(0)),
            infix => format!("{} {} {}", operand(0), infix.sign(), operand(1)),
        };
        if self.usage == Usage::Bracketed { format!("({text})") } else { text }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_has_one_spelling() {
        let numbers = ["0", "-7", "007", "-0", "+1", "9223372036854775808", "x"].map(number);
        assert_eq!(numbers, [Some(0), Some(-7), None, None, None, None, None]);
    }

    #[test]
    fn no_remainder_is_negative_and_nothing_wraps() {
        assert_eq!(Operator::Remainder.on_numbers(-1, 5), Ok(4));
        assert_eq!(Operator::Divide.on_numbers(-1, 5), Ok(-1));
        assert_eq!(Operator::Remainder.on_numbers(i64::MIN, -1), Ok(0));
        assert!(Operator::Divide.on_numbers(i64::MIN, -1).is_err());
    }
}
