//! What a template holds at any depth, through all its calls.

use super::program::{Code, CodeId, Head, Program, Ref, Template, TemplateId};
use crate::base::collections::Numbered;
use crate::base::name::Symbol;
use crate::models::syntax::ast::DefinitionId;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Contents {
    /// In the order of their first use.
    pub globals: Numbered<Symbol>,
    /// Whether it has a restriction.
    pub makes_names: bool,
    /// Whether it has an expression.
    pub computes: bool,
}

impl Contents {
    /// Walks the code depth first, and enters each definition once.
    pub fn of(program: &Program, root: TemplateId) -> Contents {
        let mut contents = Contents::default();
        let mut called = FxHashSet::default();
        let mut waiting = vec![contents.enter(program, &program[root], &mut called)];
        while let Some(code) = waiting.pop() {
            match &program[code] {
                Code::Par(parts) | Code::Sum(parts) => waiting.extend(parts.iter().rev()),
                Code::New(_, body) => {
                    contents.makes_names = true;
                    waiting.push(*body);
                }
                Code::Bang(body) => waiting.push(*body),
                Code::Use(template, _) => {
                    waiting.push(contents.enter(program, &program[*template], &mut called));
                }
            }
        }
        contents
    }

    /// Takes in the head of a template, and returns the code that is to be walked after it.
    fn enter(
        &mut self,
        program: &Program,
        template: &Template,
        called: &mut FxHashSet<DefinitionId>,
    ) -> CodeId {
        for name in &template.names {
            if let Ref::Global(symbol) = name {
                self.globals.insert(*symbol);
            }
        }
        self.computes |= matches!(template.head, Head::Compute(_));
        if let Head::Call(callee) = template.head {
            let is_first_call = called.insert(callee);
            if is_first_call {
                return program.definitions[callee].body;
            }
        }
        template.body
    }
}
