//! Every term of the spawn calculus that a command prints reads back with the same meaning.

use crate::support::random::{Random, cases};
use crate::support::spawn::{Fragment, SpawnModel};
use crate::support::*;

/// How many states of each graph are read back.
const SAMPLES: usize = 4;

fn seem_alike(model: &SpawnModel, left: &str, right: &str) -> bool {
    seems_bisimilar(&model.beside(left), &model.beside(right), SPAWN)
}

fn first_solution(file: &str) -> String {
    string(&on("check", file, SPAWN)["solution"]).to_owned()
}

/// Each state's text must take the steps that the state takes, to the states that it reaches.
/// Gives the texts that it tried.
fn check_solutions(model: &SpawnModel, random: &mut Random) -> Vec<String> {
    let file = model.text();
    let graph = on("explore", &file, &["--calculus", "spawn", "--max-states", "60"]);
    let states = list_or_empty(&graph["graph_states"]);

    let mut tried = Vec::new();
    for _ in 0..SAMPLES.min(states.len()) {
        let id = random.below(states.len());
        let term = string(&states[id]["solution"]);
        let again = on("explore", &model.beside(term), SPAWN);
        assert_eq!(again["graph_states"][0]["dead"], states[id]["dead"], "{file}\n{term}");

        let found = edges_from(&again, 0, "solution");
        for Edge { label, target } in edges_from(&graph, id, "solution") {
            let is_matched = found
                .iter()
                .any(|edge| edge.label == label && seem_alike(model, &target, &edge.target));
            assert!(is_matched, "{file}\n{term}\n{target}");
        }
        tried.push(term.to_owned());
    }
    tried
}

/// The text of each state of `lts` must offer the labels that the state offers.
fn check_labelled_states(model: &SpawnModel, random: &mut Random) {
    let file = model.text();
    let system = on("lts", &file, &["--calculus", "spawn", "--max-states", "200"]);
    let states = number(&system["states"]);
    if system["complete"] != true {
        return;
    }

    for _ in 0..SAMPLES {
        let id = random.below(states);
        let term = string(&system["graph_states"][id]["term"]);
        let again = on("lts", &model.beside(term), &["--calculus", "spawn", "--max-states", "300"]);
        assert_eq!(label_shapes(&again, 0), label_shapes(&system, id), "{file}\n{term}");
    }
}

#[test]
fn states_of_the_spawn_calculus_read_back() {
    let mut tried = Vec::new();
    for mut random in cases(250) {
        let model = SpawnModel::random(&mut random);
        let file = model.text();
        if command(&["check", "--calculus", "spawn", "-e", &file]).status != SUCCESS {
            continue;
        }

        let first = first_solution(&file);
        assert!(seem_alike(&model, &first, &model.main), "{file}\n{first}");
        if model.fragment == Fragment::NamePassing {
            let normal = text(&["normalize", "--calculus", "spawn", "-e", &file]);
            assert!(seems_bisimilar(&normal, &file, SPAWN), "{file}");
        }

        let solutions = check_solutions(&model, &mut random);
        tried.extend(solutions);
        check_labelled_states(&model, &mut random);
    }

    // The hard cases must have come up: a name's earlier value, and a call under a renaming.
    for sign in ["_before", "/"] {
        assert!(tried.iter().any(|term| term.contains(sign)), "no state had `{sign}`");
    }
}

#[test]
fn a_value_is_written_as_a_word_that_means_it() {
    let solutions = [
        ("{a <- b, b <- a}; a!c", "{a <- b, b <- a}; a!c"),
        ("(x : {x <- a}; {a <- b}; x!c)", "(a_before : {a_before <- a}; {a <- b}; a_before!c)"),
        ("def N = a!\nmain spawn((a : N)); N", "(a_1 : spawn(N[a_1/a]); N)"),
    ];
    for (file, solution) in solutions {
        assert_eq!(first_solution(file), solution);
    }

    let words = ["check", "--calculus", "spawn", "-e", "def N = a!\nmain N[c/b]"];
    assert_refused(&words, b"", &[":2:10", "no free name `b`"]);
}
