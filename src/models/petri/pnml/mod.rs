//! Reading PNML, as the standard has it and as editors save it. What would change the net's
//! behaviour is honoured or refused; what is merely unknown gets a warning.
//!
//! | File | Holds |
//! | --- | --- |
//! | `xml` | the document, and the text of its labels |
//! | `choose` | which of its nets is read |
//! | `extensions` | what goes beyond plain nets, and is refused or warned of |
//! | `arcs`, `tapaal` | the kinds of arc; TAPAAL's dialect |
//! | `graphics` | positions and bends |
//! | `counts` | markings, weights and capacities |
//! | `targets` | what ids stand for |
//! | `reader` | the walk over pages, nodes and arcs |

mod arcs;
mod choose;
mod counts;
mod extensions;
mod graphics;
mod reader;
mod tapaal;
mod targets;
pub(super) mod xml;

use super::reading::{Edition, ReadNet};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

/// Reads the only net of a document, or the one whose id, name or number is `wanted`. TAPAAL's
/// components are one net.
pub fn read(
    source: &Source,
    wanted: Option<&str>,
    edition: Edition,
) -> Result<ReadNet, Vec<Diagnostic>> {
    let document = xml::parse(source).map_err(|error| vec![error])?;
    let root = document.root_element();
    let nets = match tapaal::components(root).filter(|_| wanted.is_none()) {
        Some(components) => components,
        None => vec![choose::choose_net(root, wanted).map_err(|error| vec![error])?],
    };
    for &net in &nets {
        extensions::check_net_type(net).map_err(|error| vec![error])?;
    }
    reader::read_nets(root, &nets, edition)
}
