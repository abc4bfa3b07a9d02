//! The steps from a text of terms to a checked module, and on to its net.

use super::epsilon::{self, Epsilon, Variant};
use super::pi::{self, Pi};
use super::read::ReadOptions;
use super::syntax::ast::{DefinitionId, Module};
use super::syntax::combine::Root;
use super::syntax::dialect::Dialect;
use super::syntax::resolve::{self, Calls};
use super::syntax::{lint, size};
use crate::base::diagnostic::{Diagnostic, Error, render_warnings};
use crate::base::id::IndexVec;
use crate::base::source::Source;

/// A module that is sound in every calculus.
pub struct Terms {
    pub module: Module,
    pub calls: Calls,
    pub main: DefinitionId,
    /// Whether `main` is the last agent of a Workbench file, for want of a better one.
    is_main_guessed: bool,
    /// For each definition, whether the main one or a query can come to call it.
    pub reachable: IndexVec<DefinitionId, bool>,
}

impl Terms {
    pub fn read(source: &Source, dialect: Dialect, options: &ReadOptions) -> Result<Terms, Error> {
        let parsed = dialect.parse(&source.text);
        let module = parsed.module;
        let mut errors = parsed.errors;
        let has_syntax_errors = !errors.is_empty();
        let calls = resolve::resolve(&module, &mut errors);
        if has_syntax_errors {
            return Err(syntax_error(source, dialect, errors));
        }

        let queried: Vec<DefinitionId> =
            module.queries.iter().flat_map(|query| query.sides).collect();
        let named = resolve::find_main(&module, &calls, options.main.as_deref().unwrap_or("Main"));
        let may_guess = dialect == Dialect::Mwb && options.main.is_none();
        let is_main_guessed = named.is_err();
        let main = match (named, last_agent(&module, &queried)) {
            (Ok(main), _) => main,
            (Err(_), Some(last)) if may_guess => last,
            (Err(missing), _) => {
                errors.push(missing);
                return Err(Error::at(source, errors));
            }
        };
        if !errors.is_empty() {
            return Err(Error::at(source, errors));
        }

        let reachable = calls.reachable(&[&[main], &queried[..]].concat());
        size::check(&module, &calls, &reachable).map_err(|error| Error::at(source, vec![error]))?;
        Ok(Terms { module, calls, main, is_main_guessed, reachable })
    }

    pub fn root(&self, main: DefinitionId) -> Root<'_> {
        Root { module: &self.module, calls: &self.calls, main }
    }

    pub fn name_of(&self, definition: DefinitionId) -> &str {
        self.module.text(self.module.definitions[definition].name)
    }

    /// The net Mπ of the main definition, whose sums must be guarded.
    pub fn pi(&self, source: &Source) -> Result<Pi, Error> {
        let reachable = self.calls.reachable(&[self.main]);
        let mut errors = pi::sums::check(&self.module, &self.calls, &reachable);
        match pi::compile(&self.module, &self.calls, &reachable) {
            Ok(program) if errors.is_empty() => return Ok(Pi::new(program, self.main)),
            Ok(_) => {}
            Err(error) => errors.push(error),
        }
        Err(Error::at(source, errors))
    }

    pub fn epsilon(&self, source: &Source, variant: Variant) -> Result<Epsilon, Error> {
        let net = epsilon::flatten(&self.module, &self.calls, &[self.main], variant);
        net.map_err(|errors| Error::at(source, errors))
    }

    /// What the reader passed over or changed.
    pub fn notes(&self, source: &Source) -> Vec<String> {
        render_warnings(source, self.module.notes.clone())
    }

    /// The warnings of a command that runs the main definition and answers no query.
    pub fn unasked(&self, source: &Source) -> Vec<String> {
        let mut warnings = Vec::new();
        for query in &self.module.queries {
            warnings.push(Diagnostic::new(
                query.span,
                "this query is answered only by `mpi-sim equiv FILE`",
            ));
        }
        if self.is_main_guessed {
            let name = self.name_of(self.main);
            let message = format!("there is no `Main`, so the last agent, `{name}`, is taken");
            let span = self.module.definitions[self.main].name.span;
            warnings.push(Diagnostic::new(span, message).help("`--main NAME` picks another"));
        }
        render_warnings(source, warnings)
    }

    /// All the warnings, with those of likely slips.
    pub fn warnings(&self, source: &Source) -> Vec<String> {
        let slips = [
            lint::unused(&self.module, &self.reachable, self.name_of(self.main)),
            lint::arities(&self.module, &self.reachable, source),
            lint::captures(&self.module, &self.calls, &self.reachable),
        ];
        [self.notes(source), self.unasked(source), render_warnings(source, slips.concat())].concat()
    }
}

/// The last definition that no query made, or else the first that one did.
fn last_agent(module: &Module, queried: &[DefinitionId]) -> Option<DefinitionId> {
    let last = module.definitions.indices().rfind(|definition| !queried.contains(definition));
    last.or(queried.first().copied())
}

/// If the text seems to be in another tool's syntax, one error and that hint say more than all of
/// them.
fn syntax_error(source: &Source, dialect: Dialect, mut errors: Vec<Diagnostic>) -> Error {
    if dialect == Dialect::Pi
        && let Some(guess) = Dialect::guess(&source.text)
    {
        errors.truncate(1);
        let hint =
            format!("this looks like the syntax of {}; add `--dialect {}`", guess.tool, guess.flag);
        return Error::at(source, errors).help(hint);
    }
    Error::at(source, errors)
}
