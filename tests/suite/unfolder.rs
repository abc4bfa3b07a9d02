//! Prefixes of unfoldings. A complete one must hold every state as a cut, and no other.

use crate::reference::parse::parse;
use crate::support::model::{GLOBALS, Model};
use crate::support::net::{Marking, Net};
use crate::support::random::{ANY, FINITE, cases};
use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;

/// Conditions of a prefix, by their numbers.
type Conditions = BTreeSet<usize>;

struct Event {
    preset: Conditions,
    postset: Conditions,
}

/// How often each answer came to the question of a deadlock.
#[derive(Debug, Default)]
struct Verdicts {
    yes: usize,
    no: usize,
}

impl Verdicts {
    fn count(&mut self, verdict: &Value) {
        if *verdict == true {
            self.yes += 1;
        } else {
            self.no += 1;
        }
    }
}

/// The conditions that an event makes. For null, they are the initial ones.
fn made_by(prefix: &Value, event: &Value) -> Conditions {
    let conditions = list(&prefix["conditions"]);
    (0..conditions.len()).filter(|&id| conditions[id]["producer"] == *event).collect()
}

fn sorted_molecules(prefix: &Value, cut: &Conditions) -> Vec<String> {
    let mut molecules = Vec::new();
    for &id in cut {
        molecules.push(string(&prefix["conditions"][id]["molecule"]).to_owned());
    }
    molecules.sort();
    molecules
}

/// The molecules on each cut of a prefix that no cut-off leads to, found by playing the token game
/// on it.
fn cuts(prefix: &Value) -> BTreeSet<Vec<String>> {
    let mut events = Vec::new();
    for event in list(&prefix["events"]).iter().filter(|event| event["cutoff"] == false) {
        let preset = list(&event["preset"]).iter().map(number).collect();
        events.push(Event { preset, postset: made_by(prefix, &event["id"]) });
    }

    let initial = made_by(prefix, &Value::Null);
    let mut seen = BTreeSet::from([initial.clone()]);
    let mut waiting = vec![initial];
    while let Some(cut) = waiting.pop() {
        for event in events.iter().filter(|event| event.preset.is_subset(&cut)) {
            let next: Conditions =
                cut.difference(&event.preset).chain(&event.postset).copied().collect();
            if seen.insert(next.clone()) {
                waiting.push(next);
            }
        }
    }

    seen.iter().map(|cut| sorted_molecules(prefix, cut)).collect()
}

/// The molecules of a net's cut are the names of places, one for each token.
fn marking_of(cut: &[String], net: &Net) -> Marking {
    let mut marking = Vec::new();
    for place in 0..net.initial.len() {
        let name = format!("p{place}");
        marking.push(cut.iter().filter(|&molecule| *molecule == name).count());
    }
    marking
}

#[test]
fn the_cuts_of_a_nets_prefix_are_its_markings() {
    let mut compared = 0;
    for mut random in cases(300) {
        let net = Net::random(&mut random);
        let file = net.pnml();
        let markings = net.markings();
        let has_deadlock = markings.iter().any(|marking| net.successors(marking).is_empty());

        let prefix =
            on("unfold", &file, &["--deadlock", "--tokens", "each", "--max-events", "150"]);
        let counted = on("unfold", &file, &["--deadlock", "--tokens", "counted"]);
        assert_eq!(counted["deadlock"], has_deadlock, "{file}");

        if prefix["complete"] == true {
            let of_cuts: BTreeSet<_> =
                cuts(&prefix).iter().map(|cut| marking_of(cut, &net)).collect();
            assert_eq!(of_cuts, markings, "{file}");
            assert_eq!(prefix["deadlock"], has_deadlock, "{file}");
            compared += 1;
        }
    }
    assert!(compared > 200, "only {compared} prefixes were complete");
}

/// The `0` makes a term of no molecules too.
fn side_by_side(molecules: &[String]) -> String {
    [molecules, &["0".into()]].concat().join(" | ")
}

/// The state of a cut of a random term. Only `a` and `b` are global, and the other free names of
/// its molecules are new ones.
fn state_of(cut: &[String]) -> String {
    let term = parse(&side_by_side(cut));
    let private: Vec<_> =
        term.free().into_iter().filter(|name| name != "a" && name != "b").collect();
    canonical(&term.restricted(&private).to_string(), &[])
}

#[test]
fn the_cuts_of_a_terms_prefix_are_its_states() {
    for mut random in cases(250) {
        let term = random.system(FINITE).to_string();
        let prefix = on("unfold", &term, &["--graph"]);
        let graph = on("explore", &term, &["--graph"]);

        let of_cuts: BTreeSet<_> = cuts(&prefix).iter().map(|cut| state_of(cut)).collect();
        let solutions = column(&graph["graph_states"], "solution");
        let states = solutions.iter().map(|solution| canonical(solution, &[])).collect();
        assert_eq!(of_cuts, states, "{term}");
    }
}

/// The molecules side by side, with every name that is not global restricted. They may have calls,
/// which the reference parser cannot read, so the names are picked from the text.
fn closed(cut: &[String]) -> String {
    let body = side_by_side(cut);
    let mut private = BTreeSet::new();
    for word in body.split(|sign: char| !sign.is_alphanumeric() && sign != '_') {
        let is_name = word.starts_with(char::is_lowercase) && word != "new" && word != "tau";
        if is_name && !GLOBALS.contains(&word) {
            private.insert(word);
        }
    }

    let mut term = format!("({body})");
    for name in private {
        term = format!("new {name}. {term}");
    }
    term
}

#[test]
fn every_state_is_the_state_of_a_cut() {
    let mut compared = 0;
    let mut with_replication = 0;
    let mut deadlocks = Verdicts::default();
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

        let of_cuts: BTreeSet<_> =
            cuts(&prefix).iter().map(|cut| model.canonical(&closed(cut))).collect();
        let solutions = column(&graph["graph_states"], "solution");
        let states = solutions.iter().map(|solution| model.canonical(solution)).collect();
        assert_eq!(of_cuts, states, "{file}");
        assert_eq!(prefix["deadlock"], graph["deadlock"], "{file}");

        compared += 1;
        if model.main.replace("!=", "").contains('!') {
            with_replication += 1;
        }
        deadlocks.count(&graph["deadlock"]);
    }
    assert!(compared > 200, "{compared}");
    assert!(with_replication > 30, "{with_replication}");
    assert!(deadlocks.no > 20, "{deadlocks:?}");
    assert!(deadlocks.yes > 20, "{deadlocks:?}");
}

/// Each has a state that two histories reach with tokens that are spelt differently. Cutting off
/// the wrong one would lose the deadlock.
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

/// The size of a model's prefix, which must be complete and have a deadlock.
fn event_count(model: &str) -> usize {
    let prefix = on("unfold", model, &["--deadlock"]);
    assert_eq!(prefix["complete"], true, "{model}");
    assert_eq!(prefix["deadlock"], true, "{model}");
    number(&prefix["event_count"])
}

#[test]
fn like_alternatives_are_unfolded_once() {
    let seven = |user: &str| format!("lock<> | {}", [user; 7].join(" | "));
    // Seven can take the lock first, six second, and so on.
    assert_eq!(event_count(&seven("lock().lock<>")), 28);
    assert_eq!(event_count(&format!("new lock. ({})", seven("lock().lock<>"))), 28);
    assert_eq!(event_count(&seven("tau.lock().lock<>")), 7 + 28);

    let choices =
        numbered(13, "", |at| format!("C{at} = tau.C{next} + tau.C{next};", next = at + 1));
    assert_eq!(event_count(&format!("{choices} C13 = 0; Main = C0")), 26);
}

#[test]
fn deadlock_verdicts_agree_under_replication() {
    let mut deadlocks = Verdicts::default();
    for mut random in cases(400) {
        let term = random.system(ANY).to_string();
        let graph = on("explore", &term, &["--max-states", "60"]);
        let prefix = on("unfold", &term, &["--deadlock", "--max-events", "60"]);
        let Some(explored) = graph["deadlock"].as_bool() else { continue };
        let Some(unfolded) = prefix["deadlock"].as_bool() else { continue };

        assert_eq!(unfolded, explored, "{term}");
        let has_dead_witness = prefix["witness"]["stopped"] == "dead";
        assert_eq!(has_dead_witness, unfolded, "{term}");
        deadlocks.count(&prefix["deadlock"]);
    }
    assert!(deadlocks.no > 5, "{deadlocks:?}");
    assert!(deadlocks.yes > 100, "{deadlocks:?}");
}

#[test]
fn fresh_names_for_ever_can_have_a_finite_prefix() {
    let prefix = on("unfold", "C = new r. a<r>.r().C; Main = C | !a(r).r<>", &["--deadlock"]);
    assert_eq!(prefix["complete"], true);
    assert_eq!(prefix["deadlock"], false);
    assert_eq!(prefix["event_count"], 2);
}

#[test]
fn a_prefix_cut_at_a_depth_has_reached_a_limit() {
    assert_eq!(command(&["unfold", "philosophers.pi", "--depth", "1"]).status, LIMIT_REACHED);
}

/// Twelve pigeons cannot each get one of eleven holes, which is hard for a SAT solver to show.
#[test]
fn the_solver_stops_at_the_time_limit() {
    let takes_a_hole = numbered(11, " + ", |hole| format!("h{hole}()"));
    let holes = numbered(11, " | ", |hole| format!("h{hole}<>"));
    let pigeons = ["P"; 12].join(" | ");
    let model = format!("P = {takes_a_hole} + tau.P; Main = {holes} | {pigeons}");
    assert_ne!(on("unfold", &model, &["--deadlock", "--max-time", "0.3"])["deadlock"], true);
}
