//! Reading PNML and `.ll_net`.

use crate::support::net::{pnml, weighted_arc};
use crate::support::*;

/// A place `p` with two tokens, and a transition `t`.
const MARKED: &str =
    "<place id='p'><initialMarking><text>2</text></initialMarking></place><transition id='t'/>";
const ARC: &str = "<arc id='a' source='p' target='t'/>";
/// A place `q` that holds one token at most.
const CAPPED: &str = "<place id='q'><capacity><value>1</value></capacity></place>";

fn explored(net: &str) -> GraphSize {
    graph_size(&on("explore", net, &[]))
}

#[test]
fn an_occurrence_net_reads_back_as_its_run() {
    let written = text(&["run", "fishing.pi", "--format", "pnml"]);
    assert_eq!(explored(&written), GraphSize { states: 8, edges: 9, dead_states: 1 });
}

/// A net that fires twice, and each time puts `weight` tokens on `q`.
fn filling(weight: u64) -> String {
    pnml(&format!("{MARKED}{ARC}<place id='q'/>{}", weighted_arc("t", "q", weight)))
}

#[test]
fn token_counts_never_wrap() {
    for weight in [255, 65_535, u64::from(u32::MAX), 1 << 40] {
        assert_eq!(on("explore", &filling(weight), &[])["bounds"]["q"], 2 * weight);
    }

    // So many tokens may get no bound, but never a wrong one.
    let graph = on("explore", &filling(1 << 60), &[]);
    if let Some(bound) = graph["bounds"]["q"].as_u64() {
        assert_eq!(bound, 1 << 61);
    }

    // 2^64 + 1 would wrap to one token.
    let too_many = pnml(&MARKED.replace('2', "18446744073709551617"));
    assert_refused(&["check", "-e", &too_many], b"", &[":1:"]);
}

#[test]
fn editors_ways_of_saving_are_read() {
    // PIPE has no pages, and names the colour of its tokens.
    let place = "<place id='p'><initialMarking><value>Default,2</value></initialMarking></place>";
    let from_pipe = format!("<pnml><net id='n'>{place}<transition id='t'/>{ARC}</net></pnml>");

    let arc = ARC.replace("'p'", "'r'");
    let inner_page = format!("<page id='h'><referencePlace id='r' ref='p'/>{arc}</page>");
    let with_reference = pnml(&format!("{MARKED}{inner_page}"));

    for net in [from_pipe, with_reference] {
        assert_eq!(explored(&net), GraphSize { states: 3, edges: 2, dead_states: 1 }, "{net}");
    }

    let with_capacity = pnml(&format!("{MARKED}{ARC}{CAPPED}<arc id='b' source='t' target='q'/>"));
    assert_eq!(explored(&with_capacity), GraphSize { states: 2, edges: 1, dead_states: 1 });
}

fn with_arc_of_type(name: &str) -> String {
    pnml(&format!("{MARKED}<arc id='a' source='p' target='t'><type value='{name}'/></arc>"))
}

#[test]
fn what_is_not_modelled_is_refused_by_name() {
    let nets = [
        (with_arc_of_type("equal"), "equal"),
        (pnml("<place id='p'><hlinitialMarking/></place>"), "high-level"),
        (pnml(&format!("{MARKED}{}", ARC.replace("'t'", "'u'"))), "`u`"),
        (pnml(&format!("{MARKED}{MARKED}")), "`p`"),
        (format!("<!DOCTYPE pnml [<!ENTITY e SYSTEM 'other.txt'>]>{}", pnml("&e;")), "entit"),
        (pnml(&"<page>".repeat(1000)), "200"),
        ("<pnml><net id='one'/><net id='two'/></pnml>".into(), "--net"),
    ];
    for (net, cause) in nets {
        assert_refused(&["check", "-"], net.as_bytes(), &[cause, ":1:"]);
    }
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
    let exported = command(&["net", "-e", &pnml(CAPPED), "--format", "pnml"]);
    assert_contains(&exported.messages, "one more place");

    let locks = text(&["examples", "two-locks.ll_net"]);
    let weightless = locks.replace("\n1>1\n", "\n1>1w0\n");
    assert_contains(&command(&["check", "-e", &weightless]).messages, "weight 0");

    let unmarked = pnml(&MARKED.replace('2', ""));
    assert_contains(&command(&["check", "-e", &unmarked]).messages, "empty `initialMarking`");

    let misspelt = locks.replacen("M1", "Mx", 1);
    assert_refused(&["check", "-e", &misspelt], b"", &["`M` must be followed by a number"]);
}

/// The transitions of a net, each as `id takes gives tests`.
fn rules(net: &str) -> String {
    let mut rules = Vec::new();
    for transition in list(&on("net", net, &[])["transitions"]) {
        let mut fields = transition.as_object().unwrap().clone();
        fields.remove("name");
        rules.push(serde_json::Value::from(fields).to_string().replace('"', ""));
    }
    rules.join(" ")
}

#[test]
fn each_editors_notation_gives_the_kind_of_an_arc() {
    let arc = |rest: &str| pnml(&format!("{MARKED}<arc id='a' source='p' target='t'{rest}</arc>"));
    let notations = [
        ("><type value='inhibitor'/>", "inhibited_by:{p:1}"),
        (" type='inhibitor'><inscription><text>3</text></inscription>", "inhibited_by:{p:3}"),
        (" type='tapnInhibitor' inscription='[0,inf)' weight='2'>", "inhibited_by:{p:2}"),
        ("><arctype><text>inhibitor</text></arctype>", "inhibited_by:{p:1}"),
        ("><arctype><text>reset</text></arctype>", "resets:"),
        ("><type value='test'/>", "reads:{p:1}"),
        (" type='timed' inscription='[0,inf)' weight='2'>", "takes:{p:2}"),
    ];
    for (rest, expected) in notations {
        assert_contains(&rules(&arc(rest)), expected);
    }
    let timed = arc(" type='timed' inscription='[1,2]'>");
    assert_refused(&["check", "-e", &timed], b"", &["time interval [1,2]"]);
}

#[test]
fn a_repeated_arc_of_pep_is_one_arc_and_a_number_after_a_name_counts() {
    let pep = |body: &str| format!("PEP PTNet FORMAT_N {body}").replace(' ', "\n");
    let repeated = pep("PL 'p'M2 TR 't' TP PT 1>1 1>1");
    assert_contains(&rules(&repeated), "takes:{p:1}");
    assert_contains(&command(&["check", "-e", &repeated]).messages, "written twice");

    assert_contains(&rules(&pep("PL 'p'2M1 'q'1 TR 't'1 TP PT 1>1")), "takes:{q:1}");
    assert_eq!(on("net", &pep("PL M1'p' TR 't' TP PT 1>1"), &[])["places"][0]["tokens"], 1);
}
