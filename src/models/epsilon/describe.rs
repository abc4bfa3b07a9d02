//! What is told of particles in words.

use super::chain::{binders_first, chain_text, components};
use super::lineage;
use super::model::Epsilon;
use super::particle::Particle;
use super::ties::Ties;
use crate::base::name::{Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::semantics::describe::{Describe, Prospect, Wait};
use crate::semantics::lineage::{Fired, Lineage, Offspring};
use crate::semantics::net::Direction;

/// The marking with the values of its records put in, and the records gone.
fn without_records(tokens: &[&Particle]) -> Vec<Particle> {
    let ties = Ties::new(tokens);
    let others = tokens.iter().filter(|token| !token.is_record());
    others.map(|token| token.renamed(|name| ties.value(name))).collect()
}

impl Describe for Epsilon {
    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn is_global(&self, symbol: Symbol) -> bool {
        self.is_global[symbol]
    }

    fn is_binding(&self, token: &Particle) -> bool {
        token.direction().is_none()
    }

    fn names(&self, token: &Particle, each: &mut dyn FnMut(Name)) {
        // A record does not show its channel.
        let shown = if token.is_record() { token.objects() } else { &token.names };
        for &name in shown {
            each(name);
        }
    }

    fn waits(&self, token: &Particle, each: &mut dyn FnMut(Wait)) {
        if let Some(direction) = token.direction() {
            each(Wait { channel: token.channel(), direction, arity: token.objects().len() });
        }
    }

    fn sends(&self, token: &Particle, each: &mut dyn FnMut(Name, &[Name])) {
        if token.direction() == Some(Direction::Send) {
            each(token.channel(), token.objects());
        }
    }

    /// A particle does one thing, and nothing follows it.
    fn prospects(&self, token: &Particle, each: &mut dyn FnMut(Prospect)) {
        self.waits(token, &mut |wait| each(Prospect::Offers(wait)));
        match token.direction() {
            Some(Direction::Send) => {
                for &name in token.objects() {
                    each(Prospect::Passes(name));
                }
            }
            Some(Direction::Receive) => {
                for &name in token.bound() {
                    each(Prospect::Binds(name));
                }
            }
            None => {}
        }
    }

    fn first_offspring(&self, tokens: &[&Particle]) -> Option<Offspring<'_>> {
        Some(lineage::of_start(self, tokens.len()))
    }

    fn lineage(&self, fired: &Fired<Particle>) -> Option<Lineage<'_>> {
        Some(lineage::of_firing(fired))
    }

    fn show(&self, token: &Particle, namer: &Namer, _limit: usize) -> String {
        token.text(&|name| namer.spell(name))
    }

    /// Restrictions are particles here, so the tokens themselves say which names are restricted.
    fn show_open(&self, tokens: &[&Particle], namer: &Namer, _: fn(Name) -> bool) -> String {
        let mut chains = Vec::new();
        for component in components(without_records(tokens)) {
            chains.push(chain_text(&binders_first(&component.parts), &|name| namer.spell(name)));
        }
        if chains.is_empty() { "0".into() } else { chains.join(" | ") }
    }

    fn settled(&self, tokens: &[&Particle]) -> Option<Vec<Particle>> {
        Some(without_records(tokens))
    }

    fn is_finished(&self, tokens: &[&Particle]) -> bool {
        tokens.iter().all(|token| token.direction().is_none())
    }
}
