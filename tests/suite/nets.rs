//! PNML and `.ll_net`.

use crate::support::net::{Net, pnml};
use crate::support::random::{ANY, Kind, cases};
use crate::support::*;

const MARKED: &str = "<place id='p'><initialMarking><text>2</text></initialMarking></place><transition id='t'/>";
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
    assert!(output.status == 3 && output.out.is_empty() && output.messages.contains("cannot be written"));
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
    assert_refused(&["check", "-e", &pnml(&MARKED.replace('2', "18446744073709551617"))], b"", &[":1:"]);
}

#[test]
fn editors_ways_of_saving_are_read() {
    let pipe = "<place id='p'><initialMarking><value>Default,2</value></initialMarking></place><transition id='t'/>";
    let nested = format!("{MARKED}<page id='h'><referencePlace id='r' ref='p'/>{}</page>", ARC.replace("'p'", "'r'"));
    for net in [format!("<pnml><net id='n'>{pipe}{ARC}</net></pnml>"), pnml(&nested)] {
        assert_eq!(counts(&on("explore", &net, &[])), [3, 2, 1], "{net}");
    }
    let capacity = "<place id='q'><capacity><value>1</value></capacity></place><arc id='b' source='t' target='q'/>";
    assert_eq!(counts(&on("explore", &pnml(&format!("{MARKED}{ARC}{capacity}")), &[])), [2, 1, 1]);
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    let typed = |kind| pnml(&format!("{MARKED}<arc id='a' source='p' target='t'><type value='{kind}'/></arc>"));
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
    nets.iter().for_each(|(net, cause)| assert_refused(&["check", "-"], net.as_bytes(), &[cause, ":1:"]));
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
    assert!(command(&["net", "-e", &capacity, "--format", "pnml"]).messages.contains("one more place"));
    let locks = text(&["examples", "two-locks.ll_net"]);
    assert!(command(&["check", "-e", &locks.replace("\n1>1\n", "\n1>1w0\n")]).messages.contains("weight 0"));
    assert!(command(&["check", "-e", &pnml(&MARKED.replace('2', ""))]).messages.contains("empty `initialMarking`"));
    assert_refused(&["check", "-e", &locks.replacen("M1", "Mx", 1)], b"", &["`M` must be followed by a number"]);
}
