//! The labelled transition systems of `lts`, whole and minimized.

use crate::reference::bisimulation::{self, Relation};
use crate::reference::parse::parse;
use crate::reference::term::Term;
use crate::support::pairs::close_pair;
use crate::support::random::{AGENT, ANY, Random, cases};
use crate::support::*;
use serde_json::Value;

#[test]
fn silent_transitions_are_the_steps_of_the_net() {
    for mut random in cases(120) {
        let term = random.system(ANY);
        let found = silent_targets(&term.to_string(), &[]);
        let expected = expected_edges(&term).into_iter().map(|edge| edge.target).collect();
        assert_eq!(found, expected, "{term}");
    }
}

#[test]
fn finite_control_gives_a_finite_system() {
    let cell = "C = i(x).o<x>.C + i(y).(o<y>.C + o<y>.C); Main = C";
    assert_eq!(on("lts", cell, &[])["states"], 3);
    assert_eq!(on("lts", cell, &["--minimize"])["states"], 2);
    assert_eq!(on("lts", "a(x).x<>", &["--early"])["edges"], 4);
}

#[test]
fn a_late_input_leaves_its_matches_undecided() {
    let system = on("lts", "a(x).[x=b]c<>", &[]);
    let input = Edge { label: "a(v1)".into(), target: "[v1=b]c<>".into() };
    assert_eq!(edges_from(&system, 0, "term"), [input]);

    // Once the state moves on, the name has been chosen, so failed matches do not pile up.
    assert_eq!(on("lts", "A = a(x).([x=b]c<> | A); Main = A", &[])["states"], 2);
}

fn state_term(system: &Value, state: usize) -> Term {
    parse(string(&system["graph_states"][state]["term"]))
}

/// The target of an edge, in the names of the edge's source and label.
fn target(system: &Value, edge: &Value) -> Term {
    let mut variables = Vec::new();
    let mut names = Vec::new();
    for (at, name) in list_or_empty(&edge["names"]).iter().enumerate() {
        let variable = format!("v{}", at + 1);
        names.push(match name.as_str() {
            Some(name) => name.to_owned(),
            // A name that stands nowhere else.
            None => format!("any_{variable}"),
        });
        variables.push(variable);
    }
    state_term(system, number(&edge["to"])).replaced(&variables, &names)
}

/// The sum of a state's edges, each followed by the term of its target.
fn sum_of_edges(system: &Value, state: usize) -> Term {
    let mut summands = Vec::new();
    for edge in list(&system["graph_edges"]).iter().filter(|edge| edge["from"] == state) {
        let LabelledAction { prefix, extruded } = LabelledAction::read(string(&edge["label"]));
        let scope: String = extruded.iter().map(|name| format!("new {name}. ")).collect();
        summands.push(parse(&format!("{scope}{prefix}.{}", target(system, edge))));
    }
    Term::Sum(summands)
}

/// Agents that hold close pairs behind an input, where a careless merge would take one for the
/// other.
fn tempting(random: &mut Random) -> String {
    let [p, q] = close_pair(random, AGENT);
    let idle = random.pick(&["[x=b]c<>", "tau.[x=b]c<>", "(x<> | b())", "[x!=a]b<>"]);
    let twin = random.pick(&["0", "tau", "(x<>.b() + b().x<>)", "b<>"]);
    format!("c().a(x).({p}) + d().a(x).({q}) + e().a(x).{idle} + f().a(x).{twin} + g().{twin}")
}

/// Each state is bisimilar to what its edges say, so by induction the first is bisimilar to the
/// whole system.
fn assert_is_system_of(system: &Value, agent: &str) {
    let source = parse(agent);
    assert!(bisimulation::bisimilar(&source, &state_term(system, 0), Relation::Late), "{agent}");

    for state in 0..list(&system["graph_states"]).len() {
        let term = state_term(system, state);
        let edges = sum_of_edges(system, state);
        let is_bisimilar = bisimulation::bisimilar(&term, &edges, Relation::Late);
        assert!(is_bisimilar, "{agent}: {term} and {edges}");
    }
}

#[test]
fn a_minimized_system_is_bisimilar_to_its_source() {
    let mut merged = 0;
    for mut random in cases(120) {
        let agent = tempting(&mut random);
        let whole = on("lts", &agent, &[]);
        let least = on("lts", &agent, &["--minimize"]);

        assert_is_system_of(&whole, &agent);
        assert_is_system_of(&least, &agent);
        if least["states"] != whole["states"] {
            merged += 1;
        }
    }
    assert!(merged > 40, "{merged}");
}

#[test]
fn a_minimized_early_system_has_the_transitions_of_its_states() {
    for mut random in cases(60) {
        let agent = tempting(&mut random);
        let least = on("lts", &agent, &["--early", "--minimize"]);

        // Only the first state has no variables for sure, and none of its edges binds a name.
        let source = parse(&agent);
        let edges = sum_of_edges(&least, 0);
        assert!(bisimulation::bisimilar(&source, &edges, Relation::Early), "{agent}");
    }

    // The two inputs differ only when they receive `b`.
    let both = "c().a(x).[x=b]c<> + d().a(x).[b=c]0";
    let least = on("lts", both, &["--early", "--minimize"]);
    assert_ne!(least["graph_edges"][0]["to"], least["graph_edges"][1]["to"]);
}
