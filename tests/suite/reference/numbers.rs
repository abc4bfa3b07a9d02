//! Models with numbers, and Milner's expansion of them into the plain calculus.
//!
//! Every value that is sent, passed or used as an index is one of `0..VALUES`. So an input is a sum
//! over them, a send of `v` on `c` is one on `c__v`, and a definition is one for each argument.

use std::fmt::{self, Display, Formatter};

pub const VALUES: i64 = 3;

#[derive(Clone)]
pub enum Expression {
    Number(i64),
    /// The constant `N`.
    Constant,
    /// By the number of binders outside its own.
    Variable(usize),
    Operation(Box<Expression>, char, Box<Expression>),
}

#[derive(Clone)]
pub enum Condition {
    Compare(Expression, &'static str, Expression),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
    Not(Box<Condition>),
}

#[derive(Clone)]
pub struct Channel {
    pub name: &'static str,
    pub index: Option<Expression>,
}

/// The first number of a range, which ends at `N`.
pub type First = i64;

#[derive(Clone)]
pub enum Process {
    Nil,
    Tau(Box<Process>),
    Send(Channel, Expression, Box<Process>),
    Receive(Channel, Box<Process>),
    Sum(Box<Process>, Box<Process>),
    Par(Box<Process>, Box<Process>),
    If(Condition, Box<Process>, Option<Box<Process>>),
    SumOver(First, Box<Process>),
    ParOver(First, Box<Process>),
    /// The private family `g`.
    NewFamily(Box<Process>),
    Replicated(Box<Process>),
    Call(usize, Expression),
}

/// Each definition has one parameter.
pub struct NumberModel {
    pub constant: i64,
    pub definitions: Vec<Process>,
    pub main: Process,
}

impl Expression {
    fn strength(&self) -> u8 {
        match self {
            Expression::Operation(_, '+' | '-', _) => 0,
            Expression::Operation(..) => 1,
            _ => 2,
        }
    }
}

/// With no more brackets than the usual precedence needs.
impl Display for Expression {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Expression::Number(number) => write!(out, "{number}"),
            Expression::Constant => write!(out, "N"),
            Expression::Variable(level) => write!(out, "x{level}"),
            Expression::Operation(left, sign, right) => {
                let left = bracketed(left, left.strength() < self.strength());
                let right = bracketed(right, right.strength() <= self.strength());
                write!(out, "{left} {sign} {right}")
            }
        }
    }
}

fn bracketed(part: &impl Display, is_needed: bool) -> String {
    if is_needed { format!("({part})") } else { part.to_string() }
}

impl Display for Condition {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let tight = |part: &Condition| bracketed(part, matches!(part, Condition::Or(..)));
        match self {
            Condition::Compare(left, sign, right) => write!(out, "{left} {sign} {right}"),
            Condition::And(left, right) => write!(out, "{} and {}", tight(left), tight(right)),
            Condition::Or(left, right) => write!(out, "{left} or {right}"),
            Condition::Not(inner) => {
                write!(out, "not {}", bracketed(inner, !matches!(**inner, Condition::Compare(..))))
            }
        }
    }
}

impl Display for Channel {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match &self.index {
            Some(index) => write!(out, "{}[{index}]", self.name),
            None => write!(out, "{}", self.name),
        }
    }
}

impl Process {
    /// The text of a process under `bound` binders.
    fn text(&self, bound: usize) -> String {
        let same = |part: &Process| part.text(bound);
        let under = |part: &Process| part.text(bound + 1);
        match self {
            Process::Nil => "0".into(),
            Process::Tau(next) => format!("tau.{}", same(next)),
            Process::Send(channel, value, next) => format!("{channel}<{value}>.{}", same(next)),
            Process::Receive(channel, next) => format!("{channel}(x{bound}).{}", under(next)),
            Process::Sum(left, right) => format!("({} + {})", same(left), same(right)),
            Process::Par(left, right) => format!("({} | {})", same(left), same(right)),
            Process::If(condition, yes, None) => format!("[{condition}]{}", same(yes)),
            Process::If(condition, yes, Some(no)) => {
                format!("if {condition} then {} else {}", same(yes), same(no))
            }
            Process::SumOver(first, body) => format!("sum x{bound} in {first}..N. {}", under(body)),
            Process::ParOver(first, body) => format!("par x{bound} in {first}..N. {}", under(body)),
            Process::NewFamily(body) => format!("new g[0..{}]. {}", VALUES - 1, same(body)),
            Process::Replicated(body) => format!("!{}", same(body)),
            Process::Call(callee, value) => format!("A{callee}({value})"),
        }
    }
}

impl NumberModel {
    /// The model as a user writes it, with some value for `N`.
    pub fn text(&self, constant: i64) -> String {
        let mut text = format!("const N = {constant};\n");
        for (number, body) in self.definitions.iter().enumerate() {
            text += &format!("A{number}(x0) = {};\n", body.text(1));
        }
        text + &format!("Main = {};\n", self.main.text(0))
    }

    pub fn expansion(&self) -> String {
        let mut text = String::new();
        for (number, body) in self.definitions.iter().enumerate() {
            for value in 0..VALUES {
                text += &format!("A{number}_{value} = {};\n", self.expand(body, &[value]));
            }
        }
        text + &format!("Main = {};\n", self.expand(&self.main, &[]))
    }

    fn expand(&self, process: &Process, bound: &[i64]) -> String {
        let same = |part: &Process| self.expand(part, bound);
        let with = |value: i64, part: &Process| self.expand(part, &[bound, &[value]].concat());
        let all = |parts: Vec<String>, sign: &str| {
            if parts.is_empty() { "0".into() } else { format!("({})", parts.join(sign)) }
        };
        match process {
            Process::Nil => "0".into(),
            Process::Tau(next) => format!("tau.{}", same(next)),
            Process::Send(channel, value, next) => {
                let channel = self.channel(channel, bound);
                format!("{channel}__{}<>.{}", self.value(value, bound), same(next))
            }
            Process::Receive(channel, next) => {
                let channel = self.channel(channel, bound);
                let branch = |value| format!("{channel}__{value}().{}", with(value, next));
                all((0..VALUES).map(branch).collect(), " + ")
            }
            Process::Sum(left, right) => all(vec![same(left), same(right)], " + "),
            Process::Par(left, right) => all(vec![same(left), same(right)], " | "),
            Process::If(condition, yes, _) if self.holds(condition, bound) => same(yes),
            Process::If(_, _, no) => no.as_deref().map_or("0".into(), same),
            Process::SumOver(first, body) => {
                all((*first..=self.constant).map(|value| with(value, body)).collect(), " + ")
            }
            Process::ParOver(first, body) => {
                all((*first..=self.constant).map(|value| with(value, body)).collect(), " | ")
            }
            Process::NewFamily(body) => {
                let name = |pair| format!("g_{}__{}", pair / VALUES, pair % VALUES);
                let names: Vec<String> = (0..VALUES * VALUES).map(name).collect();
                format!("new {}. {}", names.join(", "), same(body))
            }
            Process::Replicated(body) => format!("!{}", same(body)),
            Process::Call(callee, value) => format!("A{callee}_{}", self.value(value, bound)),
        }
    }

    fn channel(&self, channel: &Channel, bound: &[i64]) -> String {
        match &channel.index {
            Some(index) => format!("{}_{}", channel.name, self.value(index, bound)),
            None => channel.name.into(),
        }
    }

    fn value(&self, expression: &Expression, bound: &[i64]) -> i64 {
        match expression {
            Expression::Number(number) => *number,
            Expression::Constant => self.constant,
            Expression::Variable(level) => bound[*level],
            Expression::Operation(left, sign, right) => {
                let [left, right] = [left, right].map(|part| self.value(part, bound));
                // Divisors are positive here.
                let remainder = || (left % right + right) % right;
                match sign {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    '/' => (left - remainder()) / right,
                    _ => remainder(),
                }
            }
        }
    }

    fn holds(&self, condition: &Condition, bound: &[i64]) -> bool {
        match condition {
            Condition::Compare(left, sign, right) => {
                let [left, right] = [left, right].map(|part| self.value(part, bound));
                match *sign {
                    "=" => left == right,
                    "!=" => left != right,
                    "<" => left < right,
                    "<=" => left <= right,
                    ">" => left > right,
                    _ => left >= right,
                }
            }
            Condition::And(left, right) => self.holds(left, bound) && self.holds(right, bound),
            Condition::Or(left, right) => self.holds(left, bound) || self.holds(right, bound),
            Condition::Not(inner) => !self.holds(inner, bound),
        }
    }
}
