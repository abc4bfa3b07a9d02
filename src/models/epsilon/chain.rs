//! From particles back to terms.
//!
//! Particles that share no bound name are put in parallel. Those that are tied together make one
//! chain of prefixes, where any order will do that has each binder before the uses of its names.

use super::particle::{Particle, ParticleKind};
use super::ties::Ties;
use crate::base::collections::Numbered;
use crate::base::name::{Connected, Name, connected};

/// The groups of particles that bound names tie together.
pub fn components(particles: Vec<Particle>) -> Vec<Connected<Particle>> {
    let bound: Numbered<Name> = particles.iter().flat_map(Particle::bound).copied().collect();
    connected(particles, |particle, link| {
        for &name in particle.names.iter().filter(|&name| bound.contains(name)) {
            link(name);
        }
    })
}

/// The particles in their order, but with each binder moved before the first that needs it.
pub fn binders_first(particles: &[Particle]) -> Vec<&Particle> {
    let tokens = Vec::from_iter(particles);
    let ties = Ties::new(&tokens);

    let mut order = Numbered::default();
    for (index, particle) in ties.tokens().iter_enumerated() {
        ties.extend_scope(particle.used(), &mut order);
        order.insert(index);
    }
    order.into_iter().map(|index| &particles[index.index()]).collect()
}

/// The particles as one chain of prefixes.
pub fn chain_text<'a>(particles: &[&Particle], spell: &dyn Fn(Name) -> &'a str) -> String {
    let mut text = String::new();
    for particle in particles {
        text += &particle.text(spell);
        text += if particle.kind == ParticleKind::New { ". " } else { "." };
    }

    // A prefix can end a term, but a restriction needs a body.
    if text.ends_with('.') {
        text.pop();
    } else {
        text.push('0');
    }
    text
}
