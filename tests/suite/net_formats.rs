//! The text formats of nets, and writing then reading in every format.

use crate::reference::arcs::{Kind, RichNet};
use crate::support::net::pnml;
use crate::support::random::cases;
use crate::support::rich_net::ALL_TESTS;
use crate::support::*;
use serde_json::{Value, json};

/// Each format that is written, with the tests that it has.
const FORMATS: [(&str, &[Kind]); 4] = [
    ("pnml", ALL_TESTS),
    ("tina", &[Kind::Read, Kind::Inhibitor]),
    ("ll_net", &[Kind::Read, Kind::Reset]),
    ("lola", &[]),
];

fn converted(net: &str, format: &str) -> String {
    text(&["net", "-e", net, "--format", format])
}

fn structure(net: &str) -> [Value; 2] {
    let answer = on("net", net, &[]);
    [answer["places"].clone(), answer["transitions"].clone()]
}

#[test]
fn writing_then_reading_changes_nothing() {
    for mut random in cases(100) {
        for (format, tests) in FORMATS {
            let net = RichNet::random(&mut random, tests).with_capacities(&mut random).pnml();
            let written = converted(&net, format);
            assert_eq!(structure(&written), structure(&net), "{written}");
            assert_eq!(converted(&written, format), written);
        }
    }
}

#[test]
fn lola_gets_a_read_arc_as_a_loop_with_the_same_states() {
    for mut random in cases(60) {
        let net = RichNet::random(&mut random, &[Kind::Read]);
        if let Some(markings) = net.markings(500) {
            assert_eq!(
                on("explore", &converted(&net.pnml(), "lola"), &[])["states"],
                markings.len()
            );
        }
    }
}

#[test]
fn a_format_without_an_arc_refuses_the_net() {
    for format in ["lola", "ll_net"] {
        let words = ["net", "-e", "pl p (1) tr t p?-2 ->", "--format", format];
        assert_refused(&words, b"", &["no inhibitor arcs"]);
    }
}

#[test]
fn odd_names_survive_every_format() {
    let names =
        ["tr", "PLACE", "a b", "a_b", "{x}", r"\", "x,y;z:", "/*", "#", "é→", "'", "->", "1"];
    let mut body = String::new();
    for (at, name) in names.iter().chain(&names).enumerate() {
        let name = format!("<name><text>{name}</text></name>");
        let marking = format!("<initialMarking><text>{}</text></initialMarking>", at + 1);
        body += &format!("<place id='p{at}'>{name}{marking}</place>");
        body += &format!("<transition id='t{at}'>{name}</transition>");
        body += &format!("<arc id='a{at}' source='p{at}' target='t{at}'/>");
    }
    let net = pnml(&body);

    for (format, _) in FORMATS {
        let [places, transitions] = structure(&converted(&net, format));
        for (at, (place, transition)) in list(&places).iter().zip(list(&transitions)).enumerate() {
            assert_eq!(place["tokens"], at + 1, "{format}");
            assert_eq!(transition["takes"], json!({ string(&place["id"]): 1 }), "{format}");
        }
        assert_eq!(list(&transitions).len(), 2 * names.len());
    }
    for format in ["pnml", "tina"] {
        assert_eq!(structure(&converted(&net, format)), structure(&net), "{format}");
    }
}

/// One net, in the ways that each format can have it.
const SPELLINGS: [&str; 6] = [
    "net n\npl p (2)\ntr t p*2 -> q\ntr u q -> p p\n",
    "# from the places\npl p (2) u*2 -> t*2\npl {q} t -> u\nnt note 1 {any \\} text}\ntr t [0,w[\n",
    "p 1.0 2.0 p 2 n\np 90 2 q 0 n\nt 40 50 t 0 w n\nt 40 -50 u 0 w n\n\
     e p t 2 n\ne t 0.1 20.0 q 0.6 20.0 1 n\ne q u 1 n\ne u p 2 n\nh n\n",
    "{ LoLA } PLACE SAFE 2: p; SAFE: q; MARKING p, p;\n/* both */ TRANSITION t STRONG FAIR\n\
     CONSUME p: 2; PRODUCE q; TRANSITION u CONSUME q:1; PRODUCE p :2;",
    ".model n\n.inputs t\n.outputs u\n.graph\np t(2)\nt q\nq u\nu p (2)\n.marking { p=2 }\n.end\n",
    "PEP\nPetriBox\nFORMAT_N2\nPL\n\"p\"M2\n\"q\"\nTR\n\"t\"\n\"u\"\nTP\n1<2\n2<1w2\nPT\n1>1w2\n2>2\n",
];

#[test]
fn every_format_is_known_by_its_content() {
    let sorted = |net: &str| {
        structure(net).map(|nodes| {
            let mut nodes = list(&nodes).to_vec();
            nodes.sort_by_key(|node| node["id"].to_string());
            nodes
        })
    };
    for net in SPELLINGS {
        assert_eq!(sorted(net), sorted(SPELLINGS[0]), "{net}");
        assert_eq!(sorted(&net.replace('\n', "\r\n")), sorted(net), "{net}");
    }
}

#[test]
fn a_term_is_a_term_even_if_it_starts_as_a_net_does() {
    assert_eq!(on("run", "net <x> | net (y)", &[])["steps"], 1);
}

#[test]
fn signal_transition_graphs_have_implicit_places_and_silent_dummies() {
    let graph = ".inputs a\n.dummy d\n.graph\na+ d\nd a-/0\na- a+/1\na+/1 a+\n\
                 .marking {<a+/1 , a+/0 >}\n.end";
    let aut = text(&["explore", "-e", graph, "--format", "aut"]);
    let labels: Vec<_> = aut.lines().skip(1).map(|line| line.split(',').nth(1).unwrap()).collect();
    assert_eq!(labels.concat().replace('"', ""), " a+ tau a- a+");
}

#[test]
fn what_a_text_format_cannot_mean_is_refused_at_its_place() {
    let files = [
        ("pl p (1)\ntr t [1,2] p ->", ":2:6", "time interval"),
        ("tr t p ->\ntr u p ->\npr t > u", ":3:1", "priorities"),
        ("tr t p!1 ->", ":1:6", "stopwatch"),
        ("tr t -> p?1", ":1:9", "only an arc from a place"),
        ("pl p (1)\npl p (2)", ":2:4", "two different markings"),
        ("pl {p (1)", ":1:4", "not closed"),
        ("pl p (9999999E)", ":1:7", "2^60"),
        ("p 1 1 p 1 n\nt 9 9 t 2 w n", ":2:9", "time interval"),
        ("p 1 1 p 1 n\ne p t 1 n", ":2:5", "`t`"),
        ("PLACE p; MARKING q;", ":1:18", "no place `q`"),
        ("PLACE p; MARKING p; TRANSITION t CONSUME p;", ":1:44", "cut short"),
        ("SORT s = [1,3]; PLACE p: s;", ":1:1", "high-level"),
        (".inputs a\n.graph\na+ b+\n.marking {}", ":3:4", "`b` is not declared"),
        (".inputs a\n.graph\na+ a-\n", ":3:6", "cut short"),
    ];
    for (file, place, cause) in files {
        assert_refused(&["check", "-"], file.as_bytes(), &[place, cause]);
    }
}

#[test]
fn a_format_that_is_not_read_is_named() {
    let files = [
        (".type LPN\n.places\np0", "APT"),
        (".inputs a\n.state   graph\ns0 a s1", "state graph"),
        ("des (0, 1, 2)\n(0, a, 1)", ".aut"),
        ("<workspaceElements><cpnet/></workspaceElements>", "CPN Tools"),
    ];
    for (file, name) in files {
        assert_refused(&["check", "-"], file.as_bytes(), &[name]);
    }
}
