//! Recursive definitions that differ only in their names, or share only their names.
//!
//! A guarded call is compared by name, so definitions that differ only there never give equal states, and a game between them has
//! no end if their states have none. They are found by partition refinement: two stay in one class while their bodies
//! are congruent, reading each call as a call of its class. Calls of one class can then mirror each other for ever, so
//! they are bisimilar in every sense and may share one name.

use super::canon::{Canon, Form, Shapes, text};
use super::item::Item;
use super::program::{Definition, Program};
use super::release::{Position, Release};
use crate::base::name::{Fresh, Name, Symbol};
use crate::base::partition;
use rustc_hash::FxHashMap;

/// How many templates may be looked at in all the rounds. A chain of n definitions takes n rounds.
const MAX_WORK: usize = 2_000_000;

/// The refinement was given up.
struct TooCostly;

/// The body of a definition as it stands under a guard. Its parameters are the new names numbered from 1.
fn guarded_body(program: &Program, definition: usize) -> Vec<Item> {
    let mut fresh = Fresh::default();
    let params: Vec<_> =
        program.definitions[definition].params.iter().map(|&param| fresh.name(param)).collect();
    let mut items = Vec::new();
    Release::new(program, Position::Guarded, &mut fresh, &mut items)
        .definition(definition, &params);
    items
}

/// The program with one name for each class of like recursive definitions, if any class has two.
pub fn merged(original: &Program) -> Option<Program> {
    let all = 0..original.definitions.len();
    let recursive: Vec<usize> =
        all.filter(|&index| original.definitions[index].recursive).collect();
    let mut program = original.clone();
    let mut work = 0;

    let classes = partition::coarsest(recursive.len(), |classes| {
        work += original.templates.len();
        if work > MAX_WORK {
            return Err(TooCostly);
        }
        // Classes are numbered in the order of their first members, whose names they take.
        let mut names = Vec::new();
        for (&index, &class) in recursive.iter().zip(classes) {
            if class == names.len() {
                names.push(original.definitions[index].name);
            }
            program.definitions[index].name = names[class];
        }
        Ok(signatures(&program, &recursive))
    });

    // The last round split nothing, so the names that it gave are those of the final classes.
    let has_twins = classes.ok()?.iter().enumerate().any(|(position, &class)| class != position);
    has_twins.then_some(program)
}

/// For each definition, its number of parameters and the form of its body.
fn signatures(program: &Program, definitions: &[usize]) -> Vec<(usize, Form)> {
    let shapes = Shapes::default();
    let mut canon = Canon::new(program, &shapes);
    let mut signatures = Vec::new();
    for &definition in definitions {
        let params = program.definitions[definition].params.len();
        let mut form =
            canon.whole(&guarded_body(program, definition), &|name| name.serial() > params as u64);
        canon.settle(&mut form);
        // A parameter counts by its position, however it is spelt.
        let by_position = form.renamed(&mut |name| Name::private(name.serial(), Symbol(0)));
        signatures.push((params, by_position));
    }
    signatures
}

/// The recursive definitions that are in use, each with a text that is the same for congruent bodies.
fn canonical_bodies(program: &Program) -> Vec<(&Definition, String)> {
    let shapes = Shapes::default();
    let mut canon = Canon::new(program, &shapes);
    let mut bodies = Vec::new();
    for (index, definition) in program.definitions.iter().enumerate() {
        if definition.recursive && definition.body.0 != Program::NIL.0 {
            let params = definition.params.len() as u64;
            let forms =
                canon.solution(&guarded_body(program, index), &|name| name.serial() > params);
            bodies.push((
                definition,
                format!("{params}: {}", text::abstraction(&canon, forms, params)),
            ));
        }
    }
    bodies
}

/// The recursive definitions of `second` that have the name of one in `first`, and another body.
pub fn namesakes<'a>(first: &Program, second: &'a Program) -> Vec<&'a Definition> {
    let mut known = FxHashMap::default();
    for (definition, body) in canonical_bodies(first) {
        known.insert(&first.symbols[definition.name], body);
    }
    let differs = |(definition, body): &(&Definition, String)| {
        known.get(&second.symbols[definition.name]).is_some_and(|other| other != body)
    };
    canonical_bodies(second).into_iter().filter(differs).map(|(definition, _)| definition).collect()
}
