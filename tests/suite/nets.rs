//! PNML and `.ll_net`.

use crate::support::model::Model;
use crate::support::net::{Net, pnml};
use crate::support::random::{ANY, Kind, cases};
use crate::support::*;
use serde_json::Value;

const MARKED: &str =
    "<place id='p'><initialMarking><text>2</text></initialMarking></place><transition id='t'/>";
const ARC: &str = "<arc id='a' source='p' target='t'/>";

#[test]
fn writing_then_reading_changes_nothing() {
    for mut random in cases(100) {
        let net = Net::random(&mut random).pnml();
        for format in ["pnml", "ll_net"] {
            let written = text(&["net", "-e", &net, "--format", format]);
            assert_eq!(counts(&on("explore", &written, &[])), counts(&on("explore", &net, &[])));
            assert_eq!(
                text(&["net", "-e", &written, "--format", "ll_net"]),
                text(&["net", "-e", &net, "--format", "ll_net"])
            );
        }
    }
}

#[test]
fn an_exported_net_has_the_models_states() {
    let mut compared = 0;
    for mut random in cases(200) {
        let term = random.system(Kind { restriction: false, ..ANY }).to_string();
        let graph = on("explore", &term, &["--max-states", "100"]);
        if graph["complete"] == true {
            let exported = on("explore", &text(&["net", "-e", &term, "--format", "pnml"]), &[]);
            assert_eq!(
                [&exported["states"], &exported["dead_states"]],
                [&graph["states"], &graph["dead_states"]],
                "{term}"
            );
            compared += 1;
        }
    }
    assert!(compared > 100);
}

#[test]
fn a_net_without_end_is_not_exported() {
    let output = command(&["net", "server.pi", "--format", "pnml"]);
    assert!(
        output.status == 3
            && output.out.is_empty()
            && output.messages.contains("cannot be written")
    );
}

#[test]
fn an_occurrence_net_reads_back_as_its_run() {
    let written = text(&["run", "fishing.pi", "--format", "pnml"]);
    assert_eq!(counts(&on("explore", &written, &[])), [8, 9, 1]);
}

#[test]
fn token_counts_never_wrap() {
    let weighted = |from, to, weight: u64| {
        format!(
            "<arc id='{from}{to}' source='{from}' target='{to}'><inscription><text>{weight}</text></inscription></arc>"
        )
    };
    for weight in [255, 65_535, u64::from(u32::MAX), 1 << 40] {
        let net = pnml(&format!("{MARKED}{ARC}<place id='q'/>{}", weighted("t", "q", weight)));
        assert_eq!(on("explore", &net, &[])["bounds"]["q"], 2 * weight);
    }
    let full = pnml(&format!("{MARKED}{ARC}<place id='q'/>{}", weighted("t", "q", 1 << 60)));
    assert!(on("explore", &full, &[])["bounds"]["q"].as_u64().is_none_or(|bound| bound == 1 << 61));
    assert_refused(
        &["check", "-e", &pnml(&MARKED.replace('2', "18446744073709551617"))],
        b"",
        &[":1:"],
    );
}

#[test]
fn editors_ways_of_saving_are_read() {
    let pipe = "<place id='p'><initialMarking><value>Default,2</value></initialMarking></place><transition id='t'/>";
    let nested = format!(
        "{MARKED}<page id='h'><referencePlace id='r' ref='p'/>{}</page>",
        ARC.replace("'p'", "'r'")
    );
    for net in [format!("<pnml><net id='n'>{pipe}{ARC}</net></pnml>"), pnml(&nested)] {
        assert_eq!(counts(&on("explore", &net, &[])), [3, 2, 1], "{net}");
    }
    let capacity = "<place id='q'><capacity><value>1</value></capacity></place><arc id='b' source='t' target='q'/>";
    assert_eq!(counts(&on("explore", &pnml(&format!("{MARKED}{ARC}{capacity}")), &[])), [2, 1, 1]);
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    let typed = |kind| {
        pnml(&format!("{MARKED}<arc id='a' source='p' target='t'><type value='{kind}'/></arc>"))
    };
    let nets = [
        (typed("inhibitor"), "inhibitor"),
        (typed("reset"), "reset"),
        (pnml("<place id='p'><hlinitialMarking/></place>"), "high-level"),
        (pnml(&format!("{MARKED}{}", ARC.replace("'t'", "'u'"))), "`u`"),
        (pnml(&format!("{MARKED}{MARKED}")), "`p`"),
        (format!("<!DOCTYPE pnml [<!ENTITY e SYSTEM 'other.txt'>]>{}", pnml("&e;")), "entit"),
        (pnml(&"<page>".repeat(1000)), "200"),
        ("<pnml><net id='one'/><net id='two'/></pnml>".into(), "--net"),
    ];
    nets.iter()
        .for_each(|(net, cause)| assert_refused(&["check", "-"], net.as_bytes(), &[cause, ":1:"]));
}

#[test]
fn a_cut_off_file_is_never_read_as_a_net() {
    let whole = text(&["examples", "readers-writer.pnml"]);
    for end in (1..whole.trim_end().len()).step_by(37) {
        assert_refused(&["check", "-"], &whole.as_bytes()[..end], &["<stdin>:"]);
    }
}

#[test]
fn a_part_that_has_no_effect_is_warned_of() {
    let capacity = pnml("<place id='q'><capacity><value>1</value></capacity></place>");
    assert!(
        command(&["net", "-e", &capacity, "--format", "pnml"]).messages.contains("one more place")
    );
    let locks = text(&["examples", "two-locks.ll_net"]);
    assert!(
        command(&["check", "-e", &locks.replace("\n1>1\n", "\n1>1w0\n")])
            .messages
            .contains("weight 0")
    );
    assert!(
        command(&["check", "-e", &pnml(&MARKED.replace('2', ""))])
            .messages
            .contains("empty `initialMarking`")
    );
    assert_refused(
        &["check", "-e", &locks.replacen("M1", "Mx", 1)],
        b"",
        &["`M` must be followed by a number"],
    );
}

/// Independent steps that multiply the markings by 2^24, and the breadth of the first two levels by 300.
fn ballast() -> String {
    Vec::from_iter((0..24).map(|at| format!("tau.w{at}<>"))).join(" | ")
}

/// A small model is searched whole, and beside the ballast it is not.
#[test]
fn a_net_too_large_to_search_has_the_same_transitions() {
    let mut compared = 0;
    for mut random in cases(120) {
        let model = Model::random(&mut random);
        let alone = on("net", &model.text(), &["--max-places", "20"]);
        if alone["complete"] == false
            || on("explore", &model.text(), &["--max-states", "200"])["complete"] == false
        {
            continue;
        }
        let both = model.beside(&format!("{} | {}", model.main, ballast()));
        let size = |net: &Value| [number(&net["place_count"]), number(&net["transition_count"])];
        let [places, transitions] = size(&on("net", &both, &[]));
        assert_eq!([places - 48, transitions - 24], size(&alone), "{}", model.text());
        compared += 1;
    }
    assert!(compared > 30, "{compared}");
}

#[test]
fn an_export_too_large_to_search_has_the_same_places() {
    let mut with_late_replication = 0;
    for mut random in cases(60) {
        let term = format!("tau.!a(x) | {}", random.system(Kind { restriction: false, ..ANY }));
        let size = |term: &str| {
            let output = command(&["net", "-e", term, "--format", "pnml"]);
            (output.status == 0)
                .then(|| ["<place ", "<transition "].map(|tag| output.out.matches(tag).count()))
        };
        let beside = size(&format!("{term} | {}", ballast()))
            .map(|[places, transitions]| [places - 48, transitions - 24]);
        assert_eq!(beside, size(&term), "{term}");
        with_late_replication += usize::from(beside.is_some());
    }
    assert!(with_late_replication > 40);
}

#[test]
fn concurrency_does_not_make_the_net_costly() {
    let ring = |size: usize, part: &dyn Fn(usize, usize) -> String| {
        Vec::from_iter((0..size).map(|at| part(at, (at + 1) % size))).join(" | ")
    };
    let diners = ring(30, &|at, next| format!("f{at}<> | Diner(f{at}, f{next})"));
    let relays = ring(96, &|at, next| {
        format!(
            "{}Relay(c{at}, c{next})",
            if at % 4 == 0 { format!("c{next}<m>.") } else { "".into() }
        )
    });
    let models = [
        (ring(20, &|at, _| format!("a{at}<> | a{at}()")), [40, 20]),
        (ring(30, &|at, _| format!("new r. a{at}<r>.r() | a{at}(x).x<>")), [120, 60]),
        (
            format!("Diner(l, r) = l().r().tau.(l<> | r<> | Diner(l, r)); Main = {diners}"),
            [120, 90],
        ),
        (format!("Relay(i, o) = i(x).o<x>.Relay(i, o); Main = {relays}"), [192, 96]),
    ];
    for (model, size) in models {
        let net = on("net", &model, &["--max-places", "200"]);
        assert_eq!(net["complete"], true, "{model}");
        assert_eq!(
            [number(&net["place_count"]), number(&net["transition_count"])],
            size,
            "{model}"
        );
    }
}
