//! Gives any bytes to one reader, and plays a few steps of what it accepts. `READER` says which;
//! see `docs/development.md`.

#![no_main]

use std::io::sink;
use std::sync::LazyLock;

static COMMAND_LINE: LazyLock<String> = LazyLock::new(command_line);

/// The command that gives its standard input to the chosen reader.
fn command_line() -> String {
    let run = "mpi-sim run - --steps 5 --seed 1 --max-time 1";
    let reader = std::env::var("READER").unwrap_or_default();
    match reader.as_str() {
        "trace" => "mpi-sim replay - --max-time 1".into(),
        "drawn" => "mpi-sim net - --format svg --max-time 1".into(),
        "formula" => "mpi-sim verify peterson-n.pi - --max-time 1".into(),
        "contest" => "mpi-sim verify readers-writer.pnml - --max-time 1".into(),
        "open" => "mpi-sim lts - --max-states 50 --max-time 1".into(),
        "mwb" | "pifra" | "stargazer" | "ccs" => format!("{run} --dialect {reader}"),
        "spawn" | "epsilon" | "epsilon-i" => format!("{run} --calculus {reader}"),
        // `.pi` and the formats of nets are told apart by their content, so the seeds decide.
        _ => run.into(),
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut input = bytes;
    // Any exit status will do: only a panic, a crash or a hang is a finding.
    mpi_sim::run_command(COMMAND_LINE.split_whitespace(), &mut input, &mut sink(), &mut sink());
});
