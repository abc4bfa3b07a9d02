//! Prefixes, and runs against interleavings.

use crate::support::net::Net;
use crate::support::random::{ANY, FINITE, cases};
use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;

/// The molecules on each cut of a prefix, found by playing the token game on it.
fn cuts(prefix: &Value) -> BTreeSet<Vec<String>> {
    let (events, conditions) = (list(&prefix["events"]), list(&prefix["conditions"]));
    let made_by = |event: Value| (0..conditions.len()).filter(move |&id| conditions[id]["producer"] == event);
    let (mut seen, mut waiting) = (BTreeSet::new(), vec![BTreeSet::from_iter(made_by(Value::Null))]);
    while let Some(cut) = waiting.pop() {
        for event in events.iter().filter(|_| !seen.contains(&cut)) {
            let preset = BTreeSet::from_iter(list(&event["preset"]).iter().map(number));
            if preset.is_subset(&cut) {
                waiting.push(cut.difference(&preset).copied().chain(made_by(event["id"].clone())).collect());
            }
        }
        seen.insert(cut);
    }
    let molecules = |cut: BTreeSet<usize>| {
        let mut molecules = Vec::from_iter(cut.into_iter().map(|id| string(&conditions[id]["molecule"]).to_owned()));
        molecules.sort();
        molecules
    };
    seen.into_iter().map(molecules).collect()
}

#[test]
fn the_cuts_of_a_nets_prefix_are_its_markings() {
    let mut compared = 0;
    for mut random in cases(300) {
        let net = Net::random(&mut random);
        let prefix = on("unfold", &net.pnml(), &["--deadlock", "--tokens", "each", "--max-events", "150"]);
        let is_dead = net.markings().iter().any(|marking| net.successors(marking).is_empty());
        assert_eq!(on("unfold", &net.pnml(), &["--deadlock", "--tokens", "counted"])["deadlock"], is_dead);
        if prefix["complete"] == true {
            let tokens = |cut: &[String], place| cut.iter().filter(|&name| *name == format!("p{place}")).count();
            let marking = |cut: Vec<String>| Vec::from_iter((0..net.initial.len()).map(|place| tokens(&cut, place)));
            assert_eq!(BTreeSet::from_iter(cuts(&prefix).into_iter().map(marking)), net.markings(), "{}", net.pnml());
            assert_eq!(prefix["deadlock"], is_dead);
            compared += 1;
        }
    }
    assert!(compared > 200, "only {compared} prefixes were complete");
}

/// The state of a cut. Only `a` and `b` are global, and the other free names of its molecules are new ones.
fn state(molecules: Vec<String>) -> String {
    let term = crate::reference::parse::parse(&[molecules, vec!["0".into()]].concat().join(" | "));
    let private = Vec::from_iter(term.free().into_iter().filter(|name| name != "a" && name != "b"));
    canonical(&term.restricted(&private).to_string(), &[])
}

#[test]
fn the_cuts_of_a_terms_prefix_are_its_states() {
    for mut random in cases(250) {
        let term = random.system(FINITE).to_string();
        let (prefix, graph) = (on("unfold", &term, &["--graph"]), on("explore", &term, &["--graph"]));
        let states = list(&graph["graph_states"]).iter().map(|state| canonical(string(&state["solution"]), &[]));
        assert_eq!(BTreeSet::from_iter(cuts(&prefix).into_iter().map(state)), states.collect(), "{term}");
    }
}

#[test]
fn deadlock_verdicts_agree_under_replication() {
    let mut verdicts = [0, 0];
    for mut random in cases(400) {
        let term = random.system(ANY).to_string();
        let graph = on("explore", &term, &["--max-states", "60"]);
        let prefix = on("unfold", &term, &["--deadlock", "--max-events", "60"]);
        if let (Some(explored), Some(unfolded)) = (graph["deadlock"].as_bool(), prefix["deadlock"].as_bool()) {
            assert_eq!(unfolded, explored, "{term}");
            assert_eq!(prefix["witness"]["stopped"] == "dead", unfolded, "{term}");
            verdicts[usize::from(unfolded)] += 1;
        }
    }
    assert!(verdicts[0] > 5 && verdicts[1] > 100, "{verdicts:?}");
}

#[test]
fn fresh_names_for_ever_can_have_a_finite_prefix() {
    let prefix = on("unfold", "C = new r. a<r>.r().C; Main = C | !a(r).r<>", &["--deadlock"]);
    assert_eq!([&prefix["complete"], &prefix["deadlock"]], [true, false]);
    assert_eq!(number(&prefix["event_count"]), 2);
    assert_eq!(command(&["unfold", "philosophers.pi", "--depth", "1"]).status, 3);
}

/// Twelve pigeons cannot each get one of eleven holes, which is hard for a SAT solver to show.
#[test]
fn the_solver_stops_at_the_time_limit() {
    let pigeon = Vec::from_iter((0..11).map(|hole| format!("h{hole}()"))).join(" + ");
    let holes = String::from_iter((0..11).map(|hole| format!("h{hole}<> | ")));
    let model = format!("P = {pigeon} + tau.P; Main = {holes}{}", ["P"; 12].join(" | "));
    assert_ne!(on("unfold", &model, &["--deadlock", "--max-time", "0.3"])["deadlock"], true);
}

#[test]
fn fishing_is_three_interleavings_of_one_run() {
    let both = json(&["compare", "fishing.pi"]);
    assert_eq!(["states", "edges", "runs"].map(|key| number(&both[key])), [8, 9, 1]);
    assert_eq!(both["interleavings"], "3");
}

#[test]
fn independent_pairs_are_one_run() {
    let pairs = Vec::from_iter((0..10).map(|pair| format!("a{pair}<>.b{pair}<> | a{pair}().b{pair}()"))).join(" | ");
    let both = on("compare", &pairs, &[]);
    assert_eq!(["runs", "event_count"].map(|key| number(&both[key])), [1, 20]);
    assert_eq!(both["interleavings"], ((1..=20).product::<u64>() >> 10).to_string());
}

#[test]
fn an_endless_model_gets_the_default_bound_even_if_it_can_stop() {
    for model in ["A = tau.A + tau; Main = A", &text(&["examples", "philosophers.pi"])] {
        let both = on("compare", model, &[]);
        assert_eq!((number(&both["steps"]), &both["complete"]), (6, &true.into()));
    }
}

#[test]
fn concurrency_is_not_a_choice_of_orders() {
    let answer = json(&["compare", "concurrent.pi", "either-order.pi"]);
    assert_eq!([&answer["same_sequences"], &answer["same_orders"]], [true, false]);
    let answer = on("compare", "a<> | a()", &["-e", "b<> | b()"]);
    assert_eq!([&answer["same_sequences"], &answer["same_orders"]], [false, false]);
}
