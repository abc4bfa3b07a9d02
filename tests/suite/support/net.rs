//! Small P/T nets, as PNML and with their own naive search.

use super::random::Random;
use std::collections::BTreeSet;

/// The number of tokens on each place.
pub type Marking = Vec<usize>;

pub struct Net {
    pub initial: Marking,
    transitions: Vec<Transition>,
}

struct Transition {
    takes: Marking,
    gives: Marking,
}

impl Transition {
    fn random(random: &mut Random, places: usize) -> Transition {
        let taken = 1 + random.below(2);
        let takes = scattered(random, taken, places);
        let given = if random.one_in(6) { taken - 1 } else { taken };
        Transition { takes, gives: scattered(random, given, places) }
    }

    /// The marking that firing leads to, if the transition is enabled.
    fn fire(&self, marking: &Marking) -> Option<Marking> {
        let mut next = Vec::new();
        for (place, tokens) in marking.iter().enumerate() {
            next.push(tokens.checked_sub(self.takes[place])? + self.gives[place]);
        }
        Some(next)
    }
}

/// Some tokens, each on a random place.
fn scattered(random: &mut Random, tokens: usize, places: usize) -> Marking {
    let mut marking = vec![0; places];
    for _ in 0..tokens {
        marking[random.below(places)] += 1;
    }
    marking
}

impl Net {
    /// A net in which no transition makes more tokens than it takes, so it is bounded.
    pub fn random(random: &mut Random) -> Net {
        let places = 3 + random.below(5);
        let most_tokens = 1 + random.below(2);
        let initial = (0..places).map(|_| random.below(most_tokens + 1)).collect();

        let mut transitions = Vec::new();
        for _ in 0..2 + random.below(6) {
            transitions.push(Transition::random(random, places));
        }
        Net { initial, transitions }
    }

    /// The places are `p0`, `p1`, … and the transitions `t0`, `t1`, …
    pub fn pnml(&self) -> String {
        let mut body = String::new();
        for (place, &tokens) in self.initial.iter().enumerate() {
            body += &marked_place(&format!("p{place}"), tokens);
        }

        for (number, transition) in self.transitions.iter().enumerate() {
            let id = format!("t{number}");
            body += &format!("<transition id='{id}'/>");
            for (at, (&taken, &given)) in transition.takes.iter().zip(&transition.gives).enumerate()
            {
                let place = format!("p{at}");
                if taken > 0 {
                    body += &weighted_arc(&place, &id, taken as u64);
                }
                if given > 0 {
                    body += &weighted_arc(&id, &place, given as u64);
                }
            }
        }
        pnml(&body)
    }

    /// One marking for each enabled transition.
    pub fn successors(&self, marking: &Marking) -> Vec<Marking> {
        self.transitions.iter().filter_map(|transition| transition.fire(marking)).collect()
    }

    /// The reachable markings.
    pub fn markings(&self) -> BTreeSet<Marking> {
        let mut seen = BTreeSet::new();
        let mut waiting = vec![self.initial.clone()];
        while let Some(marking) = waiting.pop() {
            if seen.insert(marking.clone()) {
                waiting.extend(self.successors(&marking));
            }
        }
        seen
    }
}

/// A document with one net of one page.
pub fn pnml(body: &str) -> String {
    format!("<pnml><net id='n'><page id='g'>{body}</page></net></pnml>")
}

pub fn marked_place(id: &str, tokens: usize) -> String {
    format!("<place id='{id}'><initialMarking><text>{tokens}</text></initialMarking></place>")
}

pub fn weighted_arc(from: &str, to: &str, weight: u64) -> String {
    let inscription = format!("<inscription><text>{weight}</text></inscription>");
    format!("<arc id='{from}{to}' source='{from}' target='{to}'>{inscription}</arc>")
}
