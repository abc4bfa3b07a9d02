//! Seeded pairs of agents, for the tests of equivalences.

use super::answers::canonical;
use super::random::{Constructs, Random};
use crate::reference::parse::parse;
use crate::reference::term::Term;

/// The free names of a close pair.
pub fn free_names() -> [String; 3] {
    ["a", "b", "x"].map(String::from)
}

/// Two agents that are close to each other, so that both verdicts come.
pub fn close_pair(random: &mut Random, allowed: Constructs) -> [Term; 2] {
    let p = random.term(2, &free_names(), allowed).to_string();
    let q = random.term(2, &free_names(), allowed).to_string();
    let pair = match random.below(6) {
        0 => [p, q],
        1 => [format!("{p} + [x=a]{q}"), p],
        // What tells early from late.
        2 => [format!("a(x).{p} + a(x)"), format!("a(x).{p} + a(x) + a(x).[x=b]{p}")],
        // An expansion, which a substitution may spoil.
        3 => [format!("{p} | {q}"), canonical(&format!("{p} | {q}"), &["--head"])],
        4 => [format!("a(x).({p} + [x=a]{q})"), format!("a(x).({p} + [a=x]{p})")],
        // What tells full from open.
        _ => [format!("tau.{p} + tau"), format!("tau.{p} + tau + tau.[a=b]{p}")],
    };
    pair.map(|side| parse(&side))
}
