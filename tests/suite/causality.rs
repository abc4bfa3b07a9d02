//! The record of a run: its occurrence net, and the order of its events.

use crate::reference::parse::parse;
use crate::reference::rewriter::reductions;
use crate::support::random::{ANY, FINITE, cases};
use crate::support::*;
use mpi_sim::Run;
use serde_json::Value;
use std::collections::BTreeSet;

fn assert_is_occurrence_net(run: &Value) {
    let conditions = list(&run["conditions"]);
    for (id, event) in list(&run["events"]).iter().enumerate() {
        // A silent step takes one condition, and a communication two.
        let preset: Vec<_> = conditions.iter().filter(|taken| taken["consumer"] == id).collect();
        let expected = if event["channel"].is_null() { 1 } else { 2 };
        assert_eq!(preset.len(), expected, "{run}");

        // Earlier events made them, and the causes are among those.
        let producers: Vec<_> =
            preset.iter().filter_map(|taken| taken["producer"].as_u64()).collect();
        assert!(producers.iter().all(|&producer| producer < id as u64), "{run}");
        for cause in list(&event["causes"]) {
            assert!(producers.contains(&cause.as_u64().unwrap()), "{run}");
        }
    }

    // A replication is never consumed, and its copies count as made by the event that made it.
    for copy in conditions.iter().filter(|condition| condition["copy_of"].is_u64()) {
        let source = &conditions[number(&copy["copy_of"])];
        assert!(source["consumer"].is_null(), "{run}");
        assert_eq!(source["producer"], copy["producer"], "{run}");
    }
}

#[test]
fn every_record_is_an_occurrence_net() {
    for mut random in cases(300) {
        let scheduler = random.pick(&["random", "maximal"]);
        let term = random.system(ANY).to_string();
        let flags = ["--steps", "25", "--seed", &random.seed.to_string(), "--scheduler", scheduler];
        assert_is_occurrence_net(&on("run", &term, &flags));
    }
}

/// Where the last of the pending events stands that none of the others precedes.
fn last_enabled(run: &Run, pending: &[usize]) -> Option<usize> {
    pending.iter().rposition(|&late| !pending.iter().any(|&early| run.precedes(early, late)))
}

/// The canonical terms that the rewriter reaches from any of the states, by a step with this label.
fn successors(states: &BTreeSet<String>, label: &str) -> BTreeSet<String> {
    let mut reached = BTreeSet::new();
    for state in states {
        for reduction in reductions(&parse(state)) {
            if reduction.label == label {
                reached.insert(canonical(&reduction.target.to_string(), &[]));
            }
        }
    }
    reached
}

/// The rewriter plays the channels of a run in another causal order, and must be able to end in the
/// same solution.
#[test]
fn any_causal_order_ends_in_the_same_solution() {
    let mut reordered = 0;
    for mut random in cases(150) {
        let term = random.system(ANY).to_string();
        let run = seeded_run(&term, 4, random.seed);
        let record: Value = serde_json::from_str(&run.to_json()).unwrap();

        let mut pending: Vec<_> = (0..run.steps()).collect();
        let mut states = BTreeSet::from([canonical(&term, &[])]);
        while let Some(at) = last_enabled(&run, &pending) {
            let event = pending.remove(at);
            states = successors(&states, event_label(&record["events"][event]));
            if at > 0 {
                reordered += 1;
            }
        }
        assert!(states.contains(&canonical(run.last_solution(), &[])), "{term}");
    }
    assert!(reordered > 50, "only {reordered} events changed places");
}

/// The events of a set that is given by its bits, in order.
fn members(set: usize, run: &Run) -> Vec<usize> {
    (0..run.steps()).filter(|event| set & (1 << event) != 0).collect()
}

/// The size of the largest set in which each event is related to all the later ones.
fn largest_set(run: &Run, related: fn(&Run, usize, usize) -> bool) -> usize {
    let mut largest = 0;
    for set in 0..1 << run.steps() {
        let events = members(set, run);
        let fits = (0..events.len())
            .all(|at| events[at + 1..].iter().all(|&later| related(run, events[at], later)));
        if fits {
            largest = largest.max(events.len());
        }
    }
    largest
}

/// An order of a set ends in an event that precedes no other, after an order of the rest.
fn count_interleavings(run: &Run) -> u64 {
    // The count for each set, starting with the empty one.
    let mut orders = vec![1];
    for set in 1..1 << run.steps() {
        let events = members(set, run);
        let mut count = 0;
        for &last in &events {
            if !events.iter().any(|&other| run.precedes(last, other)) {
                count += orders[set ^ (1 << last)];
            }
        }
        orders.push(count);
    }
    orders[orders.len() - 1]
}

#[test]
fn height_width_and_interleavings_agree_with_brute_force() {
    for mut random in cases(200) {
        let term = format!("{} | {}", random.system(ANY), random.system(FINITE));
        let run = seeded_run(&term, 9, random.seed);

        assert_eq!(run.height(), largest_set(&run, Run::precedes), "{term}");
        assert_eq!(run.width(), Some(largest_set(&run, Run::concurrent)), "{term}");
        assert_eq!(run.interleavings(), Some(count_interleavings(&run).to_string()), "{term}");
    }
}

#[test]
fn fishing_has_the_papers_order() {
    let run = seeded_run(&text(&["examples", "fishing.pi"]), 50, 1);
    let channels: Vec<_> = (0..5).map(|event| run.channel(event).unwrap()).collect();
    assert_eq!(channels, ["s", "b", "x", "b", "y_1"]);

    let mut concurrent = Vec::new();
    for early in 0..5 {
        for late in early..5 {
            if run.concurrent(early, late) {
                concurrent.push([early, late]);
            }
        }
    }
    assert_eq!(concurrent, [[1, 2], [1, 3]]);
    assert!(congruent(run.last_solution(), "r<> | r<> | y<>.r<>", &[]));
}

#[test]
fn copies_of_a_replication_cause_nothing() {
    for seed in 0..20 {
        assert_eq!(seeded_run("!a(x).x<> | a<b> | a<c>", 9, seed).height(), 1);
        assert_eq!(seeded_run("!new x. (a<x> | b<x>) | a(y) | b(z)", 9, seed).height(), 1);
        assert_eq!(seeded_run("tau.!a() | a<> | a<>", 9, seed).interleavings().unwrap(), "2");
    }
}
