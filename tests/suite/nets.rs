//! The net of a term: its size, and its export as a P/T net.

use crate::support::model::Model;
use crate::support::random::{ANY, Constructs, cases};
use crate::support::*;
use serde_json::Value;

const UNRESTRICTED: Constructs = Constructs { restriction: false, ..ANY };

/// How many independent steps the ballast has.
const BALLAST_STEPS: usize = 24;

/// Independent steps that multiply the markings by 2^24, and the breadth of the first two levels by
/// 300.
fn ballast() -> String {
    numbered(BALLAST_STEPS, " | ", |at| format!("tau.w{at}<>"))
}

#[derive(Debug, PartialEq)]
struct NetSize {
    places: usize,
    transitions: usize,
}

impl NetSize {
    fn of(net: &Value) -> NetSize {
        let places = number(&net["place_count"]);
        let transitions = number(&net["transition_count"]);
        NetSize { places, transitions }
    }

    /// The size of a term's PNML, if it can be written.
    fn of_export(term: &str) -> Option<NetSize> {
        let output = command(&["net", "-e", term, "--format", "pnml"]);
        if output.status != SUCCESS {
            return None;
        }
        let places = output.out.matches("<place ").count();
        let transitions = output.out.matches("<transition ").count();
        Some(NetSize { places, transitions })
    }

    /// Each step of the ballast has a place before it and one after it.
    fn without_ballast(self) -> NetSize {
        NetSize {
            places: self.places - 2 * BALLAST_STEPS,
            transitions: self.transitions - BALLAST_STEPS,
        }
    }
}

#[test]
fn an_exported_net_has_the_models_states() {
    let mut compared = 0;
    for mut random in cases(200) {
        let term = random.system(UNRESTRICTED).to_string();
        let graph = on("explore", &term, &["--max-states", "100"]);
        if graph["complete"] != true {
            continue;
        }

        let exported = on("explore", &text(&["net", "-e", &term, "--format", "pnml"]), &[]);
        assert_eq!(exported["states"], graph["states"], "{term}");
        assert_eq!(exported["dead_states"], graph["dead_states"], "{term}");
        compared += 1;
    }
    assert!(compared > 100);
}

#[test]
fn a_net_without_end_is_not_exported() {
    let output = command(&["net", "server.pi", "--format", "pnml"]);
    assert_eq!(output.status, LIMIT_REACHED);
    assert_eq!(output.out, "");
    assert_contains(&output.messages, "cannot be written");
}

/// A small model is searched whole, and beside the ballast it is not.
#[test]
fn a_net_too_large_to_search_has_the_same_transitions() {
    let mut compared = 0;
    for mut random in cases(120) {
        let model = Model::random(&mut random);
        let file = model.text();
        let alone = on("net", &file, &["--max-places", "20"]);
        if alone["complete"] == false {
            continue;
        }
        if on("explore", &file, &["--max-states", "200"])["complete"] == false {
            continue;
        }

        let both = model.beside(&format!("{} | {}", model.main, ballast()));
        let beside = on("net", &both, &[]);
        assert_eq!(NetSize::of(&beside).without_ballast(), NetSize::of(&alone), "{file}");
        compared += 1;
    }
    assert!(compared > 30, "{compared}");
}

#[test]
fn an_export_too_large_to_search_has_the_same_places() {
    let mut exported = 0;
    for mut random in cases(60) {
        // Each term has a replication that starts only after a step.
        let term = format!("tau.!a(x) | {}", random.system(UNRESTRICTED));
        let beside = NetSize::of_export(&format!("{term} | {}", ballast()));
        let alone = NetSize::of_export(&term);

        assert_eq!(beside.map(NetSize::without_ballast), alone, "{term}");
        if alone.is_some() {
            exported += 1;
        }
    }
    assert!(exported > 40);
}

#[track_caller]
fn assert_whole_net(model: &str, expected: NetSize) {
    let net = on("net", model, &["--max-places", "200"]);
    assert_eq!(net["complete"], true, "{model}");
    assert_eq!(NetSize::of(&net), expected, "{model}");
}

/// A ring of relays, of which every fourth starts with a message.
fn relays(count: usize) -> String {
    let mut relays = Vec::new();
    for at in 0..count {
        let next = (at + 1) % count;
        let start = if at % 4 == 0 { format!("c{next}<m>.") } else { String::new() };
        relays.push(format!("{start}Relay(c{at}, c{next})"));
    }
    format!("Relay(i, o) = i(x).o<x>.Relay(i, o); Main = {}", relays.join(" | "))
}

/// Each of these has a small net, and a million markings or more.
#[test]
fn concurrency_does_not_make_the_net_costly() {
    let pairs = numbered(20, " | ", |at| format!("a{at}<> | a{at}()"));
    assert_whole_net(&pairs, NetSize { places: 40, transitions: 20 });

    let sessions = numbered(30, " | ", |at| format!("new r. a{at}<r>.r() | a{at}(x).x<>"));
    assert_whole_net(&sessions, NetSize { places: 120, transitions: 60 });

    let table = numbered(30, " | ", |at| format!("f{at}<> | Diner(f{at}, f{})", (at + 1) % 30));
    let diners = format!("Diner(l, r) = l().r().tau.(l<> | r<> | Diner(l, r)); Main = {table}");
    assert_whole_net(&diners, NetSize { places: 120, transitions: 90 });

    assert_whole_net(&relays(96), NetSize { places: 192, transitions: 96 });
}
