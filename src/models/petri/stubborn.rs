//! Stubborn sets (Valmari): enabled transitions that nothing outside the set can disturb.

use super::PtNet;

/// What the reduced search must still find.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    DeadStates,
    /// Every maximal run. Tokens then differ by their cause, so a later token on an input place is a new choice.
    Runs,
}

/// How many enabled transitions are tried as the start of a set.
const SEEDS: usize = 64;

pub struct Stubborn<'a> {
    net: &'a PtNet,
    /// For each transition, the last attempt whose set it is in.
    member: Vec<u64>,
    attempt: u64,
}

impl<'a> Stubborn<'a> {
    pub fn new(net: &'a PtNet) -> Self {
        Stubborn { net, member: vec![0; net.transitions.len()], attempt: 0 }
    }

    /// The enabled members of the smallest set found.
    pub fn choose(&mut self, enabled: &[u32], tokens: impl Fn(u32) -> u64, goal: Goal) -> Vec<u32> {
        let mut best = enabled.to_vec();
        for &seed in enabled.iter().take(SEEDS) {
            if best.len() > 1 {
                best = self.close(seed, &tokens, goal, best.len()).unwrap_or(best);
            }
        }
        best
    }

    /// An enabled member brings in all that compete for its tokens. A disabled one brings in all that could fill one
    /// place that it lacks. Gives up at `bound` enabled members.
    fn close(
        &mut self,
        seed: u32,
        tokens: &impl Fn(u32) -> u64,
        goal: Goal,
        bound: usize,
    ) -> Option<Vec<u32>> {
        self.attempt += 1;
        let (net, attempt) = (self.net, self.attempt);
        let (mut stack, mut enabled) = (vec![seed], Vec::new());
        self.member[seed as usize] = attempt;
        while let Some(transition) = stack.pop() {
            let pre = &net.transitions[transition as usize].pre;
            let outsiders = |list: &&Vec<u32>| {
                list.iter().filter(|&&other| self.member[other as usize] != attempt).count()
            };
            let lacking = pre.iter().filter(|&&(place, weight)| tokens(place) < weight);
            let scapegoat =
                lacking.map(|&(place, _)| &net.producers[place as usize]).min_by_key(outsiders);
            let mut bring = |list: &Vec<u32>| {
                stack.extend(list.iter().filter(|&&other| {
                    std::mem::replace(&mut self.member[other as usize], attempt) != attempt
                }))
            };
            if let Some(fillers) = scapegoat {
                bring(fillers);
                continue;
            }
            enabled.push(transition);
            if enabled.len() >= bound {
                return None;
            }
            for &(place, _) in pre {
                bring(&net.consumers[place as usize]);
                if goal == Goal::Runs {
                    bring(&net.producers[place as usize]);
                }
            }
        }
        Some(enabled)
    }
}
