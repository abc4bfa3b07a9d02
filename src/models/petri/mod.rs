//! Plain place/transition nets with arc weights, and their file formats.
//!
//! | Module | Holds |
//! | --- | --- |
//! | `net`, `builder` | a [`PetriNet`], and how one is put together |
//! | `game` | its token game, with a token for each token |
//! | [`counted`] | its token game, with a token for each place |
//! | [`components`] | its sequential components |
//! | `space` | its markings as bytes, and stubborn sets |
//! | [`pnml`], [`ll_net`], `reading` | the readers, and what they share |
//! | [`mod@write`] | the writers |

mod builder;
pub mod components;
pub mod counted;
mod game;
pub mod ll_net;
mod net;
pub mod pnml;
mod reading;
#[cfg(test)]
mod samples;
mod space;
pub mod write;

pub use builder::Builder;
pub use net::{PetriNet, PlaceId, Tokens, TransitionId};
pub use reading::ReadNet;
