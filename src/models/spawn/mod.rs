//! Gehrke and Rensink's calculus of process creation and sequential composition, basic and full.
//!
//! Each thread is a token. A restricted name is made when its definition is unfolded. A
//! substitution is pushed through the rest of its thread as far as its values are known, and what
//! reaches the end is the residual that the main thread terminates with.
//!
//! | Files | Job |
//! | --- | --- |
//! | `ast`, `parser`, `wellformed`, `definition`, `model` | from text to checked definitions |
//! | `atom`, `substitute`, `thread`, `instance`, `step` | threads, and what they can do |
//! | `net`, `states`, `labelled`, `describe`, `alike` | what the engines ask for |
//! | `notation`, `denotations`, `print`, `basic_form`, `structural_form` | back to text |

mod alike;
mod ast;
mod atom;
mod basic_form;
mod definition;
mod denotations;
mod describe;
mod instance;
mod labelled;
mod lineage;
mod model;
mod net;
mod notation;
mod parser;
mod print;
mod states;
mod step;
mod structural_form;
mod substitute;
mod thread;
mod wellformed;

pub use model::{Spawn, Wording};
pub use parser::parses;
