//! Writing PNML.

use crate::base::id::Interner;
use crate::base::name::{Symbol, Symbols};
use crate::base::spelling::unused_spelling;
use crate::base::text::escape_xml;
use crate::models::petri::net::{
    ArcEnds, ArcKind, Node, PetriNet, PlaceId, Position, Sketch, Tokens,
};
use std::io::{self, Write};

const GRAMMAR: &str = "http://www.pnml.org/version-2009/grammar";

const SILENT_MARK: &str = r#"<toolspecific tool="ProM" version="6.4" activity="$invisible$"/>"#;

/// Writes one of the 2009 standard's P/T nets, drawn as `sketch` says. Final markings, silent marks
/// and the kinds of arc are written as ProM writes them, and the kinds as PIPE and Tina do too.
pub fn pnml(net: &PetriNet, sketch: &Sketch, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let writer = PnmlWriter { net, sketch, ids: xml_ids(&net.symbols) };
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<pnml xmlns="{GRAMMAR}/pnml">"#)?;
    writeln!(out, r#"  <net id="{}" type="{GRAMMAR}/ptnet">"#, writer.spare_id("net"))?;
    writeln!(out, "    {}", label("name", title))?;

    writeln!(out, r#"    <page id="{}">"#, writer.spare_id("page"))?;
    writer.write_nodes(out)?;
    writer.write_arcs(out)?;
    writeln!(out, "    </page>")?;

    if !net.finals.is_empty() {
        writer.write_final_markings(out)?;
    }
    writeln!(out, "  </net>\n</pnml>")
}

struct PnmlWriter<'a> {
    net: &'a PetriNet,
    sketch: &'a Sketch,
    /// The XML id of each node, by its own id.
    ids: Interner<Symbol, String>,
}

impl PnmlWriter<'_> {
    fn id_of(&self, place: PlaceId) -> &str {
        &self.ids[self.net.places[place].id]
    }

    /// An id like `wanted` that no node has.
    fn spare_id(&self, wanted: &str) -> String {
        unused_spelling(wanted, |text| self.ids.find(text).is_some())
    }

    /// The name and the position.
    fn labels(&self, node: Node, id: Symbol) -> String {
        let position = self.sketch.positions.get(&node).map(std::slice::from_ref);
        label("name", self.net.name_of(id)) + &graphics(position.unwrap_or_default())
    }

    fn write_nodes(&self, out: &mut dyn Write) -> io::Result<()> {
        for (id, place) in self.net.places.iter_enumerated() {
            let labels = self.labels(Node::Place(id), place.id);
            let marking = count_label("initialMarking", place.initial, 0);
            writeln!(out, r#"      <place id="{}">{labels}{marking}</place>"#, self.id_of(id))?;
        }
        for (id, transition) in self.net.transitions.iter_enumerated() {
            let labels = self.labels(Node::Transition(id), transition.id);
            let mark = if transition.is_silent { SILENT_MARK } else { "" };
            let id = &self.ids[transition.id];
            writeln!(out, r#"      <transition id="{id}">{labels}{mark}</transition>"#)?;
        }
        Ok(())
    }

    /// All the arcs from places, and then all the output arcs.
    fn write_arcs(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut number = 0;
        for are_outputs in [false, true] {
            for (transition, own) in self.net.transitions.iter_enumerated() {
                for (kind, Tokens { place, count }) in own.arcs() {
                    if (kind == ArcKind::Output) == are_outputs {
                        let ends = ArcEnds { place, transition, kind };
                        writeln!(out, "      {}", self.arc(number, ends, count))?;
                        number += 1;
                    }
                }
            }
        }
        Ok(())
    }

    fn arc(&self, number: usize, ends: ArcEnds, weight: u64) -> String {
        let id = self.spare_id(&format!("arc{number}"));
        let place = self.id_of(ends.place);
        let transition = self.ids[self.net.transitions[ends.transition].id].as_str();
        let [source, target] =
            if ends.kind == ArcKind::Output { [transition, place] } else { [place, transition] };

        let mut labels = count_label("inscription", weight, 1);
        labels += &graphics(self.sketch.bends.get(&ends).map_or(&[], Vec::as_slice));
        if !matches!(ends.kind, ArcKind::Input | ArcKind::Output) {
            let word = if ends.kind == ArcKind::Read { "test" } else { ends.kind.word() };
            labels += &format!(r#"<type value="{word}"/>{}"#, label("arctype", ends.kind.word()));
        }
        format!(r#"<arc id="{id}" source="{source}" target="{target}">{labels}</arc>"#)
    }

    fn write_final_markings(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "    <finalmarkings>")?;
        for marking in &self.net.finals {
            write!(out, "<marking>")?;
            for &Tokens { place, count } in marking {
                let id = self.id_of(place);
                write!(out, r#"<place idref="{id}"><text>{count}</text></place>"#)?;
            }
            write!(out, "</marking>")?;
        }
        writeln!(out, "</finalmarkings>")
    }
}

fn label(tag: &str, text: &str) -> String {
    format!("<{tag}><text>{}</text></{tag}>", escape_xml(text))
}

fn graphics(positions: &[Position]) -> String {
    let position = |Position { x, y }: &Position| format!(r#"<position x="{x}" y="{y}"/>"#);
    let inner: String = positions.iter().map(position).collect();
    if inner.is_empty() { inner } else { format!("<graphics>{inner}</graphics>") }
}

/// A label for a count, or nothing if the count goes without saying.
fn count_label(tag: &str, count: u64, default: u64) -> String {
    if count == default { String::new() } else { label(tag, &count.to_string()) }
}

/// A different XML id for each symbol. One that is made of valid letters and digits stays as it is.
fn xml_ids(symbols: &Symbols) -> Interner<Symbol, String> {
    let mut ids = Interner::<Symbol, String>::default();
    for id in symbols.iter() {
        let mut valid = id.replace(|character| !continues_xml_name(character), "_");
        if !id.starts_with(starts_xml_name) {
            valid.insert(0, '_');
        }
        if valid != id {
            // It must also keep clear of the later ids that stay as they are.
            let is_taken = |text: &str| ids.find(text).is_some() || symbols.contains(text);
            valid = unused_spelling(&valid, is_taken);
        }
        ids.intern(valid);
    }
    ids
}

/// Whether an id may start with a character: `NameStartChar` of XML 1.0, less the colon. Not every
/// letter is one.
fn starts_xml_name(character: char) -> bool {
    let is_name_start = matches!(character,
        'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}'
        | '\u{f8}'..='\u{2ff}' | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}'
        | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}' | '\u{3001}'..='\u{d7ff}'
        | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}');
    is_name_start && (character.is_alphabetic() || character == '_')
}

fn continues_xml_name(character: char) -> bool {
    starts_xml_name(character) || matches!(character, '0'..='9' | '-' | '.')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn mended_ids_give_way_to_those_that_were_valid() {
        let mut symbols = Symbols::default();
        for id in ["a b", "a:b", "a_b", "1st", "é-1"] {
            symbols.intern(id);
        }
        let ids = Vec::from_iter(xml_ids(&symbols).into_values());
        assert_eq!(ids, ["a_b_1", "a_b_2", "a_b", "_1st", "é-1"]);
    }
}
