//! Reading PEP's low-level net format.
//!
//! After three lines of header come sections. `PL` and `TR` have a node on each line: an optional number, a name in
//! quotes, and fields such as `M1`. `TP` has arcs `t<p`, and `PT` has arcs `p>t`, with `w2` for a weight.

use super::{Builder, Read, count};
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::source::{Source, Span};
use rustc_hash::FxHashMap;

type Checked<T = ()> = Result<T, Diagnostic>;

/// Blocks, texts, and the phantom transitions that only an editor shows.
const IGNORED: &[&str] = &["BL", "TX", "PTR", "PTP", "PPT"];

/// The fields of a line: each letter with the number after it, and the first text in quotes that no letter claims.
#[derive(Default)]
struct Fields<'a> {
    name: Option<&'a str>,
    numbers: Vec<(char, &'a str)>,
}

fn split_number(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| !c.is_ascii_digit() && c != '-' && c != '.').unwrap_or(text.len()),
    )
}

impl<'a> Fields<'a> {
    fn read(mut rest: &'a str, span: Span) -> Checked<Fields<'a>> {
        let (mut fields, mut is_claimed) = (Fields::default(), false);
        while let Some(c) = rest.chars().next() {
            rest = &rest[c.len_utf8()..];
            if c == '"' || c == '\'' {
                let (text, after) = rest.split_once(c).ok_or_else(|| {
                    Diagnostic::new(span, "a quotation on this line is not closed")
                })?;
                (fields.name, rest) = (fields.name.or((!is_claimed).then_some(text)), after);
            } else if c.is_ascii_alphabetic() {
                let number;
                (number, rest) = split_number(rest);
                fields.numbers.push((c, number));
            } else if !(c.is_ascii_digit() || c.is_whitespace() || matches!(c, '@' | '-')) {
                return Err(Diagnostic::new(span, format!("`{c}` has no meaning on this line")));
            }
            is_claimed = c.is_ascii_alphabetic() && rest.starts_with(['"', '\'']);
        }
        Ok(fields)
    }

    fn number(&self, letter: char, span: Span) -> Checked<Option<u64>> {
        match self.numbers.iter().find(|(other, _)| *other == letter) {
            Some((_, "")) => {
                Err(Diagnostic::new(span, format!("`{letter}` must be followed by a number")))
            }
            field => field.map(|(_, digits)| count(digits, span)).transpose(),
        }
    }
}

/// The nodes of one kind, by their numbers in the file.
#[derive(Default)]
struct Numbering {
    nodes: FxHashMap<u64, u32>,
    last: u64,
}

impl Numbering {
    fn add(&mut self, written: &str, node: u32, span: Span) -> Checked {
        self.last = if written.is_empty() { self.last + 1 } else { count(written, span)? };
        self.nodes.insert(self.last, node).map_or(Ok(()), |_| {
            Err(Diagnostic::new(span, format!("the number {} is used twice", self.last)))
        })
    }

    fn find(&self, written: &str, kind: &str, span: Span) -> Checked<u32> {
        written
            .parse()
            .ok()
            .and_then(|number| self.nodes.get(&number).copied())
            .ok_or_else(|| Diagnostic::new(span, format!("there is no {kind} number `{written}`")))
    }
}

#[derive(Default)]
struct Reader<'a> {
    builder: Builder,
    places: Numbering,
    transitions: Numbering,
    sections: Vec<&'a str>,
    place_defaults: Fields<'a>,
    arc_defaults: Fields<'a>,
    warnings: Vec<Diagnostic>,
}

type Test = fn(&str) -> bool;

pub fn read(source: &Source) -> Read {
    let located = |line: &str| Span::new(line.as_ptr() as usize - source.text.as_ptr() as usize, 0);
    let lines = source
        .text
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('%'));
    let mut lines = lines
        .map(|line| (line, Span { end: located(line).start + line.len() as u32, ..located(line) }));
    let header: [(&str, Test); 3] = [
        ("`PEP`", |line| line == "PEP"),
        ("`PTNet` or `PetriBox`: high-level nets are not modelled", |line| {
            matches!(line, "PTNet" | "PetriBox")
        }),
        ("`FORMAT_N` or `FORMAT_N2`", |line| line.starts_with("FORMAT_N")),
    ];
    for (wanted, fits) in header {
        let (line, span) = lines.next().unwrap_or_default();
        if !fits(line) {
            return Err(vec![Diagnostic::new(
                span,
                format!("the header of a .ll_net file must have here {wanted}"),
            )]);
        }
    }
    let mut reader = Reader::default();
    let mut errors: Vec<_> = lines
        .filter_map(|(line, span)| reader.line(line, span).err())
        .take(MAX_MESSAGES + 1)
        .collect();
    if let Some(missing) = ["PL", "TR", "TP", "PT"]
        .iter()
        .find(|section| errors.is_empty() && !reader.sections.contains(section))
    {
        let end = source.text.trim_end().len();
        errors.push(Diagnostic::new(
            Span::new(end, end),
            format!("the section {missing} is missing; is the file cut short?"),
        ));
    }
    if errors.is_empty() {
        reader.builder.finish().map(|net| (net, reader.warnings)).map_err(|error| vec![error])
    } else {
        Err(errors)
    }
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: &'a str, span: Span) -> Checked {
        let (word, rest) =
            line.split_at(line.find(|c: char| !c.is_ascii_uppercase()).unwrap_or(line.len()));
        match (word, self.sections.last().copied()) {
            ("DPL", None) => self.place_defaults = Fields::read(rest, span)?,
            ("DPT", None) => self.arc_defaults = Fields::read(rest, span)?,
            ("DBL" | "DTR", None) => {}
            _ if rest.is_empty() && word.len() <= 3 => self.sections.push(word),
            (_, Some("PL")) => self.place(line, span)?,
            (_, Some("TR")) => {
                let (number, rest) = split_number(line);
                let id = Fields::read(rest, span)?
                    .name
                    .filter(|name| !name.is_empty())
                    .map_or(format!("T{}", self.builder.net.transitions.len() + 1), Into::into);
                let transition = self.builder.transition(&id, Some(&id), span.start);
                self.transitions.add(number, transition, span)?;
            }
            (_, Some("TP")) => self.arc(line, false, span)?,
            (_, Some("PT")) => self.arc(line, true, span)?,
            (_, Some(section)) if IGNORED.contains(&section) => {}
            (_, Some(section @ ("RA" | "RD"))) => {
                return Err(Diagnostic::new(
                    span,
                    format!("read arcs (section {section}) are not modelled"),
                )
                .help("write an arc each way instead"));
            }
            (_, Some("RS")) => {
                return Err(Diagnostic::new(span, "reset arcs (section RS) are not modelled"));
            }
            (_, Some(section)) => {
                return Err(Diagnostic::new(span, format!("the section {section} is not known")));
            }
            (_, None) => return Err(Diagnostic::new(span, "expected a section such as PL")),
        }
        Ok(())
    }

    fn place(&mut self, line: &str, span: Span) -> Checked {
        let (number, rest) = split_number(line);
        let fields = Fields::read(rest, span)?;
        let field = |letter| {
            Ok::<_, Diagnostic>(
                fields
                    .number(letter, span)?
                    .or(self.place_defaults.number(letter, span)?)
                    .unwrap_or(0),
            )
        };
        let (initial, capacity) = (field('M')?, field('k')?);
        if fields.number('m', span)?.is_some_and(|current| current != initial)
            && self.warnings.is_empty()
        {
            self.warnings.push(Diagnostic::new(
                span,
                "the current marking `m` differs from the initial marking `M`, which is the one used",
            ));
        }
        let id = fields
            .name
            .filter(|name| !name.is_empty())
            .map_or(format!("P{}", self.builder.net.places.len() + 1), Into::into);
        let place = self.builder.place(&id, Some(&id), initial);
        self.places.add(number, place, span)?;
        if capacity > 0 { self.builder.limit(place, capacity, span) } else { Ok(()) }
    }

    fn arc(&mut self, line: &str, into: bool, span: Span) -> Checked {
        let (first, rest) = split_number(line);
        let (sign, shape) =
            if into { ('>', "place>transition") } else { ('<', "transition<place") };
        let rest = rest
            .trim_start()
            .strip_prefix(sign)
            .ok_or_else(|| Diagnostic::new(span, format!("expected an arc, written `{shape}`")))?;
        let (second, rest) = split_number(rest.trim_start());
        let (place, transition) = if into { (first, second) } else { (second, first) };
        let weight = Fields::read(rest, span)?
            .number('w', span)?
            .or(self.arc_defaults.number('w', span)?)
            .unwrap_or(1);
        if weight == 0 {
            self.warnings.push(Diagnostic::new(span, "an arc of weight 0 moves no token"));
        }
        self.builder.arc(
            self.places.find(place, "place", span)?,
            self.transitions.find(transition, "transition", span)?,
            into,
            weight,
        );
        Ok(())
    }
}
