//! Tina's `.net`: declarations such as `tr t : label p*2 q?1 r?-1 -> s` and `pl p (3)`. The net is
//! all of them laid over each other. Time intervals, stopwatches and priorities are refused.

use super::draft::{Draft, not_modelled};
use super::scanner::{Scanner, Word};
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::net::{ArcEnds, ArcKind, Node, PlaceId};
use crate::models::petri::reading::parse_count;
use rustc_hash::FxHashMap;

/// The words that start a declaration. As names they need braces.
pub const KEYWORDS: [&str; 6] = ["net", "tr", "pl", "lb", "nt", "pr"];

/// The letters after a number, each of which stands for three more zeros than the last.
const MULTIPLIERS: &str = "KMGTPE";

pub fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\'' | '.')
}

/// A weight or a marking, such as `3` or `2K`.
pub fn count(word: &Word) -> Result<u64, Diagnostic> {
    for (power, letter) in MULTIPLIERS.chars().enumerate() {
        if let Some(digits) = word.text.strip_suffix(letter).filter(|digits| !digits.is_empty()) {
            return parse_count(&format!("{digits}{}", "000".repeat(power + 1)), word.span);
        }
    }
    parse_count(&word.text, word.span)
}

pub fn read(text: &str) -> Result<Draft, Diagnostic> {
    let mut reader = Reader {
        scanner: Scanner::new(text),
        draft: Draft::default(),
        marks: FxHashMap::default(),
    };
    let mut labels = Vec::new();
    loop {
        reader.scanner.skip_lines();
        if reader.scanner.is_at_end() {
            break;
        }
        labels.extend(reader.declaration()?);
    }

    // A label may stand before its node is declared.
    let mut draft = reader.draft;
    for [node, label] in labels {
        let transition = draft.find_transition(&node.text).map(Node::Transition);
        let Some(found) = transition.or(draft.find_place(&node.text).map(Node::Place)) else {
            return Err(node.diagnostic(format!("there is no place or transition `{}`", node.text)));
        };
        draft.builder.rename(found, &label.text);
    }
    Ok(draft)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    draft: Draft,
    marks: FxHashMap<PlaceId, u64>,
}

/// One end of an arc, as the declaration of the other end lists it.
struct Listed<'a> {
    name: Word<'a>,
    /// That of a test, if it is one.
    test: Option<ArcKind>,
    weight: u64,
}

impl<'a> Reader<'a> {
    /// Returns the node and the label of an `lb`.
    fn declaration(&mut self) -> Result<Option<[Word<'a>; 2]>, Diagnostic> {
        let start = self.scanner.clone();
        let keyword = self.scanner.take_while(is_in_name);
        match &*keyword.text {
            "net" => {
                // Other tools write a file's name here, with any signs.
                self.scanner.skip_lines();
                if self.scanner.braced()?.is_none() {
                    self.scanner.take_while(|character| !character.is_whitespace());
                }
            }
            "tr" => self.transition()?,
            "pl" => self.place()?,
            "lb" => return Ok(Some([self.name("a node")?, self.name("a label")?])),
            "nt" => {
                for part in ["the name of a note", "0 or 1", "the text of a note"] {
                    self.name(part)?;
                }
            }
            "pr" => return Err(not_modelled(&keyword, "this gives transitions priorities")),
            "transition" | "place" | "location" => {
                let message = "this looks like a net of Synet, which mpi-sim does not read";
                return Err(keyword.diagnostic(message));
            }
            _ => return Err(start.expected("one of Tina's declarations, such as `tr` or `pl`")),
        }
        Ok(None)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.scanner.skip_lines();
        self.scanner.eat(sign)
    }

    fn optional_name(&mut self) -> Result<Option<Word<'a>>, Diagnostic> {
        self.scanner.skip_lines();
        if let Some(name) = self.scanner.braced()? {
            return Ok(Some(name));
        }
        let mut ahead = self.scanner.clone();
        let name = ahead.take_while(is_in_name);
        if name.text.is_empty() || KEYWORDS.contains(&&*name.text) {
            return Ok(None);
        }
        self.scanner = ahead;
        Ok(Some(name))
    }

    fn name(&mut self, wanted: &str) -> Result<Word<'a>, Diagnostic> {
        self.optional_name()?.ok_or_else(|| self.scanner.expected(wanted))
    }

    fn number(&mut self) -> Result<u64, Diagnostic> {
        self.scanner.skip_lines();
        let word = self.scanner.take_while(is_in_name);
        if word.text.is_empty() { Err(self.scanner.expected("a number")) } else { count(&word) }
    }

    fn label(&mut self, node: Node) -> Result<(), Diagnostic> {
        if self.eat(":") {
            let label = self.name("a label")?;
            self.draft.builder.rename(node, &label.text);
        }
        Ok(())
    }

    fn transition(&mut self) -> Result<(), Diagnostic> {
        let name = self.name("the name of a transition")?;
        let transition = self.draft.transition(&name);
        self.label(Node::Transition(transition))?;
        self.interval()?;

        let [inputs, outputs] = self.sides()?;
        for (listed, usual) in [(inputs, ArcKind::Input), (outputs, ArcKind::Output)] {
            for arc in listed {
                let kind = kind_of(&arc, usual)?;
                let place = self.draft.place(&arc.name.text);
                self.draft.builder.arc(ArcEnds { place, transition, kind }, arc.weight);
            }
        }
        Ok(())
    }

    /// Only the interval that allows any time is passed.
    fn interval(&mut self) -> Result<(), Diagnostic> {
        self.scanner.skip_lines();
        if !self.scanner.rest().starts_with(['[', ']']) {
            return Ok(());
        }
        let written = self.scanner.clone().take_while(|character| !character.is_whitespace());
        if ["[", "0", ",", "w", "["].into_iter().all(|part| self.eat(part)) {
            return Ok(());
        }
        Err(not_modelled(&written, "this is a time interval"))
    }

    fn place(&mut self) -> Result<(), Diagnostic> {
        let name = self.name("the name of a place")?;
        let place = self.draft.place(&name.text);
        self.label(Node::Place(place))?;
        if self.eat("(") {
            let tokens = self.number()?;
            if !self.eat(")") {
                return Err(self.scanner.expected("`)`"));
            }
            if self.marks.insert(place, tokens).is_some_and(|earlier| earlier != tokens) {
                return Err(name.diagnostic("this place has two different markings"));
            }
            self.draft.builder.mark(place, tokens);
        }

        let [givers, takers] = self.sides()?;
        for (listed, usual) in [(givers, ArcKind::Output), (takers, ArcKind::Input)] {
            for arc in listed {
                let kind = kind_of(&arc, usual)?;
                let transition = self.draft.transition(&arc.name);
                self.draft.builder.arc(ArcEnds { place, transition, kind }, arc.weight);
            }
        }
        Ok(())
    }

    /// What stands before and after `->`. All of that may be left out.
    fn sides(&mut self) -> Result<[Vec<Listed<'a>>; 2], Diagnostic> {
        let before = self.list()?;
        if self.eat("->") {
            return Ok([before, self.list()?]);
        }
        if before.is_empty() {
            Ok([before, Vec::new()])
        } else {
            Err(self.scanner.expected("`->`"))
        }
    }

    fn list(&mut self) -> Result<Vec<Listed<'a>>, Diagnostic> {
        let mut listed = Vec::new();
        while let Some(name) = self.optional_name()? {
            let (test, weight) = if self.eat("*") {
                (None, self.number()?)
            } else if self.eat("?-") {
                (Some(ArcKind::Inhibitor), self.number()?)
            } else if self.eat("?") {
                (Some(ArcKind::Read), self.number()?)
            } else if self.eat("!") {
                return Err(not_modelled(&name, "this is a stopwatch arc of a time Petri net"));
            } else {
                (None, 1)
            };
            listed.push(Listed { name, test, weight });
        }
        Ok(listed)
    }
}

fn kind_of(arc: &Listed, usual: ArcKind) -> Result<ArcKind, Diagnostic> {
    if arc.test.is_some() && usual == ArcKind::Output {
        return Err(arc.name.diagnostic("only an arc from a place can read or inhibit"));
    }
    Ok(arc.test.unwrap_or(usual))
}
