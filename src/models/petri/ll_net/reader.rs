//! The header and the sections of a file, line by line.

use super::fields::{Fields, split_number};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::source::{Source, Span};
use crate::models::petri::builder::Builder;
use crate::models::petri::net::{ArcDirection, ArcEnds, PlaceId, TransitionId};
use crate::models::petri::reading::{ReadNet, parse_count};
use rustc_hash::FxHashMap;

const REQUIRED_SECTIONS: [&str; 4] = ["PL", "TR", "TP", "PT"];
/// Blocks, texts, and the phantom transitions that only an editor shows.
const IGNORED_SECTIONS: [&str; 5] = ["BL", "TX", "PTR", "PTP", "PPT"];
/// A line of at most this many capitals starts a section.
const MAX_HEADING_LENGTH: usize = 3;

const INITIAL_MARKING: char = 'M';
const CURRENT_MARKING: char = 'm';
const CAPACITY: char = 'k';
const WEIGHT: char = 'w';

/// Reads a `.ll_net` file.
pub fn read(source: &Source) -> Result<ReadNet, Vec<Diagnostic>> {
    let mut lines = meaningful_lines(source.text());
    check_header(&mut lines).map_err(|error| vec![error])?;

    let mut reader = Reader::default();
    let mut errors = Vec::new();
    for line in lines {
        if let Err(error) = reader.read_line(line) {
            errors.push(error);
        }
        if errors.len() > MAX_MESSAGES {
            break;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }

    reader.check_complete(source).map_err(|error| vec![error])?;
    ReadNet::build(reader.builder, reader.warnings)
}

/// A line without the space around it.
#[derive(Clone, Copy, Default)]
struct Line<'a> {
    text: &'a str,
    span: Span,
}

impl Line<'_> {
    fn diagnostic(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.span, message)
    }
}

/// The lines that are neither blank nor comments.
fn meaningful_lines(whole: &str) -> impl Iterator<Item = Line<'_>> {
    let texts = whole.lines().map(str::trim);
    texts.filter(|text| !text.is_empty() && !text.starts_with('%')).map(|text| {
        let start = text.as_ptr().addr() - whole.as_ptr().addr();
        Line { text, span: Span::new(start, start + text.len()) }
    })
}

/// Takes the three lines of the header.
fn check_header<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<(), Diagnostic> {
    let expected = |line: Line, wanted: &str| {
        Err(line.diagnostic(format!("the header of a .ll_net file must have here {wanted}")))
    };

    let tool = lines.next().unwrap_or_default();
    if tool.text != "PEP" {
        return expected(tool, "`PEP`");
    }
    let class = lines.next().unwrap_or_default();
    if !matches!(class.text, "PTNet" | "PetriBox") {
        return expected(class, "`PTNet` or `PetriBox`: high-level nets are not modelled");
    }
    let format = lines.next().unwrap_or_default();
    if !format.text.starts_with("FORMAT_N") {
        return expected(format, "`FORMAT_N` or `FORMAT_N2`");
    }
    Ok(())
}

/// The places or the transitions, by their numbers in the file.
struct Numbering<I> {
    nodes: FxHashMap<u64, I>,
    last: u64,
}

impl<I> Default for Numbering<I> {
    fn default() -> Self {
        Numbering { nodes: FxHashMap::default(), last: 0 }
    }
}

impl<I: Copy> Numbering<I> {
    /// A node with no number written has the one after the last node's.
    fn add(&mut self, written: &str, node: I, line: Line) -> Result<(), Diagnostic> {
        let number =
            if written.is_empty() { self.last + 1 } else { parse_count(written, line.span)? };
        self.last = number;
        if self.nodes.insert(number, node).is_some() {
            return Err(line.diagnostic(format!("the number {number} is used twice")));
        }
        Ok(())
    }

    fn find(&self, written: &str, noun: &str, line: Line) -> Result<I, Diagnostic> {
        match written.parse().ok().and_then(|number| self.nodes.get(&number)) {
            Some(&node) => Ok(node),
            None => Err(line.diagnostic(format!("there is no {noun} number `{written}`"))),
        }
    }
}

#[derive(Default)]
struct Reader<'a> {
    builder: Builder,
    places: Numbering<PlaceId>,
    transitions: Numbering<TransitionId>,
    /// The headings so far. The last is that of the section at hand.
    sections: Vec<&'a str>,
    place_defaults: Fields<'a>,
    arc_defaults: Fields<'a>,
    warnings: Vec<Diagnostic>,
}

impl<'a> Reader<'a> {
    fn warn_once(&mut self, warning: Diagnostic) {
        if self.warnings.iter().all(|given| given.message != warning.message) {
            self.warnings.push(warning);
        }
    }

    fn read_line(&mut self, line: Line<'a>) -> Result<(), Diagnostic> {
        let capitals = line.text.bytes().take_while(u8::is_ascii_uppercase).count();
        let (word, rest) = line.text.split_at(capitals);

        // Defaults come before the first section.
        match (word, self.sections.last().copied()) {
            ("DPL", None) => self.place_defaults = Fields::parse(rest, line.span)?,
            ("DPT", None) => self.arc_defaults = Fields::parse(rest, line.span)?,
            ("DBL" | "DTR", None) => {}
            _ if rest.is_empty() && word.len() <= MAX_HEADING_LENGTH => self.sections.push(word),
            (_, Some(section)) => self.read_entry(section, line)?,
            (_, None) => return Err(line.diagnostic("expected a section such as PL")),
        }
        Ok(())
    }

    /// Sections are refused by their entries, so an empty one does no harm.
    fn read_entry(&mut self, section: &str, line: Line) -> Result<(), Diagnostic> {
        match section {
            "PL" => self.read_place(line),
            "TR" => self.read_transition(line),
            "TP" => self.read_arc(line, ArcDirection::Output),
            "PT" => self.read_arc(line, ArcDirection::Input),
            "RA" | "RD" => {
                let message = format!("read arcs (section {section}) are not modelled");
                Err(line.diagnostic(message).help("write an arc each way instead"))
            }
            "RS" => Err(line.diagnostic("reset arcs (section RS) are not modelled")),
            _ if IGNORED_SECTIONS.contains(&section) => Ok(()),
            _ => Err(line.diagnostic(format!("the section {section} is not known"))),
        }
    }

    fn read_place(&mut self, line: Line) -> Result<(), Diagnostic> {
        let span = line.span;
        let (number, rest) = split_number(line.text);
        let fields = Fields::parse(rest, span)?;
        let initial = fields.count_or(&self.place_defaults, INITIAL_MARKING, span)?.unwrap_or(0);
        let capacity = fields.count_or(&self.place_defaults, CAPACITY, span)?.unwrap_or(0);

        let current = fields.count(CURRENT_MARKING, span)?.unwrap_or(initial);
        if current != initial {
            self.warn_once(line.diagnostic(
                "the current marking `m` differs from the initial marking `M`, which is the one \
                 used",
            ));
        }

        // Names may repeat. The builder then changes the id, and the name still shows.
        let name = match fields.name() {
            Some(name) => name.to_owned(),
            None => format!("P{}", self.builder.place_count() + 1),
        };
        let place = self.builder.place(&name, Some(&name), initial);
        self.places.add(number, place, line)?;
        if capacity > 0 {
            self.builder.capacity(place, capacity, span)?;
        }
        Ok(())
    }

    fn read_transition(&mut self, line: Line) -> Result<(), Diagnostic> {
        let (number, rest) = split_number(line.text);
        let name = match Fields::parse(rest, line.span)?.name() {
            Some(name) => name.to_owned(),
            None => format!("T{}", self.builder.transition_count() + 1),
        };
        let transition = self.builder.transition(&name, Some(&name), line.span.start);
        self.transitions.add(number, transition, line)
    }

    fn read_arc(&mut self, line: Line, direction: ArcDirection) -> Result<(), Diagnostic> {
        let (sign, shape) = match direction {
            ArcDirection::Input => ('>', "place>transition"),
            ArcDirection::Output => ('<', "transition<place"),
        };
        let (source, rest) = split_number(line.text);
        let Some(rest) = rest.trim_start().strip_prefix(sign) else {
            return Err(line.diagnostic(format!("expected an arc, written `{shape}`")));
        };
        let (target, rest) = split_number(rest.trim_start());

        let fields = Fields::parse(rest, line.span)?;
        let weight = fields.count_or(&self.arc_defaults, WEIGHT, line.span)?.unwrap_or(1);
        if weight == 0 {
            self.warn_once(line.diagnostic("an arc of weight 0 moves no token"));
        }

        let [place, transition] = match direction {
            ArcDirection::Input => [source, target],
            ArcDirection::Output => [target, source],
        };
        let place = self.places.find(place, "place", line)?;
        let transition = self.transitions.find(transition, "transition", line)?;
        self.builder.arc(ArcEnds { place, transition, direction }, weight);
        Ok(())
    }

    fn check_complete(&self, source: &Source) -> Result<(), Diagnostic> {
        for section in REQUIRED_SECTIONS {
            if !self.sections.contains(&section) {
                let end = source.text().trim_end().len();
                let message = format!("the section {section} is missing; is the file cut short?");
                return Err(Diagnostic::new(Span::new(end, end), message));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads a file whose lines after the header are the words of `body`.
    fn read_body(body: &str) -> Result<ReadNet, Vec<Diagnostic>> {
        read(&Source::new("net", &format!("PEP PTNet FORMAT_N {body}").replace(' ', "\n")))
    }

    #[test]
    fn defaults_and_missing_numbers_are_filled_in() {
        let net = read_body("DPLs7M2 DPTw3 PL 7'a' ''M0 TR 't' TP 1<8 PT 7>1w1").unwrap().net;
        let transition = &net.transitions[TransitionId::new(0)];
        assert_eq!(net.marking_text(&net.initial_marking()), "2*a");
        assert_eq!(net.marking_text(&transition.pre), "a");
        assert_eq!(net.marking_text(&transition.post), "3*P2");
    }

    #[test]
    fn a_file_that_is_cut_short_is_refused() {
        let errors = read_body("PL 'a' TR 't' TP 1<1").unwrap_err();
        assert_eq!(errors[0].message, "the section PT is missing; is the file cut short?");
    }
}
