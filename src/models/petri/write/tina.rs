//! Writing Tina's `.net`. A node has its id as its name there, and its name as its label.

use super::limits::refuse_arcs;
use crate::base::name::Symbol;
use crate::base::text::printable;
use crate::models::petri::net::{ArcKind, PetriNet};
use crate::models::petri::text::tina::KEYWORDS;
use std::io::{self, Write};

pub fn tina(net: &PetriNet, title: &str, out: &mut dyn Write) -> io::Result<()> {
    refuse_arcs(net, &[ArcKind::Reset], "Tina's format")?;
    writeln!(out, "net {}", quoted(title))?;
    for place in &net.places {
        let marking =
            if place.initial > 0 { format!(" ({})", place.initial) } else { String::new() };
        writeln!(out, "pl {}{marking}", declared(net, place.id))?;
    }

    for transition in &net.transitions {
        let mut sides = [String::new(), String::new()];
        for (kind, arc) in transition.arcs() {
            let weight = match kind {
                ArcKind::Read => format!("?{}", arc.count),
                ArcKind::Inhibitor => format!("?-{}", arc.count),
                _ if arc.count == 1 => String::new(),
                _ => format!("*{}", arc.count),
            };
            let place = quoted(net.place_spelling(arc.place));
            sides[usize::from(kind == ArcKind::Output)] += &format!(" {place}{weight}");
        }
        let [inputs, outputs] = sides;
        writeln!(out, "tr {}{inputs} ->{outputs}", declared(net, transition.id))?;
    }
    Ok(())
}

fn declared(net: &PetriNet, id: Symbol) -> String {
    let [name, id] = [net.name_of(id), &net.symbols[id]];
    if name == id { quoted(id) } else { format!("{} : {}", quoted(id), quoted(name)) }
}

fn quoted(name: &str) -> String {
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || matches!(letter, '_' | '\'');
    if !name.is_empty() && name.chars().all(is_plain) && !KEYWORDS.contains(&name) {
        return name.into();
    }
    let escaped = printable(name).replace('\\', r"\\").replace('{', r"\{").replace('}', r"\}");
    format!("{{{escaped}}}")
}
