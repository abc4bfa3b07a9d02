//! πε and πεI.

use crate::reference::enabling;
use crate::reference::term::{Action, Term, fresh};
use crate::support::random::{Random, cases};
use crate::support::*;
use std::collections::BTreeSet;

const EPSILON: &[&str] = &["--calculus", "epsilon"];
const INTERNAL: &[&str] = &["--calculus", "epsilon-i"];

fn process(random: &mut Random, size: usize, names: &[String], is_internal: bool) -> Term {
    let (channel, new) = (random.pick(names), fresh());
    let wider = [names, std::slice::from_ref(&new)].concat();
    let action = match random.below(10) {
        _ if size == 0 => return Term::nil(),
        0 | 1 => {
            return Term::Par(
                [size / 2, size - size / 2]
                    .map(|size| process(random, size, names, is_internal))
                    .into(),
            );
        }
        2 => return Term::New(new, process(random, size - 1, &wider, is_internal).into()),
        3..7 => Action::Receive(channel, vec![new]),
        _ if is_internal => Action::SendNew(channel, vec![new]),
        _ => Action::Send(channel, vec![random.pick(names)]),
    };
    let next = process(
        random,
        size - 1,
        if action.binders().is_empty() { names } else { &wider },
        is_internal,
    );
    Term::Prefix(action, next.into())
}

fn reducts(term: &str, flags: &[&str]) -> BTreeSet<String> {
    edges_from(&on("explore", term, flags), 0, "solution")
        .iter()
        .map(|(_, next)| canonical(next, flags))
        .collect()
}

/// Theorems 12, 15, 21 and 22.
#[test]
fn reductions_and_silent_transitions_agree() {
    for flags in [EPSILON, INTERNAL] {
        let mut steps = 0;
        for mut random in cases(250) {
            let term = process(&mut random, 6, &["a".into(), "b".into()], flags == INTERNAL);
            let by_rules = enabling::silent_targets(&term)
                .into_iter()
                .map(|next| canonical(&next.to_string(), flags));
            let found = reducts(&term.to_string(), flags);
            assert_eq!(found, by_rules.collect(), "{term}");
            assert_eq!(found, silent_targets(&term.to_string(), flags), "{term}");
            steps += found.len();
        }
        assert!(steps > 150, "only {steps} steps were compared");
    }
}

#[test]
fn the_papers_six_reductions() {
    let examples = [
        ("w(x).y<z>.p<x> | y(z).q<z>", "w(x).p<x> | q<z>", EPSILON),
        ("new x. y<x>.p<x> | y(x).q<x>", "new x. (p<x> | q<x>)", EPSILON),
        ("new w. w(x).x(y).z<y>.p<y> | z(y).q<y>", "new w. w(x).x(y).(p<y> | q<y>)", EPSILON),
        ("x<y>.x(z).p<z>", "p<y>", EPSILON),
        ("w(x).new y. y(z).w<z>.p<x>", "new y. y(z).p<z>", EPSILON),
        ("x<new y>.x(z).z(w).y<new w>", "new y. y(w).y<new w>", INTERNAL),
    ];
    for (before, after, flags) in examples {
        assert_eq!(reducts(before, flags), [canonical(after, flags)].into(), "{before}");
    }
}

/// The remarks after definition 9.
#[test]
fn the_papers_incorrect_transitions_are_absent() {
    assert!(
        reducts("x(y).y<z>", EPSILON).is_empty() && reducts("x(y).x<y>.x<y>", EPSILON).is_empty()
    );
    let examples = [
        ("new z. z(y).x<y> | x(y).z<y>", "new v. v(y).z<y>", "new z. z(y).z<y>"),
        ("x(y).new y. y(z).x<z>.y<w>", "new y. y(z).y<w>", "new y. y(z).z<w>"),
    ];
    for (before, right, wrong) in examples {
        let found = reducts(before, EPSILON);
        assert!(
            found.contains(&canonical(right, EPSILON))
                && !found.contains(&canonical(wrong, EPSILON)),
            "{before}"
        );
    }
}

#[test]
fn independent_particles_commute() {
    assert!(
        congruent("a(x).b(y).x<y>", "b(y).a(x).x<y>", EPSILON)
            && bisimilar("a<b>.c<d>", "a<b> | c<d>", EPSILON)
    );
    assert!(!congruent("a(x).x<b>", "x<b>.a(x)", EPSILON));
}

#[test]
fn only_a_needed_name_is_a_cause() {
    let height = |term, flags: &[&str]| number(&on("run", term, flags)["height"]);
    let (before, needed) = ("a(x).b<c> | a<d> | b(y)", "a(x).x<c> | a<b> | b(y)");
    assert_eq!([height(before, &[]), height(before, EPSILON), height(needed, EPSILON)], [2, 1, 2]);
}

#[test]
fn what_the_calculus_lacks_is_refused_by_name() {
    for (term, name) in
        [("!a<b>", "replication"), ("a<b> + c<d>", "choice"), ("[a=b]c<d>", "match")]
    {
        assert_refused(&["run", "--calculus", "epsilon", "-e", term], b"", &[name, ":1:"]);
    }
    assert_refused(&["run", "--calculus", "epsilon-i", "-e", "a<b>"], b"", &["output"]);
    assert_refused(&["unfold", "--calculus", "epsilon", "-e", "a<b>"], b"", &["no unfolding"]);
}
