//! The viewer: one page that holds its pictures, data, style and script. Its sources are in
//! `web/src`.

mod data;
mod document;
mod sheet;

pub use data::Sheet;
pub use document::Page;
pub use sheet::PAGE_EVENTS;
