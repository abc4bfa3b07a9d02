//! Writing PNML and `.ll_net`.

mod ll_net;
mod pnml;

pub use ll_net::{Naming, ll_net};
pub use pnml::pnml;
