//! Process terms as they are written: reading, checking and printing.

pub mod ast;
mod cursor;
mod lexer;
pub mod lint;
mod parser;
pub mod print;
pub mod resolve;
pub mod size;

pub use parser::parse;
