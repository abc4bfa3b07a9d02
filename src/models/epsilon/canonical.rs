//! Canonical terms: one text for all structurally congruent processes, whatever file they are in.
//!
//! Two processes are congruent when their multisets of particles are equal up to a renaming of
//! bound names. So in each component, global names are numbered by their spellings and bound names
//! by a canonical labelling. Sorting the particles then leaves nothing that depends on how the
//! process was written.

use super::chain::{binders_first, chain_text, components};
use super::model::Epsilon;
use super::particle::Particle;
use crate::algo::label::{Structure, Vertex, label};
use crate::base::collections::{OrderedMap, sorted_unique};
use crate::base::id::Interner;
use crate::base::multiplicity::Multiplicity;
use crate::base::name::{Connected, Name, Symbol};
use crate::base::spelling::bound_prefix;
use crate::semantics::flat::add_atom;

impl Epsilon {
    /// The connected components of the first process as canonical terms, in the order of their
    /// texts, each with how often it occurs.
    pub fn canonical_components(&self) -> Vec<(String, Multiplicity)> {
        let mut counts = OrderedMap::<String, u64>::default();
        for component in components(self.start(0).to_vec()) {
            *counts.entry(self.canonical_term(component)).or_default() += 1;
        }
        counts.sort_unstable_keys();
        counts.into_iter().map(|(term, count)| (term, Multiplicity::of(count))).collect()
    }

    fn canonical_term(&self, component: Connected<Particle>) -> String {
        let Connected { names: bound, parts: mut particles } = component;
        let globals = self.rank_globals(&mut particles);
        self.label_bound_names(bound, &mut particles);
        particles.sort_by(|one, other| (one.kind, &one.names).cmp(&(other.kind, &other.names)));
        let chain = binders_first(&particles);

        let prefix = bound_prefix(globals.iter().copied());
        let mut spellings = OrderedMap::default();
        for (&name, number) in chain.iter().flat_map(|particle| particle.bound()).zip(1..) {
            spellings.insert(name, format!("{prefix}{number}"));
        }
        chain_text(&chain, &|name| match spellings.get(&name) {
            Some(spelling) => spelling,
            None => globals[name.symbol().index()],
        })
    }

    /// Numbers the global names in the order of their spellings, which is the same in every file.
    /// Returns the spellings in that order.
    fn rank_globals(&self, particles: &mut [Particle]) -> Vec<&str> {
        let spelling = |name: &Name| &self.symbols[name.symbol()];
        let names = particles.iter().flat_map(|particle| &particle.names);
        let globals =
            sorted_unique(names.filter(|name| !name.is_private()).map(spelling).collect());

        for name in particles.iter_mut().flat_map(|particle| &mut particle.names) {
            if !name.is_private() {
                let rank = globals.partition_point(|&other| other < spelling(name));
                *name = Name::global(Symbol::new(rank));
            }
        }
        globals
    }

    /// Replaces the `bound` names by ones that follow from the structure alone.
    fn label_bound_names(&self, bound: Vec<Name>, particles: &mut [Particle]) {
        let mut vertices: Interner<Vertex, Name> = bound.into_iter().collect();
        let mut structure = Structure::default();
        for particle in particles.iter() {
            add_atom(self, particle, &[], &mut vertices, 0, &mut structure);
        }
        structure.colours.resize(vertices.len(), 0);

        let labels = label(&structure).labels;
        for name in particles.iter_mut().flat_map(|particle| &mut particle.names) {
            if let Some(vertex) = vertices.find(name) {
                *name = Name::private(labels[vertex].index() as u64 + 1, Symbol::NONE);
            }
        }
    }
}
