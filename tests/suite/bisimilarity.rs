//! Labelled transitions and the equivalences.

use crate::reference::bisimulation::{self, moves};
use crate::reference::parse::parse;
use crate::reference::rewriter::reductions;
use crate::reference::term::{Action, Term};
use crate::support::model::Model;
use crate::support::random::{ANY, FINITE, Kind, Random, cases};
use crate::support::*;
use serde_json::Value;

const AGENT: Kind = Kind { open_sums: true, ..FINITE };

#[test]
fn silent_transitions_are_the_steps_of_the_net() {
    for mut random in cases(120) {
        let term = random.system(ANY);
        let steps =
            reductions(&term).into_iter().map(|(_, next)| canonical(&next.to_string(), &[]));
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
        let fill = |side: &str| {
            parts.iter().fold(side.to_owned(), |side, (name, part)| side.replace(name, part))
        };
        for (left, right) in axioms {
            assert!(
                bisimilar(&fill(left), &fill(right), &[]),
                "{} and {}",
                fill(left),
                fill(right)
            );
        }
    }
}

#[test]
fn a_finite_agent_is_bisimilar_to_its_head_normal_form() {
    for mut random in cases(200) {
        let agent = Term::Par(vec![random.agent(2, AGENT), random.agent(2, AGENT)]);
        let head = parse(&canonical(&agent.to_string(), &["--head"]));
        assert!(bisimilar(&agent.to_string(), &head.to_string(), &[]), "{agent}");
        let summands =
            if let Term::Sum(parts) = &head { parts.clone() } else { vec![head.clone()] };
        assert!(
            summands.iter().all(|summand| moves(summand).len() == 1) || head == Term::nil(),
            "{head}"
        );
    }
}

/// Two agents that are close to each other, so that both verdicts come.
fn close_pair(random: &mut Random, kind: Kind) -> [Term; 2] {
    let [p, q] =
        [0, 1].map(|_| random.term(2, &["a".into(), "b".into(), "x".into()], kind).to_string());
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
        let found = ["late", "early"]
            .map(|name| bisimilar(&p.to_string(), &q.to_string(), &["--relation", name]));
        assert_eq!(
            found,
            [false, true].map(|early| bisimulation::bisimilar(&p, &q, early)),
            "{p} and {q}"
        );
        verdicts[found.iter().filter(|&&holds| holds).count()] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn open_implies_full_implies_late_implies_early() {
    let mut verdicts = [0; 5];
    for mut random in cases(300) {
        let [p, q] =
            close_pair(&mut random, Kind { mismatch: false, ..AGENT }).map(|side| side.to_string());
        let [strong, weak] = [&[][..], &["--weak"]].map(|flags| {
            ["open", "full", "late", "early"]
                .map(|name| bisimilar(&p, &q, &[&["--relation", name], flags].concat()))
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
    let [from, to] =
        [0, 1].map(|at| Vec::from_iter(pairs.iter().map(|pair| string(&pair[at]).to_owned())));
    term.replaced(&from, &to)
}

/// The attack must be a transition, and every answer to it must lead to a position that the play goes on from.
fn check_play(play: &Value) {
    let same = |a: &Term, b: &Term| bisimulation::bisimilar(a, b, false);
    let agent = |side| substituted(&parse(string(&play["agents"][side])), &play["substitution"]);
    let (attack, agents) = (&play["attack"], [0, 1].map(agent));
    let (side, answers) = (number(&attack["side"]), list(&attack["answers"]));
    let action = string(&attack["action"]).replace('τ', "tau");
    let extruded = Vec::from_iter(
        action.split("new ").skip(1).map(|rest| rest.split([',', '>']).next().unwrap().to_owned()),
    );
    let prefix = parse(&action.replace("new ", ""));
    let label = moves(&prefix.clone().restricted(&extruded)).remove(0).label;
    let bound = match prefix {
        Term::Prefix(Action::Receive(..), _) => action
            .split(['(', ')', ',', ' '])
            .skip(1)
            .filter(|name| !name.is_empty())
            .map(Into::into)
            .collect(),
        _ => extruded,
    };
    let targets = |agent: &Term| {
        let fitting = moves(agent).into_iter().filter(|each| each.label == label);
        Vec::from_iter(fitting.map(|each| each.target.replaced(&each.bound, &bound)))
    };
    let leads_to = |answer: &Value, target: &Term, side: usize| {
        same(
            &substituted(target, &answer["received"]),
            &parse(string(&answer["then"]["agents"][side])),
        )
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
    assert!(
        bisimilar("tau.a<>", "a<>", &["--weak"])
            && !bisimilar("tau.a<> + b<>", "a<> + b<>", &["--weak"])
    );
}

#[test]
fn infinite_systems_get_an_answer_or_none() {
    assert!(
        bisimilar("!a().b<>", "a().b<> | !a().b<>", &[]) && !bisimilar("!a().b<>", "!a().c<>", &[])
    );
    let words = ["equiv", "-e", "!a().b<>", "-e", "!a().(b<> + b<>)", "--max-states", "50"];
    assert!(command(&words).status == 3 && json(&words)["equivalent"].is_null());
}

#[test]
fn finite_control_gives_a_finite_system() {
    let cell = "C = i(x).o<x>.C + i(y).(o<y>.C + o<y>.C); Main = C";
    assert_eq!(
        [&[][..], &["--minimize"]].map(|flags| number(&on("lts", cell, flags)["states"])),
        [3, 2]
    );
    assert_eq!(number(&on("lts", "a(x).x<>", &["--early"])["edges"]), 4);
}

#[test]
fn the_sides_keep_their_order_on_the_command_line() {
    assert_eq!(json(&["equiv", "-e", "a<>", "fishing.pi"])["queries"][0]["left"], "<term>");
    assert_eq!(json(&["equiv", "fishing.pi", "-e", "a<>"])["queries"][0]["left"], "fishing.pi");
}

#[test]
fn full_is_late_under_every_substitution_and_open_implies_it() {
    let free = ["a", "b", "x"].map(String::from);
    let mut open_count = 0;
    for mut random in cases(150) {
        let [p, q] = close_pair(&mut random, AGENT);
        let holds = |names: &Vec<String>| {
            bisimulation::bisimilar(&p.replaced(&free, names), &q.replaced(&free, names), false)
        };
        let is_full = bisimulation::tuples(&free, 3).iter().all(holds);
        let [open, full] = ["open", "full"]
            .map(|name| bisimilar(&p.to_string(), &q.to_string(), &["--relation", name]));
        assert_eq!(full, is_full, "{p} and {q}");
        assert!(open <= is_full, "{p} and {q}");
        open_count += usize::from(open);
    }
    assert!(open_count > 20);
}

#[test]
fn full_is_settled_by_open_however_many_names_there_are() {
    let chain = Vec::from_iter((0..20).map(|at| format!("a{at}<>"))).join(".");
    assert!(bisimilar(
        &chain,
        &format!("{chain} + {chain}"),
        &["--relation", "full", "--max-states", "2000"]
    ));
}

#[test]
fn a_late_input_leaves_its_matches_undecided() {
    assert_eq!(edges_from(&on("lts", "a(x).[x=b]c<>", &[]), 0, "term"), [("a(v1)", "[v1=b]c<>")]);
    // Once the state moves on, the name has been chosen, so failed matches do not pile up.
    assert_eq!(on("lts", "A = a(x).([x=b]c<> | A); Main = A", &[])["states"], 2);
}

/// The target of an edge of `lts`, in the names of the edge's source and label. `_` is a name that stands nowhere else.
fn target(system: &Value, edge: &Value) -> Term {
    let term = parse(string(&system["graph_states"][number(&edge["to"])]["term"]));
    let names = edge["names"].as_array().map_or(&[][..], Vec::as_slice);
    let slots = Vec::from_iter((1..=names.len()).map(|slot| format!("v{slot}")));
    let given = names
        .iter()
        .zip(&slots)
        .map(|(name, slot)| name.as_str().map_or(format!("any_{slot}"), Into::into));
    term.replaced(&slots, &given.collect::<Vec<_>>())
}

/// The sum of a state's edges, each followed by the term of its target.
fn unfolded(system: &Value, state: usize) -> Term {
    let mut summands = Vec::new();
    for edge in list(&system["graph_edges"]).iter().filter(|edge| edge["from"] == state) {
        let label = string(&edge["label"]).replace('τ', "tau");
        let extruded =
            label.split("new ").skip(1).map(|rest| rest.split([',', '>']).next().unwrap());
        let scope = String::from_iter(extruded.map(|name| format!("new {name}. ")));
        summands.push(parse(&format!(
            "{scope}{}.{}",
            label.replace("new ", ""),
            target(system, edge)
        )));
    }
    Term::Sum(summands)
}

/// Agents that hold close pairs behind an input, where a careless merge would take one for the other.
fn tempting(random: &mut Random) -> String {
    let [p, q] = close_pair(random, AGENT);
    let idle = random.pick(&["[x=b]c<>", "tau.[x=b]c<>", "(x<> | b())", "[x!=a]b<>"]);
    let twin = random.pick(&["0", "tau", "(x<>.b() + b().x<>)", "b<>"]);
    format!("c().a(x).({p}) + d().a(x).({q}) + e().a(x).{idle} + f().a(x).{twin} + g().{twin}")
}

#[test]
fn a_minimized_system_is_bisimilar_to_its_source() {
    let mut merged = 0;
    for mut random in cases(120) {
        let agent = tempting(&mut random);
        let [whole, least] = [&[][..], &["--minimize"]].map(|flags| on("lts", &agent, flags));
        merged += usize::from(least["states"] != whole["states"]);

        // Each state is bisimilar to what its edges say, so by induction the first is bisimilar to the whole system.
        for system in [whole, least] {
            let states = list(&system["graph_states"]);
            assert!(
                bisimulation::bisimilar(&parse(&agent), &parse(string(&states[0]["term"])), false),
                "{agent}"
            );
            for (id, state) in states.iter().enumerate() {
                let (term, edges) = (parse(string(&state["term"])), unfolded(&system, id));
                assert!(
                    bisimulation::bisimilar(&term, &edges, false),
                    "{agent}: {term} and {edges}"
                );
            }
        }
    }
    assert!(merged > 40, "{merged}");
}

#[test]
fn a_minimized_early_system_has_the_transitions_of_its_states() {
    for mut random in cases(60) {
        let agent = tempting(&mut random);
        let least = on("lts", &agent, &["--early", "--minimize"]);
        // Only the first state has no variables for sure, and none of its edges binds a name.
        let source = parse(&agent);
        assert!(bisimulation::bisimilar(&source, &unfolded(&least, 0), true), "{agent}");
    }
    let both = "c().a(x).[x=b]c<> + d().a(x).[b=c]0";
    let least = on("lts", both, &["--early", "--minimize"]);
    assert_ne!(least["graph_edges"][0]["to"], least["graph_edges"][1]["to"]);
}

#[test]
fn a_definitions_name_makes_no_difference() {
    for mut random in cases(150) {
        let model = Model::random(&mut random).text();
        let renamed = model.replace("Loop", "Ring").replace("Back", "Again").replace('S', "T");
        let relation = random.pick(&["late", "early", "open", "full"]);
        assert_eq!(
            on("equiv", &model, &["-e", &renamed, "--relation", relation])["queries"][0]["pairs"],
            1,
            "{model}"
        );
    }

    let heap = "Heap = put.(get | Heap); Main = Heap";
    let two_step = "Odd = put.(Even | get); Even = put.(Odd | get); Main = Odd";
    assert!(bisimilar(heap, two_step, &[]));
    let answer = on("equiv", &format!("{heap} | c.d"), &["-e", &format!("{two_step} | c.e")]);
    assert!(string(&answer["queries"][0]["play"]["agents"][1]).contains("Even"));
    assert!(!bisimilar(
        "A(x, y) = x<>.A(x, y); Main = A(a, b)",
        "B(x, y) = x<>.B(y, x); Main = B(a, b)",
        &[]
    ));

    let [heap, pile] =
        ["Heap", "Pile"].map(|name| format!("def {name} = put?; spawn(get!); {name}\nmain {name}"));
    assert!(bisimilar(&heap, &pile, &["--calculus", "spawn"]));
    assert!(!bisimilar(&heap, &pile.replace("get", "got"), &["--calculus", "spawn"]));
}
