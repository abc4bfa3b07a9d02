//! The late transitions of Milner, Parrow and Walker's table 2, with replication and polyadic names. The silent ones
//! are the reductions. All the bound names of a term must differ, from each other and from its free names.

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

impl Transition {
    fn within(self, context: impl FnOnce(Term) -> Term) -> Transition {
        Transition { target: context(self.target), ..self }
    }
}

fn meet(
    sender: &Transition,
    receiver: &Transition,
    context: impl FnOnce(Term, Term) -> Term,
) -> Option<Transition> {
    match (&sender.action, &receiver.action) {
        (Action::Send(a, sent), Action::Receive(b, binders))
            if a == b && sent.len() == binders.len() =>
        {
            let both = context(sender.target.clone(), receiver.target.replaced(binders, sent));
            let target = both.restricted(&sender.extruded);
            Some(Transition {
                action: Action::Tau,
                extruded: vec![],
                channel: Some(a.clone()),
                target,
            })
        }
        _ => None,
    }
}

fn in_parallel(parts: &[Term]) -> Vec<Transition> {
    let (each, mut all) = (Vec::from_iter(parts.iter().map(transitions)), Vec::new());
    let with = |changes: Vec<(usize, Term)>| {
        let mut parts = parts.to_vec();
        changes.into_iter().for_each(|(at, part)| parts[at] = part);
        Term::Par(parts)
    };
    for (i, first) in
        each.iter().enumerate().flat_map(|(i, own)| own.iter().map(move |first| (i, first)))
    {
        all.push(first.clone().within(|target| with(vec![(i, target)])));
        for (j, others) in each.iter().enumerate().filter(|&(j, _)| j != i) {
            all.extend(
                others
                    .iter()
                    .filter_map(|second| meet(first, second, |a, b| with(vec![(i, a), (j, b)]))),
            );
        }
    }
    all
}

pub fn transitions(term: &Term) -> Vec<Transition> {
    match term {
        Term::Prefix(action, next) => {
            vec![Transition {
                action: action.clone(),
                extruded: vec![],
                channel: None,
                target: (**next).clone(),
            }]
        }
        Term::Sum(parts) => parts.iter().flat_map(transitions).collect(),
        Term::Par(parts) => in_parallel(parts),
        Term::Match(a, b, equal, body) if *equal == (a == b) => transitions(body),
        Term::Match(..) => Vec::new(),
        // No step needs more than two copies.
        Term::Bang(body) => in_parallel(&[body.copy(), body.copy()])
            .into_iter()
            .map(|each| each.within(|target| Term::Par(vec![target, term.copy()])))
            .collect(),
        Term::New(name, body) => {
            let restrict = |mut each: Transition| match each
                .action
                .free()
                .iter()
                .position(|free| *free == name)
            {
                Some(0) => None,
                Some(_) => {
                    each.extruded.push(name.clone());
                    Some(each)
                }
                None => {
                    each.channel.take_if(|channel| channel == name);
                    Some(each.within(|target| Term::New(name.clone(), target.into())))
                }
            };
            transitions(body).into_iter().filter_map(restrict).collect()
        }
    }
}

/// Each reduction, with the label that the state graph gives it.
pub fn reductions(term: &Term) -> Vec<(String, Term)> {
    let silent = transitions(term).into_iter().filter(|each| each.action == Action::Tau);
    silent.map(|each| (each.channel.unwrap_or("τ".into()), each.target)).collect()
}
