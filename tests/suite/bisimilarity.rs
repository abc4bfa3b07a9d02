//! Labelled transitions and the equivalences.

use crate::reference::bisimulation::{self, moves};
use crate::reference::parse::parse;
use crate::reference::rewriter::reductions;
use crate::reference::term::{Action, Term};
use crate::support::random::{ANY, FINITE, Kind, Random, cases};
use crate::support::*;
use serde_json::Value;

const AGENT: Kind = Kind { open_sums: true, ..FINITE };

#[test]
fn silent_transitions_are_the_steps_of_the_net() {
    for mut random in cases(120) {
        let term = random.system(ANY);
        let steps = reductions(&term).into_iter().map(|(_, next)| canonical(&next.to_string(), &[]));
        assert_eq!(silent_targets(&term.to_string(), &[]), steps.collect(), "{term}");
    }
}

#[test]
fn instances_of_the_axioms_are_bisimilar() {
    let axioms = [
        ("P + 0", "P"),
        ("P + P", "P"),
        ("P + Q", "Q + P"),
        ("P + (Q + R)", "(P + Q) + R"),
        ("new z. P", "P"),
        ("new a. new b. P", "new b. new a. P"),
        ("new a. (P + Q)", "new a. P + new a. Q"),
        ("new a. b<b>.P", "b<b>.new a. P"),
        ("new a. a(z).P", "0"),
        ("[a=a]P", "P"),
        ("[a=b]P", "0"),
        ("(P | Q) | R", "P | (Q | R)"),
        ("a<b>.P | a(z).Q", "a<b>.(P | a(z).Q) + a(z).(a<b>.P | Q) + tau.(P | Q)"),
    ];
    for mut random in cases(25) {
        let parts = ["P", "Q", "R"].map(|name| (name, format!("({})", random.agent(2, AGENT))));
        let fill = |side: &str| parts.iter().fold(side.to_owned(), |side, (name, part)| side.replace(name, part));
        for (left, right) in axioms {
            assert!(bisimilar(&fill(left), &fill(right), &[]), "{} and {}", fill(left), fill(right));
        }
    }
}

#[test]
fn a_finite_agent_is_bisimilar_to_its_head_normal_form() {
    for mut random in cases(200) {
        let agent = Term::Par(vec![random.agent(2, AGENT), random.agent(2, AGENT)]);
        let head = parse(&canonical(&agent.to_string(), &["--head"]));
        assert!(bisimilar(&agent.to_string(), &head.to_string(), &[]), "{agent}");
        let summands = if let Term::Sum(parts) = &head { parts.clone() } else { vec![head.clone()] };
        assert!(summands.iter().all(|summand| moves(summand).len() == 1) || head == Term::nil(), "{head}");
    }
}

/// Two agents that are close to each other, so that both verdicts come.
fn close_pair(random: &mut Random, kind: Kind) -> [Term; 2] {
    let [p, q] = [0, 1].map(|_| random.term(2, &["a".into(), "b".into(), "x".into()], kind).to_string());
    let pair = match random.below(6) {
        0 => [p, q],
        1 => [format!("{p} + [x=a]{q}"), p],
        2 => [format!("a(x).{p} + a(x)"), format!("a(x).{p} + a(x) + a(x).[x=b]{p}")],
        3 => [format!("{p} | {q}"), canonical(&format!("{p} | {q}"), &["--head"])],
        4 => [format!("a(x).({p} + [x=a]{q})"), format!("a(x).({p} + [a=x]{p})")],
        _ => [format!("tau.{p} + tau"), format!("tau.{p} + tau + tau.[a=b]{p}")],
    };
    pair.map(|side| parse(&side))
}

#[test]
fn late_and_early_agree_with_their_definitions() {
    let mut verdicts = [0; 3];
    for mut random in cases(300) {
        let [p, q] = close_pair(&mut random, AGENT);
        let found = ["late", "early"].map(|name| bisimilar(&p.to_string(), &q.to_string(), &["--relation", name]));
        assert_eq!(found, [false, true].map(|early| bisimulation::bisimilar(&p, &q, early)), "{p} and {q}");
        verdicts[found.iter().filter(|&&holds| holds).count()] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn open_implies_full_implies_late_implies_early() {
    let mut verdicts = [0; 5];
    for mut random in cases(300) {
        let [p, q] = close_pair(&mut random, Kind { mismatch: false, ..AGENT }).map(|side| side.to_string());
        let [strong, weak] = [&[][..], &["--weak"]].map(|flags| {
            ["open", "full", "late", "early"].map(|name| bisimilar(&p, &q, &[&["--relation", name], flags].concat()))
        });
        assert!(strong.is_sorted() && weak.is_sorted(), "{p} and {q}");
        assert!(strong.iter().zip(weak).all(|(&strong, weak)| strong <= weak), "{p} and {q}");
        verdicts[strong.iter().filter(|&&holds| holds).count()] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 0), "{verdicts:?}");
}

/// `pairs` is absent, or lists names with their replacements.
fn substituted(term: &Term, pairs: &Value) -> Term {
    let pairs = pairs.as_array().map_or(&[][..], Vec::as_slice);
    let [from, to] = [0, 1].map(|at| Vec::from_iter(pairs.iter().map(|pair| string(&pair[at]).to_owned())));
    term.replaced(&from, &to)
}

/// The attack must be a transition, and every answer to it must lead to a position that the play goes on from.
fn check_play(play: &Value) {
    let same = |a: &Term, b: &Term| bisimulation::bisimilar(a, b, false);
    let agent = |side| substituted(&parse(string(&play["agents"][side])), &play["substitution"]);
    let (attack, agents) = (&play["attack"], [0, 1].map(agent));
    let (side, answers) = (number(&attack["side"]), list(&attack["answers"]));
    let action = string(&attack["action"]).replace('τ', "tau");
    let extruded =
        Vec::from_iter(action.split("new ").skip(1).map(|rest| rest.split([',', '>']).next().unwrap().to_owned()));
    let prefix = parse(&action.replace("new ", ""));
    let label = moves(&prefix.clone().restricted(&extruded)).remove(0).label;
    let bound = match prefix {
        Term::Prefix(Action::Receive(..), _) => {
            action.split(['(', ')', ',', ' ']).skip(1).filter(|name| !name.is_empty()).map(Into::into).collect()
        }
        _ => extruded,
    };
    let targets = |agent: &Term| {
        let fitting = moves(agent).into_iter().filter(|each| each.label == label);
        Vec::from_iter(fitting.map(|each| each.target.replaced(&each.bound, &bound)))
    };
    let leads_to = |answer: &Value, target: &Term, side: usize| {
        same(&substituted(target, &answer["received"]), &parse(string(&answer["then"]["agents"][side])))
    };
    let is_attack = |target: &Term| answers.iter().all(|answer| leads_to(answer, target, side));
    assert!(targets(&agents[side]).iter().any(is_attack), "{play}");
    for target in targets(&agents[1 - side]) {
        assert!(answers.iter().any(|answer| leads_to(answer, &target, 1 - side)), "{play}");
    }
    answers.iter().for_each(|answer| check_play(&answer["then"]));
}

#[test]
fn every_counterexample_checks() {
    let mut plays = 0;
    for mut random in cases(300) {
        let [p, q] = close_pair(&mut random, AGENT).map(|side| side.to_string());
        let answer = on("equiv", &p, &["-e", &q, "--relation", random.pick(&["late", "full"])]);
        if answer["equivalent"] == false {
            check_play(&answer["queries"][0]["play"]);
            plays += 1;
        }
    }
    assert!(plays > 100);
}

#[test]
fn a_distinction_keeps_names_apart() {
    let (p, q) = ("a<> | b()", "a<>.b() + b().a<>");
    assert!(bisimilar(p, q, &[]) && !bisimilar(p, q, &["--relation", "full"]));
    assert!(bisimilar(p, q, &["--relation", "full", "--distinct", "a,b"]));
    assert!(bisimilar("tau.a<>", "a<>", &["--weak"]) && !bisimilar("tau.a<> + b<>", "a<> + b<>", &["--weak"]));
}

#[test]
fn infinite_systems_get_an_answer_or_none() {
    assert!(bisimilar("!a().b<>", "a().b<> | !a().b<>", &[]) && !bisimilar("!a().b<>", "!a().c<>", &[]));
    let words = ["equiv", "-e", "!a().b<>", "-e", "!a().(b<> + b<>)", "--max-states", "50"];
    assert!(command(&words).status == 3 && json(&words)["equivalent"].is_null());
}

#[test]
fn finite_control_gives_a_finite_system() {
    let cell = "C = i(x).o<x>.C + i(y).(o<y>.C + o<y>.C); Main = C";
    assert_eq!([&[][..], &["--minimize"]].map(|flags| number(&on("lts", cell, flags)["states"])), [3, 2]);
    assert_eq!(number(&on("lts", "a(x).x<>", &["--early"])["edges"]), 4);
}

#[test]
fn the_sides_keep_their_order_on_the_command_line() {
    assert_eq!(json(&["equiv", "-e", "a<>", "fishing.pi"])["queries"][0]["left"], "<term>");
    assert_eq!(json(&["equiv", "fishing.pi", "-e", "a<>"])["queries"][0]["left"], "fishing.pi");
}
