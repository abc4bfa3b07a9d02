//! Draws the tokens of an enabled rule, uniformly.
//!
//! Each need takes different members of its port's queue. Only a choice that offers on both ends of
//! a channel can be drawn for two needs. Such a draw is thrown away, which keeps the others equally
//! likely, and there is another since the rule is enabled.

use super::marking::{IndexedMarking, Member, SlotId, Standing};
use super::rng::SeededRng;
use crate::semantics::net::{Input, Net, Rule, Way};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// Fills `inputs` with random tokens for an enabled rule, `wanted` among them if it is given.
#[inline(always)]
pub fn draw<N: Net>(
    marking: &IndexedMarking<N>,
    rule: Rule,
    wanted: Option<SlotId>,
    rng: &mut SeededRng,
    inputs: &mut Vec<Input<SlotId>>,
) {
    loop {
        inputs.clear();
        let wanted = match wanted {
            Some(slot) => random_standing(marking, rule, slot, rng),
            None => None,
        };

        for need in marking.net().needs(rule) {
            let members = marking.members(need.port);
            let first = match wanted {
                Some(standing) if standing.port == need.port => standing.position,
                _ => rng.below(members.len()),
            };
            inputs.push(in_random_way(&members[first], rng));
            if need.count > 1 {
                draw_others(members, first, need.count as usize - 1, rng, inputs);
            }
        }

        let talks_to_itself = matches!(inputs[..], [one, other] if one.token == other.token);
        if !talks_to_itself {
            return;
        }
    }
}

/// Where a token takes part in a rule. If it offers on both ends of a channel, it takes one of them
/// at random.
#[inline]
fn random_standing<N: Net>(
    marking: &IndexedMarking<N>,
    rule: Rule,
    slot: SlotId,
    rng: &mut SeededRng,
) -> Option<Standing> {
    let mut standings = SmallVec::<[Standing; 2]>::new();
    for standing in marking.standings(slot) {
        if marking.net().needs(rule).any(|need| need.port == standing.port) {
            standings.push(standing);
        }
    }
    standings.get(rng.below(standings.len())).copied()
}

#[inline(always)]
fn in_random_way(member: &Member, rng: &mut SeededRng) -> Input<SlotId> {
    Input { token: member.slot, way: Way::new(rng.below(member.ways as usize)) }
}

/// Adds `count` different members other than the one at `first`, by Floyd's sampling.
#[inline]
fn draw_others(
    members: &[Member],
    first: usize,
    count: usize,
    rng: &mut SeededRng,
    inputs: &mut Vec<Input<SlotId>>,
) {
    let others = members.len() - 1;
    let mut taken = FxHashSet::default();
    for top in others - count..others {
        let mut pick = rng.below(top + 1);
        if taken.contains(&pick) {
            pick = top;
        }
        taken.insert(pick);

        let position = pick + usize::from(pick >= first);
        inputs.push(in_random_way(&members[position], rng));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::collections::sorted_unique;
    use crate::engines::simulate::test_net::TestNet;

    /// The different lists of slots that many draws for the one rule give.
    fn outcomes(tokens: &[&str], rule: &str, wanted: Option<usize>) -> Vec<Vec<usize>> {
        let net = TestNet::new("", &[rule]);
        let marking = IndexedMarking::new(&net, tokens.iter().map(|&text| text.into()).collect());
        let mut rng = SeededRng::new(0);
        let mut inputs = Vec::new();
        let mut outcomes = Vec::new();
        for _ in 0..200 {
            draw(&marking, Rule(0), wanted.map(SlotId::new), &mut rng, &mut inputs);
            outcomes.push(inputs.iter().map(|input| input.token.index()).collect());
        }
        sorted_unique(outcomes)
    }

    #[test]
    fn a_choice_never_talks_to_itself() {
        assert_eq!(outcomes(&["ab", "a"], "t: a b ->", None), [[1, 0]]);
    }

    #[test]
    fn the_wanted_token_takes_either_end() {
        assert_eq!(outcomes(&["ab", "a", "b"], "t: a b ->", Some(0)), [[0, 2], [1, 0]]);
    }

    #[test]
    fn a_weighted_arc_takes_every_set_of_different_tokens() {
        let outcomes = outcomes(&["a"; 4], "t: a a a ->", None);
        let sets = sorted_unique(outcomes.into_iter().map(sorted_unique).collect());
        assert_eq!(sets, [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]);
    }
}
