//! The steps from text to a checked module, and on to its net.

use super::reading::Calculus;
use super::{AnyNet, Reading};
use crate::base::diagnostic::{Diagnostic, Error, render_warnings};
use crate::base::name::unused_spelling;
use crate::base::source::Source;
use crate::base::text::joined;
use crate::models::epsilon;
use crate::models::pi::{self, Pi};
use crate::models::syntax::ast::Module;
use crate::models::syntax::combine::Root;
use crate::models::syntax::dialect::Dialect;
use crate::models::syntax::resolve::{self, Calls};
use crate::models::syntax::{lint, print, size};

/// A module that is sound in every calculus.
pub struct Terms {
    pub module: Module,
    pub calls: Calls,
    pub main: usize,
    /// Whether `main` is the last agent of a Workbench file, for want of a better one.
    is_guessed: bool,
    /// For each definition, whether the main one or a query can come to call it.
    pub reachable: Vec<bool>,
}

impl Terms {
    pub fn read(source: &Source, dialect: Dialect, reading: &Reading) -> Result<Terms, Error> {
        let (module, mut errors) = dialect.parse(&source.text);
        let is_well_written = errors.is_empty();
        let calls = resolve::resolve(&module, &mut errors);
        let queried: Vec<_> = module.queries.iter().flat_map(|query| query.sides).collect();
        let named = resolve::find_main(&module, &calls, reading.main.as_deref().unwrap_or("Main"));
        let last_agent = (0..module.definitions.len())
            .rfind(|index| !queried.contains(index))
            .or(queried.first().copied());
        let guess = last_agent
            .filter(|_| dialect == Dialect::Mwb && reading.main.is_none() && named.is_err());
        let main = guess
            .map_or(named, Ok)
            .map_err(|missing| errors.extend(is_well_written.then_some(missing)));
        let (Ok(main), true) = (main, errors.is_empty()) else {
            let foreign = (!is_well_written && dialect == Dialect::Pi)
                .then(|| Dialect::guess(&source.text))
                .flatten();
            errors.truncate(if foreign.is_some() { 1 } else { usize::MAX });
            let hint = |error: Error, (tool, flag)| {
                error.help(format!("this looks like the syntax of {tool}; add `--dialect {flag}`"))
            };
            return Err(foreign.into_iter().fold(Error::at(source, errors), hint));
        };
        let reachable = calls.reachable(&[&[main], &queried[..]].concat());
        size::check(&module, &calls, &reachable).map_err(|error| Error::at(source, vec![error]))?;
        Ok(Terms { module, calls, main, is_guessed: guess.is_some(), reachable })
    }

    pub fn root(&self, main: usize) -> Root<'_> {
        Root { module: &self.module, calls: &self.calls, main }
    }

    pub fn net(&self, source: &Source, reading: &Reading) -> Result<AnyNet, Error> {
        let (module, calls, reachable) =
            (&self.module, &self.calls, self.calls.reachable(&[self.main]));
        if reading.calculus != Calculus::Pi {
            let net = epsilon::flatten(
                module,
                calls,
                &[self.main],
                reading.calculus == Calculus::EpsilonI,
            );
            return net
                .map(|net| AnyNet::Epsilon(Box::new(net)))
                .map_err(|errors| Error::at(source, errors));
        }
        let mut errors = pi::sums::check(module, calls, &reachable);
        match pi::compile(module, calls, &reachable) {
            Ok(program) if errors.is_empty() => {
                return Ok(AnyNet::Pi(Box::new(Pi::new(program, self.main))));
            }
            compiled => errors.extend(compiled.err()),
        }
        Err(Error::at(source, errors))
    }

    /// What the reader passed over or changed.
    pub fn notes(&self, source: &Source) -> Vec<String> {
        render_warnings(source, self.module.notes.clone())
    }

    /// For a command that runs the main definition and answers no query.
    pub fn unasked(&self, source: &Source) -> Vec<String> {
        let name = self.module.definitions[self.main].name;
        let guess = Diagnostic::new(
            name.span,
            format!(
                "there is no `Main`, so the last agent, `{}`, is taken",
                self.module.text(name)
            ),
        )
        .help("`--main NAME` picks another");
        let queries = self.module.queries.iter().map(|query| {
            Diagnostic::new(query.span, "this query is answered only by `mpi-sim equiv FILE`")
        });
        render_warnings(source, queries.chain(self.is_guessed.then_some(guess)).collect())
    }

    pub fn warnings(&self, source: &Source) -> Vec<String> {
        let Terms { module, calls, main, reachable, .. } = self;
        let unused = lint::unused(module, reachable, module.text(module.definitions[*main].name));
        let slips = render_warnings(
            source,
            [
                unused,
                lint::arities(module, reachable, source),
                lint::captures(module, calls, reachable),
            ]
            .concat(),
        );
        [self.notes(source), self.unasked(source), slips].concat()
    }

    /// The module as a `.pi` file. Each query is two definitions, and a comment that says what it asks.
    pub fn converted(&self) -> Result<String, Error> {
        let (module, mut text) = (&self.module, print::module(&self.module));
        let name = |index: usize| module.text(module.definitions[index].name);
        if name(self.main) != "Main" {
            if (0..module.definitions.len()).any(|index| name(index) == "Main") {
                return Err(Error::plain(format!(
                    "`{}` cannot become `Main`, because the file has one",
                    name(self.main)
                ))
                .help("convert it without --main, and give --main when you use the result"));
            }
            let main = &module.definitions[self.main];
            text += &format!("Main = {};\n", print::call(module, main.name, &main.params));
        }
        for query in &module.queries {
            let distinct = joined(query.distinct.iter().map(|&name| &module.symbols[name]), ", ");
            let apart = if distinct.is_empty() {
                distinct
            } else {
                format!(", where each of {distinct} differs from every other name")
            };
            text += &format!(
                "# Are {} and {} {} open bisimilar{apart}?\n",
                name(query.sides[0]),
                name(query.sides[1]),
                if query.weak { "weakly" } else { "strongly" }
            );
        }
        Ok(text)
    }

    /// A file whose main process is `term`, with the definitions that it calls.
    pub fn with_definitions(&self, term: &str) -> String {
        let is_needed = self.calls.reachable(&print::callees(&self.module, &self.calls, term));
        let mut needed: Vec<usize> =
            (0..is_needed.len()).filter(|&index| is_needed[index]).collect();
        if needed.is_empty() {
            return term.into();
        }

        let mut module = self.module.clone();
        let mut term = term.to_owned();
        let called_main =
            needed.iter().position(|&index| module.text(module.definitions[index].name) == "Main");
        if let Some(position) = called_main {
            let old = &self.module.definitions[needed[position]];
            if needed[position] == self.main && old.params.is_empty() {
                // The term is that definition's new body.
                needed.remove(position);
            } else {
                // The file must run the term, so the other `Main` gives way.
                let spelling = unused_spelling("Main", |text| module.symbols.find(text).is_some());
                let new = module.symbols.intern(&spelling);
                module.rename_process(old.name.symbol, new);
                term = print::with_callee_renamed(&term, "Main", &spelling);
            }
        }

        let definitions = needed
            .iter()
            .map(|&index| print::definition(&module, &module.definitions[index]) + "\n");
        format!("{}Main = {term};", String::from_iter(definitions))
    }
}
