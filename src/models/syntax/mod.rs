//! Process terms as they are written: reading, checking and printing.

pub mod ast;
pub mod combine;
pub mod cursor;
pub mod dialect;
pub mod lexer;
pub mod lint;
mod parser;
pub mod print;
pub mod resolve;
pub mod size;
