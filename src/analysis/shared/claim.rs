//! What a witness is a witness of.

use super::occurrence::last_cut;
use crate::base::id::ConditionId;
use crate::base::name::Symbol;
use crate::semantics::describe::Describe;
use crate::semantics::record::Record;
use crate::semantics::space::offers_send;
use serde::{Deserialize, Serialize};

/// What holds at the end of a run. A trace has it under `shows`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fact {
    Stuck,
    /// Stuck or finished.
    Dead,
    /// A send on this global channel is offered, or the place with this id is marked.
    Reach(String),
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub fact: Fact,
    /// The tokens that make a [`Fact::Reach`] true. The other facts are about all that is left.
    pub tokens: Vec<ConditionId>,
}

impl Claim {
    pub fn of_all(fact: Fact) -> Claim {
        Claim { fact, tokens: Vec::new() }
    }

    /// `None` if the run does not end with the goal reached.
    pub fn reach<N: Describe>(net: &N, record: &Record<N::Token>, goal: Symbol) -> Option<Claim> {
        let mut tokens = Vec::new();
        for (id, token) in last_cut(net, record) {
            if net.place(&token) == Some(goal) || offers_send(net, &[token], goal) {
                tokens.push(id);
            }
        }
        (!tokens.is_empty())
            .then(|| Claim { fact: Fact::Reach(net.symbols()[goal].into()), tokens })
    }
}
