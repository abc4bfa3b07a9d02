//! Seeded choices. Ranges are sampled here, not by `rand`, whose sampling changes between releases:
//! a seed must give the same run for ever.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Random choices that depend only on a seed, on every platform.
pub struct SeededRng(ChaCha8Rng);

impl SeededRng {
    pub fn new(seed: u64) -> SeededRng {
        SeededRng(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A number below `bound`, each as likely as the others to within 2^-32. Where there is no
    /// choice, it is 0 and nothing is drawn.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        if bound <= 1 {
            return 0;
        }
        // The word is read as a fraction of 2^64, and scaled.
        ((u128::from(self.0.next_u64()) * bound as u128) >> u64::BITS) as usize
    }

    /// The Fisher–Yates shuffle.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::SeededRng;

    #[test]
    fn a_seed_gives_fixed_choices() {
        let mut items = [0, 1, 2, 3, 4, 5, 6, 7];
        SeededRng::new(7).shuffle(&mut items);
        assert_eq!(items, [5, 0, 6, 2, 3, 4, 7, 1]);
    }

    #[test]
    fn a_forced_choice_draws_nothing() {
        let mut rng = SeededRng::new(7);
        assert_eq!([rng.below(0), rng.below(1)], [0, 0]);
        assert_eq!(rng.below(1 << 30), SeededRng::new(7).below(1 << 30));
    }
}
