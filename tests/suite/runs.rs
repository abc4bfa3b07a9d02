//! The token game and its record.

use crate::reference::{parse::parse, rewriter::reductions};
use crate::support::random::{ANY, FINITE, Kind, cases};
use crate::support::*;
use mpi_sim::{Model, Run, RunOptions, Scheduler, Stop};
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn run(term: &str, steps: u64, seed: u64) -> Run {
    Model::parse("test.pi", term)
        .unwrap()
        .run(&RunOptions::default().steps(steps).seed(seed))
        .unwrap()
}

fn label(event: &Value) -> String {
    event["channel"].as_str().filter(|_| event["private"] == false).unwrap_or("τ").into()
}

/// Engelfriet's theorem A: the net's steps are the reductions of the terms.
#[test]
fn steps_agree_with_the_rewriter() {
    let mut steps = 0;
    for mut random in cases(250) {
        let term = random.system(ANY);
        let expected = reductions(&term)
            .into_iter()
            .map(|(label, next)| (label, canonical(&next.to_string(), &[])));
        let chosen = (1..).map(|choice| {
            json_with_input(&["step", "-e", &term.to_string()], &format!("{choice}\n"))
        });
        let found = chosen.take_while(|run| run["steps"] == 1);
        let found = BTreeSet::from_iter(
            found.map(|run| (label(&run["events"][0]), canonical(string(&run["final"]), &[]))),
        );
        assert_eq!(found, expected.collect(), "{term}");
        steps += found.len();
    }
    assert!(steps > 400, "only {steps} steps were compared");
}

#[test]
fn each_step_of_a_run_is_a_reduction() {
    for (mut random, seed) in cases(150).zip(0..) {
        let term = random.system(ANY).to_string();
        let solutions = Vec::from_iter((0..6).map(|steps| run(&term, steps, seed)));
        for pair in solutions.windows(2) {
            let next = reductions(&parse(pair[0].last_solution()));
            assert_eq!(next.is_empty(), pair[0].stop() == Stop::Dead, "{term}");
            let is_reached = next
                .iter()
                .any(|(_, next)| congruent(&next.to_string(), pair[1].last_solution(), &[]));
            assert!(next.is_empty() || is_reached, "{term}");
        }
    }
}

#[test]
fn every_record_is_an_occurrence_net() {
    for (mut random, seed) in cases(300).zip(0..) {
        let scheduler = random.pick(&["random", "maximal"]);
        let flags = ["--steps", "25", "--seed", &seed.to_string(), "--scheduler", scheduler];
        let run = on("run", &random.system(ANY).to_string(), &flags);
        let conditions = list(&run["conditions"]);
        for (id, event) in list(&run["events"]).iter().enumerate() {
            let preset =
                Vec::from_iter(conditions.iter().filter(|condition| condition["consumer"] == id));
            assert_eq!(preset.len(), if event["channel"].is_null() { 1 } else { 2 }, "{run}");
            let causes = BTreeSet::from_iter(
                preset.iter().filter_map(|condition| condition["producer"].as_u64()),
            );
            assert!(causes.iter().all(|&cause| cause < id as u64), "{run}");
            assert!(
                list(&event["causes"])
                    .iter()
                    .all(|cause| causes.contains(&cause.as_u64().unwrap())),
                "{run}"
            );
        }
        for copy in conditions.iter().filter(|condition| condition["copy_of"].is_u64()) {
            let source = &conditions[number(&copy["copy_of"])];
            assert!(
                source["consumer"].is_null() && source["producer"] == copy["producer"],
                "{run}"
            );
        }
    }
}

/// The rewriter plays the channels of a run in another causal order, and must be able to end in the same solution.
#[test]
fn any_causal_order_ends_in_the_same_solution() {
    let mut reordered = 0;
    for (mut random, seed) in cases(150).zip(0..) {
        let term = random.system(ANY).to_string();
        let run = run(&term, 4, seed);
        let events: Value = serde_json::from_str(&run.to_json()).unwrap();
        let (mut left, mut states) =
            (Vec::from_iter(0..run.steps()), BTreeSet::from([canonical(&term, &[])]));
        while let Some(at) =
            left.iter().rposition(|&late| !left.iter().any(|&early| run.precedes(early, late)))
        {
            reordered += usize::from(at > 0);
            let wanted = label(&events["events"][left.remove(at)]);
            let next = states
                .iter()
                .flat_map(|state| reductions(&parse(state)))
                .filter(|(label, _)| *label == wanted);
            states = next.map(|(_, next)| canonical(&next.to_string(), &[])).collect();
        }
        assert!(states.contains(&canonical(run.last_solution(), &[])), "{term}");
    }
    assert!(reordered > 50, "only {reordered} events changed places");
}

#[test]
fn height_width_and_interleavings_agree_with_brute_force() {
    for (mut random, seed) in cases(200).zip(0..) {
        let run = run(&format!("{} | {}", random.system(ANY), random.system(FINITE)), 9, seed);
        let members = |set: usize| (0..run.steps()).filter(move |event| set >> event & 1 == 1);
        let largest = |is_pair: &dyn Fn(usize, usize) -> bool| {
            let fits =
                |&set: &usize| members(set).all(|a| members(set).all(|b| a >= b || is_pair(a, b)));
            (0..1 << run.steps()).filter(fits).map(|set| set.count_ones() as usize).max()
        };
        assert_eq!(Some(run.height()), largest(&|a, b| run.precedes(a, b)));
        assert_eq!(run.width(), largest(&|a, b| run.concurrent(a, b)));
        let mut orders = vec![1_u64];
        for set in 1..1 << run.steps() {
            let last = members(set).filter(|&a| !members(set).any(|b| run.precedes(a, b)));
            orders.push(last.map(|event| orders[set ^ 1 << event]).sum());
        }
        assert_eq!(run.interleavings(), orders.last().map(u64::to_string));
    }
}

#[test]
fn fishing_has_the_papers_order() {
    let run = run(&text(&["examples", "fishing.pi"]), 50, 1);
    let concurrent =
        (0..5).flat_map(|a| (a..5).map(move |b| (a, b))).filter(|&(a, b)| run.concurrent(a, b));
    assert_eq!(
        Vec::from_iter((0..5).map(|event| run.channel(event).unwrap())),
        ["s", "b", "x", "b", "y_1"]
    );
    assert_eq!(Vec::from_iter(concurrent), [(1, 2), (1, 3)]);
    assert!(congruent(run.last_solution(), "r<> | r<> | y<>.r<>", &[]));
}

#[test]
fn copies_of_a_replication_cause_nothing() {
    for seed in 0..20 {
        assert_eq!(run("!a(x).x<> | a<b> | a<c>", 9, seed).height(), 1);
        assert_eq!(run("!new x. (a<x> | b<x>) | a(y) | b(z)", 9, seed).height(), 1);
        assert_eq!(run("tau.!a() | a<> | a<>", 9, seed).interleavings().unwrap(), "2");
    }
}

#[test]
fn every_transition_can_be_chosen() {
    let term = "a<> + b<> + tau.p<> | a().q<> | a().r<> | !b().s<>";
    assert_eq!(
        BTreeSet::from_iter((0..60).map(|seed| canonical(run(term, 1, seed).last_solution(), &[])))
            .len(),
        4
    );
}

#[test]
fn a_maximal_round_fires_all_that_is_concurrent() {
    let term = "a<>.a<> | a().a() | b<>.b<> | b().b() | c<> | c()";
    let rounds = on("run", term, &["--scheduler", "maximal"]);
    let size = |round: &Value| {
        list(&rounds["events"]).iter().filter(|event| event["round"] == *round).count()
    };
    assert_eq!([0, 4].map(|event| size(&rounds["events"][event]["round"])), [3, 2]);
    let options = RunOptions::default().scheduler(Scheduler::Maximal);
    assert_eq!(Model::parse("t.pi", term).unwrap().run(&options).unwrap().width(), Some(3));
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

/// A long run with no record remembers its firings, and starts again if the model proves to make names.
#[test]
fn a_long_run_is_the_same_with_no_record() {
    for (mut random, seed) in cases(60).zip(0..) {
        let [once, again] =
            [ANY, Kind { restriction: seed % 3 == 0, ..FINITE }].map(|kind| random.system(kind));
        let model = format!("Loop = tau.({again} | Loop); Main = {once} | Loop");
        let flags = [
            "--steps",
            "2000",
            "--seed",
            &seed.to_string(),
            "--scheduler",
            random.pick(&["random", "maximal"]),
        ];
        let [recorded, unrecorded] =
            [&[][..], &["--no-trace"]].map(|more| on("run", &model, &[&flags, more].concat()));
        assert!(
            congruent(
                &format!("{model}; Last = {}", string(&recorded["final"])),
                &format!("{model}; Last = {}", string(&unrecorded["final"])),
                &["--main", "Last"]
            ),
            "{model}"
        );
    }
}

#[test]
fn many_runs_name_a_seed_for_each_ending() {
    let term = "tau.a<> + tau | tau";
    let survey = on("run", term, &["--runs", "50", "--seed", "1"]);
    let endings = list(&survey["endings"]);
    assert_eq!(
        BTreeSet::from_iter(endings.iter().map(|ending| string(&ending["end"]))),
        ["finished", "stuck"].into()
    );
    assert_eq!(endings.iter().map(|ending| number(&ending["runs"])).sum::<usize>(), 50);
    for ending in endings {
        assert_eq!(
            on("run", term, &["--seed", &ending["seed"].to_string()])["finished"],
            json!(ending["end"] == "finished")
        );
    }
}
