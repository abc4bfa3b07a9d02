//! Writing PNML, `.ll_net`, and the formats of Tina and LoLA.

mod limits;
mod ll_net;
mod lola;
mod pnml;
mod tina;

pub use limits::Naming;
pub use ll_net::ll_net;
pub use lola::lola;
pub use pnml::pnml;
pub use tina::tina;
