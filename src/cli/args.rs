//! The commands and their help. Each command's own flags stand beside its code.

use super::{play, terms};
use clap::{Parser, Subcommand};

/// Shows what a concurrent system really does: runs of π-calculus models and Petri nets, as partial orders.
#[derive(Parser)]
#[command(name = "mpi-sim", bin_name = "mpi-sim", version, max_term_width = 110)]
#[command(after_help = "Start with:\n  mpi-sim run fishing.pi --steps 50 -o fishing.svg\n  mpi-sim examples\n\n\
Exit status: 0 done or yes, 1 no, 2 bad input or usage, 3 a limit was reached.")]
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
