//! Small P/T nets, as PNML and with their own naive search.

use super::random::Random;
use std::collections::BTreeSet;

pub type Marking = Vec<usize>;

pub struct Net {
    pub initial: Marking,
    /// For each transition, the tokens that it takes from each place and those that it puts there.
    pub transitions: Vec<(Marking, Marking)>,
}

impl Net {
    /// A net in which no transition makes more tokens than it takes, so it is bounded.
    pub fn random(random: &mut Random) -> Net {
        let (places, most) = (3 + random.below(5), 1 + random.below(2));
        let initial = (0..places).map(|_| random.below(most + 1)).collect();
        let count = 2 + random.below(6);
        let transition = |_| {
            let (taken, mut arcs) = (1 + random.below(2), (vec![0; places], vec![0; places]));
            (0..taken).for_each(|_| arcs.0[random.below(places)] += 1);
            (0..taken - usize::from(random.below(6) == 0))
                .for_each(|_| arcs.1[random.below(places)] += 1);
            arcs
        };
        Net { initial, transitions: (0..count).map(transition).collect() }
    }

    pub fn pnml(&self) -> String {
        let mut body = String::new();
        for (place, tokens) in self.initial.iter().enumerate() {
            body += &format!(
                "<place id='p{place}'><initialMarking><text>{tokens}</text></initialMarking></place>"
            );
        }
        for (id, (pre, post)) in self.transitions.iter().enumerate() {
            body += &format!("<transition id='t{id}'/>");
            for (place, (&taken, &put)) in pre.iter().zip(post).enumerate() {
                let (place, id) = (format!("p{place}"), format!("t{id}"));
                for (from, to, weight) in
                    [(&place, &id, taken), (&id, &place, put)].iter().filter(|arc| arc.2 > 0)
                {
                    let weight = format!("<inscription><text>{weight}</text></inscription>");
                    body += &format!(
                        "<arc id='{from}{to}' source='{from}' target='{to}'>{weight}</arc>"
                    );
                }
            }
        }
        pnml(&body)
    }

    pub fn successors(&self, marking: &Marking) -> Vec<Marking> {
        let fire = |(pre, post): &(Marking, Marking)| {
            (0..marking.len())
                .map(|place| Some(marking[place].checked_sub(pre[place])? + post[place]))
                .collect()
        };
        self.transitions.iter().filter_map(fire).collect()
    }

    pub fn markings(&self) -> BTreeSet<Marking> {
        let (mut seen, mut waiting) = (BTreeSet::new(), vec![self.initial.clone()]);
        while let Some(marking) = waiting.pop() {
            if seen.insert(marking.clone()) {
                waiting.extend(self.successors(&marking));
            }
        }
        seen
    }
}

pub fn pnml(body: &str) -> String {
    format!("<pnml><net id='n'><page id='g'>{body}</page></net></pnml>")
}
