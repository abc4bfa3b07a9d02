//! The `mpi-sim` command.

fn main() -> std::process::ExitCode {
    let status = mpi_sim::run_command(
        std::env::args_os(),
        &mut std::io::stdin().lock(),
        &mut std::io::stdout().lock(),
        &mut anstream::stderr(),
    );
    status.into()
}
