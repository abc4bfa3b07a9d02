//! Prefixes, and runs against interleavings.

use crate::support::model::{GLOBALS, Model};
use crate::support::net::Net;
use crate::support::random::{ANY, FINITE, cases};
use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;

/// The molecules on each cut of a prefix that no cut-off leads to, found by playing the token game on it.
fn cuts(prefix: &Value) -> BTreeSet<Vec<String>> {
    let conditions = list(&prefix["conditions"]);
    let made_by = |event: &Value| -> BTreeSet<usize> {
        (0..conditions.len()).filter(|&id| conditions[id]["producer"] == *event).collect()
    };
    let mut steps = Vec::new();
    for event in list(&prefix["events"]).iter().filter(|event| event["cutoff"] == false) {
        let preset: BTreeSet<usize> = list(&event["preset"]).iter().map(number).collect();
        steps.push((preset, made_by(&event["id"])));
    }

    let mut seen = BTreeSet::from([made_by(&Value::Null)]);
    let mut waiting = vec![made_by(&Value::Null)];
    while let Some(cut) = waiting.pop() {
        for (preset, postset) in steps.iter().filter(|(preset, _)| preset.is_subset(&cut)) {
            let next: BTreeSet<usize> = cut.difference(preset).chain(postset).copied().collect();
            if seen.insert(next.clone()) {
                waiting.push(next);
            }
        }
    }

    let molecules = |cut: BTreeSet<usize>| {
        let mut molecules = Vec::from_iter(
            cut.into_iter().map(|id| string(&conditions[id]["molecule"]).to_owned()),
        );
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
        let prefix =
            on("unfold", &net.pnml(), &["--deadlock", "--tokens", "each", "--max-events", "150"]);
        let is_dead = net.markings().iter().any(|marking| net.successors(marking).is_empty());
        assert_eq!(
            on("unfold", &net.pnml(), &["--deadlock", "--tokens", "counted"])["deadlock"],
            is_dead
        );
        if prefix["complete"] == true {
            let tokens = |cut: &[String], place| {
                cut.iter().filter(|&name| *name == format!("p{place}")).count()
            };
            let marking = |cut: Vec<String>| {
                Vec::from_iter((0..net.initial.len()).map(|place| tokens(&cut, place)))
            };
            assert_eq!(
                BTreeSet::from_iter(cuts(&prefix).into_iter().map(marking)),
                net.markings(),
                "{}",
                net.pnml()
            );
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
        let (prefix, graph) =
            (on("unfold", &term, &["--graph"]), on("explore", &term, &["--graph"]));
        let states = list(&graph["graph_states"])
            .iter()
            .map(|state| canonical(string(&state["solution"]), &[]));
        assert_eq!(
            BTreeSet::from_iter(cuts(&prefix).into_iter().map(state)),
            states.collect(),
            "{term}"
        );
    }
}

/// The molecules side by side, with every name that is not global restricted.
fn closed(molecules: &[String]) -> String {
    let term = [molecules, &["0".into()]].concat().join(" | ");
    let words = term.split(|c: char| !c.is_alphanumeric() && c != '_');
    let is_private =
        |word: &&str| word.starts_with(char::is_lowercase) && !["new", "tau"].contains(word);
    let private: BTreeSet<&str> =
        words.filter(is_private).filter(|word| !GLOBALS.contains(word)).collect();
    private.iter().fold(format!("({term})"), |body, name| format!("new {name}. {body}"))
}

#[test]
fn every_state_is_the_state_of_a_cut() {
    let mut compared = 0;
    let mut with_replication = 0;
    let mut verdicts = [0, 0];
    for mut random in cases(700) {
        let model = Model::random(&mut random);
        let file = model.text();
        let graph = on("explore", &file, &["--max-states", "40"]);
        if graph["complete"] == false || number(&graph["states"]) < 3 {
            continue;
        }
        let prefix = on("unfold", &file, &["--deadlock", "--max-events", "150"]);
        if prefix["complete"] == false {
            continue;
        }

        let states = list(&graph["graph_states"])
            .iter()
            .map(|state| model.canonical(string(&state["solution"])));
        let of_cuts: BTreeSet<String> =
            cuts(&prefix).iter().map(|cut| model.canonical(&closed(cut))).collect();
        assert_eq!(of_cuts, states.collect(), "{file}");
        assert_eq!(prefix["deadlock"], graph["deadlock"], "{file}");

        compared += 1;
        with_replication += usize::from(model.main.replace("!=", "").contains('!'));
        verdicts[usize::from(graph["deadlock"] == true)] += 1;
    }
    assert!(compared > 200 && with_replication > 30, "{compared}, {with_replication}");
    assert!(verdicts.iter().all(|&count| count > 20), "{verdicts:?}");
}

#[test]
fn how_a_token_is_spelt_decides_no_cut_off() {
    let models = [
        "A(p) = tau; Main = tau.A(a) | tau.A(b)",
        "Job = new z. (a<z> | z().done<>); Main = Job | !Job | a(x).tau | a(x).tau",
    ];
    for model in models {
        assert_eq!(on("unfold", model, &["--deadlock"])["deadlock"], true, "{model}");
    }
}

#[test]
fn like_alternatives_are_unfolded_once() {
    let events = |model: &str| {
        let prefix = on("unfold", model, &["--deadlock"]);
        assert_eq!([&prefix["complete"], &prefix["deadlock"]], [true, true], "{model}");
        number(&prefix["event_count"])
    };
    let users = |user: &str| format!("lock<> | {}", [user; 7].join(" | "));

    // Seven can take the lock first, six second, and so on.
    assert_eq!(events(&users("lock().lock<>")), 28);
    assert_eq!(events(&format!("new lock. ({})", users("lock().lock<>"))), 28);
    assert_eq!(events(&users("tau.lock().lock<>")), 7 + 28);
    let choices: String =
        (0..13).map(|at| format!("C{at} = tau.C{0} + tau.C{0};", at + 1)).collect();
    assert_eq!(events(&format!("{choices} C13 = 0; Main = C0")), 26);
}

#[test]
fn deadlock_verdicts_agree_under_replication() {
    let mut verdicts = [0, 0];
    for mut random in cases(400) {
        let term = random.system(ANY).to_string();
        let graph = on("explore", &term, &["--max-states", "60"]);
        let prefix = on("unfold", &term, &["--deadlock", "--max-events", "60"]);
        if let (Some(explored), Some(unfolded)) =
            (graph["deadlock"].as_bool(), prefix["deadlock"].as_bool())
        {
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
    let pairs =
        Vec::from_iter((0..10).map(|pair| format!("a{pair}<>.b{pair}<> | a{pair}().b{pair}()")))
            .join(" | ");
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
