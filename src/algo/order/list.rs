//! Interleavings themselves: all of them, or a sample.

use super::Order;

impl Order {
    /// One interleaving. At each step `choose` picks among the events that are enabled, given how many there are.
    pub fn interleaving(&self, mut choose: impl FnMut(usize) -> usize) -> Vec<u32> {
        let mut waiting: Vec<_> = self.causes.iter().map(|causes| causes.len()).collect();
        let (mut enabled, mut order) = (
            Vec::from_iter((0..self.len() as u32).filter(|&event| waiting[event as usize] == 0)),
            Vec::new(),
        );
        while !enabled.is_empty() {
            let event = enabled.swap_remove(choose(enabled.len()));
            order.push(event);
            for &effect in &self.effects[event as usize] {
                waiting[effect as usize] -= 1;
                enabled.extend((waiting[effect as usize] == 0).then_some(effect));
            }
        }
        order
    }

    /// All interleavings, in ascending order, unless there are more than `limit`.
    pub fn all_interleavings(&self, limit: usize) -> Option<Vec<Vec<u32>>> {
        // The choices count up like an odometer: each is (taken, possible).
        let (mut choices, mut orders) = (Vec::<(usize, usize)>::new(), Vec::new());
        while orders.len() < limit {
            let mut step = 0;
            orders.push(self.interleaving(|possible| {
                choices.resize(choices.len().max(step + 1), (0, possible));
                step += 1;
                choices[step - 1].0
            }));
            while choices.pop_if(|(taken, possible)| *taken + 1 == *possible).is_some() {}
            let Some((taken, _)) = choices.last_mut() else {
                orders.sort_unstable();
                return Some(orders);
            };
            *taken += 1;
        }
        None
    }
}
