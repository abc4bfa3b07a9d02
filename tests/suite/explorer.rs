//! The state graph.

use crate::reference::parse::parse;
use crate::support::net::Net;
use crate::support::random::{ANY, FINITE, cases};
use crate::support::*;
use serde_json::json;
use std::collections::BTreeSet;

#[test]
fn the_graph_is_the_rewriters_and_holds_every_run() {
    let mut compared = 0;
    for mut random in cases(250) {
        let term = random.system(ANY).to_string();
        let graph = on("explore", &term, &["--max-states", "30"]);
        let Some(listed) = graph["graph_states"].as_array() else { continue };

        let states: Vec<_> =
            listed.iter().map(|state| canonical(string(&state["solution"]), &[])).collect();
        assert_eq!(BTreeSet::from_iter(&states).len(), states.len(), "{term}");

        for (id, state) in states.iter().enumerate() {
            let mut found = BTreeSet::new();
            for edge in edges_from(&graph, id, "solution") {
                let is_new = found.insert(Edge { target: canonical(&edge.target, &[]), ..edge });
                assert!(is_new, "an edge from {state} stands twice");
            }
            assert_eq!(found, expected_edges(&parse(state)), "{state}");
        }

        let steps = random.below(12).to_string();
        let run = on("run", &term, &["--steps", &steps, "--seed", &random.seed.to_string()]);
        assert!(states.contains(&canonical(string(&run["final"]), &[])), "{term}");
        compared += states.len();
    }
    assert!(compared > 700, "only {compared} states were compared");
}

#[test]
fn plain_nets_agree_with_a_naive_search() {
    for mut random in cases(300) {
        let net = Net::random(&mut random);
        let markings = net.markings();
        let graph = on("explore", &net.pnml(), &[]);

        let degrees: Vec<_> = markings.iter().map(|from| net.successors(from).len()).collect();
        let expected = GraphSize {
            states: markings.len(),
            edges: degrees.iter().sum(),
            dead_states: degrees.iter().filter(|&&degree| degree == 0).count(),
        };
        assert_eq!(graph_size(&graph), expected);

        for place in 0..net.initial.len() {
            let bound = markings.iter().map(|marking| marking[place]).max().unwrap();
            assert_eq!(graph["bounds"][format!("p{place}")], bound);
        }
    }
}

#[test]
fn stubborn_sets_and_threads_keep_the_answer() {
    let mut reduced = 0;
    for mut random in cases(200) {
        // The talk on `c` and `d` is independent of the rest, so there is something to reduce.
        let term = format!("{} | c<>.d<> | c().d()", random.system(FINITE));
        let net = Net::random(&mut random).pnml();

        for model in [net, term] {
            let full = on("explore", &model, &[]);
            let stubborn = on("explore", &model, &["--stubborn"]);
            let threaded = on("explore", &model, &["--threads", "3"]);

            assert_eq!(graph_size(&threaded), graph_size(&full), "{model}");
            assert_eq!(threaded["witness"]["steps"], full["witness"]["steps"], "{model}");
            assert_eq!(stubborn["dead_states"], full["dead_states"], "{model}");
            assert_eq!(stubborn["stuck_states"], full["stuck_states"], "{model}");
            if number(&stubborn["states"]) < number(&full["states"]) {
                reduced += 1;
            }
        }
    }
    assert!(reduced > 100, "only {reduced} graphs were reduced");
}

#[test]
fn threads_agree_on_a_graph_wide_enough_to_share() {
    let table = numbered(9, " | ", |seat| format!("f{seat}<> | P(f{seat}, f{})", (seat + 1) % 9));
    let model = format!("P(l, r) = l().r().tau.(l<> | r<> | P(l, r)); Main = {table}");
    for threads in ["1", "2", "5"] {
        let graph = on("explore", &model, &["--threads", threads]);
        // n philosophers have Q(n) = 2 Q(n - 1) + Q(n - 2) states, from Q(0) = Q(1) = 2.
        assert_eq!(graph["states"], 2786);
        assert_eq!(graph["witness"]["steps"], 9);
    }
}

#[test]
fn finished_is_told_from_stuck() {
    assert_eq!(on("explore", "a<> | !a()", &[])["finished_states"], 1);
    assert_eq!(command(&["explore", "-e", "a<> | !a()", "--deny-stuck"]).status, SUCCESS);

    let stuck = command(&["explore", "philosophers.pi", "--deny-stuck"]);
    assert_eq!(stuck.status, ANSWER_IS_NO, "{}", stuck.out);
    assert_contains(&stuck.out, "takes 3 steps");

    let both = command(&["explore", "fishing.pi", "--reach", "r", "--deny-stuck"]);
    assert_contains(&both.out, "Yes: a send on r");
    assert_contains(&both.out, "way to get stuck");
}

#[test]
fn reach_gives_a_shortest_witness() {
    let model = "tau.tau.tau.goal<> + tau.tau.goal<> | new y. y().other<>";
    let answer = on("explore", model, &["--reach", "goal"]);
    assert_eq!(answer["reachable"], true);
    assert_eq!(answer["witness"]["steps"], 2);

    assert_eq!(on("explore", "new y. y().other<>", &["--reach", "other"])["reachable"], false);
}

#[test]
fn a_limit_gives_no_verdict_and_names_what_grows() {
    let words = ["explore", "-e", "!tau.a<>", "--max-states", "50"];
    let graph = json(&words);
    assert_eq!(command(&words).status, LIMIT_REACHED);
    assert_eq!(graph["complete"], false);
    assert!(graph["deadlock"].is_null());
    assert_eq!(graph["growing"][0], "a<>");

    for (flag, limit) in [("--max-time", "time"), ("--max-memory", "memory")] {
        assert_eq!(on("explore", "!tau.a<>", &[flag, "0"])["limit"], limit);
    }
}

/// The first state has 500 edges, and the search must not wait for them before it looks at the
/// clock.
#[test]
fn a_limit_stops_the_work_on_one_state() {
    let wide = numbered(500, " | ", |at| format!("c{at}<> | c{at}()"));
    assert_eq!(on("explore", &wide, &["--max-time", "0"])["edges"], 0);
}

#[test]
fn an_unbounded_net_is_shown_by_a_sequence() {
    let graph = json(&["explore", "producer.pnml"]);
    assert_eq!(graph["unbounded"]["repeated"], json!(["make", "deliver"]));
    assert!(number(&graph["states"]) < 100);
}

#[test]
fn the_aut_form_lists_every_edge() {
    let aut = text(&["explore", "fishing.pi", "--format", "aut"]);
    assert_eq!(aut.lines().next(), Some("des (0, 9, 8)"));
    assert_eq!(aut.lines().count(), 10);
}
