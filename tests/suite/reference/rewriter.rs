//! The late transitions of Milner, Parrow and Walker's table 2, with replication and polyadic
//! names. The silent ones are the reductions.
//!
//! The transitions of a term are built from those of its parts, by one case for each construct. The
//! rules' side conditions on bound names are never checked. Instead all the bound names of a term
//! must differ, from each other and from its free names, as they do after [`Term::copy`].

use super::term::{Action, Term};

#[derive(Clone, Debug)]
pub struct Transition {
    pub action: Action,
    /// The restricted names that an output makes known.
    pub extruded: Vec<String>,
    /// The channel of a communication, unless that is restricted.
    pub channel: Option<String>,
    pub target: Term,
}

pub struct Reduction {
    /// The label that the state graph gives it.
    pub label: String,
    pub target: Term,
}

pub fn reductions(term: &Term) -> Vec<Reduction> {
    let mut all = Vec::new();
    for transition in transitions(term) {
        if transition.action == Action::Tau {
            let label = transition.channel.unwrap_or("τ".into());
            all.push(Reduction { label, target: transition.target });
        }
    }
    all
}

pub fn transitions(term: &Term) -> Vec<Transition> {
    match term {
        Term::Prefix(action, next) => vec![Transition {
            action: action.clone(),
            extruded: Vec::new(),
            channel: None,
            target: Term::clone(next),
        }],
        Term::Sum(parts) => parts.iter().flat_map(transitions).collect(),
        Term::Par(parts) => in_parallel(parts),
        Term::Match { left, comparison, right, body } if comparison.holds(left, right) => {
            transitions(body)
        }
        Term::Match { .. } => Vec::new(),
        Term::Bang(body) => under_replication(body),
        Term::New(name, body) => under_restriction(name, body),
    }
}

/// PAR: one part moves alone. COM and CLOSE: it sends to another.
fn in_parallel(parts: &[Term]) -> Vec<Transition> {
    let by_part: Vec<_> = parts.iter().map(transitions).collect();
    let mut all = Vec::new();
    for (mover, own) in by_part.iter().enumerate() {
        for first in own {
            let mut moved = parts.to_vec();
            moved[mover] = first.target.clone();
            all.push(Transition { target: Term::Par(moved.clone()), ..first.clone() });

            for (partner, others) in by_part.iter().enumerate() {
                if partner == mover {
                    continue;
                }
                for second in others {
                    let Some(received) = after_receiving(first, second) else { continue };
                    let mut met = moved.clone();
                    met[partner] = received;
                    all.push(Transition {
                        action: Action::Tau,
                        extruded: Vec::new(),
                        channel: first.action.channel().cloned(),
                        target: Term::Par(met).restricted(&first.extruded),
                    });
                }
            }
        }
    }
    all
}

/// What the receiver becomes, if the two can communicate.
fn after_receiving(sender: &Transition, receiver: &Transition) -> Option<Term> {
    let Action::Send { channel, sent } = &sender.action else { return None };
    let Action::Receive { channel: awaited, binders } = &receiver.action else { return None };
    if channel != awaited || sent.len() != binders.len() {
        return None;
    }
    Some(receiver.target.replaced(binders, sent))
}

/// No step needs more than two copies, so `!P` moves as `P | P` does, and stays beside the result.
fn under_replication(body: &Term) -> Vec<Transition> {
    let mut all = Vec::new();
    for mut transition in in_parallel(&[body.copy(), body.copy()]) {
        transition.target = Term::Par(vec![transition.target, body.copy().replicated()]);
        all.push(transition);
    }
    all
}

/// An action on the name is blocked. OPEN: one that sends the name extrudes it. RES: any other
/// leaves the restriction in place.
fn under_restriction(name: &String, body: &Term) -> Vec<Transition> {
    let mut all = Vec::new();
    for mut transition in transitions(body) {
        if transition.action.channel() == Some(name) {
            continue;
        }
        if transition.action.sent().contains(name) {
            transition.extruded.push(name.clone());
        } else {
            if transition.channel.as_ref() == Some(name) {
                transition.channel = None;
            }
            transition.target = Term::New(name.clone(), transition.target.into());
        }
        all.push(transition);
    }
    all
}
