//! Reading a model of any kind, and handing its net to an engine.

pub mod agents;
pub mod comparing;
pub mod examples;
pub mod molecules;
mod reading;
pub mod replay;
pub mod survey;
pub mod terms;
pub mod unfolding;
pub mod view;

pub use reading::{Calculus, Language, Reading};

use crate::analysis::view::explored::Explored;
use crate::analysis::view::run::Story;
use crate::base::diagnostic::{Diagnostic, Error, render_warnings};
use crate::base::limit::{Budget, Limit};
use crate::base::source::Source;
use crate::engines::explore::{self, Search};
use crate::engines::simulate::{self as game, Plan};
use crate::models::epsilon::Epsilon;
use crate::models::petri::{self as ptnet, PtNet};
use crate::models::pi::canon::text::Multiplicity;
use crate::models::pi::{Pi, alike};
use crate::models::spawn::Spawn;

/// The net of a model.
pub enum AnyNet {
    Pi(Box<Pi>),
    Plain(Box<PtNet>),
    Epsilon(Box<Epsilon>),
    Spawn(Box<Spawn>),
}

/// Evaluates an expression with `$net` bound to the model's own kind of net.
macro_rules! with_net {
    ($model:expr, $net:ident => $body:expr) => {
        match &$model.net {
            $crate::analysis::AnyNet::Pi(net) => $crate::analysis::with_net!(@ net, $net => $body),
            $crate::analysis::AnyNet::Epsilon(net) => $crate::analysis::with_net!(@ net, $net => $body),
            $crate::analysis::AnyNet::Spawn(net) => $crate::analysis::with_net!(@ net, $net => $body),
            $crate::analysis::AnyNet::Plain(net) => $crate::analysis::with_net!(@ net, $net => $body),
        }
    };
    (@ $boxed:ident, $net:ident => $body:expr) => {{
        let $net = &**$boxed;
        $body
    }};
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
        let plain = |read: ptnet::Read| {
            let (net, warnings) = read.map_err(|errors| Error::at(&source, errors))?;
            Ok::<_, Error>((AnyNet::Plain(Box::new(net)), render_warnings(&source, warnings)))
        };
        let (net, warnings) = match reading.language(&source)? {
            Language::Pnml => plain(ptnet::pnml::read(&source, reading.net.as_deref()))?,
            Language::LlNet => plain(ptnet::ll_net::read(&source))?,
            Language::Terms(dialect) => {
                let terms = terms::Terms::read(&source, dialect, reading)?;
                (terms.net(&source, reading)?, terms.warnings(&source))
            }
            Language::Spawn => {
                let mut net = Spawn::default();
                net.read(&source.text).map_err(|errors| Error::at(&source, errors))?;
                (AnyNet::Spawn(Box::new(net)), Vec::new())
            }
        };
        Ok(Loaded { source, reading: reading.clone(), net, warnings })
    }

    /// What messages call this kind of model.
    pub fn kind(&self) -> &'static str {
        match self.net {
            AnyNet::Pi(_) => "a π-calculus model",
            AnyNet::Epsilon(_) => "a πε model",
            AnyNet::Spawn(_) => "a model in the spawn calculus",
            AnyNet::Plain(_) => "a plain Petri net",
        }
    }

    /// The error for a command or flag that this kind of model does not have.
    pub fn lacks(&self, what: &str) -> Error {
        Error::plain(format!("{} is {}, which has no {what}", self.source.name, self.kind()))
    }

    /// The connected components of the first solution, as canonical terms with their multiplicities.
    pub fn components(&self, subconnected: bool) -> Result<Vec<(String, Multiplicity)>, Error> {
        match &self.net {
            AnyNet::Pi(net) => Ok(net.canonical_components(subconnected)),
            _ if subconnected => Err(self.lacks("subconnected form")),
            AnyNet::Epsilon(net) => Ok(net.canonical_components()),
            AnyNet::Plain(_) | AnyNet::Spawn(_) => {
                Err(self.lacks("structural congruence to decide"))
            }
        }
    }

    /// Warnings of recursive names that mean one thing here and another in `other`. Congruence cannot see that.
    pub fn namesake_warnings(&self, other: &Loaded) -> Vec<String> {
        let (AnyNet::Pi(ours), AnyNet::Pi(theirs)) = (&self.net, &other.net) else {
            return Vec::new();
        };
        let mut warnings = Vec::new();
        for definition in alike::namesakes(&ours.program, &theirs.program) {
            let name = &theirs.program.symbols[definition.name];
            let message = format!("`{name}` is defined differently in {}", self.source.name);
            let help = "a guarded call of a recursive definition is compared by its name and arguments alone; \
                        `equiv` compares what the two do";
            warnings.push(Diagnostic::new(definition.span, message).help(help));
        }
        render_warnings(&other.source, warnings)
    }

    pub fn run(&self, plan: Plan, budget: &Budget) -> Result<Story, Limit> {
        with_net!(self, net => {
            let played = game::play(net, plan, budget)?;
            let story = match played.record.map(|record| Story::recorded(net, record, played.stop, &self.source, budget)) {
                Some(Ok(story)) => story,
                // A run that is too large to put into words still tells how it ended.
                Some(Err(limit)) => Story::unrecorded(net, &played.marking, played.steps, game::Stop::Limit(limit)),
                None => Story::unrecorded(net, &played.marking, played.steps, played.stop),
            };
            Ok(Story { seed: Some(plan.seed), rounds: played.rounds, ..story })
        })
    }

    /// With `tells`, the witnesses are played.
    pub fn explore(&self, options: &explore::Options, tells: bool, budget: &Budget) -> Explored {
        with_net!(self, net => Explored::new(net, Search::run(net, options, budget), tells, &self.source, budget))
    }
}
