//! Writing PEP's low-level net format.

use super::limits::{Naming, refuse_arcs};
use crate::base::text::printable;
use crate::models::petri::net::{ArcEnds, ArcKind, Node, PetriNet, Position};
use std::io::{self, Write};

/// Where a node is put that has no position.
const NO_POSITION: Position = Position { x: 9.0, y: 9.0 };

/// Writes a net without its final markings, which the format lacks. It numbers nodes from 1.
pub fn ll_net(net: &PetriNet, naming: Naming, out: &mut dyn Write) -> io::Result<()> {
    refuse_arcs(net, &[ArcKind::Inhibitor], ".ll_net")?;
    writeln!(out, "PEP\nPTNet\nFORMAT_N")?;
    write_nodes(net, naming, out)?;
    write_arcs(net, "TP", ArcKind::Output, out)?;
    write_arcs(net, "PT", ArcKind::Input, out)?;
    for (section, kind) in [("RA", ArcKind::Read), ("RS", ArcKind::Reset)] {
        if net.first_arc_among(&[kind]).is_some() {
            write_arcs(net, section, kind, out)?;
        }
    }
    Ok(())
}

fn coordinates(position: &Position) -> String {
    format!("{}@{}", position.x.round() as i64, position.y.round() as i64)
}

fn write_nodes(net: &PetriNet, naming: Naming, out: &mut dyn Write) -> io::Result<()> {
    let at = |node| coordinates(net.sketch.positions.get(&node).unwrap_or(&NO_POSITION));
    writeln!(out, "PL")?;
    for (id, place) in net.places.iter_enumerated() {
        let name = quotable(naming.name(net, place.id));
        let marking = if place.initial > 0 { format!("M{}", place.initial) } else { String::new() };
        writeln!(out, "{}\"{name}\"{}{marking}", id + 1, at(Node::Place(id)))?;
    }

    writeln!(out, "TR")?;
    for (id, transition) in net.transitions.iter_enumerated() {
        let name = quotable(naming.name(net, transition.id));
        writeln!(out, "{}\"{name}\"{}", id + 1, at(Node::Transition(id)))?;
    }
    Ok(())
}

fn write_arcs(net: &PetriNet, section: &str, kind: ArcKind, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{section}")?;
    for (transition, own) in net.transitions.iter_enumerated() {
        for (_, arc) in own.arcs().filter(|&(other, _)| other == kind) {
            if matches!(kind, ArcKind::Output | ArcKind::Read) {
                write!(out, "{}<{}", transition + 1, arc.place + 1)?;
            } else {
                write!(out, "{}>{}", arc.place + 1, transition + 1)?;
            }
            let bends = net.sketch.bends.get(&ArcEnds { place: arc.place, transition, kind });
            for (number, bend) in bends.into_iter().flatten().enumerate() {
                write!(out, "{}{}", if number == 0 { 'J' } else { ',' }, coordinates(bend))?;
            }
            writeln!(out, "{}", weight_field(arc.count))?;
        }
    }
    Ok(())
}

/// The format has no way to write `"` in a name.
fn quotable(name: &str) -> String {
    printable(name).replace('"', "'")
}

fn weight_field(weight: u64) -> String {
    if weight > 1 { format!("w{weight}") } else { String::new() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::petri::samples;

    #[test]
    fn only_markings_and_weights_above_the_default_are_written() {
        let mut out = Vec::new();
        ll_net(&samples::net("p p", &["p p -> q"]), Naming::Ids, &mut out).unwrap();
        assert_eq!(
            String::from_utf8(out).unwrap().replace('\n', " "),
            r#"PEP PTNet FORMAT_N PL 1"p"9@9M2 2"q"9@9 TR 1"t"9@9 TP 1<2 PT 1>1w2 "#
        );
    }
}
