//! Programs from text, for unit tests.

use super::compile::compile;
use super::item::Item;
use super::program::Program;
use super::release::{Position, Release};
use crate::base::edition::Edition;
use crate::base::id::IndexVec;
use crate::base::name::Fresh;
use crate::models::syntax::ast::{DefinitionId, Module};
use crate::models::syntax::calls::Calls;
use crate::models::syntax::dialect::Dialect;
use crate::models::syntax::resolve::resolve;

/// A module, its calls, and all its definitions as the reachable ones.
pub fn resolved(text: &str) -> (Module, Calls, IndexVec<DefinitionId, bool>) {
    let parsed = Dialect::Pi.parse(text, Edition::Current);
    let module = parsed.module;
    let mut errors = parsed.errors;
    let calls = resolve(&module, &mut errors);
    assert!(errors.is_empty(), "{text}: {errors:?}");
    let reachable = module.definitions.iter().map(|_| true).collect();
    (module, calls, reachable)
}

pub fn program(text: &str) -> Program {
    let (module, calls, reachable) = resolved(text);
    compile(&module, &calls, &reachable).unwrap()
}

pub fn definition(program: &Program, name: &str) -> DefinitionId {
    program.definitions.indices().find(|&id| program.name_of(id) == name).unwrap()
}

/// The items of a definition that has no parameters.
pub fn solution(program: &Program, name: &str) -> Vec<Item> {
    let mut items = Vec::new();
    Release::new(program, Position::Unguarded, &mut Fresh::default(), &mut items)
        .definition(definition(program, name), &[]);
    items
}
