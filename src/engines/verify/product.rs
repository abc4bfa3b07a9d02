//! The product of the state graph with a formula's automaton.
//!
//! A node is a state, what the automaton demands there, and which `fired` atoms the step that led
//! to it made true. Its arcs are the state's edges, each with each of the automaton's choices. A
//! dead state has one edge to itself, which fires nothing. Arcs are never stored.

use super::atlas::Link;
use super::automaton::{Atom, Automaton, DemandsId, Letter, MenuId};
use super::graph::{Graph, StateId};
use crate::base::id::{IndexVec, Interner, id_type};
use crate::base::limit::Limit;
use crate::semantics::logic::formula::Facts;
use crate::semantics::net::Observed;
use crate::semantics::space::States;
use rustc_hash::FxHashMap;

id_type! {
    pub struct ModeId;
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Mode {
    demands: DemandsId,
    fired: Letter,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Node {
    pub state: StateId,
    pub mode: ModeId,
}

pub struct Product {
    pub automaton: Automaton,
    modes: Interner<ModeId, Mode>,
    /// The modes in which no `fired` atom is true, which most arcs lead to.
    quiet_modes: IndexVec<DemandsId, ModeId>,
    /// `None` if the formula has no `fired`.
    fired_by_label: Option<FxHashMap<Observed, Letter>>,
}

impl Product {
    pub fn new(automaton: Automaton) -> Product {
        let has_fired = automaton.atoms.iter().any(|atom| matches!(atom, Atom::Fired(_)));
        Product {
            automaton,
            modes: Interner::default(),
            quiet_modes: IndexVec::new(),
            fired_by_label: has_fired.then(FxHashMap::default),
        }
    }

    pub fn start(&mut self) -> Node {
        Node { state: StateId::START, mode: self.mode(Automaton::START, 0) }
    }

    #[inline]
    fn mode(&mut self, demands: DemandsId, fired: Letter) -> ModeId {
        if fired != 0 {
            return self.modes.intern(Mode { demands, fired });
        }
        while self.quiet_modes.len() <= demands.index() {
            let mode = Mode { demands: self.quiet_modes.next_idx(), fired: 0 };
            self.quiet_modes.push(self.modes.intern(mode));
        }
        self.quiet_modes[demands]
    }

    /// Gets a node ready for [`Self::link`].
    pub fn open<N: States>(&mut self, graph: &mut Graph<N>, node: Node) -> Result<MenuId, Limit> {
        graph.expand(node.state)?;
        let Mode { demands, fired: mut letter } = self.modes[node.mode];
        let mut facts = graph.facts(node.state);
        for (bit, atom) in self.automaton.atoms.iter().enumerate() {
            if let Atom::Now(predicate) = atom {
                letter |= Letter::from(facts.holds(predicate)) << bit;
            }
        }
        self.automaton.menu(demands, letter)
    }

    /// Whether the formula holds however a run goes on from the node with this menu.
    pub fn is_satisfied(&self, menu: MenuId) -> bool {
        self.automaton.choices(menu).iter().any(|choice| choice.next == Automaton::SATISFIED)
    }

    /// The arc of a node that has this number, if it has so many.
    #[inline]
    pub fn link<N: States>(
        &mut self,
        graph: &Graph<N>,
        from: StateId,
        menu: MenuId,
        number: u32,
    ) -> Option<Link<Node>> {
        let edges = graph.edges(from);
        let width = edges.len().max(1) as u32;
        let choice = *self.automaton.choices(menu).get((number / width) as usize)?;
        let edge = edges.get((number % width) as usize);

        let fired = edge.map_or(0, |edge| self.fired(graph, edge.label));
        let state = edge.map_or(from, |edge| edge.to);
        let to = Node { state, mode: self.mode(choice.next, fired) };
        Some(Link { label: edge.map(|edge| edge.label), to, pending: choice.pending })
    }

    #[inline]
    fn fired<N: States>(&mut self, graph: &Graph<N>, label: Observed) -> Letter {
        let Some(known) = &mut self.fired_by_label else { return 0 };
        *known.entry(label).or_insert_with(|| {
            let mut letter = 0;
            for (bit, atom) in self.automaton.atoms.iter().enumerate() {
                if let Atom::Fired(steps) = atom {
                    letter |= Letter::from(steps.has_edge(label, &graph.atoms().messages)) << bit;
                }
            }
            letter
        })
    }
}
