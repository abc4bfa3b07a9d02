//! Why a run is stuck.

use crate::support::*;

/// The sentences after a shortest way to get stuck.
fn reasons(model: &str) -> Vec<String> {
    reasons_in(model, &[])
}

fn reasons_in(model: &str, flags: &[&str]) -> Vec<String> {
    let report = text(&[&["explore", "-e", model], flags].concat());
    let (_, sentences) = report.split_once("Why it is stuck:\n").expect(&report);
    sentences.lines().map(|line| line.trim().into()).collect()
}

#[test]
fn the_fishers_have_gone_and_r_has_another_y() {
    let fishing = text(&["examples", "fishing.pi"]);
    assert_eq!(
        reasons(&fishing),
        [
            "R waits to send on y, where no one else could receive. \
             The private y_1 is another name.",
            "P and Q have left the message r<> for the outside.",
        ]
    );
}

#[test]
fn a_circle_of_waits_is_told_as_one() {
    let model = "Late = x().z<>; A = a().b<>.x<>; B = b().a<>; Main = Late | A | B";
    assert_eq!(
        reasons(model),
        [
            "Late waits to receive on x, where only A could send.",
            "A waits to receive on a, where only B could send.",
            "B waits to receive on b, where only A could send.",
            "",
            "Each waits for the next:",
            "╭─▶ A, to receive on a",
            "╰── B, to receive on b",
        ]
    );
}

#[test]
fn a_secret_a_mismatch_and_a_message_are_told_apart() {
    assert_eq!(
        reasons("P = new k. k(); Q = a<b, c>; R = a(x); Main = P | Q | R | done<>"),
        [
            "P waits to receive on k, a private name that no one else knows.",
            "Q waits to send 2 names on a, but R would receive 1.",
            "R waits to receive 1 name on a, but Q would send 2.",
            "The message done<> is left for the outside.",
        ]
    );
}

#[test]
fn one_who_could_yet_learn_the_channel_counts_as_a_supplier() {
    let model = "P = a(); Tell = go().b<a>; Learn = b(x).x<>; Main = P | Tell | Learn";
    assert_eq!(reasons(model)[0], "P waits to receive on a, where only Learn could send.");

    let never_told = "P = a(); Learn = b(x).x<>; Main = P | Learn";
    assert_eq!(reasons(never_told)[0], "P waits to receive on a, where no one else could send.");
}

#[test]
fn a_service_is_not_said_to_wait() {
    let model = "Server = !a().b<>; Client = b(); Main = Server | Client";
    assert_eq!(reasons(model), ["Client waits to receive on b, where only Server could send."]);
}

#[test]
fn a_net_says_what_its_transitions_lack_and_who_holds_that() {
    let reasons = reasons(&text(&["examples", "two-locks.ll_net"]));
    assert_eq!(
        reasons[0],
        "p_has_a waits for p_takes_b, which lacks lock_b. Only p_releases or q_releases gives that."
    );
    assert_eq!(reasons[4..], ["╭─▶ p_has_a, for lock_b", "╰── q_has_b, for lock_a"]);
}

#[test]
fn in_epsilon_a_prefix_may_wait_for_its_channel() {
    assert_eq!(
        reasons_in("P = a(x).x<b>; Q = c(y); Main = P | Q", EPSILON),
        [
            "P waits to receive on a, where no one else could send.",
            "P waits to send on x, a name that P has yet to receive.",
            "Q waits to receive on c, where no one else could send.",
        ]
    );
    assert_eq!(
        reasons_in("P = a(x).a<x>; Main = P", EPSILON)[1],
        "P waits to send on a with P, but what is sent depends on that input."
    );
}

#[test]
fn a_witness_says_what_it_shows_and_keeps_that_through_a_replay() {
    let saved = json(&["explore", "peterson.pi", "--reach", "both"])["witness"].take();
    assert_eq!(saved["shows"], serde_json::json!({"reach": "both"}));

    let told = with_input(&["replay", "-"], saved.to_string().as_bytes()).out;
    assert!(told.starts_with("peterson.pi: a send on both is offered\n"), "{told}");
    assert_contains(&told, "shows that a send on both is offered, by Monitor, after e10.");

    assert_eq!(json(&["explore", "philosophers.pi"])["witness"]["shows"], "stuck");
    assert_eq!(json(&["unfold", "philosophers.pi", "--deadlock"])["witness"]["shows"], "dead");
}

#[test]
fn a_replay_drops_what_its_run_does_not_show() {
    let mut saved = json(&["run", "server.pi", "--steps", "3"]);
    for shows in [r#""stuck""#, r#""dead""#, r#"{"reach": "ann"}"#, r#"{"reach": "?"}"#, "7"] {
        saved["shows"] = serde_json::from_str(shows).unwrap();
        let output = with_input(&["replay", "-", "--format", "json"], saved.to_string().as_bytes());
        assert_eq!(output.status, SUCCESS);
        assert_contains(&output.messages, "does not show");
        assert!(!output.out.contains("\"shows\""));
    }
}

#[test]
fn the_mended_peterson_lets_only_one_in() {
    let faulty = text(&["examples", "peterson.pi"]);
    let mended = faulty.replace("setTurn<other>.raise<true>", "raise<true>.setTurn<other>");
    assert_eq!(on("explore", &mended, &["--reach", "both"])["reachable"], false);
}
