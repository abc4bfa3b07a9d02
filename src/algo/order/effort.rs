//! A bound on the work that one figure of an order may cost.

/// A count of elementary steps that a figure may cost. It counts work, not time, so results do not
/// depend on the machine.
#[derive(Debug)]
pub struct Effort(pub u64);

/// The [`Effort`] is used up.
#[derive(Debug)]
pub(super) struct Exhausted;

impl Effort {
    /// Some tenths of a second.
    pub const RUN: Effort = Effort(20_000_000);

    /// Once this has failed, it always does.
    #[inline]
    pub(super) fn spend(&mut self, steps: usize) -> Result<(), Exhausted> {
        self.0 = self.0.saturating_sub(steps as u64);
        if self.0 > 0 { Ok(()) } else { Err(Exhausted) }
    }
}
