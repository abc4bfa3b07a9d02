//! Writing PNML and `.ll_net`.

use super::PtNet;
use crate::base::name::{Numbered, Symbol, unused_spelling};
use crate::base::text::{escape_xml, printable};
use std::io::{self, Write};

/// The arcs into transitions, or out of them, as (transition, place, weight).
fn arcs(net: &PtNet, into: bool) -> impl Iterator<Item = (usize, usize, u64)> {
    net.transitions.iter().enumerate().flat_map(move |(index, transition)| {
        if into { &transition.pre } else { &transition.post }
            .iter()
            .map(move |&(place, weight)| (index, place as usize, weight))
    })
}

/// Whether an id may start with a character: `NameStartChar` of XML 1.0, less the colon. Not every letter is one.
fn starts_xml_name(character: char) -> bool {
    matches!(character,
        'A'..='Z' | '_' | 'a'..='z' | '\u{c0}'..='\u{d6}' | '\u{d8}'..='\u{f6}' | '\u{f8}'..='\u{2ff}'
        | '\u{370}'..='\u{37d}' | '\u{37f}'..='\u{1fff}' | '\u{2070}'..='\u{218f}' | '\u{2c00}'..='\u{2fef}'
        | '\u{3001}'..='\u{d7ff}' | '\u{f900}'..='\u{fdcf}' | '\u{fdf0}'..='\u{fffd}' | '\u{10000}'..='\u{effff}')
        && (character.is_alphabetic() || character == '_')
}

fn continues_xml_name(character: char) -> bool {
    starts_xml_name(character) || matches!(character, '0'..='9' | '-' | '.')
}

/// An XML id for each symbol. One that is made of valid letters and digits stays as it is.
fn xml_ids(net: &PtNet) -> Numbered<String> {
    let mut ids = Numbered::default();
    for id in net.symbols.iter() {
        let start = if id.starts_with(starts_xml_name) { "" } else { "_" };
        let valid = start.to_owned() + &id.replace(|character| !continues_xml_name(character), "_");
        ids.insert(if valid == id {
            valid
        } else {
            unused_spelling(&valid, |text| ids.contains(text) || net.symbols.find(text).is_some())
        });
    }
    ids
}

/// The 2009 standard's P/T nets, with ProM's final markings if the net has any.
pub fn pnml(net: &PtNet, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let ids = xml_ids(net);
    let (id, spare) = (
        |symbol: Symbol| &ids[symbol.0 as usize],
        |wanted: &str| unused_spelling(wanted, |text| ids.contains(text)),
    );
    let label = |tag: &str, text: &str| format!("<{tag}><text>{}</text></{tag}>", escape_xml(text));
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<pnml xmlns=\"http://www.pnml.org/version-2009/grammar/pnml\">"
    )?;
    writeln!(
        out,
        "  <net id=\"{}\" type=\"http://www.pnml.org/version-2009/grammar/ptnet\">",
        spare("net")
    )?;
    writeln!(out, "    {}\n    <page id=\"{}\">", label("name", title), spare("page"))?;
    for (index, place) in (0..).zip(&net.places) {
        let marking = if place.initial > 0 {
            label("initialMarking", &place.initial.to_string())
        } else {
            String::new()
        };
        writeln!(
            out,
            "      <place id=\"{}\">{}{marking}</place>",
            id(place.id),
            label("name", net.place_title(index))
        )?;
    }
    for transition in &net.transitions {
        let name = label("name", transition.name.as_deref().unwrap_or(&net.symbols[transition.id]));
        writeln!(out, "      <transition id=\"{}\">{name}</transition>", id(transition.id))?;
    }
    let both =
        [true, false].into_iter().flat_map(|into| arcs(net, into).map(move |arc| (into, arc)));
    for (number, (into, (transition, place, weight))) in both.enumerate() {
        let (place, transition) = (id(net.places[place].id), id(net.transitions[transition].id));
        let (source, target) = if into { (place, transition) } else { (transition, place) };
        let inscription =
            if weight > 1 { label("inscription", &weight.to_string()) } else { String::new() };
        writeln!(
            out,
            "      <arc id=\"{}\" source=\"{source}\" target=\"{target}\">{inscription}</arc>",
            spare(&format!("arc{number}"))
        )?;
    }
    writeln!(out, "    </page>")?;
    if !net.finals.is_empty() {
        let entry = |&(place, count): &(u32, u64)| {
            format!(
                "<place idref=\"{}\"><text>{count}</text></place>",
                id(net.places[place as usize].id)
            )
        };
        let markings: String = net
            .finals
            .iter()
            .map(|marking| {
                format!("<marking>{}</marking>", String::from_iter(marking.iter().map(entry)))
            })
            .collect();
        writeln!(out, "    <finalmarkings>{markings}</finalmarkings>")?;
    }
    writeln!(out, "  </net>\n</pnml>")
}

/// The format has one name for a node, and no way to write `"` in it. `by_title` picks names over ids.
pub fn ll_net(net: &PtNet, by_title: bool, out: &mut dyn Write) -> io::Result<()> {
    let quoted = |id: Symbol, name: &Option<Box<str>>| {
        printable(name.as_deref().filter(|_| by_title).unwrap_or(&net.symbols[id]))
            .replace('"', "'")
    };
    writeln!(out, "PEP\nPTNet\nFORMAT_N\nPL")?;
    for (place, number) in net.places.iter().zip(1..) {
        let marking = if place.initial > 0 { format!("M{}", place.initial) } else { String::new() };
        writeln!(out, "{number}\"{}\"9@9{marking}", quoted(place.id, &place.name))?;
    }
    writeln!(out, "TR")?;
    net.transitions.iter().zip(1..).try_for_each(|(transition, number)| {
        writeln!(out, "{number}\"{}\"9@9", quoted(transition.id, &transition.name))
    })?;
    let field = |weight: u64| if weight > 1 { format!("w{weight}") } else { String::new() };
    writeln!(out, "TP")?;
    arcs(net, false).try_for_each(|(transition, place, weight)| {
        writeln!(out, "{}<{}{}", transition + 1, place + 1, field(weight))
    })?;
    writeln!(out, "PT")?;
    arcs(net, true).try_for_each(|(transition, place, weight)| {
        writeln!(out, "{}>{}{}", place + 1, transition + 1, field(weight))
    })
}
