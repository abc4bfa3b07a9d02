//! `normalize`: normal forms, each with the definitions that it calls.

use super::shared::arena::Arena;
use super::shared::model::Model;
use super::shared::open_model::OpenModel;
use super::shared::term::Term;
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::spelling::unused_spelling;
use crate::engines::lts::head::head_normal_form;
use crate::models::pi::ComponentForm;
use crate::models::pi::canon::text;
use crate::models::read::Calculus;
use crate::models::syntax::ast::DefinitionId;
use crate::models::syntax::print;
use crate::models::terms::Terms;

/// Which normal form is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum NormalForm {
    /// The same for all congruent terms. In the spawn calculus it is the basic normal form of a
    /// finite basic term, and the structural normal form of a full one.
    #[default]
    Canonical,
    /// Engelfriet and Gelsema's: each restriction has one name, and its body is connected.
    Subconnected,
}

impl Model {
    /// The model in a normal form.
    ///
    /// ```
    /// use mpi_sim::{Budget, Model, NormalForm};
    ///
    /// let model = Model::parse("loose.pi", "new x. (b<> | !!b<>)")?;
    /// assert_eq!(model.normalize(NormalForm::Canonical, &Budget::unlimited())?.text(), "!b<>");
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn normalize(&self, form: NormalForm, budget: &Budget) -> Result<Term, Error> {
        let form = match form {
            NormalForm::Canonical => ComponentForm::Canonical,
            NormalForm::Subconnected => ComponentForm::Subconnected,
        };
        if form == ComponentForm::Canonical
            && let Some(own) = self.kind().own_normal_form(budget)
        {
            let own = own?;
            return Ok(Term::new(own.term, own.file));
        }

        let term = text::term(&self.components(form)?);
        let file = self.terms().map(|terms| with_definitions(terms, &term));
        Ok(Term::new(term, file))
    }
}

impl OpenModel {
    /// A sum of prefixes that is late bisimilar to the agent, by the expansion law. Only the
    /// π-calculus has it.
    ///
    /// ```
    /// use mpi_sim::{Budget, OpenModel, ReadOptions, Source};
    ///
    /// let agent = OpenModel::read(Source::new("two.pi", "a<> | b<>"), &ReadOptions::default())?;
    /// assert_eq!(agent.head_normal_form(&Budget::unlimited())?.text(), "a<>.b<> + b<>.a<>");
    /// # Ok::<(), mpi_sim::Error>(())
    /// ```
    pub fn head_normal_form(&self, budget: &Budget) -> Result<Term, Error> {
        let (Calculus::Pi, Some(terms)) = (self.calculus, &self.terms) else {
            return Err(Error::new("only the π-calculus has a head normal form"));
        };
        let arena = Arena::alone(self)?;
        let (mut system, [start, _]) = arena.system(u64::MAX, budget);
        let term = head_normal_form(&mut system, &start);
        arena.contestants.refuse_fault(term.as_ref().err().copied(), [&self.source; 2])?;
        let term = term?;

        let file = with_definitions(terms, &term);
        Ok(Term::new(term, Some(file)))
    }
}

/// A file whose main process is `term`, with the definitions that it calls.
fn with_definitions(terms: &Terms, term: &str) -> String {
    let is_needed = terms.calls.reachable(&print::callees(&terms.module, &terms.calls, term));
    let mut needed: Vec<DefinitionId> = is_needed.indices().filter(|&id| is_needed[id]).collect();
    if needed.is_empty() {
        return term.into();
    }

    let mut module = terms.module.clone();
    let mut term = term.to_owned();
    if let Some(position) = needed.iter().position(|&id| terms.name_of(id) == "Main") {
        let old = &terms.module.definitions[needed[position]];
        if needed[position] == terms.main && old.params.is_empty() {
            // The term is that definition's new body.
            needed.remove(position);
        } else {
            // The file must run the term, so the other `Main` gives way.
            let spelling = unused_spelling("Main", |text| module.symbols.contains(text));
            let new = module.symbols.intern(&spelling);
            module.rename_process(old.name.symbol, new);
            term = print::with_callee_renamed(&term, "Main", &spelling);
        }
    }

    let mut file = String::new();
    for id in needed {
        file += &print::definition(&module, &module.definitions[id]);
        file.push('\n');
    }
    file + &format!("Main = {term};")
}
