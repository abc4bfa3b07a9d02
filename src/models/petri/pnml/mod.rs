//! Reading PNML, as the standard has it and as editors save it. What would change the net's
//! behaviour is honoured or refused; what is merely unknown gets a warning.
//!
//! | File | Holds |
//! | --- | --- |
//! | `xml` | the document, and the text of its labels |
//! | `choose` | which of its nets is read |
//! | `extensions` | what goes beyond plain nets, and is refused or warned of |
//! | `counts` | markings, weights and capacities |
//! | `targets` | what ids stand for |
//! | `reader` | the walk over pages, nodes and arcs |

mod choose;
mod counts;
mod extensions;
mod reader;
mod targets;
mod xml;

use super::reading::ReadNet;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

/// Reads the only net of a document, or the one whose id or name is `wanted`.
pub fn read(source: &Source, wanted: Option<&str>) -> Result<ReadNet, Vec<Diagnostic>> {
    let document = xml::parse(source).map_err(|error| vec![error])?;
    let net = choose::choose_net(document.root_element(), wanted).map_err(|error| vec![error])?;
    extensions::check_net_type(net).map_err(|error| vec![error])?;
    reader::read_net(net)
}
