//! All that an item may ever offer.
//!
//! The code is walked with the names that the item has. Every branch and both outcomes of a match
//! are taken, so nothing that it could do is missed. A name that is yet to be received or made
//! stands for all such names, which keeps the calls finitely many.

use super::item::Item;
use super::program::{Code, CodeId, Head, Program, Ref, TemplateId};
use crate::base::name::Name;
use crate::models::syntax::operators::Level;
use crate::semantics::describe::{Prospect, Wait};
use rustc_hash::FxHashSet;

/// After this many pieces of code, the item is taken to be able to do anything.
const MAX_VISITS: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Known(Name),
    Received,
    /// It equals no name that exists now.
    New,
    /// The result of arithmetic, or of a condition.
    Number,
}

/// A piece of code with the values of its slots, and then of its locals.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Visit {
    code: CodeId,
    values: Vec<Value>,
    slots: usize,
}

impl Visit {
    fn value(&self, name: Ref) -> Value {
        match name {
            Ref::Global(symbol) => Value::Known(Name::global(symbol)),
            Ref::Slot(slot) => self.values[slot.index()],
            Ref::Local(local) => self.values[self.slots + local.index()],
            Ref::Ignored => Value::New,
        }
    }
}

pub fn report(program: &Program, item: &Item, each: &mut dyn FnMut(Prospect)) {
    let mut pending = Vec::new();
    item.each_branch(&mut |branch, locals| {
        let value =
            |name: &Name| if locals.contains(name) { Value::New } else { Value::Known(*name) };
        pending.push(enter(
            program,
            branch.template,
            branch.args.iter().map(value).collect(),
            each,
        ));
    });

    let mut seen = FxHashSet::default();
    while let Some(mut visit) = pending.pop() {
        if !seen.insert(visit.clone()) {
            continue;
        }
        if seen.len() > MAX_VISITS {
            return each(Prospect::Anything);
        }

        match &program[visit.code] {
            Code::Par(parts) | Code::Sum(parts) => {
                pending.extend(parts.iter().map(|&code| Visit { code, ..visit.clone() }));
            }
            Code::New(spellings, body) => {
                visit.values.extend(spellings.iter().map(|_| Value::New));
                pending.push(Visit { code: *body, ..visit });
            }
            Code::Bang(body) => pending.push(Visit { code: *body, ..visit }),
            Code::Use(template, args) => {
                let args = args.iter().map(|&arg| visit.value(arg)).collect();
                pending.push(enter(program, *template, args, each));
            }
        }
    }
}

/// Reports the head of a template, and returns what follows it.
fn enter(
    program: &Program,
    id: TemplateId,
    args: Vec<Value>,
    each: &mut dyn FnMut(Prospect),
) -> Visit {
    let template = &program[id];
    let mut next = Visit { code: template.body, slots: args.len(), values: args };
    let names: Vec<Value> = template.names.iter().map(|&name| next.value(name)).collect();

    match template.head {
        Head::Call(callee) => {
            return Visit {
                code: program.definitions[callee].body,
                slots: names.len(),
                values: names,
            };
        }
        Head::Send | Head::Receive => {
            let direction = template.direction();
            let arity = template.arity();
            match names[0] {
                Value::Known(channel) => each(Prospect::Offers(Wait { channel, direction, arity })),
                Value::Received => each(Prospect::OffersOnReceived { direction, arity }),
                Value::New => {}
                Value::Number => each(Prospect::Anything),
            }
            for sent in &names[1..] {
                if let Value::Known(name) = *sent {
                    each(Prospect::Passes(name));
                }
            }
        }
        Head::Compute(operation) => {
            if operation.operator.level() == Level::Name {
                each(Prospect::Anything);
            }
            next.values.push(Value::Number);
            return next;
        }
        Head::Tau | Head::Match(_) | Head::Block => {}
    }
    next.values.extend(template.binders.iter().map(|_| Value::Received));
    next
}
