//! The token game: which steps a run takes, and how they are chosen.

use crate::reference::parse::parse;
use crate::reference::rewriter::reductions;
use crate::support::random::{ANY, Constructs, FINITE, cases};
use crate::support::*;
use mpi_sim::{Model, RunOptions, Scheduler, Stop};
use serde_json::Value;
use std::collections::BTreeSet;

/// The steps that `step` offers first, found by choosing each number until one fires nothing.
fn offered_edges(term: &str) -> BTreeSet<Edge> {
    let mut edges = BTreeSet::new();
    for choice in 1.. {
        let run = json_with_input(&["step", "-e", term], &format!("{choice}\n"));
        if run["steps"] != 1 {
            break;
        }
        let label = event_label(&run["events"][0]).to_owned();
        edges.insert(Edge { label, target: canonical(string(&run["final"]), &[]) });
    }
    edges
}

/// Engelfriet's theorem A: the net's steps are the reductions of the terms.
#[test]
fn steps_agree_with_the_rewriter() {
    let mut steps = 0;
    for mut random in cases(250) {
        let term = random.system(ANY);
        let found = offered_edges(&term.to_string());
        assert_eq!(found, expected_edges(&term), "{term}");
        steps += found.len();
    }
    assert!(steps > 400, "only {steps} steps were compared");
}

#[test]
fn each_step_of_a_run_is_a_reduction() {
    for mut random in cases(150) {
        let term = random.system(ANY).to_string();
        // With one seed, each of these runs is the one before it and a step more.
        let runs: Vec<_> = (0..6).map(|steps| seeded_run(&term, steps, random.seed)).collect();

        for (before, after) in runs.iter().zip(&runs[1..]) {
            let possible = reductions(&parse(before.last_solution()));
            assert_eq!(possible.is_empty(), before.stop() == Stop::Dead, "{term}");

            let is_reached = possible
                .iter()
                .any(|step| congruent(&step.target.to_string(), after.last_solution(), &[]));
            assert!(possible.is_empty() || is_reached, "{term}");
        }
    }
}

#[test]
fn every_transition_can_be_chosen() {
    let term = "a<> + b<> + tau.p<> | a().q<> | a().r<> | !b().s<>";
    let mut reached = BTreeSet::new();
    for seed in 0..60 {
        reached.insert(canonical(seeded_run(term, 1, seed).last_solution(), &[]));
    }
    assert_eq!(reached.len(), 4);
}

#[test]
fn a_maximal_round_fires_all_that_is_concurrent() {
    let term = "a<>.a<> | a().a() | b<>.b<> | b().b() | c<> | c()";
    let run = on("run", term, &["--scheduler", "maximal"]);
    let events = list(&run["events"]);
    let size_of_round =
        |member: &Value| events.iter().filter(|event| event["round"] == member["round"]).count();
    assert_eq!(size_of_round(&events[0]), 3);
    assert_eq!(size_of_round(&events[4]), 2);

    let options = RunOptions::default().scheduler(Scheduler::Maximal);
    let run = Model::parse("t.pi", term).unwrap().run(&options).unwrap();
    assert_eq!(run.width(), Some(3));
}

#[test]
fn a_run_without_a_seed_prints_one_that_repeats_it() {
    let first = text(&["run", "server.pi", "--format", "json"]);
    let seed = serde_json::from_str::<Value>(&first).unwrap()["seed"].to_string();
    assert_eq!(text(&["run", "server.pi", "--format", "json", "--seed", &seed]), first);

    let unrecorded = json(&["run", "server.pi", "--seed", &seed, "--no-trace"]);
    assert!(unrecorded.get("events").is_none());
    assert_eq!(unrecorded["steps"], 100);
}

/// A long run with no record remembers its firings, and starts again if the model proves to make
/// names.
#[test]
fn a_long_run_is_the_same_with_no_record() {
    for mut random in cases(60) {
        let may_make_names = random.seed % 3 == 0;
        let once = random.system(ANY);
        let repeated = random.system(Constructs { restriction: may_make_names, ..FINITE });
        let model = format!("Loop = tau.({repeated} | Loop); Main = {once} | Loop");

        let seed = random.seed.to_string();
        let scheduler = random.pick(&["random", "maximal"]);
        let flags = ["--steps", "2000", "--seed", &seed, "--scheduler", scheduler];
        let recorded = on("run", &model, &flags);
        let unrecorded = on("run", &model, &[&flags[..], &["--no-trace"]].concat());

        let ending = |run: &Value| format!("{model}; Last = {}", string(&run["final"]));
        let is_same = congruent(&ending(&recorded), &ending(&unrecorded), &["--main", "Last"]);
        assert!(is_same, "{model}");
    }
}

#[test]
fn many_runs_name_a_seed_for_each_ending() {
    let term = "tau.a<> + tau | tau";
    let statistics = on("run", term, &["--runs", "50", "--seed", "1"]);
    let ends = BTreeSet::from_iter(column(&statistics["endings"], "end"));
    assert_eq!(ends, ["finished", "stuck"].into());

    let mut runs = 0;
    for ending in list(&statistics["endings"]) {
        let again = on("run", term, &["--seed", &ending["seed"].to_string()]);
        assert_eq!(again["finished"], ending["end"] == "finished");
        runs += number(&ending["runs"]);
    }
    assert_eq!(runs, 50);
}
