//! Runs programs, and takes their time and memory from the operating system.

use std::fmt::{self, Display};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

/// How often each side runs. The fastest counts.
const ROUNDS: usize = 3;

#[derive(Clone, Copy)]
pub struct Cost {
    /// User and system time, in seconds.
    pub cpu: f64,
    pub wall: f64,
    pub mebibytes: f64,
}

impl Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:8.3} s {:7.1} MiB", self.cpu, self.mebibytes)
    }
}

/// A folder to work in.
pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Bench {
        Bench(tempfile::tempdir().expect("a temporary folder"))
    }

    /// Writes a file piece by piece, since a child's peak memory counts that of this process.
    pub fn save(&self, name: &str, pieces: impl IntoIterator<Item = String>) {
        let mut file = BufWriter::new(File::create(self.0.path().join(name)).expect("a new file"));
        pieces
            .into_iter()
            .try_for_each(|piece| file.write_all(piece.as_bytes()))
            .expect("room for the file");
    }

    pub fn command(&self, program: &str, words: &str) -> Command {
        let mut command = Command::new(program);
        command.args(words.split_whitespace()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    pub fn ours(&self, words: &str) -> Command {
        self.command(env!("CARGO_BIN_EXE_mpi-sim"), words)
    }

    /// Runs a command once. What it prints must hold `expected`, so that a failure is never timed.
    pub fn once(&self, mut command: Command, expected: &str) -> Cost {
        let path = self.0.path().join("printed");
        let printed = File::create(&path).expect("a new file");
        command.stdout(printed.try_clone().expect("a second handle")).stderr(printed);
        let start = Instant::now();
        let usage =
            command.spawn().and_then(|mut child| child.wait4()).expect("the program starts").rusage;
        let wall = start.elapsed().as_secs_f64();
        let mut lines =
            std::io::BufRead::lines(std::io::BufReader::new(File::open(path).expect("the output")));
        assert!(
            lines.any(|line| line.is_ok_and(|line| line.contains(expected))),
            "{command:?} did not say {expected}"
        );
        Cost {
            cpu: (usage.utime + usage.stime).as_secs_f64(),
            wall,
            mebibytes: usage.maxrss as f64 / 1048576.0,
        }
    }

    /// Runs the sides in turn, so that a busy machine slows them alike.
    pub fn best<const N: usize>(&self, sides: [(&dyn Fn() -> Command, &str); N]) -> [Cost; N] {
        let rounds =
            [(); ROUNDS].map(|()| sides.map(|(command, expected)| self.once(command(), expected)));
        let faster = |a: Cost, b: Cost| if b.wall < a.wall { b } else { a };
        std::array::from_fn(|side| {
            rounds.iter().map(|round| round[side]).fold(rounds[0][side], faster)
        })
    }

    pub fn alone(&self, words: &str, expected: &str) -> Cost {
        self.best([(&|| self.ours(words), expected)])[0]
    }
}

/// Prints our cost, the peer's, and the ratios.
pub fn beside(title: &str, [ours, theirs]: [Cost; 2]) {
    let (faster, share) = (theirs.cpu / ours.cpu, 100.0 * ours.mebibytes / theirs.mebibytes);
    println!(
        "  {title:<28} ours {ours}   peer {theirs}   {faster:7.3} times as fast, {share:3.0}% of the memory"
    );
}
