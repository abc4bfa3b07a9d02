//! How channels are numbered as rules.
//!
//! A sender meets only a receiver of as many names, so a channel has one rule for each arity class.
//! The rules of global channels come first, by spelling, and are few enough to index an array.
//! Those of channels that are worked out follow, and then those of new names, by serial number.

use super::molecule::Branch;
use super::program::{Head, Program};
use crate::base::id::id_type;
use crate::base::name::Symbol;
use crate::semantics::net::{Port, Rule};

/// The rules of channels come after [`Rule::ALONE`].
const FIRST_CHANNEL_RULE: u64 = Rule::ALONE.0 + 1;

/// The port of a branch that is a prefix.
#[inline]
pub fn port(program: &Program, branch: Branch) -> Port {
    let template = &program[branch.template];
    if matches!(template.head, Head::Tau) {
        return Port::ALONE;
    }

    let channel = template.channel(branch.args);
    let number = if channel.is_private() {
        program.global_bound() as u64 + channel.serial()
    } else {
        channel.0
    };
    let first_rule = FIRST_CHANNEL_RULE + number * program.arity_classes as u64;
    Rule(first_rule + u64::from(template.arity_class.raw())).port(template.direction())
}

/// The rules below this number are [`Rule::ALONE`] and those of the global channels that are
/// written.
pub fn dense_rules(program: &Program) -> usize {
    FIRST_CHANNEL_RULE as usize + program.is_global.len() * program.arity_classes
}

id_type! {
    /// The rule of a global channel.
    pub struct GlobalRule;
}

impl GlobalRule {
    /// The rule of a port, if that is an end of a global channel.
    pub fn of(program: &Program, port: Port) -> Option<GlobalRule> {
        let rule = port.channel_rule().0;
        let count = program.global_bound() * program.arity_classes;
        let is_global = (FIRST_CHANNEL_RULE..FIRST_CHANNEL_RULE + count as u64).contains(&rule);
        is_global.then(|| GlobalRule::new(rule as usize))
    }

    pub fn rule(self) -> Rule {
        Rule(self.raw().into())
    }

    pub fn channel(self, program: &Program) -> Symbol {
        Symbol::new((self.index() - FIRST_CHANNEL_RULE as usize) / program.arity_classes)
    }
}
