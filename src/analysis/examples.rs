//! The models in `nets/`, built into the program.

pub struct Example {
    /// The file's name.
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(Example { name: $name, text: include_str!(concat!("../../nets/", $name)) }),*]
    };
}

pub const ALL: &[Example] = examples![
    "fishing.pi",
    "figure1.pi",
    "bang-new.pi",
    "new-bang.pi",
    "handover.pi",
    "philosophers.pi",
    "server.pi",
    "scheduler.pi",
    "lambda.pi",
    "buffer.pi",
    "concurrent.pi",
    "either-order.pi",
    "enabling.pi",
    "readers-writer.pnml",
    "producer.pnml",
    "two-locks.ll_net",
    "threads.spawn",
    "example4-t1.spawn",
    "example4-t2.spawn",
    "example4-t1u.spawn",
    "example4-t2u.spawn",
];

/// The example with this name. The ending may be left out.
pub fn find(name: &str) -> Option<&'static Example> {
    ALL.iter().find(|example| example.name == name || example.name.split('.').next() == Some(name))
}

impl Example {
    /// Its first comment line.
    pub fn summary(&self) -> &'static str {
        let comment = self
            .text
            .lines()
            .find_map(|line| ["# ", "<!-- ", "% "].iter().find_map(|mark| line.strip_prefix(mark)));
        comment.unwrap_or("").trim_end_matches("-->").trim_end()
    }
}
