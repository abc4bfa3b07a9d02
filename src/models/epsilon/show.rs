//! Particles as text.

use super::ties::Ties;
use super::{Epsilon, Kind, Particle};
use crate::algo::label::{Structure, label};
use crate::base::name::{Name, Namer, Numbered, OrderedMap, Symbol, Symbols, connected};
use crate::base::text::joined;
use crate::semantics::flat::{Flat, add_atom};
use crate::semantics::{Describe, Wait};

impl Particle {
    pub(super) fn text<'a>(&self, spell: &dyn Fn(Name) -> &'a str) -> String {
        let (first, rest) =
            (spell(self.names[0]), joined(self.names[1..].iter().map(|&name| spell(name)), ", "));
        match self.kind {
            Kind::Send => format!("{first}<{rest}>"),
            Kind::SendNew => format!("{first}<new {rest}>"),
            Kind::Receive => format!("{first}({rest})"),
            Kind::New => format!("new {first}"),
            Kind::Supplied => format!("{} := {}", spell(self.names[1]), spell(self.names[2])),
        }
    }
}

/// The groups of particles that bound names tie together.
fn components(tokens: Vec<Particle>) -> Vec<(Vec<Name>, Vec<Particle>)> {
    let bound: Numbered<Name> = tokens.iter().flat_map(Particle::bound).copied().collect();
    connected(tokens, |particle, link| {
        particle.names.iter().filter(|name| bound.contains(*name)).for_each(|&name| link(name))
    })
}

/// The particles in their order, but with each binder moved before the first that needs it.
fn binders_first(particles: &[Particle]) -> Vec<&Particle> {
    let all = Vec::from_iter(particles);
    let (ties, mut order) = (Ties::new(&all), Numbered::default());
    for (at, particle) in particles.iter().enumerate() {
        super::labelled::extend_scope(particle.used(), particles, &ties, &mut order);
        order.insert(at);
    }
    order.into_iter().map(|at| all[at]).collect()
}

/// One chain of prefixes.
fn chain<'a>(particles: &[&Particle], spell: &dyn Fn(Name) -> &'a str) -> String {
    let text: String = particles
        .iter()
        .map(|particle| particle.text(spell) + if particle.kind == Kind::New { ". " } else { "." })
        .collect();
    text.strip_suffix('.').map_or_else(|| format!("{text}0"), Into::into)
}

impl Epsilon {
    /// The connected components of the first process as canonical terms, with their numbers.
    pub fn canonical_components(&self) -> Vec<(String, Option<u64>)> {
        let mut counts = OrderedMap::<String, Option<u64>>::default();
        for (names, particles) in components(self.starts[0].clone()) {
            *counts.entry(self.canonical(names, particles)).or_insert(Some(0)).get_or_insert(0) +=
                1;
        }
        counts.sort_unstable_keys();
        counts.into_iter().collect()
    }

    fn canonical(&self, bound: Vec<Name>, particles: Vec<Particle>) -> String {
        // Globals go by the order of their spellings, which is the same in every file.
        let mut globals: Vec<&str> = particles
            .iter()
            .flat_map(|particle| &particle.names)
            .filter(|name| !name.is_private())
            .map(|name| &self.symbols[name.symbol()])
            .collect();
        globals.sort_unstable();
        globals.dedup();
        let mut ranked = |name: Name| {
            if name.is_private() {
                name
            } else {
                Name(globals.partition_point(|text| *text < &self.symbols[name.symbol()]) as u64)
            }
        };
        let particles: Vec<_> =
            particles.iter().map(|particle| self.renamed(particle, &mut ranked)).collect();
        let (mut names, mut structure) = (Numbered::from_iter(bound), Structure::default());
        particles
            .iter()
            .for_each(|particle| add_atom(self, particle, &[], &mut names, 0, &mut structure));
        structure.colours.resize(names.len(), 0);
        let labels = label(&structure).labels;
        let mut labelled = |name: Name| {
            names
                .get_index_of(&name)
                .map_or(name, |vertex| Name::private(u64::from(labels[vertex]) + 1, Symbol(0)))
        };
        let mut particles: Vec<_> =
            particles.iter().map(|particle| self.renamed(particle, &mut labelled)).collect();
        particles.sort_by(|a, b| (a.kind as u8, &a.names).cmp(&(b.kind as u8, &b.names)));
        let order = binders_first(&particles);
        let prefix = crate::base::name::bound_prefix(globals.iter().copied());
        let spellings: OrderedMap<Name, String> = order
            .iter()
            .flat_map(|particle| particle.bound())
            .zip(1..)
            .map(|(&name, number)| (name, format!("{prefix}{number}")))
            .collect();
        chain(&order, &|name| {
            spellings.get(&name).map_or_else(|| globals[name.0 as usize], String::as_str)
        })
    }
}

impl Describe for Epsilon {
    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn is_global(&self, symbol: Symbol) -> bool {
        self.globals[symbol.0 as usize]
    }

    fn names(&self, token: &Particle, each: &mut dyn FnMut(Name)) {
        token
            .names
            .iter()
            .skip(usize::from(token.kind == Kind::Supplied))
            .for_each(|&name| each(name));
    }

    fn waits(&self, token: &Particle, each: &mut dyn FnMut(Wait)) {
        if !matches!(token.kind, Kind::New | Kind::Supplied) {
            each(Wait {
                channel: token.names[0],
                sends: token.kind != Kind::Receive,
                arity: token.names.len() - 1,
            });
        }
    }

    fn settled(&self, tokens: &[&Particle]) -> Option<Vec<Particle>> {
        let ties = Ties::new(tokens);
        Some(
            tokens
                .iter()
                .filter(|token| token.kind != Kind::Supplied)
                .map(|token| self.renamed(token, &mut |name| ties.value(name)))
                .collect(),
        )
    }

    fn show(&self, token: &Particle, namer: &Namer, _: usize) -> String {
        token.text(&|name| namer.spell(name))
    }

    fn show_open(&self, tokens: &[&Particle], namer: &Namer, _: fn(Name) -> bool) -> String {
        let chains = components(self.settled(tokens).unwrap_or_default())
            .into_iter()
            .map(|(_, particles)| chain(&binders_first(&particles), &|name| namer.spell(name)));
        Some(joined(chains, " | ")).filter(|text| !text.is_empty()).unwrap_or("0".into())
    }

    fn is_finished(&self, tokens: &[&Particle]) -> bool {
        tokens.iter().all(|token| matches!(token.kind, Kind::New | Kind::Supplied))
    }
}
