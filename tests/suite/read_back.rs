//! Every term that a command prints reads back with the same meaning.

use crate::support::model::Model;
use crate::support::random::{Random, cases};
use crate::support::*;
use serde_json::Value;
use std::collections::BTreeSet;

const SPAWN: &[&str] = &["--calculus", "spawn"];

/// The labels and targets of a state's edges, with each target in the form that `normal` gives it.
fn steps(
    graph: &Value,
    state: usize,
    key: &str,
    normal: &dyn Fn(&str) -> String,
) -> BTreeSet<(String, String)> {
    edges_from(graph, state, key)
        .into_iter()
        .map(|(label, target)| (label.into(), normal(target)))
        .collect()
}

/// Not refuted within a few hundred pairs, which is all that can be asked of an infinite system.
fn seems_bisimilar(first: &str, second: &str, flags: &[&str]) -> bool {
    on("equiv", first, &[&["-e", second, "--max-states", "300"], flags].concat())["equivalent"]
        != false
}

#[test]
fn solutions_of_terms_read_back() {
    let mut states = 0;
    for mut random in cases(150) {
        let model = Model::random(&mut random);
        let canonical = |term: &str| model.canonical(term);
        let file = model.text();
        assert_eq!(
            canonical(string(&on("check", &file, &[])["solution"])),
            canonical(&model.main),
            "{file}"
        );

        let graph = on("explore", &file, &["--max-states", "25"]);
        let Some(all) = graph["graph_states"].as_array() else { continue };
        let known: BTreeSet<String> =
            all.iter().map(|state| canonical(string(&state["solution"]))).collect();
        assert_eq!(known.len(), all.len(), "{file}");
        for (id, state) in all.iter().enumerate().take(6) {
            let again = on("explore", &model.beside(string(&state["solution"])), &[]);
            assert_eq!(
                steps(&again, 0, "solution", &canonical),
                steps(&graph, id, "solution", &canonical),
                "{file}"
            );
            states += 1;
        }
        for flags in [&["--steps", "2"][..], &["--no-trace"], &["--scheduler", "maximal"]] {
            let run = on("run", &file, &[flags, &["--seed", "1"]].concat());
            assert!(known.contains(&canonical(string(&run["final"]))), "{file}");
        }
    }
    assert!(states > 200, "{states}");
}

#[test]
fn normal_forms_are_whole_files() {
    for mut random in cases(150) {
        let model = Model::random(&mut random);
        // Another definition runs, and `Main` is one that it calls.
        let renamed = format!("{}Start = {};", model.definitions, model.main)
            .replace("Back", "Main")
            .replace("S1", "Main");
        for (file, flags) in [(model.text(), &[][..]), (renamed, &["--main", "Start"])] {
            for form in [&[][..], &["--subconnected"], &["--head"]] {
                let printed = text(&[&["normalize", "-e", &file], flags, form].concat());
                assert!(seems_bisimilar(&printed, &model.text(), &[]), "{file} {form:?}");
            }
        }
        assert!(congruent(&text(&["convert", "-e", &model.text()]), &model.text(), &[]));
    }
    assert_eq!(
        text(&["normalize", "--head", "-e", "A = a<>; Main = b().c().A"]),
        "A = a<>;\nMain = b().c().A;\n"
    );
}

/// The labels from a state, up to the numbering of variables and the order of a substitution's pairs.
fn labels(system: &Value, state: usize) -> BTreeSet<BTreeSet<String>> {
    let parts = |label: &str| {
        let erased =
            label.replace(|character: char| character.is_ascii_digit() || character == '_', "");
        if label.starts_with('✓') {
            erased.split(['{', ',', '}']).map(|pair| pair.trim().into()).collect()
        } else {
            [erased].into()
        }
    };
    edges_from(system, state, "term").into_iter().map(|(label, _)| parts(label)).collect()
}

#[test]
fn states_of_transition_systems_read_back() {
    for mut random in cases(80) {
        let model = Model::random(&mut random);
        let system = on("lts", &model.text(), &["--max-states", "60"]);
        assert!(seems_bisimilar(
            &model.beside(string(&system["graph_states"][0]["term"])),
            &model.text(),
            &[]
        ));
        // The last source of an edge may have lost some edges to the limit.
        let whole = list(&system["graph_edges"]).last().map_or(0, |edge| number(&edge["from"]));
        for id in 0..whole.min(5) {
            let term = string(&system["graph_states"][id]["term"]);
            let again = on("lts", &model.beside(term), &["--max-states", "100"]);
            assert_eq!(labels(&again, 0), labels(&system, id), "{}: {term}", model.text());
        }
    }
}

#[test]
fn the_terms_of_a_play_read_back_beside_its_definitions() {
    let mut plays = 0;
    for mut random in cases(100) {
        let models = [Model::random(&mut random), Model::random(&mut random)];
        let relation = random.pick(&["late", "open"]);
        let answer = on(
            "equiv",
            &models[0].text(),
            &["-e", &models[1].text(), "--relation", relation, "--max-states", "300"],
        );
        let query = &answer["queries"][0];
        if query["equivalent"] != false {
            continue;
        }
        let definitions =
            query["definitions"].as_array().into_iter().flatten().map(string).collect::<String>();
        for (side, model) in models.iter().enumerate() {
            let file = format!("{definitions} Main = {}", string(&query["play"]["agents"][side]));
            assert!(seems_bisimilar(&file, &model.text(), &[]), "{file}");
        }
        plays += 1;
    }
    assert!(plays > 70);
    let shown = command(&["equiv", "-e", "A = a.A; Main = A", "-e", "A = a.b.A; Main = A"]).out;
    assert!(shown.ends_with("In this play:\n  A_1 = a().b().A_1;\n"), "{shown}");
}

/// Random files of the spawn calculus. Many are not well-formed, and are passed over.
struct Spawner<'a> {
    random: &'a mut Random,
    passes_names: bool,
    /// How many names have been made up.
    made: usize,
    /// The definitions that may be called.
    callable: usize,
}

impl Spawner<'_> {
    fn file(&mut self) -> (String, String) {
        let globals = ["a", "b", "c"].map(String::from);
        let mut definitions = String::new();
        for number in 0..self.random.below(3) {
            let (head, names) = if self.passes_names {
                ("(p, q)", vec!["p".into(), "q".into()])
            } else {
                ("", globals.to_vec())
            };
            definitions +=
                &format!("def N{number}{head} = {}\n", self.term(2, &mut names.clone(), false));
            self.callable += 1;
        }
        let mut names = globals.to_vec();
        let parts = [self.spawn(3, &names), self.spawn(2, &names), self.term(3, &mut names, true)];
        (definitions, parts.join("; "))
    }

    fn fresh(&mut self) -> String {
        self.made += 1;
        format!("x{}", self.made)
    }

    fn spawn(&mut self, depth: u32, names: &[String]) -> String {
        format!("spawn({})", self.term(depth, &mut names.to_vec(), false))
    }

    /// `is_main` says whether an input may bind a global variable. Such a variable is added to `names`.
    fn term(&mut self, depth: u32, names: &mut Vec<String>, is_main: bool) -> String {
        if depth == 0 {
            return self.action(names, is_main);
        }
        match self.random.below(10) {
            0 => self.spawn(depth - 1, names),
            1 | 2 => {
                let [mut left, mut right] = [names.clone(), names.clone()];
                let first = format!(
                    "{}; {}",
                    self.action(&mut left, is_main),
                    self.term(depth - 1, &mut left, is_main)
                );
                // The other summand may use as free what this one binds.
                right.extend(left.iter().skip(names.len()).cloned());
                let second = format!("tau; {}", self.term(depth - 1, &mut right, is_main));
                *names = right;
                format!("({first} + {second})")
            }
            3 | 4 if self.passes_names => {
                let (name, channel) = (self.fresh(), self.random.pick(names));
                let start = self.random.pick(&[format!("{channel}?{name}"), "1".into()]);
                let mut inner = [names.clone(), vec![name.clone(); 3]].concat();
                let body = [
                    self.term(depth - 1, &mut inner, false),
                    self.term(depth - 1, &mut inner, false),
                ];
                format!("({name} : {start}; {})", body.join("; "))
            }
            3 | 4 => format!("({} : {})", self.random.pick(names), self.term(depth, names, false)),
            _ => format!(
                "{}; {}",
                self.term(depth - 1, names, is_main),
                self.term(depth - 1, names, is_main)
            ),
        }
    }

    fn action(&mut self, names: &mut Vec<String>, is_main: bool) -> String {
        let [first, second] = [self.random.pick(names), self.random.pick(names)];
        let callee = self.random.below(self.callable.max(1));
        match (self.random.below(12), self.passes_names) {
            (0, _) => self.random.pick(&["tau", "tau", "(0 + 0)"]).into(),
            (1, _) => format!("{first}?"),
            (2 | 3, true) if self.callable > 0 => format!("N{callee}({first}, {second})"),
            (2..=6, false) if self.callable > 0 => format!("N{callee}"),
            (4, true) => format!("[{first}={second}]"),
            (5 | 6, true) => format!("{{{first} <- {second}}}; tau"),
            (7, true) if first != second => {
                format!("{{{first} <- {second}, {second} <- {first}}}; tau")
            }
            (8, true) if is_main => {
                names.push(self.fresh());
                format!("{first}?{}", names[names.len() - 1])
            }
            (9 | 10, true) => format!("{first}!{second}"),
            (7..=9, false) => format!("{first}?"),
            _ => format!("{first}!"),
        }
    }
}

#[test]
fn states_of_the_spawn_calculus_read_back() {
    let mut texts = String::new();
    for mut random in cases(250) {
        let passes_names = random.below(3) > 0;
        let (definitions, main) =
            Spawner { random: &mut random, passes_names, made: 0, callable: 0 }.file();
        let beside = |term: &str| format!("{definitions}main {term}");
        let file = beside(&main);
        if command(&["check", "--calculus", "spawn", "-e", &file]).status != 0 {
            continue;
        }
        let is_same =
            |first: &str, second: &str| seems_bisimilar(&beside(first), &beside(second), SPAWN);
        let first = on("check", &file, SPAWN);
        assert!(is_same(string(&first["solution"]), &main), "{file}\n{}", first["solution"]);
        if passes_names {
            assert!(
                seems_bisimilar(
                    &text(&["normalize", "--calculus", "spawn", "-e", &file]),
                    &file,
                    SPAWN
                ),
                "{file}"
            );
        }

        // Each state's text must take the steps that the state takes, to the states that it reaches.
        let graph = on("explore", &file, &["--calculus", "spawn", "--max-states", "60"]);
        let states = graph["graph_states"].as_array().map_or(&[][..], Vec::as_slice);
        for id in (0..4.min(states.len())).map(|_| random.below(states.len())) {
            let term = string(&states[id]["solution"]);
            let again = on("explore", &beside(term), SPAWN);
            assert_eq!(again["graph_states"][0]["dead"], states[id]["dead"], "{file}\n{term}");
            for (label, target) in edges_from(&graph, id, "solution") {
                let mut targets =
                    edges_from(&again, 0, "solution").into_iter().filter(|edge| edge.0 == label);
                assert!(
                    targets.any(|(_, other)| is_same(target, other)),
                    "{file}\n{term}\n{target}"
                );
            }
            texts += term;
        }
        let system = on("lts", &file, &["--calculus", "spawn", "--max-states", "200"]);
        for id in (0..4)
            .map(|_| random.below(number(&system["states"])))
            .filter(|_| system["complete"] == true)
        {
            let term = string(&system["graph_states"][id]["term"]);
            let again = on("lts", &beside(term), &["--calculus", "spawn", "--max-states", "300"]);
            assert_eq!(labels(&again, 0), labels(&system, id), "{file}\n{term}");
        }
    }
    assert!(texts.contains("_before") && texts.contains('/'), "the hard cases did not come up");
}

#[test]
fn a_value_is_written_as_a_word_that_means_it() {
    let solution = |file: &str| string(&on("check", file, SPAWN)["solution"]).to_owned();
    assert_eq!(solution("{a <- b, b <- a}; a!c"), "{a <- b, b <- a}; a!c");
    assert_eq!(
        solution("(x : {x <- a}; {a <- b}; x!c)"),
        "(a_before : {a_before <- a}; {a <- b}; a_before!c)"
    );
    assert_eq!(solution("def N = a!\nmain spawn((a : N)); N"), "(a_1 : spawn(N[a_1/a]); N)");
    assert_refused(
        &["check", "--calculus", "spawn", "-e", "def N = a!\nmain N[c/b]"],
        b"",
        &[":2:10", "no free name `b`"],
    );
}

#[test]
fn a_spawned_thread_that_offers_nothing_is_finished() {
    for (term, finished) in
        [("spawn(0 + 0)", 1), ("spawn([a=b]; c!)", 1), ("spawn(a!)", 0), ("0 + 0", 0)]
    {
        assert_eq!(on("explore", term, SPAWN)["finished_states"], finished, "{term}");
    }
    assert!(
        text(&["run", "--calculus", "spawn", "-e", "spawn(0 + 0)"])
            .contains("what is left waits for nothing")
    );
}
