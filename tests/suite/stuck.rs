//! Why a run is stuck.

use crate::support::*;

/// The sentences after a shortest way to get stuck.
fn reasons(model: &str) -> Vec<String> {
    let report = text(&["explore", "-e", model]);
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
            "Each waits for the next: A → B → A.",
            "Late waits to receive on x, where only A could send.",
            "A waits to receive on a, where only B could send.",
            "B waits to receive on b, where only A could send.",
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
