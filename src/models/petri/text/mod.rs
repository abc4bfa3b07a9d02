//! The formats in which a net is text, and its nodes go by name. Each reader stops at the first
//! error.

mod draft;
pub mod lola;
pub mod ndr;
mod scanner;
pub mod stg;
pub mod tina;
