//! What a witness is a witness of.

use super::occurrence::last_cut;
use super::repeat::Repeat;
use crate::base::budget::Budget;
use crate::base::id::ConditionId;
use crate::base::limit::Limit;
use crate::base::name::Symbol;
use crate::semantics::describe::Describe;
use crate::semantics::logic::formula::{Atoms, Facts};
use crate::semantics::logic::shape::Shape;
use crate::semantics::logic::testimony::{Moment, bears_out};
use crate::semantics::record::Record;
use crate::semantics::space::{States, offers_send};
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
    /// The events from this one on can be repeated, and add tokens each time.
    Unbounded(usize),
    Property(Judgement),
}

/// The value of a formula.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Judgement {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub formula: String,
    pub holds: bool,
    /// The events from this one on repeat for ever.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub loop_from: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub fact: Fact,
    /// The tokens that make the fact true. With none, it is about all that is left.
    pub tokens: Vec<ConditionId>,
    pub repeat: Option<Repeat>,
}

impl Claim {
    pub fn of_all(fact: Fact) -> Claim {
        Claim { fact, tokens: Vec::new(), repeat: None }
    }

    /// `None` if the run does not end with the goal reached.
    pub fn reach<N: Describe>(net: &N, record: &Record<N::Token>, goal: Symbol) -> Option<Claim> {
        let mut tokens = Vec::new();
        for (id, token) in last_cut(net, record) {
            if net.place(&token) == Some(goal) || offers_send(net, &[token], goal) {
                tokens.push(id);
            }
        }
        (!tokens.is_empty()).then(|| Claim {
            fact: Fact::Reach(net.symbols()[goal].into()),
            tokens,
            repeat: None,
        })
    }

    /// `None` if the events after the stem are no pump.
    pub fn unbounded<N: States>(net: &N, record: &Record<N::Token>, stem: usize) -> Option<Claim> {
        let repeat = Repeat::of_pump(net, record, stem)?;
        Some(Claim {
            fact: Fact::Unbounded(stem),
            tokens: repeat.surplus(record),
            repeat: Some(repeat),
        })
    }

    /// `None` if the run does not bear the judgement out. No single run can do that for CTL, so
    /// there only the loop is checked.
    pub fn property<N: States>(
        net: &N,
        atoms: &Atoms,
        record: &Record<N::Token>,
        shape: &Shape,
        judgement: Judgement,
        budget: &Budget,
    ) -> Result<Option<Claim>, Limit> {
        let repeat = judgement.loop_from.and_then(|stem| Repeat::of_loop(net, record, stem));
        if repeat.is_some() != judgement.loop_from.is_some() {
            return Ok(None);
        }
        let mut tokens = Vec::new();
        let is_shown = match shape {
            Shape::Reach { target, if_found } => {
                let mut end = Moment::new(net, atoms, record, &record.cut().raw);
                tokens = end.support(target);
                *if_found == judgement.holds && end.holds(target)
            }
            Shape::Linear { sought, if_found } => {
                *if_found == judgement.holds
                    && bears_out(net, atoms, record, sought, judgement.loop_from, budget)?
            }
            Shape::Branching(_) => true,
        };
        Ok(is_shown.then_some(Claim { fact: Fact::Property(judgement), tokens, repeat }))
    }
}
