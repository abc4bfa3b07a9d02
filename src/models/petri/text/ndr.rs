//! Tina's `.ndr`, as its editor saves it: a line for each place, transition and arc.
//!
//! | Line | Fields |
//! | --- | --- |
//! | `p` | x, y, name, marking, anchor; perhaps a label and its anchor |
//! | `t` | x, y, name, then two times and an anchor; or anchor, two times, anchor, label, anchor |
//! | `e` | source, target, weight, anchor; a curve has an angle and a radius after each end |
//! | `n`, `h` | a note; the name of the net |

use super::draft::{Draft, not_modelled};
use super::scanner::{Scanner, Word};
use super::tina::count;
use crate::base::diagnostic::Diagnostic;
use crate::models::petri::net::{ArcEnds, ArcKind, Node, Position};
use rustc_hash::FxHashMap;
use std::f64::consts::TAU;

pub fn read(text: &str) -> Result<Draft, Diagnostic> {
    let mut scanner = Scanner::new(text);
    let mut reader = Reader::default();
    let mut arcs = Vec::new();
    loop {
        scanner.skip_lines();
        let line = words(&mut scanner)?;
        let Some(letter) = line.first() else { break };
        match &*letter.text {
            "p" => reader.place(&line)?,
            "t" => reader.transition(&line)?,
            "e" => arcs.push(line),
            "n" | "h" => {}
            _ => return Err(letter.diagnostic("a line of a .ndr file starts with p, t, e, n or h")),
        }
    }
    for line in arcs {
        reader.arc(&line)?;
    }
    Ok(reader.draft)
}

fn words<'a>(scanner: &mut Scanner<'a>) -> Result<Vec<Word<'a>>, Diagnostic> {
    let mut words = Vec::new();
    while !scanner.is_line_done() {
        let braced = scanner.braced()?;
        words.push(braced.unwrap_or_else(|| scanner.take_while(|letter| !letter.is_whitespace())));
    }
    Ok(words)
}

fn misshapen(line: &[Word], shape: &str) -> Diagnostic {
    Diagnostic::new(line[0].span.to(line[line.len() - 1].span), format!("expected `{shape}`"))
}

#[derive(Default)]
struct Reader {
    draft: Draft,
    nodes: FxHashMap<Box<str>, (Node, Position)>,
}

impl Reader {
    /// `line` starts with the letter, the coordinates and the name.
    fn add(&mut self, node: Node, line: &[Word], label: Option<&Word>) -> Result<(), Diagnostic> {
        let [_, x, y, name, ..] = line else { return Ok(()) };
        let Some(position) = Position::parse(&x.text, &y.text) else {
            return Err(Diagnostic::new(x.span.to(y.span), "expected two coordinates"));
        };
        if self.nodes.insert(name.text.clone().into(), (node, position)).is_some() {
            return Err(name.diagnostic(format!("the name `{}` is used twice", name.text)));
        }
        self.draft.builder.position(node, Some(position));
        if let Some(label) = label {
            self.draft.builder.rename(node, &label.text);
        }
        Ok(())
    }

    fn place(&mut self, line: &[Word]) -> Result<(), Diagnostic> {
        let (name, marking, label) = match line {
            [_, _, _, name, marking, _] => (name, marking, None),
            [_, _, _, name, marking, _, label, _] => (name, marking, Some(label)),
            _ => return Err(misshapen(line, "p X Y NAME MARKING ANCHOR")),
        };
        let place = self.draft.place(&name.text);
        self.draft.builder.mark(place, count(marking)?);
        self.add(Node::Place(place), line, label)
    }

    fn transition(&mut self, line: &[Word]) -> Result<(), Diagnostic> {
        let (name, earliest, latest, label) = match line {
            [_, _, _, name, earliest, latest, _] => (name, earliest, latest, None),
            [_, _, _, name, _, earliest, latest, _, label, _] => {
                (name, earliest, latest, Some(label))
            }
            _ => return Err(misshapen(line, "t X Y NAME 0 w ANCHOR")),
        };
        if earliest.text != "0" || latest.text != "w" {
            return Err(not_modelled(earliest, "this is a time interval"));
        }
        let transition = self.draft.transition(name);
        self.add(Node::Transition(transition), line, label)
    }

    fn node(&self, name: &Word) -> Result<(Node, Position), Diagnostic> {
        let missing =
            || name.diagnostic(format!("there is no place or transition `{}`", name.text));
        self.nodes.get(&*name.text).copied().ok_or_else(missing)
    }

    fn arc(&mut self, line: &[Word]) -> Result<(), Diagnostic> {
        let (source, target, weight, handles) = match line {
            [_, source, target, weight, _] => (source, target, weight, None),
            [_, source, _, _, target, _, _, weight, _] => {
                (source, target, weight, Some([&line[2..4], &line[5..7]]))
            }
            _ => return Err(misshapen(line, "e SOURCE TARGET WEIGHT ANCHOR")),
        };
        let (from, start) = self.node(source)?;
        let (to, end) = self.node(target)?;
        let (test, weight) = test_and_weight(weight)?;
        let ends = match (from, to, test) {
            (Node::Place(place), Node::Transition(transition), _) => {
                ArcEnds { place, transition, kind: test.unwrap_or(ArcKind::Input) }
            }
            (Node::Transition(transition), Node::Place(place), None) => {
                ArcEnds { place, transition, kind: ArcKind::Output }
            }
            (Node::Transition(_), Node::Transition(_), _) => {
                return Err(not_modelled(&line[0], "this arc gives a transition a priority"));
            }
            _ => return Err(line[0].diagnostic("no such arc can join these two nodes")),
        };
        self.draft.builder.arc(ends, weight);
        if let Some([first, second]) = handles {
            let bends = [handle_of(start, first), handle_of(end, second)];
            self.draft.builder.bends(ends, bends.into_iter().flatten().collect());
        }
        Ok(())
    }
}

fn test_and_weight(word: &Word) -> Result<(Option<ArcKind>, u64), Diagnostic> {
    if word.text.starts_with('!') {
        return Err(not_modelled(word, "this is a stopwatch arc of a time Petri net"));
    }
    for (sign, kind) in [("?-", ArcKind::Inhibitor), ("?", ArcKind::Read)] {
        if let Some(number) = word.text.strip_prefix(sign) {
            return Ok((Some(kind), count(&Word { text: number.into(), span: word.span })?));
        }
    }
    Ok((None, count(word)?))
}

/// A point that pulls a curve. It is given from its node by an angle, in turns against the clock,
/// and a length.
fn handle_of(node: Position, words: &[Word]) -> Option<Position> {
    let Position { x: turns, y: length } = Position::parse(&words[0].text, &words[1].text)?;
    let (sine, cosine) = (TAU * turns).sin_cos();
    Some(Position { x: node.x + length * cosine, y: node.y - length * sine })
}
