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
        for _ in 0..40 {
            rewrite(&mut last, &mut random);
        }

        let before = canonical(&first.to_string(), &[]);
        let after = canonical(&last.to_string(), &[]);
        assert_eq!(before, after, "{first}\n{last}");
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

/// How many private names a soup has.
const NAMES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    /// The first name sends the second, so their order matters.
    Send,
    /// A choice between sending the one and the other, so it does not.
    Choice,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Molecule {
    shape: Shape,
    names: [usize; 2],
}

impl Molecule {
    fn random(random: &mut Random) -> Molecule {
        let shape = random.pick(&[Shape::Send, Shape::Choice]);
        Molecule { shape, names: [random.below(NAMES), random.below(NAMES)] }
    }

    fn written(self) -> String {
        let [first, second] = self.names;
        match self.shape {
            Shape::Send => format!("x{first}<x{second}>"),
            Shape::Choice => format!("(a<x{first}> + a<x{second}>)"),
        }
    }

    fn renamed(self, permutation: [usize; NAMES]) -> Molecule {
        let mut names = self.names.map(|name| permutation[name]);
        if self.shape == Shape::Choice {
            names.sort_unstable();
        }
        Molecule { shape: self.shape, names }
    }
}

fn written(soup: &[Molecule]) -> String {
    let molecules = numbered(soup.len(), " | ", |at| soup[at].written());
    format!("new x0, x1, x2, x3. ({molecules})")
}

/// The soup under each permutation of its names, sorted. Congruent soups have the same renamings.
fn renamings(soup: &[Molecule]) -> BTreeSet<Vec<Molecule>> {
    let mut all = BTreeSet::new();
    // The digits of the codes, in base `NAMES`, are all the maps from names to names.
    for code in 0..NAMES.pow(4) {
        let map = [0, 1, 2, 3].map(|digit| code / NAMES.pow(digit) % NAMES);
        let is_permutation = BTreeSet::from(map).len() == NAMES;
        if is_permutation {
            let mut renamed: Vec<_> = soup.iter().map(|molecule| molecule.renamed(map)).collect();
            renamed.sort_unstable();
            all.insert(renamed);
        }
    }
    all
}

#[test]
fn verdicts_agree_with_a_search_over_renamings() {
    let mut congruent_pairs = 0;
    for mut random in cases(600) {
        let size = 2 + random.below(4);
        let soup: Vec<_> = (0..size).map(|_| Molecule::random(&mut random)).collect();

        // The other is a renaming, with one name drawn anew.
        let mut other = random.pick(&Vec::from_iter(renamings(&soup)));
        let name = random.below(NAMES);
        let molecule = random.below(size);
        let slot = random.below(2);
        other[molecule].names[slot] = name;

        let expected = renamings(&soup) == renamings(&other);
        let found = congruent(&written(&soup), &written(&other), &[]);
        assert_eq!(found, expected, "{soup:?} {other:?}");
        if expected {
            congruent_pairs += 1;
        }
    }
    assert!((100..500).contains(&congruent_pairs));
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
    for (left, right) in pairs {
        let output = command(&["congruent", "-e", left, "-e", right]);
        assert_eq!(output.status, ANSWER_IS_NO, "{left} and {right}");
    }

    let reason = on("congruent", "!a<> | b<>", &["-e", "a<> | b<>"]);
    assert_eq!(list(&reason["differences"]).len(), 1);
}

/// `count` circles of `size` private names, in which each name sends the one `stride` further on.
fn rings(count: usize, size: usize, stride: usize) -> String {
    let names = numbered(count * size, ", ", |at| format!("x{at}"));
    let links = numbered(count * size, " | ", |at| {
        let start = at / size * size;
        format!("x{at}<x{}>", start + (at + stride) % size)
    });
    format!("new {names}. ({links})")
}

/// Every name has the same surroundings in both, so refining colours cannot tell them apart.
#[test]
fn a_ring_is_told_from_two_half_rings() {
    assert!(congruent(&rings(1, 200, 1), &rings(1, 200, 7), &[]));
    assert!(congruent(&rings(2, 100, 1), &rings(1, 200, 2), &[]));
    assert!(!congruent(&rings(1, 200, 1), &rings(2, 100, 1), &[]));
}

/// Whether one term, under two sets of definitions, is called congruent only with a warning.
fn warns_of_two_meanings(first: &str, second: &str) -> bool {
    let first = format!("{first}; Main = b().A(c, d)");
    let second = format!("{second}; Main = b().A(c, d)");
    let output = command(&["congruent", "-e", &first, "-e", &second]);
    assert_eq!(output.status, SUCCESS);
    output.messages.contains("is defined differently in <term 1>")
}

#[test]
fn a_recursive_name_with_two_meanings_is_warned_of() {
    let usual = "A(x, y) = x().(y<> | A(x, y))";
    assert!(warns_of_two_meanings(usual, "A(x, y) = y().(x<> | A(x, y))"));
    assert!(warns_of_two_meanings(
        "B = e<>; A(x, y) = x().(B | A(x, y))",
        "B = f<>; A(x, y) = x().(B | A(x, y))"
    ));
    assert!(warns_of_two_meanings(
        "B = e<>.B; A(x, y) = x().(B | A(x, y))",
        "B = f<>.B; A(x, y) = x().(B | A(x, y))"
    ));

    let respelt = "Tell(z) = z<>; A(p, q) = p().(A(p, q) | 0 | Tell(q))";
    assert!(!warns_of_two_meanings(usual, respelt));
}
