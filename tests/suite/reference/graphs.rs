//! Finite labelled graphs, and strong bisimilarity on them by plain refinement.

use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// For each state, its steps. State 0 is the first.
pub struct Graph(pub Vec<Vec<(String, usize)>>);

impl Graph {
    /// The graph in the JSON of `explore` or `lts`, with each label rewritten.
    pub fn read(answer: &Value, relabel: impl Fn(&str) -> String) -> Graph {
        let mut states = vec![Vec::new(); answer["graph_states"].as_array().unwrap().len()];
        for edge in answer["graph_edges"].as_array().unwrap() {
            let [from, to] = ["from", "to"].map(|key| edge[key].as_u64().unwrap() as usize);
            states[from].push((relabel(edge["label"].as_str().unwrap()), to));
        }
        Graph(states)
    }

    pub fn is_bisimilar_to(&self, other: &Graph) -> bool {
        let offset = self.0.len();
        let mut states = self.0.clone();
        for steps in &other.0 {
            states.push(steps.iter().map(|(label, to)| (label.clone(), to + offset)).collect());
        }

        let mut blocks = vec![0; states.len()];
        loop {
            let mut numbers = BTreeMap::new();
            let mut finer = Vec::new();
            for (steps, &block) in states.iter().zip(&blocks) {
                let seen: BTreeSet<_> =
                    steps.iter().map(|(label, to)| (label, blocks[*to])).collect();
                let next = numbers.len();
                finer.push(*numbers.entry((block, seen)).or_insert(next));
            }
            if finer == blocks {
                return blocks[0] == blocks[offset];
            }
            blocks = finer;
        }
    }
}
