//! Reading a model of any kind, and handing its net to an engine.

pub mod examples;
pub mod terms;

use crate::base::diagnostic::Error;
use crate::base::limit::{Budget, Limit};
use crate::base::source::Source;
use crate::game::{self, Plan};
use crate::pi::Pi;
use crate::view::run::Story;

/// How to read a model. A saved run keeps these beside the model's text.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Reading {
    /// The definition that runs, if not `Main`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub main: Option<String>,
}

/// The net of a model.
pub enum AnyNet {
    Pi(Pi),
}

/// Evaluates an expression with `$net` bound to the model's own kind of net.
macro_rules! with_net {
    ($model:expr, $net:ident => $body:expr) => {
        match &$model.net {
            $crate::model::AnyNet::Pi($net) => $body,
        }
    };
}
pub(crate) use with_net;

/// A model that has been read and checked.
pub struct Loaded {
    pub source: Source,
    pub reading: Reading,
    pub net: AnyNet,
    /// Likely slips, as they are shown.
    pub warnings: Vec<String>,
}

impl Loaded {
    pub fn read(source: Source, reading: &Reading) -> Result<Loaded, Error> {
        let terms = terms::Terms::read(&source, reading)?;
        let net = AnyNet::Pi(terms.net(&source)?);
        Ok(Loaded { warnings: terms.warnings(&source), source, reading: reading.clone(), net })
    }

    pub fn run(&self, plan: Plan, budget: &Budget) -> Result<Story, Limit> {
        with_net!(self, net => {
            let played = game::play(net, plan, budget)?;
            let story = match played.record {
                Some(record) => Story::recorded(net, record, played.stop, &self.source, budget),
                None => Err(Limit::Events(0)),
            };
            // A run that is too large to put into words still tells how it ended.
            let story = story.unwrap_or_else(|limit| {
                let stop = if plan.records { game::Stop::Limit(limit) } else { played.stop };
                Story::unrecorded(net, &played.marking, played.steps, stop)
            });
            Ok(Story { seed: Some(plan.seed), rounds: played.rounds, ..story })
        })
    }
}
