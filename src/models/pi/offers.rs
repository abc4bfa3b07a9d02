//! The table of what the copies of one generator can do.

use crate::base::collections::OrderedMap;
use crate::base::id::{IndexVec, id_type};
use crate::semantics::net::{Port, Way};
use smallvec::SmallVec;

id_type! {
    /// The position of an item in a generator.
    pub struct ItemIndex;
}

id_type! {
    pub struct LeafId;
}

/// The position of an item at each depth of nested generators.
pub type Path = SmallVec<[ItemIndex; 4]>;

/// One branch of one molecule inside a generator.
#[derive(Debug)]
pub struct Leaf {
    pub path: Path,
    /// The position of the branch in its molecule.
    pub branch: usize,
}

/// One way for a generator to take part in a move.
#[derive(Clone, Copy, Debug)]
pub enum Draw {
    One(LeafId),
    /// A sender and a receiver of this generator, which lie in the same copy down to depth
    /// `shared`.
    Pair {
        leaves: [LeafId; 2],
        shared: Depth,
    },
}

impl Draw {
    /// Its leaves, and the depth down to which they lie in one copy.
    #[inline]
    pub fn leaves(&self) -> (&[LeafId], Depth) {
        match self {
            Draw::One(leaf) => (std::slice::from_ref(leaf), 0),
            Draw::Pair { leaves, shared } => (leaves, *shared),
        }
    }
}

/// A number of nested generators. Small, since there can be a draw for each pair of leaves.
pub type Depth = u32;

/// All the ways for a generator to take part in a move.
#[derive(Debug, Default)]
pub struct Offers {
    pub leaves: IndexVec<LeafId, Leaf>,
    pub draws: OrderedMap<Port, IndexVec<Way, Draw>>,
}
