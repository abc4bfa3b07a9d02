//! One thread's watch for the states that formulas ask about.

use super::store::Handle;
use crate::semantics::logic::formula::{Amount, Atoms, Facts, Predicate, Sum};
use crate::semantics::logic::gauge::Gauge;
use crate::semantics::net::Observed;
use crate::semantics::space::{Space, States};
use rustc_hash::{FxHashMap, FxHashSet};

/// What to look for. Each has a key that the caller chooses.
#[derive(Clone, Default)]
pub struct Watchlist {
    pub atoms: Atoms,
    pub targets: Vec<(usize, Predicate)>,
    pub sums: Vec<(usize, Sum)>,
    pub notes_labels: bool,
}

pub struct Lookout {
    /// A target leaves it when it is found.
    pub list: Watchlist,
    gauge: Gauge,
    pub found: FxHashMap<usize, Handle>,
    /// In the order of the sums.
    pub most: Vec<Amount>,
    pub labels: FxHashSet<Observed>,
}

impl Lookout {
    pub fn new(list: &Watchlist) -> Lookout {
        Lookout {
            list: list.clone(),
            gauge: Gauge::new(&list.atoms),
            found: FxHashMap::default(),
            most: list.sums.iter().map(|(_, sum)| Amount::of(sum.constant)).collect(),
            labels: FxHashSet::default(),
        }
    }

    /// Looks at a state, whose edges have these labels.
    #[inline(never)]
    pub fn look<N: States>(
        &mut self,
        net: &N,
        space: &mut impl Space<N::Token>,
        (handle, state): (Handle, &[u8]),
        labels: impl Iterator<Item = Observed> + Clone,
    ) {
        if self.list.notes_labels {
            self.labels.extend(labels.clone());
        }
        let mut facts = self.gauge.read(net, space, state, labels);
        self.list.targets.retain(|(key, target)| {
            let is_found = facts.holds(target);
            if is_found {
                self.found.insert(*key, handle);
            }
            !is_found
        });
        for ((_, sum), most) in self.list.sums.iter().zip(&mut self.most) {
            *most = facts.sum(sum).max(*most);
        }
    }
}
