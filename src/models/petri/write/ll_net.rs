//! Writing PEP's low-level net format.

use crate::base::text::printable;
use crate::models::petri::net::{PetriNet, Transition};
use std::io::{self, Write};

/// Where every node is drawn, since a net has no layout.
const POSITION: &str = "9@9";

/// The format has one name for a node. This says which is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    Ids,
    /// What people call the nodes.
    Titles,
}

/// Writes a net without its final markings, which the format lacks. It numbers nodes from 1.
pub fn ll_net(net: &PetriNet, naming: Naming, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "PEP\nPTNet\nFORMAT_N")?;
    write_nodes(net, naming, out)?;
    write_arcs(net, out)
}

fn write_nodes(net: &PetriNet, naming: Naming, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "PL")?;
    for place in net.places.indices() {
        let name = match naming {
            Naming::Ids => net.place_spelling(place),
            Naming::Titles => net.place_title(place),
        };
        let initial = net.places[place].initial;
        let marking = if initial > 0 { format!("M{initial}") } else { String::new() };
        writeln!(out, "{}\"{}\"{POSITION}{marking}", place + 1, quotable(name))?;
    }

    writeln!(out, "TR")?;
    for transition in net.transitions.indices() {
        let name = match naming {
            Naming::Ids => net.transition_spelling(transition),
            Naming::Titles => net.transition_title(transition),
        };
        writeln!(out, "{}\"{}\"{POSITION}", transition + 1, quotable(name))?;
    }
    Ok(())
}

fn write_arcs(net: &PetriNet, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "TP")?;
    for (transition, Transition { post, .. }) in net.transitions.iter_enumerated() {
        for arc in post {
            writeln!(out, "{}<{}{}", transition + 1, arc.place + 1, weight_field(arc.count))?;
        }
    }

    writeln!(out, "PT")?;
    for (transition, Transition { pre, .. }) in net.transitions.iter_enumerated() {
        for arc in pre {
            writeln!(out, "{}>{}{}", arc.place + 1, transition + 1, weight_field(arc.count))?;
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
