//! Running commands, and seeded random models.

pub mod model;
pub mod net;
pub mod random;

use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;

pub struct Output {
    pub status: u8,
    pub out: String,
    pub messages: String,
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

pub fn with_input(words: &[&str], mut input: &[u8]) -> Output {
    let (mut out, mut messages) = (Vec::new(), Vec::new());
    let status =
        mpi_sim::run_command([&["mpi-sim"], words].concat(), &mut input, &mut out, &mut messages);
    let messages = anstream::adapter::strip_str(&String::from_utf8(messages).unwrap()).to_string();
    Output { status, out: String::from_utf8(out).unwrap(), messages }
}

pub fn command(words: &[&str]) -> Output {
    with_input(words, b"")
}

/// The output of a command that must succeed.
pub fn text(words: &[&str]) -> String {
    let output = command(words);
    assert_eq!(output.status, 0, "{words:?}: {}", output.messages);
    output.out
}

pub fn json_with_input(words: &[&str], input: &str) -> Value {
    let output = with_input(&[words, &["--format", "json"]].concat(), input.as_bytes());
    serde_json::from_str(&output.out)
        .unwrap_or_else(|_| panic!("{words:?} {input}: {}", output.messages))
}

pub fn json(words: &[&str]) -> Value {
    json_with_input(words, "")
}

/// A command on one term, with more flags.
pub fn on(name: &str, term: &str, flags: &[&str]) -> Value {
    json(&[&[name, "-e", term], flags].concat())
}

#[track_caller]
pub fn assert_refused(words: &[&str], input: &[u8], parts: &[&str]) {
    let output = with_input(words, input);
    assert_eq!(output.status, 2, "{parts:?}: {}", output.messages);
    for part in parts {
        assert!(output.messages.contains(part), "no `{part}` in: {}", output.messages);
    }
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

pub fn number(value: &Value) -> usize {
    value.as_u64().unwrap_or_else(|| panic!("{value} is no number")) as usize
}

pub fn canonical(term: &str, flags: &[&str]) -> String {
    string(&on("normalize", term, flags)["term"]).into()
}

pub fn congruent(a: &str, b: &str, flags: &[&str]) -> bool {
    on("congruent", a, &[&["-e", b], flags].concat())["congruent"].as_bool().unwrap()
}

pub fn bisimilar(a: &str, b: &str, flags: &[&str]) -> bool {
    on("equiv", a, &[&["-e", b], flags].concat())["equivalent"].as_bool().unwrap()
}

/// The labels and targets of the edges from one state of `explore` or `lts`. `key` names a state's text.
pub fn edges_from<'a>(graph: &'a Value, state: usize, key: &str) -> Vec<(&'a str, &'a str)> {
    let edges = list(&graph["graph_edges"]).iter().filter(|edge| edge["from"] == state);
    edges
        .map(|edge| {
            (string(&edge["label"]), string(&graph["graph_states"][number(&edge["to"])][key]))
        })
        .collect()
}

/// The canonical terms that the first state of `lts` reaches by one silent transition.
pub fn silent_targets(term: &str, flags: &[&str]) -> BTreeSet<String> {
    let system = on("lts", term, &[flags, &["--max-states", "400"]].concat());
    let silent = edges_from(&system, 0, "term").into_iter().filter(|(label, _)| *label == "τ");
    silent.map(|(_, target)| canonical(target, flags)).collect()
}

/// The states, edges and dead states of an exploration.
pub fn counts(graph: &Value) -> [usize; 3] {
    assert_eq!(graph["complete"], true);
    ["states", "edges", "dead_states"].map(|key| number(&graph[key]))
}

/// A temporary folder.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }
}
