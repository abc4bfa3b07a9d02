//! Van Breugel's labelled transitions for πε and πεI (definitions 9 and 20).
//!
//! In these calculi a prefix holds back only what needs the name that it binds. So prefixes and
//! restrictions are treated alike, as particles, and the transitions of a term are built from those
//! of what stands under its first particle. Such a transition is blocked if the particle binds its
//! channel, takes the particle along in its scope if that binds what it sends, and otherwise passes
//! it by or communicates with it. All bound names must differ.

use super::term::{Action, Term};
use std::slice;

/// A prefix, or the restriction of a name.
#[derive(Clone)]
enum Particle {
    Prefix(Action),
    New(String),
}

impl Particle {
    fn binds(&self, name: &String) -> bool {
        match self {
            Particle::Prefix(action) => action.binders().contains(name),
            Particle::New(restricted) => restricted == name,
        }
    }

    fn before(&self, next: Term) -> Term {
        match self {
            Particle::Prefix(action) => Term::Prefix(action.clone(), next.into()),
            Particle::New(name) => Term::New(name.clone(), next.into()),
        }
    }
}

#[derive(Clone)]
struct Transition {
    /// The extended scope of an output, outermost first.
    scope: Vec<Particle>,
    action: Action,
    target: Term,
}

impl Transition {
    /// Besides its channel, an output depends on one name: the one sent, or the first channel of
    /// its scope.
    fn object(&self) -> Option<&String> {
        match self.scope.first() {
            None => self.action.sent().first(),
            Some(Particle::Prefix(first)) => first.channel(),
            Some(Particle::New(_)) => None,
        }
    }
}

/// What passes between a sender and a receiver.
struct Exchange<'a> {
    variables: &'a [String],
    sent: &'a [String],
    /// The scope that closes round the result.
    scope: Vec<Particle>,
}

/// The terms that one silent transition leads to.
pub fn silent_targets(term: &Term) -> Vec<Term> {
    transitions(&term.copy())
        .into_iter()
        .filter(|transition| transition.action == Action::Tau)
        .map(|transition| transition.target)
        .collect()
}

fn transitions(term: &Term) -> Vec<Transition> {
    match term {
        Term::Prefix(action, next) => under(&Particle::Prefix(action.clone()), next),
        Term::New(name, next) => under(&Particle::New(name.clone()), next),
        Term::Par(parts) => match parts.split_first() {
            Some((first, others)) => in_parallel(first, &Term::Par(others.to_vec())),
            None => Vec::new(),
        },
        _ => panic!("πε has no such construct as {term}"),
    }
}

fn under(particle: &Particle, next: &Term) -> Vec<Transition> {
    let own = match particle {
        Particle::Prefix(action) => {
            Some(Transition { scope: Vec::new(), action: action.clone(), target: next.clone() })
        }
        Particle::New(_) => None,
    };

    let mut all = Vec::from_iter(own.clone());
    for inner in transitions(next) {
        if inner.action.channel().is_some_and(|channel| particle.binds(channel)) {
            continue;
        }
        if inner.object().is_some_and(|object| particle.binds(object)) {
            let scope = [slice::from_ref(particle), &inner.scope].concat();
            all.push(Transition { scope, ..inner });
            continue;
        }

        if let Some(own) = &own
            && let Some(silent) = communication(own, &inner, &inner.target)
        {
            all.push(silent);
        }
        all.push(Transition { target: particle.before(inner.target), ..inner });
    }
    all
}

fn in_parallel(left: &Term, right: &Term) -> Vec<Transition> {
    let of_left = transitions(left);
    let of_right = transitions(right);
    let both = |left: &Term, right: &Term| Term::Par(vec![left.clone(), right.clone()]);

    let mut all = Vec::new();
    for first in &of_left {
        all.push(Transition { target: both(&first.target, right), ..first.clone() });
    }
    for second in &of_right {
        all.push(Transition { target: both(left, &second.target), ..second.clone() });
    }
    for first in &of_left {
        for second in &of_right {
            let rest = both(&first.target, &second.target);
            if let Some(silent) = communication(first, second, &rest) {
                all.push(silent);
            }
        }
    }
    all
}

/// The silent transition of two that communicate, whichever sends. `rest` is what they leave.
fn communication(first: &Transition, second: &Transition, rest: &Term) -> Option<Transition> {
    let exchange = exchange(first, second).or_else(|| exchange(second, first))?;
    let mut target = rest.replaced(exchange.variables, exchange.sent);
    for particle in exchange.scope.iter().rev() {
        target = particle.before(target);
    }
    Some(Transition { scope: Vec::new(), action: Action::Tau, target })
}

fn exchange<'a>(sender: &'a Transition, receiver: &'a Transition) -> Option<Exchange<'a>> {
    let Action::Receive { channel, binders: variables } = &receiver.action else { return None };
    if sender.action.channel() != Some(channel) {
        return None;
    }

    match &sender.action {
        Action::Send { sent, .. } => {
            Some(Exchange { variables, sent, scope: sender.scope.clone() })
        }
        Action::SendNew { binders: sent, .. } => {
            Some(Exchange { variables, sent, scope: vec![Particle::New(sent[0].clone())] })
        }
        Action::Tau | Action::Receive { .. } => None,
    }
}
