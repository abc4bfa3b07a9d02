//! Where tokens come from, which is all that is needed to tell who does what.
//!
//! Tokens do not carry this. A model works it out again for a recorded run, so it costs a search or
//! an unrecorded run nothing, and can never change what a state is.

use super::net::{Input, Label, Rule};
use crate::base::id::{IndexVec, id_type};
use crate::base::name::Name;
use smallvec::SmallVec;

id_type! {
    pub struct ScopeId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    /// A call that was unfolded.
    Call,
    /// A thread that was spawned.
    Thread,
    /// What stands after a prefix, in a calculus that releases it at once.
    Prefix,
}

/// A part of a term that some tokens were released from.
#[derive(Clone, Debug)]
pub struct Scope<'a> {
    pub kind: ScopeKind,
    /// Without one, it is called after its first token.
    pub name: Option<&'a str>,
    pub args: SmallVec<[Name; 4]>,
    pub parent: Option<ScopeId>,
}

/// Where one token was released.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// The innermost scope around it.
    pub scope: Option<ScopeId>,
    /// For a replication: the same for each token of one copy.
    pub parts: Vec<Origin>,
}

/// The tokens that one prefix releases, or that a model starts with.
#[derive(Clone, Debug, Default)]
pub struct Offspring<'a> {
    pub scopes: IndexVec<ScopeId, Scope<'a>>,
    pub origins: Vec<Origin>,
}

/// A token that has to do with a firing.
#[derive(Clone, Copy, Debug)]
pub enum Member {
    /// Its position among the inputs.
    Input(usize),
    /// Its position among the lent tokens: first those drawn, and then the spare ones.
    Lent(usize),
}

/// One copy of a replication.
#[derive(Debug)]
pub struct OpenedCopy {
    pub source: Member,
    /// The positions of its tokens among the lent ones, in the order of [`Origin::parts`].
    pub lent: Vec<usize>,
}

/// A token that acts.
#[derive(Debug)]
pub struct Party<'a> {
    pub token: Member,
    /// The definition that its prefix is written in.
    pub definition: Option<&'a str>,
    pub offspring: Offspring<'a>,
}

/// Where the tokens of one firing come from.
#[derive(Debug, Default)]
pub struct Lineage<'a> {
    /// A copy comes after the one that holds its source.
    pub copies: Vec<OpenedCopy>,
    /// The sender first. Their offspring are the tokens made, in their order.
    pub parties: SmallVec<[Party<'a>; 2]>,
}

/// A firing that has been recorded.
pub struct Fired<'a, T> {
    pub rule: Rule,
    pub inputs: &'a [Input<&'a T>],
    pub label: &'a Label,
    pub drawn: &'a [&'a T],
    pub made: &'a [&'a T],
    /// Whether calls are to be reported even where they cannot start an actor.
    pub wants_all_calls: bool,
}
