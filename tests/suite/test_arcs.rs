//! Read, inhibitor and reset arcs, in every engine.

use crate::reference::arcs::{Arc, Kind, Marking, RichNet};
use crate::support::random::{Random, cases};
use crate::support::rich_net::ALL_TESTS;
use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;

/// A net with more markings than this is taken for an unbounded one.
const MOST_MARKINGS: usize = 3_000;

fn random_net(random: &mut Random) -> RichNet {
    RichNet::random(random, ALL_TESTS).with_capacities(random)
}

fn transition_of(event: &Value) -> usize {
    string(&event["channel"])[1..].parse().unwrap()
}

#[test]
fn searches_agree_with_a_naive_one() {
    let mut compared = 0;
    let mut reduced = 0;
    for mut random in cases(600) {
        let net = random_net(&mut random);
        let file = net.pnml();
        let graph = on("explore", &file, &["--max-states", "4000"]);
        let Some(markings) = net.markings(MOST_MARKINGS) else {
            assert!(graph["complete"] == false || number(&graph["states"]) > MOST_MARKINGS);
            continue;
        };

        let degrees: Vec<_> = markings.iter().map(|from| net.successors(from).len()).collect();
        let dead_states = degrees.iter().filter(|&&degree| degree == 0).count();
        let expected =
            GraphSize { states: markings.len(), edges: degrees.iter().sum(), dead_states };
        assert!(graph["unbounded"].is_null(), "{file}");
        assert_eq!(graph_size(&graph), expected, "{file}");
        assert_eq!(graph_size(&on("explore", &file, &["--threads", "2"])), expected, "{file}");
        for place in 0..net.initial.len() {
            let bound = markings.iter().map(|marking| marking[place]).max().unwrap();
            assert_eq!(graph["bounds"][format!("p{place}")], bound, "{file}");
        }

        let stubborn = on("explore", &file, &["--stubborn"]);
        assert_eq!(stubborn["dead_states"], dead_states, "{file}");
        assert_eq!(stubborn["stuck_states"], graph["stuck_states"], "{file}");
        reduced += usize::from(number(&stubborn["states"]) < markings.len());
        compared += 1;
    }
    assert!(compared > 300 && reduced > 50, "{compared} compared, {reduced} reduced");
}

/// The markings in which the orders of a run end. Each order must be a firing sequence.
fn ends_of_orders(net: &RichNet, events: &[Value]) -> BTreeSet<Marking> {
    let mut cuts = BTreeSet::from([(BTreeSet::new(), net.initial.clone())]);
    for _ in events {
        for (fired, marking) in std::mem::take(&mut cuts) {
            for (id, event) in events.iter().enumerate() {
                let is_ready = list(&event["causes"]).iter().all(|at| fired.contains(&number(at)));
                if is_ready && !fired.contains(&id) {
                    let Some(next) = net.fire(transition_of(event), &marking) else {
                        panic!("event {id} cannot fire after {fired:?} in {}", net.pnml());
                    };
                    cuts.insert((&fired | &BTreeSet::from([id]), next));
                }
            }
        }
    }
    cuts.into_iter().map(|(_, marking)| marking).collect()
}

fn last_marking(net: &RichNet, run: &Value) -> Marking {
    let left = list(&run["conditions"]).iter().filter(|condition| condition["consumer"].is_null());
    let count = |place| left.clone().filter(|at| at["molecule"] == format!("p{place}")).count();
    (0..net.initial.len()).map(count).collect()
}

#[test]
fn every_order_of_a_run_is_a_firing_sequence() {
    let mut wide = 0;
    for mut random in cases(500) {
        let net = random_net(&mut random);
        let file = net.pnml();
        let seed = random.seed.to_string();
        let scheduler = random.pick(&["random", "maximal"]);
        let run = on("run", &file, &["--steps", "9", "--seed", &seed, "--scheduler", scheduler]);
        let choices = [(); 7].map(|()| random.pick(&["1\n", "2\n", "3\n"])).concat();
        let stepped = json_with_input(&["step", "-e", &file], &format!("{choices}u\n1\n"));
        let graph = on("explore", &file, &["--max-states", "200"]);

        for run in [&run, &stepped, &graph["witness"]].into_iter().filter(|run| !run.is_null()) {
            let last = last_marking(&net, run);
            assert_eq!(run["stopped"] == "dead", net.successors(&last).is_empty(), "{file}");
            assert_eq!(
                ends_of_orders(&net, list(&run["events"])),
                BTreeSet::from([last]),
                "{file}"
            );
            assert_eq!(&json_with_input(&["replay", "-"], &run.to_string()), run);
            wide += usize::from(number(&run["width"]) > 1);
        }
    }
    assert!(wide > 500, "only {wide} runs had concurrent events");
}

#[test]
fn a_run_is_the_same_with_no_record() {
    for mut random in cases(100) {
        let file = random_net(&mut random).pnml();
        let flags = ["--steps", "40", "--seed", "5", "--no-trace"];
        assert_eq!(on("run", &file, &flags)["final"], on("run", &file, &flags[..4])["final"]);
    }
}

/// In a safe net each firing sequence belongs to one run. Otherwise it may belong to several.
#[test]
fn the_runs_of_compare_hold_every_firing_sequence() {
    let mut safe = 0;
    for mut random in cases(400) {
        let mut net = RichNet::random(&mut random, ALL_TESTS);
        if random.one_in(2) {
            net.initial = net.initial.iter().map(|&tokens| tokens.min(1)).collect();
        }
        let file = net.pnml();
        let answer = on("compare", &file, &["--steps", "4"]);
        let expected = net.sequences(&net.initial, 4).len();
        let found: usize = string(&answer["interleavings"]).parse().unwrap();
        assert!(found >= expected, "{file}");

        let takes = |arcs: &Vec<Arc>| arcs.iter().any(|arc| arc.kind == Kind::Input);
        let markings = net.markings(100).filter(|_| net.transitions.iter().all(takes));
        if markings.is_some_and(|all| all.iter().flatten().all(|&tokens| tokens <= 1)) {
            assert_eq!(found, expected, "{file}");
            safe += 1;
        }
    }
    assert!(safe > 10, "only {safe} nets were safe");
}

#[test]
fn two_nets_have_the_same_sequences_just_when_a_naive_search_says_so() {
    let mut verdicts = [0, 0];
    for mut random in cases(200) {
        let net = RichNet::random(&mut random, ALL_TESTS);
        let mut other = net.clone();
        let changed = random.below(other.transitions.len());
        other.transitions[changed].retain(|arc| !ALL_TESTS.contains(&arc.kind));

        let expected = net.sequences(&net.initial, 3) == other.sequences(&other.initial, 3);
        let answer = on("compare", &net.pnml(), &["-e", &other.pnml(), "--steps", "3"]);
        assert_eq!(answer["same_sequences"], expected, "{net:?} {changed}");
        verdicts[usize::from(expected)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 30), "{verdicts:?}");
}

#[test]
fn readers_are_concurrent_and_come_between_the_writers() {
    for (test, tokens) in
        [("key?1", "tr open s -> key u tr shut u key ->"), ("key?-1", "tr shut s -> key")]
    {
        let readers = numbered(3, " ", |at| format!("pl r{at} (1) tr read{at} r{at} {test} ->"));
        let net = format!("pl s (1) {tokens} {readers}");
        let answer = on("compare", &net, &[]);
        // Any of the three may come too late.
        assert_eq!(answer["runs"], 8, "{net}");
        let runs = list(&answer["run_list"]).iter();
        let longest = runs.max_by_key(|run| number(&run["steps"])).unwrap();
        assert_eq!(longest["width"], 3, "{net}");
        assert_eq!(longest["interleavings"], "6", "{net}");
    }
}

#[test]
fn a_maximal_round_has_all_the_readers() {
    let readers = numbered(5, " ", |at| format!("pl r{at} (1) tr t{at} r{at} key?1 ->"));
    let run = on("run", &format!("pl key (1) {readers}"), &["--scheduler", "maximal"]);
    assert_eq!([&run["height"], &run["width"]], [1, 5]);
}

#[test]
fn unfold_names_the_arc_that_it_refuses() {
    for (arc, word) in [("q?1", "read"), ("q?-1", "inhibitor")] {
        assert_refused(&["unfold", "-e", &format!("pl p (1) tr t p {arc} ->")], b"", &[word]);
    }
}

#[test]
fn a_trace_that_passes_an_inhibitor_is_refused() {
    let mut run = on("run", "pl p (1) pl q (1) tr t p q?-2 ->", &[]);
    run["model"]["text"] = "pl p (1) pl q (1) tr t p q?-1 ->".into();
    assert_refused(&["replay", "-"], run.to_string().as_bytes(), &["inhibitor"]);
}
