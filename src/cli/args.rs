//! The commands and their help. Each command's own flags stand beside its code.

use super::{agents, compare, play, search, step, terms};
use clap::{Parser, Subcommand};

/// Shows what a concurrent system really does: runs of π-calculus models and Petri nets, as partial orders.
#[derive(Parser)]
#[command(name = "mpi-sim", bin_name = "mpi-sim", version, max_term_width = 110)]
#[command(
    after_help = "Start with:\n  mpi-sim run fishing.pi --steps 50 -o fishing.svg\n  mpi-sim examples\n\n\
Exit status: 0 done or yes, 1 no, 2 bad input or usage, 3 a limit was reached."
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Read a model, warn of likely slips, and show its solution
    #[command(after_help = "Example:\n  mpi-sim check figure1.pi --paper")]
    Check(terms::CheckArgs),
    /// Play the token game, and record the run as a partial order
    #[command(after_help = "Example:\n  mpi-sim run fishing.pi --steps 50 -o fishing.svg")]
    Run(play::RunArgs),
    /// Choose each transition yourself, with undo
    #[command(after_help = "Example:\n  mpi-sim step fishing.pi -o mine.json")]
    Step(step::StepArgs),
    /// Check a saved run against the model inside it, and show it again
    #[command(
        after_help = "Example:\n  mpi-sim run fishing.pi -o run.json\n  mpi-sim replay run.json -o run.html"
    )]
    Replay(play::ReplayArgs),
    /// Decide whether two models are structurally congruent
    #[command(
        after_help = "Example:\n  mpi-sim congruent -e '!(a<> | b<>)' -e '!a<> | !b<> | a<>'"
    )]
    Congruent(terms::CongruentArgs),
    /// Print the canonical term
    #[command(after_help = "Example:\n  mpi-sim normalize -e 'new x. a(y).x<y> | !!b<> | b<>'")]
    Normalize(terms::NormalizeArgs),
    /// Build the state graph, and find the stuck states
    #[command(after_help = "Example:\n  mpi-sim explore philosophers.pi --witness stuck.svg")]
    Explore(search::ExploreArgs),
    /// Show the reachable part of the net Mπ, or a plain net itself
    #[command(after_help = "Example:\n  mpi-sim net philosophers.pi -o philosophers.pnml")]
    Net(search::NetArgs),
    /// Build a finite complete prefix of the unfolding
    #[command(after_help = "Example:\n  mpi-sim unfold philosophers.pi --deadlock -o prefix.html")]
    Unfold(search::UnfoldArgs),
    /// Set interleavings beside partial-order runs, for one model, two models or a saved run
    #[command(
        after_help = "Example:\n  mpi-sim compare fishing.pi\n  mpi-sim compare concurrent.pi either-order.pi"
    )]
    Compare(compare::CompareArgs),
    /// Show the labelled transition system
    #[command(after_help = "Example:\n  mpi-sim lts buffer.pi --main Buffer --minimize")]
    Lts(agents::LtsArgs),
    /// Decide bisimilarity of two models, or answer the queries of a Workbench file
    #[command(after_help = "Example:\n  mpi-sim equiv -e 'tau.a<>' -e 'a<>' --weak")]
    Equiv(agents::EquivArgs),
    /// Print a model in another tool's syntax as .pi
    #[command(after_help = "Example:\n  mpi-sim convert --dialect pifra -e '$x.a<x>.0'")]
    Convert(terms::ConvertArgs),
    /// List the built-in models, or print one
    #[command(after_help = "Example:\n  mpi-sim examples handover.pi")]
    Examples {
        /// The model to print
        name: Option<String>,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  mpi-sim completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}
