//! The `mpi-sim` command.

fn main() -> std::process::ExitCode {
    mpi_sim::run_program()
}
