//! Van Breugel's labelled transitions for πε and πεI (definitions 9 and 20). All bound names must differ.

use super::term::{Action, Term};
use std::slice::from_ref;

/// A particle: a prefix, or the restriction of a name.
#[derive(Clone)]
enum Particle {
    Prefix(Action),
    New(String),
}

impl Particle {
    fn bound(&self) -> &[String] {
        match self {
            Particle::Prefix(action) => action.binders(),
            Particle::New(name) => from_ref(name),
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

fn silent(target: Term) -> Transition {
    Transition { scope: Vec::new(), action: Action::Tau, target }
}

/// If the two can communicate: the receiver's variable, the name sent, and the scope that closes round the result.
fn exchange<'a>(
    sender: &'a Transition,
    receiver: &'a Transition,
) -> Option<(&'a [String], &'a [String], Vec<Particle>)> {
    match (&sender.action, &receiver.action) {
        (Action::Send(a, sent), Action::Receive(b, variable)) if a == b => {
            Some((variable, sent, sender.scope.clone()))
        }
        (Action::SendNew(a, new), Action::Receive(b, variable)) if a == b => {
            Some((variable, new, vec![Particle::New(new[0].clone())]))
        }
        _ => None,
    }
}

fn meet(a: &Transition, b: &Transition, rest: Term) -> Option<Transition> {
    let (variable, sent, scope) = exchange(a, b).or_else(|| exchange(b, a))?;
    Some(silent(
        scope.iter().rfold(rest.replaced(variable, sent), |body, particle| particle.before(body)),
    ))
}

fn under(particle: Particle, next: &Term) -> Vec<Transition> {
    let own = match &particle {
        Particle::Prefix(action) => {
            Some(Transition { scope: vec![], action: action.clone(), target: next.clone() })
        }
        Particle::New(_) => None,
    };
    let mut all = Vec::from_iter(own.clone());
    for inner in transitions(next) {
        // Besides its channel, an output depends on one name: the one sent, or the first channel of its scope.
        let object = match (inner.scope.first(), &inner.action) {
            (Some(Particle::Prefix(first)), _) => first.free().first().copied(),
            (None, Action::Send(_, sent)) => sent.first(),
            _ => None,
        };
        let binds =
            |name: Option<&String>| name.is_some_and(|name| particle.bound().contains(name));
        if binds(inner.action.free().first().copied()) {
            continue;
        } else if binds(object) {
            all.push(Transition { scope: [from_ref(&particle), &inner.scope].concat(), ..inner });
        } else {
            all.extend(own.as_ref().and_then(|own| meet(own, &inner, inner.target.clone())));
            all.push(Transition { target: particle.before(inner.target), ..inner });
        }
    }
    all
}

fn transitions(term: &Term) -> Vec<Transition> {
    match term {
        Term::Prefix(action, next) => under(Particle::Prefix(action.clone()), next),
        Term::New(name, next) => under(Particle::New(name.clone()), next),
        Term::Par(parts) => {
            let Some((left, right)) = parts.split_first() else { return Vec::new() };
            let right = Term::Par(right.to_vec());
            let (lefts, rights) = (transitions(left), transitions(&right));
            let both = |a: &Term, b: &Term| Term::Par(vec![a.clone(), b.clone()]);
            let mut all = Vec::from_iter(
                lefts.iter().map(|a| Transition { target: both(&a.target, &right), ..a.clone() }),
            );
            all.extend(
                rights.iter().map(|b| Transition { target: both(left, &b.target), ..b.clone() }),
            );
            for a in &lefts {
                all.extend(rights.iter().filter_map(|b| meet(a, b, both(&a.target, &b.target))));
            }
            all
        }
        _ => panic!("πε has no such construct as {term}"),
    }
}

pub fn silent_targets(term: &Term) -> Vec<Term> {
    transitions(&term.copy())
        .into_iter()
        .filter(|each| each.action == Action::Tau)
        .map(|each| each.target)
        .collect()
}
