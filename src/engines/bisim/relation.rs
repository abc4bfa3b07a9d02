//! The equivalences that the game can decide.

/// A kind of bisimilarity. They differ in when names are chosen, and each of open, full, late and
/// early implies the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// One answer to an input must do for every name that it may receive.
    #[default]
    Late,
    /// An input is answered once the names that it receives are known.
    Early,
    /// Free names may be identified before any step, unless they must stay distinct.
    Open,
    /// Late bisimilarity under every substitution of the free names, which is made at the start.
    Full,
}

/// Whether silent steps can be observed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    /// Each step, silent or not, is answered by one step.
    Strong,
    /// An answer may have silent steps before and after it, and a silent step needs none.
    Weak,
}
