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
];

/// The example with this name. The ending may be left out.
pub fn find(name: &str) -> Option<&'static Example> {
    ALL.iter().find(|example| example.name == name || example.name.split('.').next() == Some(name))
}

impl Example {
    /// Its first comment line.
    pub fn summary(&self) -> &'static str {
        let comment = self.text.lines().find_map(|line| line.strip_prefix("# ").or_else(|| line.strip_prefix("<!-- ")));
        comment.unwrap_or("").trim_end_matches("-->").trim_end()
    }
}
