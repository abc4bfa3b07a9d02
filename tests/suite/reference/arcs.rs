//! Nets with every kind of arc and with capacities, and their firing rule as the manual has it.

use std::collections::BTreeSet;

/// The number of tokens on each place.
pub type Marking = Vec<usize>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Input,
    Output,
    Read,
    Inhibitor,
    Reset,
}

#[derive(Clone, Copy, Debug)]
pub struct Arc {
    pub kind: Kind,
    pub place: usize,
    pub weight: usize,
}

/// A transition has at most one arc of each kind with each place.
#[derive(Clone, Debug)]
pub struct RichNet {
    pub initial: Marking,
    pub capacities: Vec<Option<usize>>,
    pub transitions: Vec<Vec<Arc>>,
}

impl RichNet {
    pub fn fire(&self, transition: usize, marking: &Marking) -> Option<Marking> {
        let arcs = |kind| self.transitions[transition].iter().filter(move |arc| arc.kind == kind);
        let has_weight = |arc: &Arc| marking[arc.place] >= arc.weight;
        if !arcs(Kind::Read).all(has_weight) || arcs(Kind::Inhibitor).any(has_weight) {
            return None;
        }

        let mut next = marking.clone();
        for arc in arcs(Kind::Input) {
            next[arc.place] = next[arc.place].checked_sub(arc.weight)?;
        }
        for arc in arcs(Kind::Reset) {
            next[arc.place] = 0;
        }
        for arc in arcs(Kind::Output) {
            next[arc.place] += arc.weight;
        }
        let mut counts = next.iter().zip(&self.capacities);
        counts.all(|(&count, capacity)| capacity.is_none_or(|most| count <= most)).then_some(next)
    }

    /// One marking for each enabled transition.
    pub fn successors(&self, marking: &Marking) -> Vec<Marking> {
        (0..self.transitions.len()).filter_map(|step| self.fire(step, marking)).collect()
    }

    /// The reachable markings, unless there are more than `most`.
    pub fn markings(&self, most: usize) -> Option<BTreeSet<Marking>> {
        let mut seen = BTreeSet::new();
        let mut waiting = vec![self.initial.clone()];
        while let Some(marking) = waiting.pop() {
            if seen.insert(marking.clone()) {
                waiting.extend(self.successors(&marking));
            }
            if seen.len() > most {
                return None;
            }
        }
        Some(seen)
    }

    /// The firing sequences that have `length` steps, or fewer and end in a dead marking.
    pub fn sequences(&self, marking: &Marking, length: usize) -> BTreeSet<Vec<usize>> {
        let mut sequences = BTreeSet::new();
        for step in (0..self.transitions.len()).filter(|_| length > 0) {
            let Some(next) = self.fire(step, marking) else { continue };
            for rest in self.sequences(&next, length - 1) {
                sequences.insert([vec![step], rest].concat());
            }
        }
        if sequences.is_empty() {
            sequences.insert(Vec::new());
        }
        sequences
    }
}
