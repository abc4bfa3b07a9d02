//! Recursive definitions that differ only in their names, or share only their names.
//!
//! A guarded call is compared by name, so definitions that differ only there never give equal
//! states, and a game between them has no end if their states have none. They are found by
//! partition refinement: two stay in one class while their bodies are congruent, reading each call
//! as a call of its class. Calls of one class can then mirror each other for ever, so they are
//! bisimilar in every sense and may share one name.

use super::canon::{Canon, Form, Shapes, text};
use super::item::Item;
use super::program::{CodeId, Definition, Program};
use super::release::{Position, Release};
use crate::base::name::{Fresh, Name, Symbol};
use crate::base::partition;
use crate::models::syntax::ast::DefinitionId;
use rustc_hash::FxHashMap;

/// How many templates may be looked at in all the rounds. A chain of n definitions takes n rounds.
const MAX_WORK: usize = 2_000_000;

/// The refinement was given up.
struct TooCostly;

/// The program with one name for each class of like recursive definitions, if any class has two.
pub fn merged(original: &Program) -> Option<Program> {
    let recursive = recursive_definitions(original);
    let mut program = original.clone();
    let mut work = 0;

    let classes = partition::coarsest(recursive.len(), |classes| {
        work += original.templates.len();
        if work > MAX_WORK {
            return Err(TooCostly);
        }

        // Classes are numbered in the order of their first members, whose names they take.
        let mut names = Vec::new();
        for (&definition, &class) in recursive.iter().zip(classes) {
            if class == names.len() {
                names.push(original.definitions[definition].name);
            }
            program.definitions[definition].name = names[class];
        }
        Ok(signatures(&program, &recursive))
    });

    // The last round split nothing, so the names that it gave are those of the final classes.
    let has_twins = classes.ok()?.iter().enumerate().any(|(position, &class)| class != position);
    has_twins.then_some(program)
}

/// The recursive definitions of `second` that have the name of one in `first`, and another body.
pub fn namesakes<'a>(first: &Program, second: &'a Program) -> Vec<&'a Definition> {
    let mut known = FxHashMap::default();
    for (definition, body) in canonical_bodies(first) {
        known.insert(first.name_of(definition), body);
    }

    let mut namesakes = Vec::new();
    for (definition, body) in canonical_bodies(second) {
        if known.get(second.name_of(definition)).is_some_and(|other| *other != body) {
            namesakes.push(&second.definitions[definition]);
        }
    }
    namesakes
}

fn recursive_definitions(program: &Program) -> Vec<DefinitionId> {
    program.definitions.indices().filter(|&id| program.definitions[id].is_recursive).collect()
}

/// The body of a definition as it stands under a guard. Its parameters are the new names numbered
/// from 1.
fn guarded_body(program: &Program, definition: DefinitionId) -> Vec<Item> {
    let mut fresh = Fresh::default();
    let params = &program.definitions[definition].params;
    let args: Vec<Name> = params.iter().map(|&param| fresh.name(param)).collect();
    let mut items = Vec::new();
    Release::new(program, Position::Guarded, &mut fresh, &mut items).definition(definition, &args);
    items
}

/// What two definitions of one class have in common.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    param_count: u64,
    body: Form,
}

fn signatures(program: &Program, definitions: &[DefinitionId]) -> Vec<Signature> {
    let shapes = Shapes::default();
    let mut canon = Canon::new(program, &shapes);
    let mut signatures = Vec::new();
    for &definition in definitions {
        let param_count = program.definitions[definition].params.len() as u64;
        let items = guarded_body(program, definition);
        let form = canon.whole(&items, &|name| name.serial() > param_count);
        // A parameter counts by its position, however it is spelt.
        let body = form.renamed(&mut |name| Name::private(name.serial(), Symbol::NONE));
        signatures.push(Signature { param_count, body });
    }
    signatures
}

/// The recursive definitions that are in use, each with a text that is the same for congruent
/// bodies.
fn canonical_bodies(program: &Program) -> Vec<(DefinitionId, String)> {
    let shapes = Shapes::default();
    let mut canon = Canon::new(program, &shapes);
    let mut bodies = Vec::new();
    for definition in recursive_definitions(program) {
        if program.definitions[definition].body == CodeId::NIL {
            continue;
        }
        let param_count = program.definitions[definition].params.len() as u64;
        let items = guarded_body(program, definition);
        let forms = canon.solution(&items, &|name| name.serial() > param_count);
        let body = text::abstraction(&canon, forms, param_count);
        bodies.push((definition, format!("{param_count}: {body}")));
    }
    bodies
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::pi::testing::program;

    #[test]
    fn definitions_that_mirror_each_other_share_a_name() {
        let like = "A(x) = x<>.B(x); B(y) = y<>.A(y);";
        let merged = merged(&program(&format!("{like} C(x) = x().C(x);"))).unwrap();
        let names = Vec::from_iter(merged.definitions.indices().map(|id| merged.name_of(id)));
        assert_eq!(names, ["A", "A", "C"]);
    }

    #[test]
    fn a_difference_behind_a_call_keeps_definitions_apart() {
        assert!(merged(&program("A = a<>.B; B = a<>.C; C = b<>.A;")).is_none());
    }

    #[test]
    fn a_namesake_has_a_body_that_is_not_congruent() {
        let first = program("A = a<>.A | b<>; B = a<>.B;");
        let second = program("A = b<> | a<>.A; B = b<>.B;");
        let found = namesakes(&first, &second);
        assert_eq!(Vec::from_iter(found.iter().map(|each| &second.symbols[each.name])), ["B"]);
    }
}
