//! The calculus of spawn and sequence.

use crate::support::random::{Random, cases};
use crate::support::*;
use std::collections::BTreeSet;

const SPAWN: &[&str] = &["--calculus", "spawn"];

/// A finite basic term. A guarded one starts with an action.
fn term(random: &mut Random, depth: u32, is_guarded: bool) -> String {
    let choice = if depth == 0 { 9 } else { random.below(9) };
    let mut part = |is_guarded| term(random, depth - 1, is_guarded);
    match choice {
        0 | 1 if !is_guarded => format!("spawn({})", part(false)),
        2 if !is_guarded => "1".into(),
        0..4 => format!("(spawn({}); {})", part(false), part(is_guarded)),
        4 | 5 => format!("({}; {})", part(is_guarded), part(false)),
        6 => format!("({} + {})", part(true), part(true)),
        7 => format!("(b : {})", part(is_guarded)),
        _ => random.pick(&["a!", "a?", "a!", "a?", "b!", "b?", "tau", "0"]).into(),
    }
}

/// Axioms 1 to 26, in order. `T`, `U` and `V` are any terms, and `G`, `H` and `K` guarded ones.
const AXIOMS: [(&str, &str); 26] = [
    ("1; T", "T"),
    ("T; 1", "T"),
    ("0; T", "0"),
    ("T; (U; V)", "(T; U); V"),
    ("G + 0", "G"),
    ("G + H", "H + G"),
    ("G + G", "G"),
    ("(G + H) + K", "G + (H + K)"),
    ("(G + H); V", "G; V + H; V"),
    ("def N = T\nmain N", "tau; T"),
    ("(a : 0)", "0"),
    ("(a : 1)", "1"),
    ("(a : (a : T))", "(a : T)"),
    ("(a : (b : T))", "(b : (a : T))"),
    ("(a : a!; T)", "0"),
    ("(a : b?; T)", "b?; (a : T)"),
    ("(a : G + H)", "(a : G) + (a : H)"),
    ("(a : spawn(T))", "spawn((a : T))"),
    ("spawn(0)", "1"),
    ("spawn(T); spawn(U)", "spawn(U); spawn(T)"),
    ("spawn(T); spawn(U)", "spawn(spawn(T); U)"),
    ("spawn(G; spawn(U) + H)", "spawn(G; U + H)"),
    (
        "spawn(a!; T); (a?; U + b!; V)",
        "a!; spawn(T); (a?; U + b!; V) + a?; spawn(a!; T); U + b!; spawn(a!; T); V + tau; spawn(T); U",
    ),
    ("spawn(1)", "1"),
    ("spawn(spawn(T))", "spawn(T)"),
    ("spawn(T; spawn(U))", "spawn(T; U)"),
];

fn instance(random: &mut Random, (left, right): (&str, &str)) -> [String; 2] {
    let parts = ['T', 'U', 'V', 'G', 'H', 'K'].map(|name| (name, term(random, 2, name < 'T')));
    [left, right].map(|side| {
        parts.iter().fold(side.to_owned(), |side, (name, part)| side.replace(*name, part))
    })
}

#[test]
fn instances_of_the_axioms_are_bisimilar() {
    for mut random in cases(20) {
        for axiom in AXIOMS {
            let [left, right] = instance(&mut random, axiom);
            assert!(bisimilar(&left, &right, SPAWN), "{left} and {right}");
        }
    }
}

/// Theorems 7 and 8.
#[test]
fn bisimilar_terms_are_those_with_one_normal_form() {
    let mut yes = 0;
    for mut random in cases(400) {
        let axiom = random.pick(&[&AXIOMS[..9], &AXIOMS[10..], &[("T", "U"); 30]].concat());
        let [a, b] = instance(&mut random, axiom);
        let holds = bisimilar(&a, &b, SPAWN);
        assert_eq!(canonical(&a, SPAWN) == canonical(&b, SPAWN), holds, "{a} and {b}");
        assert!(bisimilar(&a, &canonical(&a, SPAWN), SPAWN), "{a}");
        yes += usize::from(holds);
    }
    assert!((100..300).contains(&yes));
}

#[test]
fn steps_on_the_net_are_the_silent_transitions() {
    let mut steps = 0;
    for mut random in cases(200) {
        let term = format!("spawn({}); {}", term(&mut random, 2, true), term(&mut random, 3, true));
        let graph = on("explore", &term, SPAWN);
        let found = BTreeSet::from_iter(
            edges_from(&graph, 0, "solution").iter().map(|(_, to)| canonical(to, SPAWN)),
        );
        assert_eq!(found, silent_targets(&term, SPAWN), "{term}");
        steps += found.len();
    }
    assert!(steps > 150, "only {steps} steps were compared");
}

/// The labels along the one path of a term's transition system.
fn path(term: &str) -> Vec<String> {
    list(&on("lts", term, SPAWN)["graph_edges"])
        .iter()
        .map(|edge| string(&edge["label"]).into())
        .collect()
}

#[test]
fn the_examples_of_the_basic_calculus() {
    assert!(!bisimilar("spawn(a!)", "a!", SPAWN) && !bisimilar("spawn(a!); b!", "a!; b!", SPAWN));
    assert_eq!(canonical("a!", SPAWN), canonical("a!; spawn(0)", SPAWN));
    let expanded = "a!; (b!; c? + c?; spawn(b!)) + c!; (d!; c? + c?; spawn(d!)) + c?; spawn(a!; b! + c!; d!) + tau; spawn(d!)";
    assert_eq!(
        canonical("spawn(a!; spawn(b!) + c!; spawn(d!)); c?", SPAWN),
        canonical(expanded, SPAWN)
    );
}

#[test]
fn binding_reaches_through_sequence_and_choice() {
    let pairs = [
        ("(x?y; y!z); z!y", "x?y; (y!z; z!y)"),
        ("(x?z + y?z); z!a", "x?z; z!a + y?z; z!a"),
        ("(a : {x <- a}; c!d); x!b", "(a : {x <- a}; c!d; a!b)"),
        ("(b, x : a?c; x!b; x!c)", "a?c; (x : (b : x!b); x!c)"),
        ("(a : spawn(a!c); (x : a?x; x!b))", "tau; c!b"),
    ];
    for (left, right) in pairs {
        assert!(bisimilar(left, right, SPAWN), "{left} and {right}");
        assert!(bisimilar(left, &canonical(left, SPAWN), SPAWN), "{left}");
    }
}

#[test]
fn example_1_binds_a_name_in_one_summand() {
    assert_eq!(edges_from(&on("lts", "b?a + a!c", SPAWN), 0, "term").len(), 2);
}

#[test]
fn example_2_is_not_well_formed() {
    for term in
        ["(a : a!b); a!c", "spawn(a?b)", "(a : b!a) + a?c", "b?a; c?a", "def N(x) = a!x\nmain N(b)"]
    {
        assert_refused(&["check", "--calculus", "spawn", "-e", term], b"", &[":1:", "well-formed"]);
    }
}

#[test]
fn example_3_calls_a_definition() {
    let model = "def N(x, y) = (a : x?a; y!a)\nmain N(b, c); b!c";
    assert_eq!(path(model), ["τ", "b?(v1)", "c!v1", "b!c", "✓"]);
    assert!(bisimilar(model, &text(&["normalize", "--calculus", "spawn", "-e", model]), SPAWN));
}

#[test]
fn example_4_is_no_congruence() {
    assert_eq!(command(&["equiv", "example4-t1.spawn", "example4-t2.spawn"]).status, 0);
    assert_eq!(command(&["equiv", "example4-t1u.spawn", "example4-t2u.spawn"]).status, 1);
}

#[test]
fn threads_are_concurrent() {
    let run = on("run", "spawn(a!); spawn(b!); spawn(a?); b?", SPAWN);
    assert_eq!(["steps", "height", "width"].map(|key| number(&run[key])), [2, 1, 2]);
}
