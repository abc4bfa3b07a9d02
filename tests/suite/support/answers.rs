//! The questions that many tests ask of the program, and the parts of its graphs.

use super::commands::on;
use super::values::{list, number, string};
use crate::reference::rewriter::reductions;
use crate::reference::term::Term;
use serde_json::Value;
use std::collections::BTreeSet;

pub fn canonical(term: &str, flags: &[&str]) -> String {
    string(&on("normalize", term, flags)["term"]).into()
}

pub fn congruent(left: &str, right: &str, flags: &[&str]) -> bool {
    let answer = on("congruent", left, &[&["-e", right], flags].concat());
    answer["congruent"].as_bool().unwrap()
}

pub fn bisimilar(left: &str, right: &str, flags: &[&str]) -> bool {
    let answer = on("equiv", left, &[&["-e", right], flags].concat());
    answer["equivalent"].as_bool().unwrap()
}

/// Not refuted within a few hundred pairs, which is all that can be asked of an infinite system.
pub fn seems_bisimilar(left: &str, right: &str, flags: &[&str]) -> bool {
    let answer = on("equiv", left, &[&["-e", right, "--max-states", "300"], flags].concat());
    answer["equivalent"] != false
}

/// A step from a state, with the text of the state that it leads to.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub label: String,
    pub target: String,
}

/// The edges from one state of `explore` or `lts`. `key` names a state's text.
pub fn edges_from(graph: &Value, state: usize, key: &str) -> Vec<Edge> {
    let mut edges = Vec::new();
    for edge in list(&graph["graph_edges"]) {
        if edge["from"] == state {
            let target = string(&graph["graph_states"][number(&edge["to"])][key]);
            edges.push(Edge { label: string(&edge["label"]).into(), target: target.into() });
        }
    }
    edges
}

/// The reductions that the reference rewriter finds, with canonical targets.
pub fn expected_edges(term: &Term) -> BTreeSet<Edge> {
    let mut edges = BTreeSet::new();
    for reduction in reductions(term) {
        let target = canonical(&reduction.target.to_string(), &[]);
        edges.insert(Edge { label: reduction.label, target });
    }
    edges
}

/// The canonical terms that the first state of `explore` reaches by one step.
pub fn step_targets(term: &str, flags: &[&str]) -> BTreeSet<String> {
    let graph = on("explore", term, flags);
    edges_from(&graph, 0, "solution").iter().map(|edge| canonical(&edge.target, flags)).collect()
}

/// The canonical terms that the first state of `lts` reaches by one silent transition.
pub fn silent_targets(term: &str, flags: &[&str]) -> BTreeSet<String> {
    let system = on("lts", term, &[flags, &["--max-states", "400"]].concat());
    edges_from(&system, 0, "term")
        .iter()
        .filter(|edge| edge.label == "τ")
        .map(|edge| canonical(&edge.target, flags))
        .collect()
}

/// The labels from a state of `lts`, up to the numbering of variables and the order of a
/// substitution's pairs.
pub fn label_shapes(system: &Value, state: usize) -> BTreeSet<BTreeSet<String>> {
    edges_from(system, state, "term").iter().map(|edge| label_shape(&edge.label)).collect()
}

fn label_shape(label: &str) -> BTreeSet<String> {
    let erased = label.replace(|sign: char| sign.is_ascii_digit() || sign == '_', "");
    if label.starts_with('✓') {
        erased.split(['{', ',', '}']).map(|pair| pair.trim().into()).collect()
    } else {
        BTreeSet::from([erased])
    }
}

/// The action of a label of `lts`, written as a prefix, and the names that the label marks `new`.
pub struct LabelledAction {
    pub prefix: String,
    pub extruded: Vec<String>,
}

impl LabelledAction {
    pub fn read(label: &str) -> LabelledAction {
        let mut extruded = Vec::new();
        for rest in label.split("new ").skip(1) {
            extruded.push(rest.split([',', '>']).next().unwrap().to_owned());
        }
        LabelledAction { prefix: label.replace('τ', "tau").replace("new ", ""), extruded }
    }
}

#[derive(Debug, PartialEq)]
pub struct GraphSize {
    pub states: usize,
    pub edges: usize,
    pub dead_states: usize,
}

/// The size of an exploration, which must be complete.
pub fn graph_size(graph: &Value) -> GraphSize {
    assert_eq!(graph["complete"], true);
    GraphSize {
        states: number(&graph["states"]),
        edges: number(&graph["edges"]),
        dead_states: number(&graph["dead_states"]),
    }
}
