//! Gives any bytes to one reader, and plays a few steps of what it accepts. `READER` says which; see
//! `docs/development.md`.

#![no_main]

use std::io::sink;
use std::sync::LazyLock;

static WORDS: LazyLock<String> = LazyLock::new(|| {
    let flags = match std::env::var("READER").unwrap_or_default().as_str() {
        "trace" => return "mpi-sim replay - --max-time 1".into(),
        dialect @ ("mwb" | "pifra" | "stargazer") => format!("--dialect {dialect}"),
        calculus @ ("spawn" | "epsilon" | "epsilon-i") => format!("--calculus {calculus}"),
        // `.pi`, PNML and `.ll_net` are told apart by their content, so the seeds decide.
        _ => String::new(),
    };
    format!("mpi-sim run - --steps 5 --seed 1 --max-time 1 {flags}")
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    mpi_sim::run_command(WORDS.split_whitespace(), &mut { bytes }, &mut sink(), &mut sink());
});
