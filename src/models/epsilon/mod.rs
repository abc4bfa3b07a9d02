//! Van Breugel's πε and πεI, in which a prefix stands before only what uses the names that it binds.
//!
//! By laws 5 and 6 of his definition 2, a process is just a multiset of particles, tied together by bound names. So
//! each particle is a token. A communication replaces no name in other tokens: it leaves a record `y := z`, which is
//! read by the events that need it, and that makes it their cause.

mod flatten;
mod labelled;
mod net;
mod show;
mod ties;

pub use flatten::flatten;

use crate::base::name::{Name, Symbols};
use crate::semantics::flat::Table;
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Has the channel and the names sent.
    Send,
    /// πεI's bound output. Has the channel and the names that it binds.
    SendNew,
    /// Has the channel and the names that it binds.
    Receive,
    /// Has the name that it binds.
    New,
    /// What a communication leaves. Has the channel that it was received on, the variable and its value.
    Supplied,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Particle {
    pub kind: Kind,
    pub names: SmallVec<[Name; 3]>,
    /// Where it stands in the source.
    origin: u32,
    /// Whether any particle uses a name that this one binds. If none does, it need leave no record.
    is_awaited: bool,
}

impl Particle {
    fn bound(&self) -> &[Name] {
        match self.kind {
            Kind::SendNew | Kind::Receive => &self.names[1..],
            Kind::New => &self.names,
            Kind::Send | Kind::Supplied => &[],
        }
    }

    /// The names that it uses and does not bind.
    fn used(&self) -> &[Name] {
        &self.names[..self.names.len() - self.bound().len()]
    }
}

#[derive(Default)]
pub struct Epsilon {
    symbols: Symbols,
    globals: Vec<bool>,
    /// The particles of each process that was flattened. The first is the one that runs.
    pub starts: Vec<Vec<Particle>>,
    /// The serial number of the last name in them.
    last_name: u64,
    table: Table<Particle>,
}
