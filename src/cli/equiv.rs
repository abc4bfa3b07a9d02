//! `equiv`

use super::shared::console::{Console, Outcome, Status};
use super::shared::formats::{Forms, WORDS};
use super::shared::input::Input;
use super::shared::limits::{Limits, positive};
use super::shared::output::Output;
use crate::{EquivOptions, Equivalence, Error, OpenModel, Relation, Source};

const FORMS: Forms = Forms { answer: "`equiv`", formats: &[WORDS] };

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum RelationName {
    /// One answer must do for every name that an input may receive
    Late,
    /// The answer may depend on the name received
    Early,
    /// Names may be identified at every step
    Open,
    /// Late, under every substitution of the free names
    Full,
}

/// Decide bisimilarity of two models, or answer the queries of a Workbench file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  mpi-sim equiv -e 'tau.a<>' -e 'a<>' --weak")]
pub struct EquivArgs {
    /// Which bisimilarity [default: late]
    #[arg(long, value_name = "R")]
    relation: Option<RelationName>,
    /// Let silent steps go unanswered: weak bisimilarity, not its congruence
    #[arg(long)]
    weak: bool,
    /// Free names that `open` and `full` must keep distinct from each other
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    distinct: Vec<String>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    limits: Limits,
    /// Stop after this many states, or pairs of them
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(default_value_t = EquivOptions::MAX_STATES, value_parser = positive)]
    max_states: u64,
}

impl EquivArgs {
    fn options(&self) -> EquivOptions {
        let relation = match self.relation {
            None | Some(RelationName::Late) => Relation::Late,
            Some(RelationName::Early) => Relation::Early,
            Some(RelationName::Open) => Relation::Open,
            Some(RelationName::Full) => Relation::Full,
        };
        let options = EquivOptions::default()
            .relation(relation)
            .distinct(self.distinct.iter().map(|name| name.trim()))
            .max_states(self.max_states);
        if self.weak { options.weak() } else { options }
    }

    /// Whether a flag asks for something other than what a file's queries do.
    fn overrules_queries(&self) -> bool {
        let is_open = self.relation.is_none_or(|relation| relation == RelationName::Open);
        !is_open || self.weak || !self.distinct.is_empty()
    }
}

pub fn equiv(args: &EquivArgs, console: &mut Console) -> Outcome {
    args.output.check(FORMS, &args.input.paths)?;
    let answers = match args.input.one_or_two_sources(console)? {
        (left, Some(right)) => two_models(args, left, right, console)?,
        (file, None) => queries(args, file, console)?,
    };
    args.output.emit(&answers, console)?;
    Ok(Status::of(answers.verdict()))
}

fn two_models(
    args: &EquivArgs,
    left: Source,
    right: Source,
    console: &mut Console,
) -> Result<Equivalence, Error> {
    let [left, right] = args.input.load_both_open([left, right], console)?;

    let budget = args.limits.budget(console.host);
    console.host.watch(&budget, "pairs", || left.equiv(&right, &args.options(), &budget))
}

fn queries(args: &EquivArgs, file: Source, console: &mut Console) -> Result<Equivalence, Error> {
    let model = OpenModel::read(file, &args.input.options())?;
    console.warn(&model.reader_warnings());
    if model.has_queries() && args.overrules_queries() {
        return Err(Error::new(
            "a file's queries say themselves what they ask, so they take no --relation, --weak or \
             --distinct",
        ));
    }

    let budget = args.limits.budget(console.host);
    console.host.watch(&budget, "pairs", || model.answer_queries(args.max_states, &budget))
}
