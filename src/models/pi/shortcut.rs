//! Most continuations come to a few prefixes in parallel, whatever their names are. Those are worked out once, so that
//! a firing need not walk through calls and compositions.

use super::item::{Item, Molecule};
use super::program::{Code, CodeId, Head, Program, Ref, TemplateId};
use crate::base::name::Name;

/// How many operators are looked at before the continuation is left to the general release.
const OPERATORS: u32 = 32;

/// The molecules of a continuation, with their names as the template before it knows them.
pub struct Shortcut(Vec<(TemplateId, Box<[Ref]>)>);

impl Shortcut {
    pub fn of(program: &Program, template: TemplateId) -> Option<Shortcut> {
        let mut shortcut = Shortcut(Vec::new());
        shortcut.add(program, program[template].body, None, &mut { OPERATORS })?;
        Some(shortcut)
    }

    /// `slots` has the arguments of the definition that the code stands in, if it was reached through a call.
    fn add(
        &mut self,
        program: &Program,
        code: CodeId,
        slots: Option<&[Ref]>,
        fuel: &mut u32,
    ) -> Option<()> {
        *fuel = fuel.checked_sub(1)?;
        match &program[code] {
            Code::Par(parts) => {
                parts.iter().try_for_each(|&part| self.add(program, part, slots, fuel))
            }
            Code::Use(id, args) => {
                let args: Box<[_]> =
                    args.iter().map(|&arg| slots.map_or(arg, |slots| arg.outside(slots))).collect();
                match program[*id].head {
                    Head::Send | Head::Receive | Head::Tau => {
                        self.0.push((*id, args));
                        Some(())
                    }
                    Head::Call { definition } => {
                        let passed: Vec<_> =
                            program[*id].names.iter().map(|name| name.outside(&args)).collect();
                        self.add(
                            program,
                            program.definitions[definition as usize].body,
                            Some(&passed),
                            fuel,
                        )
                    }
                    Head::Block => self.add(program, program[*id].body, Some(&args), fuel),
                    Head::Match { .. } => None,
                }
            }
            Code::Sum(_) | Code::New(..) | Code::Bang(_) => None,
        }
    }

    #[inline(always)]
    pub fn release(&self, args: &[Name], received: &[Name], out: &mut Vec<Item>) {
        for (template, names) in &self.0 {
            let name = |at: usize| match names[at] {
                Ref::Slot(index) => args[index as usize],
                other => other.resolve(received, 0),
            };
            // Built in place: copying a molecule that has just been written stalls the processor.
            out.extend(std::iter::once_with(|| {
                Item::Molecule(Molecule::single(*template, names.len(), name))
            }));
        }
    }
}
