//! The steps from text to a checked module, and on to its net.

use super::Reading;
use crate::base::diagnostic::{Error, render_warnings};
use crate::base::source::Source;
use crate::pi::{self, Pi};
use crate::syntax::ast::Module;
use crate::syntax::resolve::{self, Calls};
use crate::syntax::{self, lint, size};

/// A module that is sound in every calculus.
pub struct Terms {
    pub module: Module,
    pub calls: Calls,
    pub main: usize,
    /// For each definition, whether the main one can come to call it.
    pub reachable: Vec<bool>,
}

impl Terms {
    pub fn read(source: &Source, reading: &Reading) -> Result<Terms, Error> {
        let (module, mut errors) = syntax::parse(&source.text);
        let is_well_written = errors.is_empty();
        let calls = resolve::resolve(&module, &mut errors);
        let main = resolve::find_main(&module, &calls, reading.main.as_deref().unwrap_or("Main"));
        let main = main.map_err(|missing| errors.extend(is_well_written.then_some(missing)));
        let (Ok(main), true) = (main, errors.is_empty()) else { return Err(Error::at(source, errors)) };
        let reachable = calls.reachable(&[main]);
        size::check(&module, &calls, &reachable).map_err(|error| Error::at(source, vec![error]))?;
        Ok(Terms { module, calls, main, reachable })
    }

    pub fn net(&self, source: &Source) -> Result<Pi, Error> {
        let mut errors = pi::sums::check(&self.module, &self.calls, &self.reachable);
        match pi::compile(&self.module, &self.calls, &self.reachable) {
            Ok(program) if errors.is_empty() => return Ok(Pi::new(program, self.main)),
            compiled => errors.extend(compiled.err()),
        }
        Err(Error::at(source, errors))
    }

    pub fn warnings(&self, source: &Source) -> Vec<String> {
        let Terms { module, calls, main, reachable } = self;
        let unused = lint::unused(module, reachable, module.text(module.definitions[*main].name));
        render_warnings(
            source,
            [unused, lint::arities(module, reachable, source), lint::captures(module, calls, reachable)].concat(),
        )
    }
}
