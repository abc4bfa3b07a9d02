//! All the tests, in one program so that it is linked once. They use the command line, in process, and the public API.
//!
//! `reference` has slow versions written straight from the papers' rules, which share no code with `src`.

mod reference;
mod support;

mod bisimilarity;
mod congruence;
mod dialects;
mod documents;
mod epsilon;
mod escaping;
mod explorer;
#[cfg(unix)]
mod files;
mod input;
mod layers;
mod nets;
mod program;
mod read_back;
mod runs;
mod spawn;
mod traces;
mod unfolder;
