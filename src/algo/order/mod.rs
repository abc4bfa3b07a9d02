//! Causal orders and their figures. Events are numbered so that causes come first.

mod count;
mod list;
mod width;

pub use count::Interleavings;
pub use width::Width;

use smallvec::SmallVec;

pub type Neighbours = SmallVec<[u32; 2]>;

/// A partial order, given by the direct causes of each event.
#[derive(Clone, Debug, Default)]
pub struct Order {
    pub causes: Vec<Neighbours>,
    pub effects: Vec<Neighbours>,
}

impl Order {
    pub fn new(causes: Vec<Neighbours>) -> Order {
        let mut effects = vec![Neighbours::new(); causes.len()];
        for (event, causes) in (0..).zip(&causes) {
            causes.iter().for_each(|&cause| effects[cause as usize].push(event));
        }
        Order { causes, effects }
    }

    pub fn len(&self) -> usize {
        self.causes.len()
    }

    /// For each event, the length of the longest chain before it.
    pub fn depths(&self) -> Vec<u32> {
        let mut depths = Vec::with_capacity(self.len());
        for causes in &self.causes {
            depths.push(causes.iter().map(|&cause| depths[cause as usize] + 1).max().unwrap_or(0));
        }
        depths
    }

    /// The events of each depth: the steps of the most parallel way to fire them.
    pub fn layers(&self) -> Vec<Neighbours> {
        let mut layers = Vec::new();
        for (event, depth) in (0..).zip(self.depths()) {
            layers.resize(layers.len().max(depth as usize + 1), Neighbours::new());
            layers[depth as usize].push(event);
        }
        layers
    }

    pub fn height(&self) -> usize {
        self.depths().into_iter().max().map_or(0, |depth| depth as usize + 1)
    }

    /// Whether a chain of causes leads from `early` to `late`.
    pub fn precedes(&self, early: u32, late: u32) -> bool {
        let (mut stack, mut seen) = (vec![late], rustc_hash::FxHashSet::default());
        while let Some(event) = stack.pop() {
            for &cause in &self.causes[event as usize] {
                if cause == early {
                    return true;
                }
                stack.extend((cause > early && seen.insert(cause)).then_some(cause));
            }
        }
        false
    }

    /// The same order with no edge that others imply: its Hasse diagram.
    pub fn reduced(&self) -> Order {
        let covers = |causes: &Neighbours| {
            causes
                .iter()
                .copied()
                .filter(|&early| {
                    !causes.iter().any(|&late| early < late && self.precedes(early, late))
                })
                .collect()
        };
        Order::new(self.causes.iter().map(covers).collect())
    }

    /// The order among `events`, which are ascending, and between which no other event lies.
    pub fn among(&self, events: &[u32]) -> Order {
        let local = |event: &u32| {
            self.causes[*event as usize]
                .iter()
                .filter_map(|cause| Some(events.binary_search(cause).ok()? as u32))
                .collect()
        };
        Order::new(events.iter().map(local).collect())
    }
}

/// A count of elementary steps that a figure may cost. It counts work, not time, so results do not depend on the
/// machine.
#[derive(Debug)]
pub struct Effort(pub u64);

impl Effort {
    /// Some tenths of a second.
    pub const RUN: Effort = Effort(20_000_000);

    /// `None` once it is used up.
    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(steps as u64);
        (self.0 > 0).then_some(())
    }
}
