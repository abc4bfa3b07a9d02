//! Structural congruence and the canonical term.

use crate::reference::laws::rewrite;
use crate::support::random::{ANY, Random, cases};
use crate::support::*;
use std::collections::BTreeSet;

#[test]
fn chains_of_laws_never_change_the_canonical_term() {
    for mut random in cases(500) {
        let first = random.system(ANY);
        let mut last = first.clone();
        (0..40).for_each(|_| rewrite(&mut last, &mut random));
        assert_eq!(
            canonical(&first.to_string(), &[]),
            canonical(&last.to_string(), &[]),
            "{first}\n{last}"
        );
    }
}

#[test]
fn normal_forms_read_back_congruent() {
    for mut random in cases(300) {
        let term = random.system(ANY).to_string();
        assert!(congruent(&term, &canonical(&term, &[]), &[]), "{term}");
        assert!(congruent(&term, &canonical(&term, &["--subconnected"]), &[]), "{term}");
    }
}

#[test]
fn a_normal_form_brings_the_definitions_that_it_calls() {
    for model in ["philosophers.pi", "handover.pi", "scheduler.pi"] {
        assert!(congruent(&text(&["examples", model]), &text(&["normalize", model]), &[]));
    }
    assert_eq!(text(&["normalize", "-e", "Main = a().Main"]), "Main = a().Main;\n");
}

/// Molecules as a kind and two of four names.
type Soup = Vec<[usize; 3]>;

fn soup(random: &mut Random, size: usize) -> Soup {
    (0..size).map(|_| [random.below(2), random.below(4), random.below(4)]).collect()
}

fn written(soup: &Soup) -> String {
    let molecule = |&[kind, x, y]: &[usize; 3]| match kind {
        0 => format!("x{x}<x{y}>"),
        _ => format!("(a<x{x}> + a<x{y}>)"),
    };
    format!("new x0, x1, x2, x3. ({})", Vec::from_iter(soup.iter().map(molecule)).join(" | "))
}

fn renamings(soup: &Soup) -> BTreeSet<Soup> {
    let maps = (0..256).map(|code| [0, 2, 4, 6].map(|shift| code >> shift & 3));
    let rename = |map: [usize; 4]| {
        let molecule = |&[kind, x, y]: &[usize; 3]| match kind {
            0 => [0, map[x], map[y]],
            _ => [1, map[x].min(map[y]), map[x].max(map[y])],
        };
        let mut renamed = Vec::from_iter(soup.iter().map(molecule));
        renamed.sort_unstable();
        renamed
    };
    maps.filter(|map| BTreeSet::from(*map).len() == 4).map(rename).collect()
}

#[test]
fn verdicts_agree_with_a_search_over_renamings() {
    let mut yes = 0;
    for mut random in cases(600) {
        let size = 2 + random.below(4);
        let a = soup(&mut random, size);
        let mut b = random.pick(&Vec::from_iter(renamings(&a)));
        b[random.below(size)][1 + random.below(2)] = random.below(4);
        let expected = renamings(&a) == renamings(&b);
        assert_eq!(congruent(&written(&a), &written(&b), &[]), expected, "{a:?} {b:?}");
        yes += usize::from(expected);
    }
    assert!((100..500).contains(&yes));
}

#[test]
fn what_no_law_equates_stays_apart() {
    let pairs = [
        ("!new x. a<x>", "new x. !a<x>"),
        ("a<> | a<>", "a<>"),
        ("a<> + a<>", "a<>"),
        ("new x. (a<x> | a<x>)", "new x. a<x> | new x. a<x>"),
        ("!new x. (a<x> | b<x>) | new x. a<x>", "!new x. (a<x> | b<x>)"),
        ("tau.[a=a]b<>", "tau.b<>"),
    ];
    for (a, b) in pairs {
        let output = command(&["congruent", "-e", a, "-e", b]);
        assert_eq!(output.status, 1, "{a} and {b}");
    }
    let reason = on("congruent", "!a<> | b<>", &["-e", "a<> | b<>"]);
    assert_eq!(list(&reason["differences"]).len(), 1);
}

#[test]
fn a_ring_is_told_from_two_half_rings() {
    let rings = |count: usize, size: usize, stride: usize| {
        let link = |at: usize| format!("x{at}<x{}>", at / size * size + (at + stride) % size);
        let names = Vec::from_iter((0..count * size).map(|at| format!("x{at}"))).join(", ");
        format!("new {names}. ({})", Vec::from_iter((0..count * size).map(link)).join(" | "))
    };
    assert!(congruent(&rings(1, 200, 1), &rings(1, 200, 7), &[]));
    assert!(congruent(&rings(2, 100, 1), &rings(1, 200, 2), &[]));
    assert!(!congruent(&rings(1, 200, 1), &rings(2, 100, 1), &[]));
}

#[test]
fn a_recursive_name_with_two_meanings_is_warned_of() {
    let warns = |first: &str, second: &str| {
        let [first, second] =
            [first, second].map(|definitions| format!("{definitions}; Main = b().A(c, d)"));
        let output = command(&["congruent", "-e", &first, "-e", &second]);
        assert_eq!(output.status, 0);
        output.messages.contains("is defined differently in <term 1>")
    };
    let usual = "A(x, y) = x().(y<> | A(x, y))";
    assert!(warns(usual, "A(x, y) = y().(x<> | A(x, y))"));
    assert!(warns("B = e<>; A(x, y) = x().(B | A(x, y))", "B = f<>; A(x, y) = x().(B | A(x, y))"));
    assert!(warns(
        "B = e<>.B; A(x, y) = x().(B | A(x, y))",
        "B = f<>.B; A(x, y) = x().(B | A(x, y))"
    ));
    assert!(!warns(usual, "Tell(z) = z<>; A(p, q) = p().(A(p, q) | 0 | Tell(q))"));
}
