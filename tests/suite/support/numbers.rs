//! Random models with numbers. They have no faults, and finitely many values.

use super::random::Random;
use crate::reference::numbers::{Channel, Condition, Expression, NumberModel, Process, VALUES};

const DEFINITIONS: usize = 2;

/// What a process may use.
#[derive(Clone, Copy)]
struct Scope {
    variables: usize,
    has_private_family: bool,
    /// Not so in a definition, or the states would have no end.
    may_fork: bool,
}

impl Scope {
    fn with_variable(self) -> Scope {
        Scope { variables: self.variables + 1, ..self }
    }
}

impl NumberModel {
    pub fn random(random: &mut Random) -> NumberModel {
        let inner = Scope { variables: 1, has_private_family: false, may_fork: false };
        let definitions = (0..DEFINITIONS).map(|_| choice(random, 2, inner)).collect();

        let scope = Scope { variables: 0, has_private_family: random.one_in(2), may_fork: true };
        // This hears every value, so a wrong one shows in a label.
        let member = Channel { name: "f", index: Some(Expression::Variable(0)) };
        let listener = Process::Replicated(Process::Receive(member, Process::Nil.into()).into());
        let mut main = Process::ParOver(0, listener.into());
        for _ in 0..2 + random.below(2) {
            main = Process::Par(main.into(), process(random, 3, scope).into());
        }
        if scope.has_private_family {
            main = Process::NewFamily(main.into());
        }
        NumberModel { constant: 1 + random.below(2) as i64, definitions, main }
    }
}

fn process(random: &mut Random, depth: u32, scope: Scope) -> Process {
    let deeper = |random: &mut Random, scope| Box::new(process(random, depth - 1, scope));
    match random.below(if depth == 0 { 2 } else { 12 }) {
        0 => Process::Call(random.below(DEFINITIONS), value(random, scope)),
        1 => {
            let shown = Channel { name: "f", index: Some(value(random, scope)) };
            Process::Send(shown, Expression::Number(0), Process::Nil.into())
        }
        2 | 3 => {
            let no = (!random.one_in(3)).then(|| deeper(random, scope));
            Process::If(condition(random, 2, scope), deeper(random, scope), no)
        }
        4 if scope.may_fork => Process::Par(deeper(random, scope), deeper(random, scope)),
        5 if scope.may_fork => {
            Process::ParOver(1 + random.below(2) as i64, deeper(random, scope.with_variable()))
        }
        6 if scope.may_fork => {
            Process::NewFamily(deeper(random, Scope { has_private_family: true, ..scope }))
        }
        _ => choice(random, depth, scope),
    }
}

/// What may be a summand. Its depth is at least 1.
fn choice(random: &mut Random, depth: u32, scope: Scope) -> Process {
    let again = |random: &mut Random, scope| Box::new(choice(random, 1.max(depth - 1), scope));
    let next = |random: &mut Random, scope| Box::new(process(random, depth - 1, scope));
    match random.below(12) {
        0 => Process::Sum(again(random, scope), again(random, scope)),
        1 => Process::SumOver(random.below(3) as i64, again(random, scope.with_variable())),
        2 => {
            let no = random.one_in(2).then(|| again(random, scope));
            Process::If(condition(random, 1, scope), again(random, scope), no)
        }
        3 => Process::Tau(next(random, scope)),
        4..8 => Process::Send(channel(random, scope), value(random, scope), next(random, scope)),
        _ => Process::Receive(channel(random, scope), next(random, scope.with_variable())),
    }
}

fn channel(random: &mut Random, scope: Scope) -> Channel {
    match random.below(5) {
        0 => Channel { name: "f", index: Some(value(random, scope)) },
        1 | 2 if scope.has_private_family => {
            Channel { name: "g", index: Some(value(random, scope)) }
        }
        _ => Channel { name: "c", index: None },
    }
}

/// An expression whose value is one of `0..VALUES`.
fn value(random: &mut Random, scope: Scope) -> Expression {
    match expression(random, 2, scope) {
        whole @ Expression::Operation(..) => {
            Expression::Operation(whole.into(), '%', Expression::Number(VALUES).into())
        }
        atom => atom,
    }
}

fn expression(random: &mut Random, depth: u32, scope: Scope) -> Expression {
    if depth > 0 && random.one_in(2) {
        let sign = random.pick(&['+', '-', '-', '*', '/', '%']);
        let left = expression(random, depth - 1, scope);
        let right = match sign {
            '/' | '%' => Expression::Number(2 + random.below(3) as i64),
            _ => expression(random, depth - 1, scope),
        };
        return Expression::Operation(left.into(), sign, right.into());
    }
    match random.below(6) {
        0 => Expression::Constant,
        1..5 if scope.variables > 0 => Expression::Variable(random.below(scope.variables)),
        _ => Expression::Number(random.below(VALUES as usize) as i64),
    }
}

fn condition(random: &mut Random, depth: u32, scope: Scope) -> Condition {
    let deeper = |random: &mut Random| Box::new(condition(random, depth - 1, scope));
    match if depth == 0 { 3 } else { random.below(6) } {
        0 => Condition::And(deeper(random), deeper(random)),
        1 => Condition::Or(deeper(random), deeper(random)),
        2 => Condition::Not(deeper(random)),
        _ => {
            let sign = random.pick(&["=", "!=", "<", "<=", ">", ">="]);
            Condition::Compare(expression(random, 1, scope), sign, expression(random, 1, scope))
        }
    }
}
