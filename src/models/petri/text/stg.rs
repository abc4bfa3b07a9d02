//! Signal transition graphs (`.g`), as Petrify and Workcraft have them.
//!
//! After `.graph`, each line has a node and then those that its arcs lead to. A node is a
//! transition if it is a declared signal or dummy, perhaps with `+`, `-` or `~` and with a number
//! such as `/2`. Any other is a place. An arc between two transitions has a place of its own,
//! `<a+,b->`. Dummies are silent. A capacity promises a bound and enforces none, so it is passed
//! over.

use super::draft::Draft;
use super::scanner::{Scanner, Word};
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::net::{ArcEnds, ArcKind, Node, PlaceId};
use crate::models::petri::reading::parse_count;
use rustc_hash::{FxHashMap, FxHashSet};

/// What a file may start with.
pub const HEADINGS: [&str; 8] =
    [".model", ".name", ".inputs", ".outputs", ".internal", ".dummy", ".silent", ".graph"];
/// Lines that say nothing of which steps there are.
const PASSED_OVER: [&str; 8] =
    [".model", ".name", ".capacity", ".initial", ".mode", ".coords", ".slow", ".slowenv"];
const EDGES: [char; 3] = ['+', '-', '~'];

fn is_in_name(character: char) -> bool {
    !character.is_whitespace() && !"#(){}<>,=".contains(character)
}

pub fn read(text: &str) -> Result<Draft, Diagnostic> {
    let mut reader = Reader {
        scanner: Scanner::new(text),
        draft: Draft::default(),
        signals: FxHashMap::default(),
        arcs: FxHashMap::default(),
        marked: FxHashSet::default(),
        part: Part::Head,
    };
    loop {
        reader.scanner.skip_lines();
        if reader.scanner.is_at_end() {
            // The marking is the last that matters, so a file with one is not cut short.
            let is_whole = reader.part == Part::Foot;
            return if is_whole {
                Ok(reader.draft)
            } else {
                Err(reader.scanner.expected("`.marking`"))
            };
        }
        let first = reader.word("a node, or a line such as `.graph`")?;
        if first.text == ".end" {
            return Ok(reader.draft);
        }
        reader.line(&first)?;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Head,
    Graph,
    /// After the marking.
    Foot,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Signal {
    Real,
    Dummy,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft,
    signals: FxHashMap<Box<str>, Signal>,
    /// With their weights. An arc that is written twice is one arc.
    arcs: FxHashMap<ArcEnds, u64>,
    marked: FxHashSet<PlaceId>,
    part: Part,
}

/// `a+` and `a+/0` are one transition.
fn id_of(name: &str) -> &str {
    name.strip_suffix("/0").unwrap_or(name)
}

fn implicit_place(from: &str, to: &str) -> String {
    format!("<{},{}>", id_of(from), id_of(to))
}

impl<'a> Reader<'a> {
    fn word(&mut self, wanted: &str) -> Result<Word<'a>, Diagnostic> {
        let word = self.scanner.take_while(is_in_name);
        if word.text.is_empty() { Err(self.scanner.expected(wanted)) } else { Ok(word) }
    }

    fn number(&mut self) -> Result<u64, Diagnostic> {
        self.scanner.skip_in_line();
        let word = self.word("a number")?;
        parse_count(&word.text, word.span)
    }

    fn expect(&mut self, sign: &str) -> Result<(), Diagnostic> {
        self.scanner.skip_lines();
        if self.scanner.eat(sign) {
            Ok(())
        } else {
            Err(self.scanner.expected(&format!("`{sign}`")))
        }
    }

    fn line(&mut self, first: &Word) -> Result<(), Diagnostic> {
        match (&*first.text, self.part) {
            (".inputs" | ".outputs" | ".internal", Part::Head) => self.declare(Signal::Real)?,
            (".dummy" | ".silent", Part::Head) => self.declare(Signal::Dummy)?,
            (".graph", Part::Head) => self.part = Part::Graph,
            (".marking", Part::Graph) => self.marking()?,
            (heading, _) if heading.starts_with('.') => {
                if !PASSED_OVER.contains(&heading) {
                    if HEADINGS.contains(&heading) || heading == ".marking" {
                        let order = "the order is signals, `.graph`, `.marking`";
                        return Err(first.diagnostic(format!("this line is out of place: {order}")));
                    }
                    let message = format!("`{heading}` is not known, and its line is ignored");
                    self.draft.warn(first.diagnostic(message));
                }
                self.scanner.take_while(|character| character != '\n');
            }
            (_, Part::Graph) => self.arcs_from(first)?,
            _ => return Err(first.diagnostic("arcs must stand between `.graph` and `.marking`")),
        }
        Ok(())
    }

    fn declare(&mut self, signal: Signal) -> Result<(), Diagnostic> {
        while !self.scanner.is_line_done() {
            let name = self.word("the name of a signal")?;
            if self
                .signals
                .insert(name.text.clone().into(), signal)
                .is_some_and(|old| old != signal)
            {
                return Err(name.diagnostic("this is both a signal and a dummy"));
            }
        }
        Ok(())
    }

    fn node(&mut self, word: &Word) -> Result<Node, Diagnostic> {
        let is_number =
            |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        let numbered = word.text.rsplit_once('/').filter(|(_, number)| is_number(number));
        let name = numbered.map_or(&*word.text, |(name, _)| name);
        let bare = name.strip_suffix(EDGES);
        let declared = self.signals.get(name).or(bare.and_then(|bare| self.signals.get(bare)));
        let Some(&signal) = declared else {
            if bare.is_some() || numbered.is_some() {
                let message = format!("the signal `{}` is not declared", bare.unwrap_or(name));
                return Err(word.diagnostic(message).help("list it after `.inputs` or `.outputs`"));
            }
            return Ok(Node::Place(self.draft.place(name)));
        };

        let transition = self.draft.transition(&Word { text: id_of(&word.text).into(), ..*word });
        self.draft.builder.rename(Node::Transition(transition), name);
        if signal == Signal::Dummy {
            self.draft.builder.silence(transition);
        }
        Ok(Node::Transition(transition))
    }

    fn arcs_from(&mut self, first: &Word) -> Result<(), Diagnostic> {
        let source = self.node(first)?;
        while !self.scanner.is_line_done() {
            let word = self.word("a node")?;
            let target = self.node(&word)?;
            let mut weight = 1;
            self.scanner.skip_in_line();
            if self.scanner.eat("(") {
                weight = self.number()?;
                self.expect(")")?;
            }
            if weight == 0 {
                return Err(word.diagnostic("the weight of an arc must be at least 1"));
            }

            let output = |transition, place| ArcEnds { place, transition, kind: ArcKind::Output };
            let input = |place, transition| ArcEnds { place, transition, kind: ArcKind::Input };
            let arcs = match (source, target) {
                (Node::Place(place), Node::Transition(to)) => vec![input(place, to)],
                (Node::Transition(from), Node::Place(place)) => vec![output(from, place)],
                (Node::Transition(from), Node::Transition(to)) => {
                    let place = self.draft.place(&implicit_place(&first.text, &word.text));
                    vec![output(from, place), input(place, to)]
                }
                (Node::Place(_), Node::Place(_)) => {
                    let error = word.diagnostic("an arc cannot join two places");
                    return Err(error.help("is one of them a signal that is not declared?"));
                }
            };
            for ends in arcs {
                match self.arcs.insert(ends, weight) {
                    None => self.draft.builder.arc(ends, weight),
                    Some(earlier) if earlier == weight => {}
                    Some(_) => return Err(word.diagnostic("this arc has two different weights")),
                }
            }
        }
        Ok(())
    }

    fn marking(&mut self) -> Result<(), Diagnostic> {
        self.part = Part::Foot;
        self.expect("{")?;
        loop {
            self.scanner.skip_lines();
            if self.scanner.eat("}") {
                return Ok(());
            }
            let name = self.marked_place()?;
            let Some(place) = self.draft.find_place(&name.text) else {
                return Err(name.diagnostic(format!("there is no place `{}`", name.text)));
            };
            if !self.marked.insert(place) {
                let error = name.diagnostic("this place is marked twice");
                return Err(error.help("write `=2` after it for two tokens"));
            }
            self.scanner.skip_lines();
            let tokens = if self.scanner.eat("=") { self.number()? } else { 1 };
            self.draft.builder.mark(place, tokens);
        }
    }

    fn marked_place(&mut self) -> Result<Word<'a>, Diagnostic> {
        if !self.scanner.eat("<") {
            return self.word("a place, or `}`");
        }
        self.scanner.skip_lines();
        let from = self.word("a transition")?;
        self.expect(",")?;
        self.scanner.skip_lines();
        let to = self.word("a transition")?;
        self.expect(">")?;
        Ok(Word { text: implicit_place(&from.text, &to.text).into(), span: from.span.to(to.span) })
    }
}
