//! Who acts in a communication. All the prefixes are there from the start, so a party makes only
//! restrictions or records, which stay its own.

use super::model::Epsilon;
use super::particle::Particle;
use crate::semantics::lineage::{
    Fired, Lineage, Member, Offspring, Origin, Party, Scope, ScopeKind,
};

/// Where the first `count` particles stood. Those of the process that runs come first.
pub fn of_start(net: &Epsilon, count: usize) -> Offspring<'_> {
    let mut offspring = Offspring::default();
    for enclosure in &net.nesting.enclosures {
        offspring.scopes.push(Scope {
            kind: if enclosure.callee.is_some() { ScopeKind::Call } else { ScopeKind::Prefix },
            name: enclosure.callee.map(|callee| &net.symbols[callee]),
            args: enclosure.args[..].into(),
            parent: enclosure.parent,
        });
    }
    let scopes = net.nesting.of_particles.iter().take(count);
    offspring.origins = scopes.map(|&scope| Origin { scope, parts: Vec::new() }).collect();
    offspring
}

pub fn of_firing<'a>(fired: &Fired<Particle>) -> Lineage<'a> {
    let by_sender = fired.inputs[0].token.bound().len();
    let mut lineage = Lineage::default();
    for (position, count) in [by_sender, fired.made.len() - by_sender].into_iter().enumerate() {
        let offspring =
            Offspring { origins: vec![Origin::default(); count], ..Offspring::default() };
        lineage.parties.push(Party { token: Member::Input(position), definition: None, offspring });
    }
    lineage
}
