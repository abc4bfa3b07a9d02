//! What each kind of model can do beyond the token game, said once. The commands ask here, and
//! never test which kind they have.

use super::epsilon::Epsilon;
use super::petri::PetriNet;
use super::pi::program::Program;
use super::pi::{self, ComponentForm, Pi};
use super::spawn::{Spawn, Wording};
use super::vocabulary::{self, Vocabulary};
use crate::base::budget::Budget;
use crate::base::diagnostic::Error;
use crate::base::multiplicity::Multiplicity;
use crate::base::name::Symbol;
use crate::semantics::describe::Describe;

/// A connected component as a canonical term, and how often a solution has it.
pub type Component = (String, Multiplicity);

/// Something that `explore --reach` can ask for.
pub struct Goal<'a> {
    pub name: &'a str,
    pub symbol: Symbol,
}

/// A model as a P/T net.
pub enum NetForm<'a> {
    /// It is one.
    Plain(&'a PetriNet),
    /// It has a net of molecules, whose reachable part can be found.
    Molecules(&'a Pi),
}

/// A normal form that does not come from connected components.
pub struct OwnNormalForm {
    pub term: String,
    /// The term with the definitions that it calls, if it may call any.
    pub file: Option<String>,
}

/// What a kind of model can do. Whatever it does not answer, it lacks.
pub trait ModelKind {
    fn vocabulary(&self) -> &'static Vocabulary;

    /// The goals that `wanted` is looked for among.
    fn goals(&self, wanted: &str) -> Vec<Goal<'_>>;

    /// The connected components of the first solution, which decide structural congruence.
    fn components(&self, _form: ComponentForm) -> Option<Vec<Component>> {
        None
    }

    fn own_normal_form(&self, _budget: &Budget) -> Option<Result<OwnNormalForm, Error>> {
        None
    }

    /// The definitions whose guarded calls are compared by name.
    fn program(&self) -> Option<&Program> {
        None
    }

    /// The first solution in Engelfriet's notation.
    fn paper_notation(&self) -> Option<String> {
        None
    }

    /// What `check` says last, in place of the copy-width.
    fn remark(&self) -> Option<&'static str> {
        None
    }

    fn net_form(&self) -> Option<NetForm<'_>> {
        None
    }

    /// Goes over to the wording that some stored traces have, if there is one.
    fn use_stored_wording(&mut self) {}
}

fn global_channels(net: &impl Describe) -> Vec<Goal<'_>> {
    let globals = net.symbols().symbols().filter(|&symbol| net.is_global(symbol));
    globals.map(|symbol| Goal { name: &net.symbols()[symbol], symbol }).collect()
}

impl ModelKind for Pi {
    fn vocabulary(&self) -> &'static Vocabulary {
        &vocabulary::PI
    }

    fn goals(&self, _: &str) -> Vec<Goal<'_>> {
        global_channels(self)
    }

    fn components(&self, form: ComponentForm) -> Option<Vec<Component>> {
        Some(self.canonical_components(form))
    }

    fn program(&self) -> Option<&Program> {
        Some(&self.program)
    }

    fn paper_notation(&self) -> Option<String> {
        Some(pi::paper::notation(self))
    }

    fn net_form(&self) -> Option<NetForm<'_>> {
        Some(NetForm::Molecules(self))
    }
}

impl ModelKind for Epsilon {
    fn vocabulary(&self) -> &'static Vocabulary {
        &vocabulary::EPSILON
    }

    fn goals(&self, _: &str) -> Vec<Goal<'_>> {
        global_channels(self)
    }

    fn components(&self, form: ComponentForm) -> Option<Vec<Component>> {
        match form {
            ComponentForm::Canonical => Some(self.canonical_components()),
            ComponentForm::Subconnected => None,
        }
    }
}

impl ModelKind for Spawn {
    fn vocabulary(&self) -> &'static Vocabulary {
        &vocabulary::SPAWN
    }

    fn goals(&self, _: &str) -> Vec<Goal<'_>> {
        global_channels(self)
    }

    fn own_normal_form(&self, budget: &Budget) -> Option<Result<OwnNormalForm, Error>> {
        Some(spawn_normal_form(self, budget))
    }

    fn remark(&self) -> Option<&'static str> {
        Some(if self.is_basic() {
            "It is in the basic calculus."
        } else {
            "It is in the full calculus."
        })
    }

    fn use_stored_wording(&mut self) {
        self.wording = Wording::Naive;
    }
}

fn spawn_normal_form(net: &Spawn, budget: &Budget) -> Result<OwnNormalForm, Error> {
    if !net.is_basic() {
        let term = net.structural_normal_form();
        return Ok(OwnNormalForm { file: Some(net.with_definitions(&term)), term });
    }
    if net.is_recursive() {
        return Err(Error::new("a recursive term has no basic normal form; only a finite one has"));
    }
    Ok(OwnNormalForm { term: net.basic_normal_form(budget)?, file: None })
}

impl ModelKind for PetriNet {
    fn vocabulary(&self) -> &'static Vocabulary {
        &vocabulary::PETRI
    }

    /// Places by their ids, and by their names too unless `wanted` is an id.
    fn goals(&self, wanted: &str) -> Vec<Goal<'_>> {
        let by_id = self
            .places
            .iter()
            .map(|place| Goal { name: &self.symbols[place.id], symbol: place.id });
        let mut goals: Vec<Goal> = by_id.collect();
        if goals.iter().all(|goal| goal.name != wanted) {
            for place in &self.places {
                if let Some(name) = &place.name {
                    goals.push(Goal { name, symbol: place.id });
                }
            }
        }
        goals
    }

    fn net_form(&self) -> Option<NetForm<'_>> {
        Some(NetForm::Plain(self))
    }
}
