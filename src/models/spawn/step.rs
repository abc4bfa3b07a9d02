//! The transition rules (figures 1 and 6).
//!
//! A settled thread can do what its first atom can. For a sum, that is whatever the thread could do
//! with one alternative in the sum's place. An alternative may begin by spawning, so it stands for
//! several threads, and a step of any of them, or a communication between two, decides the choice.

use super::atom::{Atom, AtomKind};
use super::model::Spawn;
use super::substitute::Values;
use super::thread::Thread;
use crate::base::name::{Fresh, Name};
use crate::semantics::describe::Wait;
use crate::semantics::net::{Direction, Label};

/// One thing that some threads can do.
#[derive(Clone)]
pub struct Choice {
    /// What it needs a partner for. `None` if it is silent.
    pub wait: Option<Wait>,
    /// Its channel and the name sent; for a communication inside a summand, those of that.
    pub label: Label,
    /// For an input of a name: the variable.
    pub variable: Option<Name>,
    /// The rest of the thread that acts, unless that is among `others` already.
    active: Option<Thread>,
    /// Settled threads that are there afterwards.
    others: Vec<Thread>,
}

impl Choice {
    /// The step of `head`, taken as a silent one, after which its thread is `rest`.
    fn silent(head: &Atom, rest: Thread) -> Choice {
        let mut label = Label::default();
        label.origins.push(head.origin);
        Choice { wait: None, label, variable: None, active: Some(rest), others: Vec::new() }
    }

    /// The step of an output or an input.
    fn visible(head: &Atom, direction: Direction, rest: Thread) -> Choice {
        let channel = head.uses[0].name;
        let sent = &head.uses[1..];

        let mut choice = Choice::silent(head, rest);
        choice.wait = Some(Wait { channel, direction, arity: sent.len() + head.assigns.len() });
        choice.label.channel = Some(channel);
        choice.label.sent.extend(sent.iter().map(|operand| operand.name));
        choice.variable = head.assigns.first().copied();
        choice
    }

    /// The name that it sends, if any.
    pub fn sent(&self) -> Option<Name> {
        self.label.sent.first().copied()
    }

    /// The threads afterwards. An input is given `received`.
    pub fn done(self, received: Option<Name>) -> Vec<Thread> {
        let mut threads = self.others;
        if let Some(mut active) = self.active {
            if let (Some(variable), Some(value)) = (self.variable, received) {
                active.assign(Values::from_iter([(variable, value)]));
            }
            active.settle_into(&mut threads);
        }
        threads
    }

    /// The communication of this output with an input (rules R9 and R16).
    pub fn meet(self, receiver: Choice) -> Choice {
        let sent = self.sent();
        let mut label = self.label.clone();
        label.origins.extend_from_slice(&receiver.label.origins);

        let mut others = self.done(None);
        others.extend(receiver.done(sent));
        Choice { wait: None, label, variable: None, active: None, others }
    }

    /// If this is an output: what an input waits for that can meet it.
    fn partner(&self) -> Option<Wait> {
        let wait = self.wait.filter(|wait| wait.direction == Direction::Send)?;
        Some(Wait { direction: Direction::Receive, ..wait })
    }

    /// The same choice, holding also the threads that take no part in it.
    fn among(mut self, threads: &[Thread], taking_part: &[usize]) -> Choice {
        for (position, thread) in threads.iter().enumerate() {
            if !taking_part.contains(&position) {
                self.others.push(thread.clone());
            }
        }
        self
    }
}

/// What one of several threads can do alone.
struct OwnChoice {
    /// The position of the thread.
    owner: usize,
    choice: Choice,
}

impl Spawn {
    /// What one settled thread can do.
    pub(super) fn choices(&self, thread: &Thread, fresh: &mut Fresh) -> Vec<Choice> {
        let Some((head, rest)) = thread.atoms.split_first() else { return Vec::new() };
        let with_head_as =
            |atoms: &[Atom]| Thread { atoms: [atoms, rest].concat(), role: thread.role.clone() };

        match head.kind {
            AtomKind::Tau => vec![Choice::silent(head, with_head_as(&[]))],
            AtomKind::Match if head.uses[0].name == head.uses[1].name => {
                vec![Choice::silent(head, with_head_as(&[]))]
            }
            AtomKind::Call(callee) => {
                let args: Vec<Name> = head.uses.iter().map(|operand| operand.name).collect();
                vec![Choice::silent(head, with_head_as(&self.unfold(callee, &args, fresh)))]
            }
            AtomKind::Send => vec![Choice::visible(head, Direction::Send, with_head_as(&[]))],
            AtomKind::Receive => vec![Choice::visible(head, Direction::Receive, with_head_as(&[]))],
            AtomKind::Sum => {
                let mut choices = Vec::new();
                for alternative in &head.parts {
                    choices.extend(self.joint_choices(&with_head_as(alternative).settled(), fresh));
                }
                choices
            }
            AtomKind::Zero | AtomKind::Match | AtomKind::Spawn | AtomKind::Substitution => {
                Vec::new()
            }
        }
    }

    /// What each of a thread's choices waits for. The names that they would make do not matter.
    pub(super) fn offered(&self, thread: &Thread) -> impl Iterator<Item = Option<Wait>> {
        self.choices(thread, &mut Fresh::default()).into_iter().map(|choice| choice.wait)
    }

    /// What settled threads can do, alone and with each other. Each choice holds all the threads.
    pub(super) fn joint_choices(&self, threads: &[Thread], fresh: &mut Fresh) -> Vec<Choice> {
        let mut own = Vec::new();
        for (owner, thread) in threads.iter().enumerate() {
            for choice in self.choices(thread, fresh) {
                own.push(OwnChoice { owner, choice });
            }
        }

        let mut all = Vec::new();
        for first in &own {
            if let Some(partner) = first.choice.partner() {
                for second in &own {
                    if second.owner != first.owner && second.choice.wait == Some(partner) {
                        let meeting = first.choice.clone().meet(second.choice.clone());
                        all.push(meeting.among(threads, &[first.owner, second.owner]));
                    }
                }
            }
            all.push(first.choice.clone().among(threads, &[first.owner]));
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many choices a term has in all, and how many of them are silent.
    fn counts(text: &str) -> [usize; 2] {
        let net = Spawn::of(text);
        let mut fresh = Fresh::default();
        let choices = net.joint_choices(&net.start(0, &mut fresh), &mut fresh);
        [choices.len(), choices.iter().filter(|choice| choice.wait.is_none()).count()]
    }

    #[test]
    fn threads_of_one_summand_meet_but_two_summands_do_not() {
        assert_eq!(counts("spawn(a!); a? + b!"), [4, 1]);
        assert_eq!(counts("a! + a?"), [2, 0]);
    }

    #[test]
    fn partners_pass_equally_many_names() {
        assert_eq!(counts("spawn(a!b); a?x"), [3, 1]);
        assert_eq!(counts("spawn(a!b); a?"), [2, 0]);
    }
}
