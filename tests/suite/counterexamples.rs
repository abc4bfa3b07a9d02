//! The plays by which `equiv` shows that two agents differ, checked by the reference rules.

use crate::reference::bisimulation::{self, Relation, moves};
use crate::reference::parse::parse;
use crate::reference::term::{Action, Term};
use crate::support::pairs::close_pair;
use crate::support::random::{AGENT, cases};
use crate::support::*;
use serde_json::Value;

/// The action of an attack.
struct Challenge {
    /// As the reference rules write it.
    label: String,
    /// What the play calls the names that the action binds.
    bound: Vec<String>,
}

impl Challenge {
    fn read(action: &str) -> Challenge {
        let LabelledAction { prefix, extruded } = LabelledAction::read(action);
        let term = parse(&prefix);
        let is_input = matches!(term, Term::Prefix(Action::Receive { .. }, _));
        let label = moves(&term.restricted(&extruded)).remove(0).label;

        // Parsing renames binders, so those of an input are taken from its text.
        let bound = if is_input {
            let after_channel = prefix.split(['(', ')', ',', ' ']).skip(1);
            after_channel.filter(|name| !name.is_empty()).map(String::from).collect()
        } else {
            extruded
        };
        Challenge { label, bound }
    }

    /// All that an agent can become by this action.
    fn targets(&self, agent: &Term) -> Vec<Term> {
        moves(agent)
            .iter()
            .filter(|candidate| candidate.label == self.label)
            .map(|fitting| fitting.target_with(&self.bound))
            .collect()
    }
}

/// `pairs` is absent, or lists names with their replacements.
fn substituted(term: &Term, pairs: &Value) -> Term {
    let mut from = Vec::new();
    let mut to = Vec::new();
    for pair in list_or_empty(pairs) {
        from.push(string(&pair[0]).to_owned());
        to.push(string(&pair[1]).to_owned());
    }
    term.replaced(&from, &to)
}

fn agent(play: &Value, side: usize) -> Term {
    parse(string(&play["agents"][side]))
}

/// Whether the play goes on after an answer with `target` on that side.
fn leads_to(answer: &Value, target: &Term, side: usize) -> bool {
    let expected = substituted(target, &answer["received"]);
    bisimulation::bisimilar(&expected, &agent(&answer["then"], side), Relation::Late)
}

/// The attack must be a transition, and every answer to it must lead to a position that the play
/// goes on from.
fn check_play(play: &Value) {
    let agents = [0, 1].map(|side| substituted(&agent(play, side), &play["substitution"]));
    let attacker = number(&play["attack"]["side"]);
    let defender = 1 - attacker;
    let answers = list(&play["attack"]["answers"]);
    let challenge = Challenge::read(string(&play["attack"]["action"]));

    let is_attack = |target: &Term| answers.iter().all(|answer| leads_to(answer, target, attacker));
    assert!(challenge.targets(&agents[attacker]).iter().any(is_attack), "{play}");

    for target in challenge.targets(&agents[defender]) {
        assert!(answers.iter().any(|answer| leads_to(answer, &target, defender)), "{play}");
    }
    for answer in answers {
        check_play(&answer["then"]);
    }
}

#[test]
fn every_counterexample_checks() {
    let mut plays = 0;
    for mut random in cases(300) {
        let [p, q] = close_pair(&mut random, AGENT).map(|side| side.to_string());
        let relation = random.pick(&["late", "full"]);
        let answer = on("equiv", &p, &["-e", &q, "--relation", relation]);
        if answer["equivalent"] == false {
            check_play(&answer["queries"][0]["play"]);
            plays += 1;
        }
    }
    assert!(plays > 100);
}
