//! CTL by plain fixed points, and LTL by guessing the value of each temporal subformula, on a graph
//! that is written out whole.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub enum Formula {
    /// The first count is at most the second plus a number. An empty text counts 0.
    AtMost(String, String, i64),
    Enabled(String),
    Fired(String),
    Dead,
    Not(Box<Formula>),
    And(Box<[Formula; 2]>),
    Or(Box<[Formula; 2]>),
    Implies(Box<[Formula; 2]>),
    /// Its quantifier or none, and one of `XFG`.
    Unary(&'static str, char, Box<Formula>),
    /// Its quantifier or none, and `U` or `W`.
    Binary(&'static str, char, Box<[Formula; 2]>),
}

pub const OMEGA: i64 = 1 << 40;

#[derive(Clone, Default)]
pub struct State {
    /// By the text that asks for them.
    pub counts: BTreeMap<String, i64>,
    /// The steps that are possible, by a key that stays the same while their tokens lie untouched.
    pub steps: BTreeSet<String>,
    pub enabled: BTreeSet<String>,
    /// A dead state has one, to itself.
    pub edges: Vec<Edge>,
}

#[derive(Clone, Default)]
pub struct Edge {
    pub to: usize,
    /// Its channel or transition, and then any other pattern that it fits.
    pub labels: Vec<String>,
    /// The steps of its source whose tokens it touches.
    pub serves: BTreeSet<String>,
}

/// State 0 is the first.
pub struct Graph(pub Vec<State>);

impl State {
    fn is_dead(&self) -> bool {
        self.steps.is_empty()
    }

    fn count(&self, text: &str) -> i64 {
        self.counts.get(text).copied().unwrap_or(0)
    }
}

impl Formula {
    pub fn negated(&self) -> Formula {
        Formula::Not(self.clone().into())
    }

    /// `temporal` gives the values of the temporal subformulas.
    pub fn value(
        &self,
        state: &State,
        fired: &[String],
        temporal: &dyn Fn(&Formula) -> bool,
    ) -> bool {
        let of = |part: &Formula| part.value(state, fired, temporal);
        match self {
            Formula::AtMost(left, right, more) => {
                state.count(right) == OMEGA || state.count(left) <= state.count(right) + more
            }
            Formula::Enabled(label) => state.enabled.contains(label),
            Formula::Fired(label) => fired.contains(label),
            Formula::Dead => state.is_dead(),
            Formula::Not(inner) => !of(inner),
            Formula::And(parts) => of(&parts[0]) && of(&parts[1]),
            Formula::Or(parts) => of(&parts[0]) || of(&parts[1]),
            Formula::Implies(parts) => !of(&parts[0]) || of(&parts[1]),
            Formula::Unary(..) | Formula::Binary(..) => temporal(self),
        }
    }

    fn parts(&self) -> &[Formula] {
        match self {
            Formula::Not(inner) | Formula::Unary(_, _, inner) => std::slice::from_ref(inner),
            Formula::And(parts)
            | Formula::Or(parts)
            | Formula::Implies(parts)
            | Formula::Binary(_, _, parts) => &parts[..],
            _ => &[],
        }
    }

    /// Inner ones come first.
    pub fn temporal_parts(&self) -> Vec<&Formula> {
        let mut all = Vec::from_iter(self.parts().iter().flat_map(Formula::temporal_parts));
        if matches!(self, Formula::Unary(..) | Formula::Binary(..)) {
            all.push(self);
        }
        all
    }
}

fn position(all: &[&Formula], wanted: &Formula) -> usize {
    all.iter().position(|&part| std::ptr::eq(part, wanted)).unwrap()
}

/// A state, the labels of the step that led there, and a guess.
type Vertex<'a> = (usize, &'a [String], u32);

/// An arc of a graph over the states: its ends, and the state and edge that it stands for.
type Arc<'a> = (usize, usize, &'a State, &'a Edge);

/// The vertices of the components that have an arc and, if that is asked, ignore no step. In such a
/// component, each step is somewhere not possible or served.
fn lasting_components(arcs: &[Arc], is_just: bool) -> Vec<BTreeSet<usize>> {
    let graph = DiGraph::<(), ()>::from_edges(arcs.iter().map(|arc| (arc.0 as u32, arc.1 as u32)));
    let components = kosaraju_scc(&graph).into_iter();
    let components = Vec::from_iter(
        components.map(|own| Vec::from_iter(own.iter().map(|vertex| vertex.index()))),
    );
    let numbers: BTreeMap<usize, usize> = components
        .iter()
        .enumerate()
        .flat_map(|(number, own)| own.iter().map(move |&vertex| (vertex, number)))
        .collect();

    let mut ignored = BTreeMap::<usize, BTreeSet<&String>>::new();
    for &(from, _, state, edge) in arcs.iter().filter(|arc| numbers[&arc.0] == numbers[&arc.1]) {
        let steps = ignored.entry(numbers[&from]).or_insert_with(|| state.steps.iter().collect());
        steps.retain(|&step| state.steps.contains(step) && !edge.serves.contains(step));
    }
    ignored.retain(|_, steps| !is_just || steps.is_empty());
    ignored.keys().map(|&number| components[number].iter().copied().collect()).collect()
}

impl Graph {
    pub fn holds_ctl(&self, formula: &Formula, is_just: bool) -> bool {
        let all = formula.temporal_parts();
        let mut known: Vec<Vec<bool>> = Vec::new();
        let set_of = |formula: &Formula, known: &[Vec<bool>]| {
            let at = |(number, state)| {
                formula.value(state, &[], &|part| known[position(&all, part)][number])
            };
            Vec::from_iter(self.0.iter().enumerate().map(at))
        };
        for &part in &all {
            let sets = Vec::from_iter(part.parts().iter().map(|inner| set_of(inner, &known)));
            let (Formula::Unary(quantifier, letter, _) | Formula::Binary(quantifier, letter, _)) =
                part
            else {
                unreachable!()
            };
            known.push(self.temporal(quantifier, *letter, &sets, is_just));
        }
        set_of(formula, &known)[0]
    }

    fn temporal(
        &self,
        quantifier: &str,
        letter: char,
        sets: &[Vec<bool>],
        is_just: bool,
    ) -> Vec<bool> {
        let not = |set: &[bool]| Vec::from_iter(set.iter().map(|value| !value));
        let or = |one: &[bool], other: &[bool]| {
            Vec::from_iter(one.iter().zip(other).map(|(a, b)| a | b))
        };
        let anywhere = vec![true; self.0.len()];
        let [first, last] = [&sets[0], &sets[sets.len() - 1]];
        let too_early = || self.until(&not(last), &not(&or(first, last)));
        match (quantifier == "A", letter) {
            (false, 'X') => self.next(first),
            (true, 'X') => not(&self.next(&not(first))),
            (false, 'F') => self.until(&anywhere, first),
            (true, 'F') => not(&self.always(&not(first), is_just)),
            (false, 'G') => self.always(first, is_just),
            (true, 'G') => not(&self.until(&anywhere, &not(first))),
            (false, 'U') => self.until(first, last),
            (true, 'U') => not(&or(&too_early(), &self.always(&not(last), is_just))),
            (false, _) => or(&self.until(first, last), &self.always(first, is_just)),
            (true, _) => not(&too_early()),
        }
    }

    fn next(&self, set: &[bool]) -> Vec<bool> {
        self.0
            .iter()
            .map(|state| !state.is_dead() && state.edges.iter().any(|edge| set[edge.to]))
            .collect()
    }

    fn until(&self, before: &[bool], goal: &[bool]) -> Vec<bool> {
        let mut set = goal.to_vec();
        loop {
            let next = self.next(&set);
            let larger =
                Vec::from_iter((0..set.len()).map(|at| goal[at] || before[at] && next[at]));
            if larger == set {
                return set;
            }
            set = larger;
        }
    }

    fn always(&self, set: &[bool], is_just: bool) -> Vec<bool> {
        let mut arcs = Vec::new();
        for (from, state) in self.0.iter().enumerate().filter(|&(from, _)| set[from]) {
            arcs.extend(
                state
                    .edges
                    .iter()
                    .filter(|edge| set[edge.to])
                    .map(|edge| (from, edge.to, state, edge)),
            );
        }
        let lasting: BTreeSet<usize> =
            lasting_components(&arcs, is_just).into_iter().flatten().collect();
        self.until(set, &Vec::from_iter((0..set.len()).map(|at| lasting.contains(&at))))
    }

    /// Whether an LTL formula holds on some run.
    pub fn has_run(&self, formula: &Formula, is_just: bool) -> bool {
        let all = formula.temporal_parts();
        let value = |part: &Formula, (state, fired, guess): Vertex| {
            part.value(&self.0[state], fired, &|inner| guess >> position(&all, inner) & 1 == 1)
        };
        let follows = |now: Vertex, next: Vertex| {
            all.iter().all(|part| {
                let operand = |number: usize, vertex| value(&part.parts()[number], vertex);
                value(part, now)
                    == match part {
                        Formula::Unary(_, 'X', _) => operand(0, next),
                        Formula::Unary(_, 'F', _) => operand(0, now) || value(part, next),
                        Formula::Unary(..) => operand(0, now) && value(part, next),
                        _ => operand(1, now) || operand(0, now) && value(part, next),
                    }
            })
        };
        let keeps_promise = |part: &Formula, vertex| match part {
            Formula::Unary(_, 'F', inner) => !value(part, vertex) || value(inner, vertex),
            Formula::Unary(_, 'G', inner) => value(part, vertex) || !value(inner, vertex),
            Formula::Binary(_, 'U', parts) => !value(part, vertex) || value(&parts[1], vertex),
            Formula::Binary(_, _, parts) => value(part, vertex) || !value(&parts[0], vertex),
            _ => true,
        };

        let guesses = 0..1 << all.len();
        let starts = guesses.clone().map(|guess| (0, &[][..], guess));
        let mut vertices: indexmap::IndexSet<Vertex> =
            starts.filter(|&start| value(formula, start)).collect();
        let mut arcs = Vec::new();
        let mut from = 0;
        while let Some(&now) = vertices.get_index(from) {
            for edge in &self.0[now.0].edges {
                let targets = guesses.clone().map(|guess| (edge.to, &edge.labels[..], guess));
                for next in targets.filter(|&next| follows(now, next)) {
                    arcs.push((from, vertices.insert_full(next).0, &self.0[now.0], edge));
                }
            }
            from += 1;
        }
        lasting_components(&arcs, is_just).iter().any(|members| {
            all.iter()
                .all(|part| members.iter().any(|&vertex| keeps_promise(part, vertices[vertex])))
        })
    }

    /// The runs that start with these labels, and then repeat them from `loop_from` on or go on
    /// freely. Also the states that are reached after all the labels.
    pub fn along(&self, labels: &[&str], loop_from: Option<usize>) -> (Graph, Vec<&State>) {
        let mut pairs = indexmap::IndexSet::from([(0, 0)]);
        let mut states = Vec::new();
        let mut ends = Vec::new();
        while let Some(&(state, done)) = pairs.get_index(states.len()) {
            let mut own = self.0[state].clone();
            own.edges.retain(|edge| {
                labels
                    .get(done)
                    .is_none_or(|&label| edge.labels.first().is_some_and(|first| first == label))
            });
            let next =
                if done + 1 < labels.len() { done + 1 } else { loop_from.unwrap_or(labels.len()) };
            for edge in &mut own.edges {
                edge.to = pairs.insert_full((edge.to, next)).0;
            }
            if done + 1 == labels.len() {
                ends.extend(own.edges.iter().map(|edge| &self.0[pairs[edge.to].0]));
            }
            states.push(own);
        }
        (Graph(states), if labels.is_empty() { vec![&self.0[0]] } else { ends })
    }
}
