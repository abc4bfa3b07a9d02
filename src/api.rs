//! The library's public face.

use crate::analysis::view::run::{Recorded, Story};
use crate::analysis::{Loaded, Reading};
use crate::base::decode::decode;
use crate::base::diagnostic::Error;
use crate::base::limit::Budget;
use crate::base::source::Source;
use crate::engines::simulate::{Plan, Scheduler, Stop};
use crate::output::{Report, run::RunReport, to_string, views::View};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// A model that has been read and checked.
#[derive(Clone)]
pub struct Model(Arc<Loaded>);

impl Model {
    /// Reads a model from text. Messages call it `name`, whose ending says what kind of model it is.
    pub fn parse(name: &str, text: &str) -> Result<Model, Error> {
        Loaded::read(Source::new(name, text), &Reading::default()).map(Arc::new).map(Model)
    }

    /// Reads a model from a file in any of the supported encodings.
    pub fn open(path: impl AsRef<Path>) -> Result<Model, Error> {
        let name = path.as_ref().to_string_lossy();
        Model::parse(&name, &decode(&name, &crate::base::decode::read(path.as_ref())?)?)
    }

    /// Likely slips in the model, each as a message with its source line.
    pub fn warnings(&self) -> &[String] {
        &self.0.warnings
    }

    /// Plays the token game and records the run. Fails if the model or the run does not fit in memory.
    pub fn run(&self, options: &RunOptions) -> Result<Run, Error> {
        let plan = Plan {
            steps: options.steps,
            seed: options.seed,
            scheduler: options.scheduler,
            records: true,
        };
        let story = self.0.run(plan, &Budget::new(Duration::MAX, Budget::MEBIBYTES << 20));
        match story {
            Ok(Story { recorded: None, stop: Stop::Limit(limit), .. }) | Err(limit) => {
                Err(Error::plain(format!("the run passed {limit}")))
            }
            Ok(story) => Ok(Run { model: self.clone(), story }),
        }
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Model").field(&self.0.source.name).finish()
    }
}

/// What run to play. The default is 100 steps with seed 0, one transition at a time.
#[derive(Clone, Debug)]
pub struct RunOptions {
    steps: u64,
    seed: u64,
    scheduler: Scheduler,
}

impl Default for RunOptions {
    fn default() -> Self {
        RunOptions { steps: 100, seed: 0, scheduler: Scheduler::Random }
    }
}

impl RunOptions {
    /// Stops after this many events.
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        RunOptions { steps, ..self }
    }

    /// The same seed gives the same run.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        RunOptions { seed, ..self }
    }

    /// How transitions are chosen.
    #[must_use]
    pub fn scheduler(self, scheduler: Scheduler) -> Self {
        RunOptions { scheduler, ..self }
    }
}

/// A run as a partial order. Its events are numbered from 0 in firing order.
///
/// Methods that take an event's number panic if it is not below [`Run::steps`].
#[derive(Clone, Debug)]
pub struct Run {
    model: Model,
    story: Story,
}

impl Run {
    fn recorded(&self) -> &Recorded {
        self.story.recorded.as_ref().expect("a `Run` is made only from a recorded story")
    }

    fn report(&self) -> RunReport<'_> {
        RunReport { model: &self.model.0, story: &self.story }
    }

    /// The number of events.
    pub fn steps(&self) -> usize {
        self.recorded().process.events.len()
    }

    /// Why the run ended.
    pub fn stop(&self) -> Stop {
        self.story.stop
    }

    /// The channel of an event, or the id of a plain net's transition. `None` for a silent step.
    pub fn channel(&self, event: usize) -> Option<&str> {
        let process = &self.recorded().process;
        process.channel(&process.events[event]).map(|channel| &*channel.spelling)
    }

    /// Whether `early` is a cause of `late`, directly or not.
    pub fn precedes(&self, early: usize, late: usize) -> bool {
        assert!(early.max(late) < self.steps(), "the run has no event {}", early.max(late));
        self.recorded().process.order.precedes(early as u32, late as u32)
    }

    /// Whether two different events are unordered.
    pub fn concurrent(&self, a: usize, b: usize) -> bool {
        !self.precedes(a.min(b), a.max(b)) && a != b
    }

    /// The length of the longest causal chain.
    pub fn height(&self) -> usize {
        self.recorded().height
    }

    /// The largest number of pairwise concurrent events, unless it was too costly to find.
    pub fn width(&self) -> Option<usize> {
        self.recorded().width.exact()
    }

    /// The number of orders in which the events can fire, in decimal, unless it was too costly to find.
    pub fn interleavings(&self) -> Option<String> {
        self.recorded().interleavings.exact().map(ToString::to_string)
    }

    /// The last solution, as a process that reads back beside the model's definitions.
    pub fn last_solution(&self) -> &str {
        &self.story.ending.text
    }

    /// The occurrence net as an SVG document.
    pub fn to_svg(&self) -> String {
        crate::output::draw::svg::write(&self.report().pictures(View::Net))
    }

    /// The occurrence net in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        crate::output::draw::dot::write(&self.report().pictures(View::Net))
    }

    /// The run as a saved trace.
    pub fn to_json(&self) -> String {
        to_string(|out| self.report().json(out))
    }

    /// The viewer: a page that needs nothing else.
    pub fn to_html(&self) -> String {
        to_string(|out| self.report().page(out))
    }
}
