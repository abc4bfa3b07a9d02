//! The transition rules (figures 1 and 6).

use super::Spawn;
use super::thread::{Kind, Thread};
use crate::base::name::{Fresh, Name};
use crate::semantics::{Label, Wait};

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
    others: Vec<Thread>,
}

impl Choice {
    /// The threads afterwards. An input is given `received`.
    pub fn done(self, received: Option<Name>) -> Vec<Thread> {
        let (mut threads, mut active) = (self.others, self.active);
        if let (Some(active), Some(pair)) = (&mut active, self.variable.zip(received)) {
            active.assign([pair].into_iter());
        }
        threads.extend(active.into_iter().flat_map(Thread::settled));
        threads
    }

    /// Rules R9 and R16.
    pub fn meet(self, receiver: Choice) -> Choice {
        let mut label = self.label.clone();
        label.origins.extend(receiver.label.origins.iter().copied());
        let others = [self.done(None), receiver.done(label.sent.first().copied())].concat();
        Choice { wait: None, label, variable: None, active: None, others }
    }
}

impl Spawn {
    /// What one settled thread can do.
    pub(super) fn choices(&self, thread: &Thread, fresh: &mut Fresh) -> Vec<Choice> {
        let Some((head, rest)) = thread.atoms.split_first() else { return Vec::new() };
        let names: Vec<_> = head.uses.iter().map(|operand| operand.name).collect();
        let before = |atoms: &[_]| Thread {
            atoms: [atoms, rest].concat(),
            residual: thread.residual.clone(),
        };
        let mut label = Label { origins: [head.origin].into_iter().collect(), ..Label::default() };
        let (wait, active) = match head.kind {
            Kind::Sum => {
                return head
                    .parts
                    .iter()
                    .flat_map(|alternative| self.together(&before(alternative).settled(), fresh))
                    .collect();
            }
            Kind::Match if names[0] == names[1] => (None, before(&[])),
            Kind::Tau => (None, before(&[])),
            Kind::Call(index) => (None, before(&self.unfold(index, &names, false, fresh))),
            Kind::Send | Kind::Receive => {
                (label.channel, label.sent) = (Some(names[0]), names[1..].into());
                (
                    Some(Wait {
                        channel: names[0],
                        sends: head.kind == Kind::Send,
                        arity: names.len() - 1 + head.assigns.len(),
                    }),
                    before(&[]),
                )
            }
            Kind::Zero | Kind::Match | Kind::Spawn | Kind::Substitution => return Vec::new(),
        };
        vec![Choice {
            wait,
            label,
            variable: head.assigns.first().copied(),
            active: Some(active),
            others: Vec::new(),
        }]
    }

    /// What settled threads can do, alone and with each other. Each choice holds all the threads.
    pub(super) fn together(&self, threads: &[Thread], fresh: &mut Fresh) -> Vec<Choice> {
        let own: Vec<_> = threads
            .iter()
            .enumerate()
            .flat_map(|(at, thread)| {
                self.choices(thread, fresh).into_iter().map(move |choice| (at, choice))
            })
            .collect();
        let among = |mut choice: Choice, taken: [usize; 2]| {
            choice.others.extend(
                threads
                    .iter()
                    .enumerate()
                    .filter(|(at, _)| !taken.contains(at))
                    .map(|(_, thread)| thread.clone()),
            );
            choice
        };
        let mut all = Vec::new();
        for (at, choice) in &own {
            let partner =
                choice.wait.filter(|wait| wait.sends).map(|wait| Wait { sends: false, ..wait });
            let receivers = own.iter().filter(|(other, receiver)| {
                other != at && partner.is_some() && receiver.wait == partner
            });
            all.extend(receivers.map(|(other, receiver)| {
                among(choice.clone().meet(receiver.clone()), [*at, *other])
            }));
            all.push(among(choice.clone(), [*at; 2]));
        }
        all
    }
}
