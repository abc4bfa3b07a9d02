//! The header and the sections of a file, line by line.

use super::fields::{Fields, split_number};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::source::{Source, Span};
use crate::models::petri::builder::Builder;
use crate::models::petri::net::{ArcEnds, ArcKind, Node, PlaceId, TransitionId};
use crate::models::petri::reading::{Edition, ReadNet, parse_count};
use rustc_hash::{FxHashMap, FxHashSet};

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
pub fn read(source: &Source, edition: Edition) -> Result<ReadNet, Vec<Diagnostic>> {
    let errors = match read_as(source, edition) {
        Ok(read) => return Ok(read),
        Err(errors) => errors,
    };
    // The numbers after the names may be no ids at all.
    let Ok(mut read) = read_as(source, Edition::First) else { return Err(errors) };
    let message =
        format!("{}; so only a number that starts a line is taken as an id", errors[0].message);
    read.warnings.push(Diagnostic::new(errors[0].span, message));
    Ok(read)
}

fn read_as(source: &Source, edition: Edition) -> Result<ReadNet, Vec<Diagnostic>> {
    let mut lines = meaningful_lines(source.text());
    check_header(&mut lines).map_err(|error| vec![error])?;

    let mut reader = Reader { edition, ..Reader::default() };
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
    ReadNet::build(reader.builder, reader.warnings, edition)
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

/// Which end of an arc is written first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum First {
    Place,
    Transition,
}

#[derive(Default)]
struct Reader<'a> {
    edition: Edition,
    builder: Builder,
    arcs: FxHashSet<ArcEnds>,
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
            ("DPL", None) => self.place_defaults = Fields::parse(rest, line.span, self.edition)?,
            ("DPT", None) => self.arc_defaults = Fields::parse(rest, line.span, self.edition)?,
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
            "TP" => self.read_arc(line, ArcKind::Output, Some(First::Transition)),
            "PT" => self.read_arc(line, ArcKind::Input, Some(First::Place)),
            "RA" => self.read_arc(line, ArcKind::Read, Some(First::Transition)),
            "RD" => self.read_arc(line, ArcKind::Read, None),
            "RS" => self.read_arc(line, ArcKind::Reset, None),
            _ if IGNORED_SECTIONS.contains(&section) => Ok(()),
            _ => Err(line.diagnostic(format!("the section {section} is not known"))),
        }
    }

    /// The number of a node, which is empty if it has none, and all else on its line.
    fn node_fields<'l>(&self, line: Line<'l>) -> Result<(&'l str, Fields<'l>), Diagnostic> {
        let fields = Fields::parse(line.text, line.span, self.edition)?;
        let number = match self.edition {
            Edition::Current => fields.number.unwrap_or(""),
            Edition::First => split_number(line.text).0,
        };
        Ok((number, fields))
    }

    fn read_place(&mut self, line: Line) -> Result<(), Diagnostic> {
        let span = line.span;
        let (number, fields) = self.node_fields(line)?;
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
        self.builder.position(Node::Place(place), fields.position);
        self.places.add(number, place, line)?;
        if capacity > 0 {
            self.builder.capacity(place, capacity, span)?;
        }
        Ok(())
    }

    fn read_transition(&mut self, line: Line) -> Result<(), Diagnostic> {
        let (number, fields) = self.node_fields(line)?;
        let name = match fields.name() {
            Some(name) => name.to_owned(),
            None => format!("T{}", self.builder.transition_count() + 1),
        };
        let transition = self.builder.transition(&name, Some(&name), line.span.start);
        self.builder.position(Node::Transition(transition), fields.position);
        self.transitions.add(number, transition, line)
    }

    /// As in Cunf, the section says which end is first. Where it does not, the sign does.
    fn read_arc(
        &mut self,
        line: Line,
        kind: ArcKind,
        first: Option<First>,
    ) -> Result<(), Diagnostic> {
        let (source, rest) = split_number(line.text);
        let rest = rest.trim_start();
        let by_sign = match rest.chars().next() {
            Some('>') => Some(First::Place),
            Some('<') => Some(First::Transition),
            Some('@') => first,
            _ => None,
        };
        let Some(by_sign) = by_sign else {
            let is_place = first == Some(First::Place);
            let shape = if is_place { "place>transition" } else { "transition<place" };
            return Err(line.diagnostic(format!("expected an arc, written `{shape}`")));
        };
        let first = first.unwrap_or(by_sign);
        if first != by_sign {
            let noun = if first == First::Place { "place" } else { "transition" };
            let message = format!("despite its sign, this arc is read with its {noun} first");
            self.warn_once(line.diagnostic(message));
        }
        let (target, rest) = split_number(rest[1..].trim_start());

        let fields = Fields::parse(rest, line.span, self.edition)?;
        let weight = fields.count_or(&self.arc_defaults, WEIGHT, line.span)?.unwrap_or(1);
        if weight == 0 {
            self.warn_once(line.diagnostic("an arc of weight 0 moves no token"));
        }

        let [place, transition] = match first {
            First::Place => [source, target],
            First::Transition => [target, source],
        };
        let place = self.places.find(place, "place", line)?;
        let transition = self.transitions.find(transition, "transition", line)?;
        let ends = ArcEnds { place, transition, kind };
        if !self.arcs.insert(ends) && self.edition == Edition::Current {
            self.warn_once(line.diagnostic("this arc is written twice; only the first counts"));
            return Ok(());
        }
        self.builder.arc(ends, weight);
        self.builder.bends(ends, fields.bends);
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
        let text = format!("PEP PTNet FORMAT_N {body}").replace(' ', "\n");
        read(&Source::new("net", &text), Edition::Current)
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
