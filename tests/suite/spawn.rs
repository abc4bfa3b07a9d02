//! The calculus of spawn and sequence.

use crate::support::random::{Random, cases};
use crate::support::*;

/// How a term must start.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    /// With an action.
    Guarded,
    Any,
}

/// A finite basic term.
fn basic_term(random: &mut Random, depth: u32, start: Start) -> String {
    if depth == 0 {
        return action(random);
    }

    let choice = random.below(9);
    let mut part = |start| basic_term(random, depth - 1, start);
    match choice {
        0 | 1 if start == Start::Any => format!("spawn({})", part(Start::Any)),
        2 if start == Start::Any => "1".into(),
        0..4 => format!("(spawn({}); {})", part(Start::Any), part(start)),
        4 | 5 => format!("({}; {})", part(start), part(Start::Any)),
        6 => format!("({} + {})", part(Start::Guarded), part(Start::Guarded)),
        7 => format!("(b : {})", part(start)),
        _ => action(random),
    }
}

fn action(random: &mut Random) -> String {
    random.pick(&["a!", "a?", "a!", "a?", "b!", "b?", "tau", "0"]).into()
}

/// Two sides, in which `T`, `U` and `V` are any terms, and `G`, `H` and `K` guarded ones.
type Equation = [&'static str; 2];

/// Axioms 1 to 26, in order.
const AXIOMS: [Equation; 26] = [
    ["1; T", "T"],
    ["T; 1", "T"],
    ["0; T", "0"],
    ["T; (U; V)", "(T; U); V"],
    ["G + 0", "G"],
    ["G + H", "H + G"],
    ["G + G", "G"],
    ["(G + H) + K", "G + (H + K)"],
    ["(G + H); V", "G; V + H; V"],
    ["def N = T\nmain N", "tau; T"],
    ["(a : 0)", "0"],
    ["(a : 1)", "1"],
    ["(a : (a : T))", "(a : T)"],
    ["(a : (b : T))", "(b : (a : T))"],
    ["(a : a!; T)", "0"],
    ["(a : b?; T)", "b?; (a : T)"],
    ["(a : G + H)", "(a : G) + (a : H)"],
    ["(a : spawn(T))", "spawn((a : T))"],
    ["spawn(0)", "1"],
    ["spawn(T); spawn(U)", "spawn(U); spawn(T)"],
    ["spawn(T); spawn(U)", "spawn(spawn(T); U)"],
    ["spawn(G; spawn(U) + H)", "spawn(G; U + H)"],
    [
        "spawn(a!; T); (a?; U + b!; V)",
        "a!; spawn(T); (a?; U + b!; V) + a?; spawn(a!; T); U + b!; spawn(a!; T); V \
         + tau; spawn(T); U",
    ],
    ["spawn(1)", "1"],
    ["spawn(spawn(T))", "spawn(T)"],
    ["spawn(T; spawn(U))", "spawn(T; U)"],
];

/// Both sides, with a random term for each variable.
fn instance(random: &mut Random, equation: Equation) -> [String; 2] {
    let mut sides = equation.map(String::from);
    for (variables, start) in [("TUV", Start::Any), ("GHK", Start::Guarded)] {
        for variable in variables.chars() {
            let term = basic_term(random, 2, start);
            sides = sides.map(|side| side.replace(variable, &term));
        }
    }
    sides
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
    // The axioms that need no definition, and about as many pairs of unrelated terms.
    let mut equations = AXIOMS.to_vec();
    equations.retain(|[left, _]| !left.starts_with("def"));
    equations.extend([["T", "U"]; 30]);

    let mut bisimilar_pairs = 0;
    for mut random in cases(400) {
        let equation = random.pick(&equations);
        let [left, right] = instance(&mut random, equation);

        let holds = bisimilar(&left, &right, SPAWN);
        let have_one_form = canonical(&left, SPAWN) == canonical(&right, SPAWN);
        assert_eq!(have_one_form, holds, "{left} and {right}");
        assert!(bisimilar(&left, &canonical(&left, SPAWN), SPAWN), "{left}");
        if holds {
            bisimilar_pairs += 1;
        }
    }
    assert!((100..300).contains(&bisimilar_pairs));
}

#[test]
fn steps_on_the_net_are_the_silent_transitions() {
    let mut steps = 0;
    for mut random in cases(200) {
        let child = basic_term(&mut random, 2, Start::Guarded);
        let parent = basic_term(&mut random, 3, Start::Guarded);
        let term = format!("spawn({child}); {parent}");

        let found = step_targets(&term, SPAWN);
        assert_eq!(found, silent_targets(&term, SPAWN), "{term}");
        steps += found.len();
    }
    assert!(steps > 150, "only {steps} steps were compared");
}

#[test]
fn the_examples_of_the_basic_calculus() {
    assert!(!bisimilar("spawn(a!)", "a!", SPAWN));
    assert!(!bisimilar("spawn(a!); b!", "a!; b!", SPAWN));
    assert_eq!(canonical("a!", SPAWN), canonical("a!; spawn(0)", SPAWN));

    let term = "spawn(a!; spawn(b!) + c!; spawn(d!)); c?";
    let expanded = "a!; (b!; c? + c?; spawn(b!)) + c!; (d!; c? + c?; spawn(d!)) \
                    + c?; spawn(a!; b! + c!; d!) + tau; spawn(d!)";
    assert_eq!(canonical(term, SPAWN), canonical(expanded, SPAWN));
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
    let terms = [
        "(a : a!b); a!c",
        "spawn(a?b)",
        "(a : b!a) + a?c",
        "b?a; c?a",
        "def N(x) = a!x\nmain N(b)",
    ];
    for term in terms {
        assert_refused(&["check", "--calculus", "spawn", "-e", term], b"", &[":1:", "well-formed"]);
    }
}

#[test]
fn example_3_calls_a_definition() {
    let model = "def N(x, y) = (a : x?a; y!a)\nmain N(b, c); b!c";
    // The system is one path.
    let system = on("lts", model, SPAWN);
    assert_eq!(column(&system["graph_edges"], "label"), ["τ", "b?(v1)", "c!v1", "b!c", "✓"]);

    let normal = text(&["normalize", "--calculus", "spawn", "-e", model]);
    assert!(bisimilar(model, &normal, SPAWN));
}

#[test]
fn example_4_is_no_congruence() {
    let alone = command(&["equiv", "example4-t1.spawn", "example4-t2.spawn"]);
    assert_eq!(alone.status, SUCCESS);

    let in_context = command(&["equiv", "example4-t1u.spawn", "example4-t2u.spawn"]);
    assert_eq!(in_context.status, ANSWER_IS_NO);
}

#[test]
fn threads_are_concurrent() {
    let run = on("run", "spawn(a!); spawn(b!); spawn(a?); b?", SPAWN);
    assert_eq!(run["steps"], 2);
    assert_eq!(run["height"], 1);
    assert_eq!(run["width"], 2);
}

#[test]
fn a_spawned_thread_that_offers_nothing_is_finished() {
    let terms = [("spawn(0 + 0)", 1), ("spawn([a=b]; c!)", 1), ("spawn(a!)", 0), ("0 + 0", 0)];
    for (term, finished_states) in terms {
        assert_eq!(on("explore", term, SPAWN)["finished_states"], finished_states, "{term}");
    }

    let shown = text(&["run", "--calculus", "spawn", "-e", "spawn(0 + 0)"]);
    assert_contains(&shown, "what is left waits for nothing");
}
