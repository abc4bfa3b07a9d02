//! Readings that have been corrected.

/// By whose rules a model is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Edition {
    #[default]
    Current,
    /// Those under which some stored traces were made. They know no workflow nets, tell no like
    /// names apart, and misread a few forms of PNML and `.ll_net`. In terms they take a bar or an
    /// italic for spelling, and read on after `exit`.
    First,
}
