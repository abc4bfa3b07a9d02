//! What a template holds at any depth, through all its calls.

use super::program::{Code, Head, Program, Ref, TemplateId};
use crate::base::name::{Numbered, Symbol};
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Contents {
    pub globals: Numbered<Symbol>,
    /// Whether it has a restriction.
    pub makes_names: bool,
}

impl Contents {
    pub fn of(program: &Program, root: TemplateId) -> Contents {
        let (mut contents, mut called, mut stack) =
            (Contents::default(), FxHashSet::default(), Vec::new());
        let mut next = Some(root);
        loop {
            if let Some(template) = next.take().map(|id| &program[id]) {
                contents.globals.extend(template.names.iter().filter_map(|name| {
                    if let Ref::Global(symbol) = name { Some(*symbol) } else { None }
                }));
                stack.push(match template.head {
                    Head::Call { definition } if called.insert(definition) => {
                        program.definitions[definition as usize].body
                    }
                    _ => template.body,
                });
            }
            let Some(code) = stack.pop() else { return contents };
            contents.makes_names |= matches!(program[code], Code::New(..));
            match &program[code] {
                Code::Par(parts) | Code::Sum(parts) => stack.extend(parts.iter().rev()),
                Code::New(_, body) | Code::Bang(body) => stack.push(*body),
                Code::Use(template, _) => next = Some(*template),
            }
        }
    }
}
