//! SVG, with our own layout.

mod document;
mod drawing;
mod style;

pub use document::write;
pub use drawing::drawing;
pub use style::{DEFINITIONS, style};
