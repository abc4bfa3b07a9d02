//! Reading PEP's low-level net format.
//!
//! After three lines of header come sections. `PL` and `TR` have a node on each line: an optional
//! number, a name in quotes, and fields such as `M1`. `TP` has arcs `t<p`, and `PT` has arcs `p>t`,
//! with `w2` for a weight. `RA` and `RD` have read arcs, and `RS` has reset arcs.

mod fields;
mod reader;

pub use reader::read;
