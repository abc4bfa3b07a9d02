//! The labelled transitions of definitions 9 and 20. By theorems 12 and 15, a process can do an action exactly when it
//! is congruent to that action followed by the rest, so an action is some particles taken out of the multiset.

use super::ties::Ties;
use super::{Epsilon, Kind, Particle};
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Numbered};
use crate::base::text::joined;
use crate::semantics::lts::flat::Labelled;
use crate::semantics::lts::{self, Action};
use crate::semantics::moves::{after, each_move, fire};

/// Adds to `scope` the particles that bind `names`, each after those that bind its channel: the extended scope.
pub(super) fn extend_scope(
    names: &[Name],
    tokens: &[Particle],
    ties: &Ties,
    scope: &mut Numbered<usize>,
) {
    for at in names.iter().filter_map(|&name| ties.binder(name)) {
        if !scope.contains(&at) {
            crate::base::deep(|| extend_scope(tokens[at].used(), tokens, ties, scope));
            scope.insert(at);
        }
    }
}

fn action(particle: &Particle, scope: &[&Particle]) -> Action {
    if scope.iter().all(|binder| binder.kind == Kind::New) {
        return Action {
            kind: if particle.kind == Kind::Receive { lts::Kind::Input } else { lts::Kind::Output },
            names: particle.names.clone(),
            binds: 0,
        };
    }
    let all = || scope.iter().copied().chain([particle]);
    let text = joined(all().map(|each| each.text(&|_| "\0")), ".");
    Action {
        kind: lts::Kind::Written(text.into()),
        names: all().flat_map(|each| each.names.iter().copied()).collect(),
        binds: 0,
    }
}

impl Labelled for Epsilon {
    /// Definition 31 asks for every substitution.
    const HAS_DISTINCTIONS: bool = false;

    fn transitions(
        &self,
        tokens: &[Particle],
        fresh: &Fresh,
        each: &mut dyn FnMut(Action, Vec<Particle>) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let (all, mut result) = (Vec::from_iter(tokens), Ok(()));
        each_move(self, &all, |_| (), &mut |chosen| {
            let firing = fire(self, &chosen, |at| all[at as usize], &mut fresh.clone());
            result = firing.and_then(|firing| {
                each(
                    Action::SILENT,
                    after(self, &all, &chosen, &firing).into_iter().cloned().collect(),
                )
            });
            result.is_ok()
        });
        let ties = Ties::new(&all);
        for (at, particle) in tokens.iter().enumerate().filter(|(_, particle)| {
            particle.kind != Kind::New && ties.binder(particle.names[0]).is_none()
        }) {
            let mut scope = Numbered::default();
            extend_scope(&particle.used()[1..], tokens, &ties, &mut scope);
            let rest = tokens
                .iter()
                .enumerate()
                .filter(|(other, _)| *other != at && !scope.contains(other))
                .map(|(_, token)| token.clone());
            result = result.and_then(|()| {
                each(
                    action(particle, &Vec::from_iter(scope.iter().map(|&binder| &tokens[binder]))),
                    rest.collect(),
                )
            });
        }
        result
    }
}
