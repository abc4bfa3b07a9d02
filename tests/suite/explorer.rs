//! The state graph.

use crate::reference::{parse::parse, rewriter::reductions};
use crate::support::net::Net;
use crate::support::random::{ANY, FINITE, cases};
use crate::support::*;
use std::collections::BTreeSet;

#[test]
fn the_graph_is_the_rewriters_and_holds_every_run() {
    let mut compared = 0;
    for (mut random, seed) in cases(250).zip(0..) {
        let term = random.system(ANY).to_string();
        let graph = on("explore", &term, &["--max-states", "30"]);
        let Some(states) = graph["graph_states"].as_array() else { continue };
        let states =
            Vec::from_iter(states.iter().map(|state| canonical(string(&state["solution"]), &[])));
        assert_eq!(BTreeSet::from_iter(&states).len(), states.len(), "{term}");
        for (id, state) in states.iter().enumerate() {
            let edges = edges_from(&graph, id, "solution");
            let found = BTreeSet::from_iter(
                edges.iter().map(|(label, to)| (label.to_string(), canonical(to, &[]))),
            );
            let next = reductions(&parse(state))
                .into_iter()
                .map(|(label, to)| (label, canonical(&to.to_string(), &[])));
            assert_eq!((found.len(), found), (edges.len(), next.collect()), "{state}");
        }
        let run = on(
            "run",
            &term,
            &["--steps", &random.below(12).to_string(), "--seed", &seed.to_string()],
        );
        assert!(states.contains(&canonical(string(&run["final"]), &[])), "{term}");
        compared += states.len();
    }
    assert!(compared > 700, "only {compared} states were compared");
}

#[test]
fn plain_nets_agree_with_a_naive_search() {
    for mut random in cases(300) {
        let net = Net::random(&mut random);
        let (markings, graph) = (net.markings(), on("explore", &net.pnml(), &[]));
        let degrees = Vec::from_iter(markings.iter().map(|marking| net.successors(marking).len()));
        let dead = degrees.iter().filter(|&&degree| degree == 0).count();
        assert_eq!(counts(&graph), [markings.len(), degrees.iter().sum(), dead]);
        for place in 0..net.initial.len() {
            assert_eq!(
                graph["bounds"][format!("p{place}")],
                markings.iter().map(|each| each[place]).max().unwrap()
            );
        }
    }
}

#[test]
fn stubborn_sets_and_threads_keep_the_answer() {
    let mut reduced = 0;
    for mut random in cases(200) {
        let terms = format!("{} | c<>.d<> | c().d()", random.system(FINITE));
        for model in [Net::random(&mut random).pnml(), terms] {
            let [full, stubborn, threads] = [&[][..], &["--stubborn"], &["--threads", "3"]]
                .map(|flags| on("explore", &model, flags));
            assert_eq!(counts(&threads), counts(&full), "{model}");
            assert_eq!(threads["witness"]["steps"], full["witness"]["steps"], "{model}");
            assert_eq!(
                [&stubborn["dead_states"], &stubborn["stuck_states"]],
                [&full["dead_states"], &full["stuck_states"]]
            );
            reduced += usize::from(number(&stubborn["states"]) < number(&full["states"]));
        }
    }
    assert!(reduced > 100, "only {reduced} graphs were reduced");
}

#[test]
fn threads_agree_on_a_graph_wide_enough_to_share() {
    let table =
        Vec::from_iter((0..9).map(|seat| format!("f{seat}<> | P(f{seat}, f{})", (seat + 1) % 9)));
    let model =
        format!("P(l, r) = l().r().tau.(l<> | r<> | P(l, r)); Main = {}", table.join(" | "));
    for threads in ["1", "2", "5"] {
        let graph = on("explore", &model, &["--threads", threads]);
        // Q(n) = 2 Q(n - 1) + Q(n - 2), from Q(0) = Q(1) = 2.
        assert_eq!((number(&graph["states"]), number(&graph["witness"]["steps"])), (2786, 9));
    }
}

#[test]
fn finished_is_told_from_stuck() {
    assert_eq!(on("explore", "a<> | !a()", &[])["finished_states"], 1);
    assert_eq!(command(&["explore", "-e", "a<> | !a()", "--deny-stuck"]).status, 0);
    let stuck = command(&["explore", "philosophers.pi", "--deny-stuck"]);
    assert!(stuck.status == 1 && stuck.out.contains("takes 3 steps"), "{}", stuck.out);
    let both = command(&["explore", "fishing.pi", "--reach", "r", "--deny-stuck"]);
    assert!(
        both.out.contains("Yes: a send on r") && both.out.contains("way to get stuck"),
        "{}",
        both.out
    );
}

#[test]
fn reach_gives_a_shortest_witness() {
    let answer = on(
        "explore",
        "tau.tau.tau.goal<> + tau.tau.goal<> | new y. y().other<>",
        &["--reach", "goal"],
    );
    assert_eq!((&answer["reachable"], number(&answer["witness"]["steps"])), (&true.into(), 2));
    assert_eq!(on("explore", "new y. y().other<>", &["--reach", "other"])["reachable"], false);
}

#[test]
fn a_limit_gives_no_verdict_and_names_what_grows() {
    let words = ["explore", "-e", "!tau.a<>", "--max-states", "50"];
    let graph = json(&words);
    assert_eq!((command(&words).status, &graph["complete"]), (3, &false.into()));
    assert!(graph["deadlock"].is_null());
    assert_eq!(graph["growing"][0], "a<>");
    for (flag, limit) in [("--max-time", "time"), ("--max-memory", "memory")] {
        assert_eq!(on("explore", "!tau.a<>", &[flag, "0"])["limit"], limit);
    }
}

#[test]
fn a_limit_stops_the_work_on_one_state() {
    let wide = Vec::from_iter((0..500).map(|at| format!("c{at}<> | c{at}()"))).join(" | ");
    assert_eq!(on("explore", &wide, &["--max-time", "0"])["edges"], 0);
}

#[test]
fn an_unbounded_net_is_shown_by_a_sequence() {
    let graph = json(&["explore", "producer.pnml"]);
    assert_eq!(graph["unbounded"]["repeated"], serde_json::json!(["make", "deliver"]));
    assert!(number(&graph["states"]) < 100);
}

#[test]
fn the_aut_form_lists_every_edge() {
    let aut = text(&["explore", "fishing.pi", "--format", "aut"]);
    assert_eq!((aut.lines().next(), aut.lines().count()), (Some("des (0, 9, 8)"), 10));
}
