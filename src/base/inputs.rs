//! Scripts that name other files, with `input "FILE"` or `load "FILE"`. These are put in where they
//! are named, so a trace holds the whole model. Messages still name each line's own file.

use super::source::{Part, Source};

/// How many files one script may take in.
const MAX_INPUTS: usize = 100;

impl Source {
    /// A line whose file `open` does not give is left for the reader to refuse.
    pub(crate) fn with_inputs(self, open: &dyn Fn(&str) -> Option<Source>) -> Source {
        let mut joiner =
            Joiner { open, text: String::new(), parts: Vec::new(), within: Vec::new(), count: 0 };
        joiner.add(&self);
        if joiner.count == 0 {
            return self;
        }
        Source { parts: joiner.parts, ..Source::new(&self.name, &joiner.text) }
    }
}

struct Joiner<'a> {
    open: &'a dyn Fn(&str) -> Option<Source>,
    text: String,
    parts: Vec<Part>,
    /// The files that are being added.
    within: Vec<String>,
    count: usize,
}

impl Joiner<'_> {
    fn add(&mut self, source: &Source) {
        self.within.push(source.name.clone());
        self.start_part(source, 1);
        for (line, number) in source.text.lines().zip(1..) {
            let named = named_file(line).filter(|_| self.count < MAX_INPUTS).and_then(self.open);
            let fits = |file: &Source| self.text.len() + file.text.len() < Source::MAX_BYTES;
            if let Some(file) = named.filter(|file| !self.within.contains(&file.name) && fits(file))
            {
                self.count += 1;
                self.add(&file);
                self.start_part(source, number + 1);
            } else {
                self.text += line;
                self.text.push('\n');
            }
        }
        self.within.pop();
    }

    fn start_part(&mut self, source: &Source, first_line: usize) {
        self.parts.push(Part {
            start: self.text.len().into(),
            name: source.name.clone(),
            first_line,
        });
    }
}

fn named_file(line: &str) -> Option<&str> {
    let (command, rest) = line.trim().split_once([' ', '\t'])?;
    let rest = rest.trim_start();
    let name = match rest.strip_prefix('"') {
        Some(quoted) => {
            quoted.split_once('"').filter(|(_, after)| matches!(after.trim(), "" | ";"))?.0
        }
        None => rest.trim_end_matches(';'),
    };
    matches!(command, "input" | "load").then_some(name)
}
