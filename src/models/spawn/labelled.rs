//! The spawn calculus as a labelled transition system.
//!
//! No name is ever put in for a variable: definition 13 compares labels as they are. So every
//! visible action is a written one. Termination is a loop, whose label shows the residual.

use super::atom::Assignment;
use super::model::Spawn;
use super::notation::substitution;
use super::thread::Thread;
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name};
use crate::semantics::describe::Wait;
use crate::semantics::lts::flat::{Labelled, TransitionVisitor};
use crate::semantics::lts::{Action, ActionKind};
use crate::semantics::net::Direction;

/// The start of the label that marks termination.
const TERMINATED: &str = "✓";

/// Whether an action is the mark of termination.
pub fn is_termination(action: &Action) -> bool {
    matches!(&action.kind, ActionKind::Written(text) if text.starts_with(TERMINATED))
}

fn written(text: &str, names: impl IntoIterator<Item = Name>) -> Action {
    Action { kind: ActionKind::Written(text.into()), names: names.into_iter().collect(), binds: 0 }
}

/// Adds the place of a name to a label. A restricted name stands in brackets.
fn push_hole(text: &mut String, name: Name) {
    if name.is_restricted() {
        text.extend(["(", Action::HOLE, ")"]);
    } else {
        text.push_str(Action::HOLE);
    }
}

/// `a!b`, `a?(x)` and the like.
fn communication(wait: Wait, passed: Option<Name>) -> Action {
    let mut text = String::from(Action::HOLE);
    text.push(match wait.direction {
        Direction::Send => '!',
        Direction::Receive => '?',
    });
    if let Some(name) = passed {
        push_hole(&mut text, name);
    }
    written(&text, [wait.channel].into_iter().chain(passed))
}

/// `✓`, or `✓{x <- a}` and the like.
fn termination(residual: &[Assignment<Name>]) -> Action {
    if residual.is_empty() {
        return written(TERMINATED, []);
    }

    let mut holes = Vec::new();
    for assignment in residual {
        let mut value = String::new();
        push_hole(&mut value, assignment.value);
        holes.push((Action::HOLE, value));
    }
    let text = format!("{TERMINATED}{}", substitution(holes));
    written(&text, residual.iter().flat_map(|each| [each.variable, each.value]))
}

impl Labelled for Spawn {
    fn has_distinctions(&self) -> bool {
        true
    }

    fn transitions(
        &self,
        tokens: &[Thread],
        fresh: &Fresh,
        each: &mut TransitionVisitor<Thread>,
    ) -> Result<(), Limit> {
        let mut fresh = fresh.clone();
        for choice in self.joint_choices(tokens, &mut fresh) {
            // A restricted variable comes to stand for a name that is new to everyone.
            let received = match choice.variable {
                Some(variable) if variable.is_private() => Some(fresh.name(variable.symbol())),
                global_or_none => global_or_none,
            };
            let action = match choice.wait {
                None => Action::SILENT,
                Some(wait) if wait.channel.is_restricted() => continue,
                Some(wait) => communication(wait, choice.sent().or(received)),
            };
            each(action, choice.done(received))?;
        }

        // A main thread that has terminated with no residual has been dropped.
        let residual = match tokens.iter().find(|thread| thread.is_main()) {
            Some(main) if !main.atoms.is_empty() => return Ok(()),
            Some(main) => main.residual(),
            None => &[],
        };
        each(termination(residual), tokens.to_vec())
    }
}
