//! Formats that are known but not read. A file in one is named, so that it gets no syntax error.

use crate::base::text::joined;

pub const ADVICE: &str = "mpi-sim reads nets as PNML, TAPAAL's, Tina's .net and .ndr, LoLA's, .g \
                          and .ll_net; most tools can export PNML";

/// Only this much of a file's start is looked at.
const HEAD_LINES: usize = 200;
const HEAD_WORDS: usize = 3;

/// The name of each format, its endings, and how one of its first lines starts.
const TEXT_FORMATS: &[(&str, &[&str], &[&str])] = &[
    ("a net or transition system of APT", &["apt"], &[".type LPN", ".type PN", ".type LTS"]),
    ("a state graph of Petrify", &["sg"], &[".state graph"]),
    ("a net of GreatSPN", &["def", "pnpro"], &["|0|"]),
    (
        "a net of Snoopy or Marcie (ANDL)",
        &["andl", "candl"],
        &["pn [", "spn [", "gspn [", "colpn ["],
    ),
    ("a drawing of Renew", &["rnw"], &[]),
    ("a net of Woflan (TPN)", &["tpn"], &[]),
    ("a net of INA", &["pnt"], &["P M PRE,POST"]),
    ("a nested-unit net of CADP", &["nupn"], &["places #"]),
    ("an open net of Fiona (oWFN)", &["owfn"], &["INITIALMARKING"]),
    ("a coverability problem of Mist", &["spec"], &[]),
    ("a high-level net of PEP", &["hl_net"], &[]),
    ("a Tina script of composed nets", &["tts"], &[]),
    ("a graph of Pajek", &[], &["*Vertices", "*vertices"]),
    ("a transition system (.aut)", &["aut"], &["des (0,", "des(0,", "des (1,", "des(1,"]),
    ("a graph of Graphviz", &["dot", "gv"], &["digraph "]),
    ("a model of Spin (Promela)", &["pml", "prom"], &["proctype ", "active proctype "]),
    ("a specification of mCRL2", &["mcrl2"], &[]),
    ("a specification in TLA+", &["tla"], &["---- MODULE"]),
];

/// The name of each XML format, by its root.
const XML_FORMATS: &[(&str, &str)] = &[
    ("workspaceElements", "a coloured net of CPN Tools"),
    ("project", "a project of GreatSPN"),
    ("Snoopy", "a net of Snoopy"),
    ("TPN", "a time Petri net of Roméo"),
    ("definitions", "a BPMN diagram"),
    ("specificationSet", "a workflow of YAWL"),
    ("nta", "a timed automaton of Uppaal"),
    ("document", "a net of PNEditor or Petriflow"),
    ("tpn-editor", "a net of Oris"),
    ("log", "an event log (XES)"),
    ("epml", "an event-driven process chain"),
    ("property-set", "a file of the Model Checking Contest's formulas"),
];

pub fn by_content(text: &str) -> Option<&'static str> {
    for line in text.lines().take(HEAD_LINES) {
        let line = joined(line.split_whitespace().take(HEAD_WORDS), " ");
        for &(name, _, starts) in TEXT_FORMATS {
            if starts.iter().any(|start| line.starts_with(start)) {
                return Some(name);
            }
        }
    }
    None
}

pub fn by_ending(ending: &str) -> Option<&'static str> {
    TEXT_FORMATS.iter().find(|(_, endings, _)| endings.contains(&ending)).map(|&(name, ..)| name)
}

pub fn by_root(root: &str) -> Option<&'static str> {
    XML_FORMATS.iter().find(|&&(other, _)| other == root).map(|&(_, name)| name)
}
