//! Late and early bisimilarity of finite agents, by their definitions.

use super::rewriter::{Transition, transitions};
use super::term::{Action, Term, fresh};

/// An action with its bound names left out, those names in order, and the target.
pub struct Move {
    pub label: String,
    pub is_input: bool,
    pub bound: Vec<String>,
    pub target: Term,
}

pub fn moves(term: &Term) -> Vec<Move> {
    let one = |Transition { action, extruded, target, .. }| {
        let mut bound = action.binders().to_vec();
        let mut word = |name: &String| {
            if !extruded.contains(name) {
                return name.clone();
            }
            bound.extend((!bound.contains(name)).then(|| name.clone()));
            format!("#{}", bound.iter().position(|each| each == name).unwrap())
        };
        let label = match &action {
            Action::Send(channel, sent) => {
                format!("{channel}<{:?}>", Vec::from_iter(sent.iter().map(&mut word)))
            }
            Action::Receive(channel, binders) => format!("{channel}({})", binders.len()),
            _ => "τ".into(),
        };
        Move { label, is_input: matches!(action, Action::Receive(..)), bound, target }
    };
    transitions(&term.copy()).into_iter().map(one).collect()
}

/// Every list of `length` of the names.
pub fn tuples(names: &[String], length: usize) -> Vec<Vec<String>> {
    let longer = |lists: Vec<Vec<String>>, _| {
        let extend = |list: &Vec<String>| {
            Vec::from_iter(
                names.iter().map(|name| [&list[..], std::slice::from_ref(name)].concat()),
            )
        };
        lists.iter().flat_map(extend).collect()
    };
    (0..length).fold(vec![Vec::new()], longer)
}

fn is_simulated(p: &Term, q: &Term, early: bool) -> bool {
    let (answers, free) = (
        moves(q),
        Vec::from_iter(
            p.free().into_iter().chain(q.free()).collect::<std::collections::BTreeSet<_>>(),
        ),
    );
    moves(p).iter().all(|attack| {
        let new = Vec::from_iter(attack.bound.iter().map(|_| fresh()));
        let cases = if attack.is_input {
            tuples(&[&free[..], &new].concat(), new.len())
        } else {
            vec![new]
        };
        let answers = || answers.iter().filter(|answer| answer.label == attack.label);
        let holds = |answer: &Move, names: &Vec<String>| {
            bisimilar(
                &attack.target.replaced(&attack.bound, names),
                &answer.target.replaced(&answer.bound, names),
                early,
            )
        };
        match early {
            true => cases.iter().all(|names| answers().any(|answer| holds(answer, names))),
            false => answers().any(|answer| cases.iter().all(|names| holds(answer, names))),
        }
    })
}

pub fn bisimilar(p: &Term, q: &Term, early: bool) -> bool {
    is_simulated(p, q, early) && is_simulated(q, p, early)
}
