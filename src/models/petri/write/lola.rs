//! Writing LoLA's format. It has no read arcs, so each becomes an arc both ways, which gives the
//! same states.

use super::limits::{Naming, refuse_arcs};
use crate::base::id::Interner;
use crate::base::name::Symbol;
use crate::base::spelling::unused_spelling;
use crate::base::text::{joined, printable};
use crate::models::petri::builder::add_up_by_place;
use crate::models::petri::net::{ArcKind, PetriNet, Tokens};
use crate::models::petri::text::lola::{KEYWORDS, is_in_name};
use std::io::{self, Write};

pub fn lola(net: &PetriNet, naming: Naming, out: &mut dyn Write) -> io::Result<()> {
    refuse_arcs(net, &[ArcKind::Inhibitor, ArcKind::Reset], "LoLA's format")?;
    let names = names(net, naming);
    let list = |tokens: &[Tokens]| {
        let entry = |arc: &Tokens| format!(" {}: {}", names[net.places[arc.place].id], arc.count);
        joined(tokens.iter().map(entry), ",")
    };

    let places = joined(net.places.iter().map(|place| &names[place.id]), ",\n  ");
    writeln!(out, "PLACE\n  {places};\n\nMARKING{};", list(&net.initial_marking()))?;
    for transition in &net.transitions {
        let mut sides = [transition.pre.clone(), transition.post.clone()];
        for (_, read) in transition.arcs().filter(|&(kind, _)| kind == ArcKind::Read) {
            let taken = transition.pre.iter().find(|arc| arc.place == read.place);
            let count = read.count.saturating_sub(taken.map_or(0, |arc| arc.count));
            for side in sides.iter_mut().filter(|_| count > 0) {
                side.push(Tokens { count, ..read });
            }
        }
        let [inputs, outputs] = sides.map(|mut side| {
            add_up_by_place(&mut side);
            list(&side)
        });
        let name = &names[transition.id];
        writeln!(out, "\nTRANSITION {name}\n  CONSUME{inputs};\n  PRODUCE{outputs};")?;
    }
    Ok(())
}

/// A different name for each node, in the characters that LoLA allows.
fn names(net: &PetriNet, naming: Naming) -> Interner<Symbol, String> {
    let mut names = Interner::<Symbol, String>::default();
    for id in net.symbols.symbols() {
        let wanted = naming.name(net, id);
        let mut name =
            printable(wanted).replace(|letter| !is_in_name(letter), "_").replace("/*", "_");
        if name.is_empty() || KEYWORDS.contains(&&*name) {
            name.push('_');
        }
        if names.find(&*name).is_some() {
            name += &format!("_{id}");
        }
        let is_changed = name != net.symbols[id];
        let is_taken =
            |text: &str| names.find(text).is_some() || (is_changed && net.symbols.contains(text));
        names.intern(unused_spelling(&name, is_taken));
    }
    names
}
