//! Arithmetic, constants, ranges and families.

use crate::reference::graphs::Graph;
use crate::reference::numbers::NumberModel;
use crate::support::random::cases;
use crate::support::*;
use mpi_sim::{Budget, ExploreOptions, Model, RunOptions};
use serde_json::Value;

const FEW_STATES: &[&str] = &["--graph", "--max-states", "150"];

/// The graph of a model, if it is small.
fn whole_graph(text: &str, flags: &[&str]) -> Option<Value> {
    Some(on("explore", text, &[FEW_STATES, flags].concat()))
        .filter(|graph| graph["complete"] == true)
}

fn labelled(graph: &Value) -> Graph {
    let plain = |label: &str| {
        let channel = label.split("__").next().unwrap();
        channel.replace('[', "_").replace(']', "")
    };
    Graph::read(graph, plain)
}

/// The graphs are bisimilar and need not be equal: under a prefix, `1 + 1` is not yet `2`.
#[test]
fn a_model_has_the_state_graph_of_its_expansion() {
    let mut large = 0;
    for mut random in cases(400) {
        let model = NumberModel::random(&mut random);
        let text = model.text(7);
        let Some(graph) = whole_graph(&text, &["--set", &format!("N={}", model.constant)]) else {
            continue;
        };
        let expected = on("explore", &model.expansion(), &["--graph"]);
        assert!(labelled(&graph).is_bisimilar_to(&labelled(&expected)), "{}\n{text}", random.seed);
        large += usize::from(number(&graph["states"]) >= 8);
    }
    assert!(large > 60, "only {large} graphs were large");
}

#[test]
fn every_search_gives_one_verdict() {
    for mut random in cases(250) {
        let model = NumberModel::random(&mut random);
        let text = model.text(model.constant);
        let Some(graph) = whole_graph(&text, &[]) else { continue };

        let reduced = on("explore", &text, &["--stubborn"]);
        assert_eq!(reduced["dead_states"], graph["dead_states"], "{text}");
        let threaded = on("explore", &text, &["--threads", "2"]);
        assert_eq!(threaded["states"], graph["states"], "{text}");
        let prefix = on("unfold", &text, &["--deadlock", "--max-events", "2000"]);
        assert!(prefix["deadlock"].is_null() || prefix["deadlock"] == graph["deadlock"], "{text}");
    }
}

#[test]
fn printing_and_parsing_change_nothing() {
    for mut random in cases(200) {
        let model = NumberModel::random(&mut random);
        let written = model.text(model.constant);
        let printed = text(&["convert", "-e", &written]);
        assert_eq!(text(&["convert", "-e", &printed]), printed);
        assert!(congruent(&written, &printed, &[]), "{written}\n{printed}");
    }
}

#[test]
fn a_printed_state_goes_on_as_the_state_does() {
    for mut random in cases(120) {
        let model = NumberModel::random(&mut random);
        let written = model.text(model.constant);
        let Some(graph) = whole_graph(&written, &[]) else { continue };

        let state = random.below(number(&graph["states"]));
        let (definitions, _) = written.split_once("Main =").unwrap();
        let solution = string(&graph["graph_states"][state]["solution"]);
        let again = on("explore", &format!("{definitions}Main = {solution}"), &["--graph"]);

        let mut from_there = labelled(&graph);
        let first = from_there.0[state].clone();
        let moved = from_there.0.len();
        from_there.0.push(from_there.0[0].clone());
        from_there.0[0] = first;
        for (_, to) in from_there.0.iter_mut().flatten().filter(|(_, to)| *to == 0) {
            *to = moved;
        }
        assert!(from_there.is_bisimilar_to(&labelled(&again)), "{written}\n{solution}");
    }
}

#[test]
fn a_saved_run_replays_with_its_constants() {
    for mut random in cases(60) {
        let written = NumberModel::random(&mut random).text(0);
        let saved = on("run", &written, &["--set", "N=2", "--seed", "1", "--steps", "12"]);
        let replayed = json_with_input(&["replay", "-"], &saved.to_string());
        assert_eq!(replayed["final"], saved["final"], "{written}");
    }
}

#[test]
fn a_remainder_is_never_negative() {
    let last = |term| on("run", term, &[])["final"].clone();
    assert_eq!(last("c<(0 - 1) % 5, (0 - 7) / 2, 7 - 2 - 1, 2 + 3 * 4>"), "c<4, -4, 4, 14>");
}

#[test]
fn a_fault_has_its_place_and_a_run_under_every_command() {
    let term = "A(n) = down<6 / n>.A(n - 1); Main = A(2) | !down(x)";
    let commands: [&[&str]; 7] = [
        &["run"],
        &["run", "--runs", "3"],
        &["explore"],
        &["explore", "--stubborn"],
        &["unfold"],
        &["compare"],
        &["net"],
    ];
    for words in commands {
        let parts = ["division by zero", "<term>:1:13", "2 steps"];
        assert_refused(&[words, &["-e", term]].concat(), b"", &parts);
    }
    assert_refused(&["run", "-e", "a<b> | a(x).c<x + 1>"], b"", &["`b` is not a number"]);
    assert_refused(&["run", "-e", "c<9223372036854775807 + 1>"], b"", &["overflow"]);
    let outside = "new g[1..2]. (a<3> | a(i).g[i]<>)";
    assert_refused(&["run", "-e", outside], b"", &["outside this family's range, 1..2"]);
}

#[test]
fn what_is_guarded_is_no_fault() {
    for term in ["a().c<1 / 0>", "a<0> | a(n).[n != 0 and 6 / n > 1]c<>", "[1 = 2]c<1 / 0>"] {
        assert_eq!(on("explore", term, &[])["complete"], true, "{term}");
    }
}

#[test]
fn a_huge_range_and_an_unknown_constant_are_refused() {
    assert_refused(&["run", "-e", "par i in 1..1000000000. tau"], b"", &["1,000,000"]);
    let nested = "par i in 1..100000. par j in 1..100000. c<i, j>";
    assert_refused(&["run", "-e", nested], b"", &["limit"]);
    let words = ["run", "-e", "const SIZE = 1; Main = 0", "--set", "SIZ=2"];
    assert_refused(&words, b"", &["no constant `SIZ`", "SIZE"]);
}

#[test]
fn an_endless_counter_gets_a_hint() {
    let output =
        command(&["explore", "-e", "A(n) = tau.A(n + 1); Main = A(0)", "--max-states", "5000"]);
    assert_eq!(output.status, LIMIT_REACHED);
    assert_contains(&output.out, "If a counter never stops");
}

#[test]
fn the_outside_may_send_a_number_that_the_agent_has_yet_to_work_out() {
    let agent = "A(n) = a(x).tau.B(x, n + 1); B(x, m) = [x = m]b<>; Main = A(4)";
    for relation in ["late", "early", "open", "full"] {
        assert!(!bisimilar(agent, "a(x).tau", &["--relation", relation]), "{relation}");
        assert!(bisimilar(agent, "a(x).tau.[x = 5]b<>", &["--relation", relation]), "{relation}");
    }
}

#[test]
fn arithmetic_on_a_name_from_outside_is_refused() {
    for term in ["a(x).b<x + 1>", "a(x).[x < 3]b<>", "a(x).f[x]<>"] {
        assert_refused(&["lts", "-e", term], b"", &["a name from outside"]);
        assert_refused(&["equiv", "-e", term, "-e", "a(x).tau"], b"", &["a name from outside"]);
    }
}

#[test]
fn the_new_words_are_still_channels() {
    let term = "if<then> | if(else).par<else> | par(sum).sum<> | const() | in<and, or, not>";
    assert_eq!(on("explore", term, &[])["states"], 3);
}

#[test]
fn each_protocol_is_safe_until_its_fault_is_set() {
    let protocols = [
        ("peterson-n", "both"),
        ("two-phase-commit", "split"),
        ("alternating-bit", "wrong"),
        ("ring-election", "rivals"),
    ];
    for (example, alarm) in protocols {
        for size in ["N=2", "N=3"] {
            let reached = |fault| {
                let words = ["explore", example, "--reach", alarm, "--set", size, "--set", fault];
                json(&words)["reachable"].clone()
            };
            assert_eq!([reached("FAULT=0"), reached("FAULT=1")], [false, true], "{example} {size}");
        }
    }
}

/// A search works out members of families in another order than a run does.
#[test]
fn runs_and_their_traces_do_not_depend_on_earlier_searches() {
    let choice = "A(i) = c[i + 1]<> + c[i]<>.done<>; B(i) = c[i]();
        Main = tau.tau.tau.A(1) + tau.B(1 + 0) | tau.tau.tau.tau.B(1 + 0);";
    let witness = on("explore", choice, &["--reach", "done"])["witness"].to_string();
    assert_eq!(json_with_input(&["replay", "-"], &witness)["steps"], 8);

    for mut random in cases(200) {
        let model = NumberModel::random(&mut random);
        let text = model.text(model.constant);
        let [fresh, used] = [(); 2].map(|()| Model::parse("m.pi", &text).unwrap());
        let _ = used.explore(&ExploreOptions::default().max_states(100), &Budget::unlimited());
        let options = RunOptions::default().seed(random.seed).steps(20);
        let [first, second] =
            [fresh, used].map(|model| model.run(&options).ok().map(|run| run.to_json()));
        assert_eq!(first, second, "{text}");
    }
}
