//! The labelled transitions of definitions 9 and 20.
//!
//! By theorems 12 and 15, a process can do an action exactly when it is congruent to that action
//! followed by the rest. So an action is some particles taken out of the multiset: a prefix whose
//! channel is free, and before it the extended scope of the names that it sends.

use super::model::Epsilon;
use super::particle::{Particle, ParticleKind};
use super::ties::Ties;
use crate::base::collections::Numbered;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::base::text::joined;
use crate::semantics::lts::flat::{Labelled, TransitionVisitor};
use crate::semantics::lts::{Action, ActionKind};
use crate::semantics::moves::{after, try_each_move, try_out};

/// The action of a prefix under the binders in `scope`.
fn action(prefix: &Particle, scope: &[&Particle]) -> Action {
    // Restrictions alone make it an action of the ordinary π-calculus.
    if scope.iter().all(|binder| binder.kind == ParticleKind::New) {
        let kind = match prefix.kind {
            ParticleKind::Receive => ActionKind::Input,
            _ => ActionKind::Output,
        };
        return Action { kind, names: prefix.names.clone(), binds: 0 };
    }

    let particles = scope.iter().copied().chain([prefix]);
    let text = joined(particles.clone().map(|particle| particle.text(&|_| Action::HOLE)), ".");
    let names = particles.flat_map(|particle| particle.names.iter().copied()).collect();
    Action { kind: ActionKind::Written(text.into()), names, binds: 0 }
}

fn visible_transitions(ties: &Ties, each: &mut TransitionVisitor<Particle>) -> Result<(), Limit> {
    let tokens = ties.tokens();
    for (index, &prefix) in tokens.iter_enumerated() {
        if prefix.kind == ParticleKind::New || ties.source(prefix.channel()).is_some() {
            continue;
        }
        let mut scope = Numbered::default();
        ties.extend_scope(prefix.free_objects(), &mut scope);

        let mut rest = Vec::new();
        for (other, &particle) in tokens.iter_enumerated() {
            if other != index && !scope.contains(&other) {
                rest.push(particle.clone());
            }
        }
        let binders: Vec<&Particle> = scope.iter().map(|&binder| tokens[binder]).collect();
        each(action(prefix, &binders), rest)?;
    }
    Ok(())
}

impl Labelled for Epsilon {
    /// Definition 31 asks for every substitution.
    fn has_distinctions(&self) -> bool {
        false
    }

    fn transitions(
        &self,
        tokens: &[Particle],
        fresh: &Fresh,
        each: &mut TransitionVisitor<Particle>,
    ) -> Result<(), Limit> {
        let tokens = Vec::from_iter(tokens);
        let silent_step = |chosen| {
            let firing = try_out(self, &tokens, &chosen, fresh)?;
            let target = after(self, &tokens, &chosen, &firing);
            each(Action::SILENT, target.into_iter().cloned().collect())
        };
        try_each_move(self, &tokens, |_| (), silent_step)?;

        visible_transitions(&Ties::new(&tokens), each)
    }
}
