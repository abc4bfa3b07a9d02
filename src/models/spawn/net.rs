//! The spawn calculus as a [`Net`]. A thread offers on a port in one way for each of its choices
//! that waits there.

use super::model::Spawn;
use super::step::Choice;
use super::thread::Thread;
use crate::base::collections::OrderedMap;
use crate::base::name::Fresh;
use crate::semantics::describe::Wait;
use crate::semantics::net::{
    Direction, Firing, Halt, Input, Need, Net, Port, Rule, RuleShape, WayCount,
};

/// A channel has one rule for passing no name, and one for passing one.
const RULES_PER_CHANNEL: u64 = 2;

/// The rule for passing `arity` names on the channel with this number.
fn channel_rule(channel: u64, arity: usize) -> Rule {
    Rule(Rule::ALONE.0 + 1 + RULES_PER_CHANNEL * channel + arity as u64)
}

impl Spawn {
    /// Where a choice that waits for this is offered.
    fn port(&self, wait: Option<Wait>) -> Port {
        let Some(Wait { channel, direction, arity }) = wait else { return Port::ALONE };

        // The global channels come first, so that their ports are the dense ones.
        let number = if channel.is_private() {
            self.symbols.len() as u64 + channel.serial()
        } else {
            channel.symbol().index() as u64
        };
        channel_rule(number, arity).port(direction)
    }

    /// The choice that an input of a move stands for.
    pub(super) fn chosen(
        &self,
        input: &Input<&Thread>,
        port: Port,
        fresh: &mut Fresh,
    ) -> Option<Choice> {
        let choices = self.choices(input.token, fresh).into_iter();
        choices.filter(|choice| self.port(choice.wait) == port).nth(input.way.index())
    }
}

impl Net for Spawn {
    type Token = Thread;

    const RULES: RuleShape = RuleShape::Channels;

    fn initial(&self, fresh: &mut Fresh) -> Result<Vec<Thread>, Halt> {
        Ok(self.start(0, fresh))
    }

    fn offers(&self, token: &Thread, mut each: impl FnMut(Port, WayCount)) {
        let mut ways = OrderedMap::<Port, WayCount>::default();
        for wait in self.offered(token) {
            *ways.entry(self.port(wait)).or_default() += 1;
        }
        for (port, count) in ways {
            each(port, count);
        }
    }

    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        each(port.channel_rule());
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        rule.channel_ends()
    }

    fn dense(&self) -> usize {
        let after_globals = channel_rule(self.symbols.len() as u64, 0).port(Direction::Send);
        after_globals.0 as usize
    }

    fn fire(
        &self,
        rule: Rule,
        inputs: &[Input<&Thread>],
        fresh: &mut Fresh,
        out: &mut Firing<Thread>,
    ) -> Result<(), Halt> {
        let mut step: Option<Choice> = None;
        for (input, need) in inputs.iter().zip(self.needs(rule)) {
            let Some(choice) = self.chosen(input, need.port, fresh) else { continue };
            step = match step {
                Some(sender) => Some(sender.meet(choice)),
                None => Some(choice),
            };
        }

        if let Some(step) = step {
            out.label = step.label.clone();
            out.made = step.done(None);
        }
        Ok(())
    }
}
