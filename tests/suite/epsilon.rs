//! πε and πεI.

use crate::reference::enabling;
use crate::reference::term::{Action, Term, fresh};
use crate::support::random::{Random, cases};
use crate::support::*;
use std::collections::BTreeSet;
use std::slice;

const INTERNAL: &[&str] = &["--calculus", "epsilon-i"];

/// What an output sends: a known name in πε, and always a new one in πεI.
#[derive(Clone, Copy, PartialEq)]
enum Outputs {
    Free,
    Bound,
}

/// A process with `size` prefixes and restrictions.
fn process(random: &mut Random, size: usize, names: &[String], outputs: Outputs) -> Term {
    let channel = random.pick(names);
    let new = fresh();
    let choice = random.below(10);
    if size == 0 {
        return Term::nil();
    }

    let action = match choice {
        0 | 1 => {
            let left = process(random, size / 2, names, outputs);
            let right = process(random, size - size / 2, names, outputs);
            return Term::Par(vec![left, right]);
        }
        2 => {
            let inner = [names, slice::from_ref(&new)].concat();
            return process(random, size - 1, &inner, outputs).restricted(&[new]);
        }
        3..7 => Action::Receive { channel, binders: vec![new] },
        _ if outputs == Outputs::Bound => Action::SendNew { channel, binders: vec![new] },
        _ => Action::Send { channel, sent: vec![random.pick(names)] },
    };

    let inner = [names, action.binders()].concat();
    let next = process(random, size - 1, &inner, outputs);
    Term::Prefix(action, next.into())
}

/// Theorems 12, 15, 21 and 22.
#[test]
fn reductions_and_silent_transitions_agree() {
    for (flags, outputs) in [(EPSILON, Outputs::Free), (INTERNAL, Outputs::Bound)] {
        let mut steps = 0;
        for mut random in cases(250) {
            let term = process(&mut random, 6, &["a".into(), "b".into()], outputs);
            let found = step_targets(&term.to_string(), flags);
            let by_rules: BTreeSet<_> = enabling::silent_targets(&term)
                .iter()
                .map(|target| canonical(&target.to_string(), flags))
                .collect();

            assert_eq!(found, by_rules, "{term}");
            assert_eq!(found, silent_targets(&term.to_string(), flags), "{term}");
            steps += found.len();
        }
        assert!(steps > 150, "only {steps} steps were compared");
    }
}

#[track_caller]
fn assert_only_step(before: &str, after: &str, flags: &[&str]) {
    assert_eq!(step_targets(before, flags), [canonical(after, flags)].into(), "{before}");
}

#[test]
fn the_papers_six_reductions() {
    let reductions = [
        ("w(x).y<z>.p<x> | y(z).q<z>", "w(x).p<x> | q<z>"),
        ("new x. y<x>.p<x> | y(x).q<x>", "new x. (p<x> | q<x>)"),
        ("new w. w(x).x(y).z<y>.p<y> | z(y).q<y>", "new w. w(x).x(y).(p<y> | q<y>)"),
        ("x<y>.x(z).p<z>", "p<y>"),
        ("w(x).new y. y(z).w<z>.p<x>", "new y. y(z).p<z>"),
    ];
    for (before, after) in reductions {
        assert_only_step(before, after, EPSILON);
    }
    assert_only_step("x<new y>.x(z).z(w).y<new w>", "new y. y(w).y<new w>", INTERNAL);
}

/// The remarks after definition 9.
#[test]
fn the_papers_incorrect_transitions_are_absent() {
    struct Remark {
        before: &'static str,
        right: &'static str,
        wrong: &'static str,
    }

    assert!(step_targets("x(y).y<z>", EPSILON).is_empty());
    assert!(step_targets("x(y).x<y>.x<y>", EPSILON).is_empty());

    let remarks = [
        Remark {
            before: "new z. z(y).x<y> | x(y).z<y>",
            right: "new v. v(y).z<y>",
            wrong: "new z. z(y).z<y>",
        },
        Remark {
            before: "x(y).new y. y(z).x<z>.y<w>",
            right: "new y. y(z).y<w>",
            wrong: "new y. y(z).z<w>",
        },
    ];
    for Remark { before, right, wrong } in remarks {
        let found = step_targets(before, EPSILON);
        assert!(found.contains(&canonical(right, EPSILON)), "{before}");
        assert!(!found.contains(&canonical(wrong, EPSILON)), "{before}");
    }
}

#[test]
fn independent_particles_commute() {
    assert!(congruent("a(x).b(y).x<y>", "b(y).a(x).x<y>", EPSILON));
    assert!(bisimilar("a<b>.c<d>", "a<b> | c<d>", EPSILON));
    assert!(!congruent("a(x).x<b>", "x<b>.a(x)", EPSILON));
}

#[test]
fn only_a_needed_name_is_a_cause() {
    let only_follows = "a(x).b<c> | a<d> | b(y)";
    assert_eq!(on("run", only_follows, &[])["height"], 2);
    assert_eq!(on("run", only_follows, EPSILON)["height"], 1);

    let needs_the_name = "a(x).x<c> | a<b> | b(y)";
    assert_eq!(on("run", needs_the_name, EPSILON)["height"], 2);
}

#[test]
fn what_the_calculus_lacks_is_refused_by_name() {
    let lacking = [("!a<b>", "replication"), ("a<b> + c<d>", "choice"), ("[a=b]c<d>", "match")];
    for (term, construct) in lacking {
        assert_refused(&["run", "--calculus", "epsilon", "-e", term], b"", &[construct, ":1:"]);
    }
    assert_refused(&["run", "--calculus", "epsilon-i", "-e", "a<b>"], b"", &["output"]);
    assert_refused(&["unfold", "--calculus", "epsilon", "-e", "a<b>"], b"", &["no unfolding"]);
}
