//! Runs against interleavings.

use crate::support::*;

#[test]
fn fishing_is_three_interleavings_of_one_run() {
    let answer = json(&["compare", "fishing.pi"]);
    assert_eq!(answer["states"], 8);
    assert_eq!(answer["edges"], 9);
    assert_eq!(answer["runs"], 1);
    assert_eq!(answer["interleavings"], "3");
}

#[test]
fn independent_pairs_are_one_run() {
    let pairs = numbered(10, " | ", |at| format!("a{at}<>.b{at}<> | a{at}().b{at}()"));
    let answer = on("compare", &pairs, &[]);
    assert_eq!(answer["runs"], 1);
    assert_eq!(answer["event_count"], 20);

    // Of the 20! orders, each of the ten pairs allows half.
    let interleavings = (1..=20).product::<u64>() / 2_u64.pow(10);
    assert_eq!(answer["interleavings"], interleavings.to_string());
}

#[test]
fn an_endless_model_gets_the_default_bound_even_if_it_can_stop() {
    for model in ["A = tau.A + tau; Main = A", &text(&["examples", "philosophers.pi"])] {
        let answer = on("compare", model, &[]);
        assert_eq!(answer["steps"], 6);
        assert_eq!(answer["complete"], true);
    }
}

#[test]
fn concurrency_is_not_a_choice_of_orders() {
    let answer = json(&["compare", "concurrent.pi", "either-order.pi"]);
    assert_eq!(answer["same_sequences"], true);
    assert_eq!(answer["same_orders"], false);

    let answer = on("compare", "a<> | a()", &["-e", "b<> | b()"]);
    assert_eq!(answer["same_sequences"], false);
    assert_eq!(answer["same_orders"], false);
}
