//! A compiled model with the tables that all threads share.

use super::canon::text::{self, ComponentForm};
use super::canon::{Canon, Shapes};
use super::components::Components;
use super::compute::Fault;
use super::contents::Contents;
use super::item::Item;
use super::program::{Program, TemplateId};
use super::release::{Position, Release};
use super::shortcut::Shortcut;
use crate::base::id::IndexVec;
use crate::base::multiplicity::Multiplicity;
use crate::base::name::{Fresh, Name};
use crate::models::syntax::ast::DefinitionId;
use std::sync::OnceLock;

/// A π-calculus model. It can be played as a net only if its summands are all guarded.
pub struct Pi {
    pub program: Program,
    pub(super) main: DefinitionId,
    /// Whether a fault molecule is a token like any other. If not, a firing that makes one fails.
    pub(super) keeps_faults: bool,
    shapes: Shapes,
    pub(super) components: Components,
    /// The fault at which its labelled transitions ended.
    pub met_fault: OnceLock<Fault>,
    /// Each of these is worked out when first asked for.
    contents: IndexVec<TemplateId, OnceLock<Box<Contents>>>,
    shortcuts: IndexVec<TemplateId, OnceLock<Option<Shortcut>>>,
}

impl Pi {
    /// The model that starts as `main`, whose parameters are global names.
    pub fn new(mut program: Program, main: DefinitionId) -> Pi {
        for &param in &program.definitions[main].params {
            program.is_global[param] = true;
        }
        Pi {
            main,
            keeps_faults: false,
            shapes: Shapes::default(),
            components: Components::default(),
            met_fault: OnceLock::new(),
            contents: program.templates.iter().map(|_| OnceLock::new()).collect(),
            shortcuts: program.templates.iter().map(|_| OnceLock::new()).collect(),
            program,
        }
    }

    /// The same model, in which a run can reach a fault and go on.
    pub fn keeping_faults(&self) -> Pi {
        Pi { keeps_faults: true, ..Pi::new(self.program.clone(), self.main) }
    }

    /// The first fault that some tokens have.
    pub fn fault<'a>(&self, tokens: impl IntoIterator<Item = &'a Item>) -> Option<Fault> {
        self.program.fault(self.program.fault_among(tokens)?)
    }

    pub fn first_fault(&self) -> Option<Fault> {
        self.program.computing.as_ref()?;
        self.fault(&self.solution(&mut Fresh::default()))
    }

    /// The connected components of the first solution; see [`text::components`].
    pub fn canonical_components(&self, style: ComponentForm) -> Vec<(String, Multiplicity)> {
        let mut canon = self.canon();
        let forms = canon.solution(&self.solution(&mut Fresh::default()), &Name::is_private);
        text::components(&canon, forms, style)
    }

    /// The first solution.
    pub(super) fn solution(&self, fresh: &mut Fresh) -> Vec<Item> {
        let args = self.main_args();
        let mut items = Vec::new();
        Release::new(&self.program, Position::Unguarded, fresh, &mut items)
            .definition(self.main, &args);
        items
    }

    pub(super) fn main_args(&self) -> Vec<Name> {
        self.program.definitions[self.main].params.iter().copied().map(Name::global).collect()
    }

    pub(super) fn canon(&self) -> Canon<'_> {
        Canon::new(&self.program, &self.shapes)
    }

    pub(super) fn contents(&self, template: TemplateId) -> &Contents {
        self.contents[template].get_or_init(|| Box::new(Contents::of(&self.program, template)))
    }

    #[inline(always)]
    pub(super) fn shortcut(&self, template: TemplateId) -> Option<&Shortcut> {
        self.shortcuts[template].get_or_init(|| Shortcut::of(&self.program, template)).as_ref()
    }

    /// Whether an item has a restriction under one of its guards.
    pub(super) fn makes_names(&self, item: &Item) -> bool {
        let mut found = false;
        item.each_branch(&mut |branch, _| found |= self.contents(branch.template).makes_names);
        found
    }
}
