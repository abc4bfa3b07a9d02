//! Most continuations come to a few prefixes in parallel, whatever their names are. Those are
//! worked out once, so that a firing need not walk through calls and compositions.
//!
//! A match, an expression, a choice, a restriction or a replication on the way leaves the
//! continuation to the general release, so a shortcut gives the same molecules in the same order as
//! that would.

use super::item::Item;
use super::molecule::Molecule;
use super::program::{Code, CodeId, Head, Program, Ref, TemplateId};
use crate::base::name::Name;

/// How many operators are looked at before the continuation is left to the general release.
const MAX_OPERATORS: usize = 32;

/// One molecule of a continuation, with its names as the template before it knows them.
struct Prefix {
    template: TemplateId,
    args: Box<[Ref]>,
}

/// The molecules of a continuation.
pub struct Shortcut(Vec<Prefix>);

impl Shortcut {
    /// The shortcut for what follows a template's head, if there is one.
    pub fn of(program: &Program, template: TemplateId) -> Option<Shortcut> {
        let mut builder = ShortcutBuilder { program, prefixes: Vec::new(), fuel: MAX_OPERATORS };
        builder.add(program[template].body, None)?;
        Some(Shortcut(builder.prefixes))
    }

    pub fn molecule_count(&self) -> usize {
        self.0.len()
    }

    /// Adds the molecules to `out`, for a template instance with `args` that has got `received`.
    #[inline(always)]
    pub fn release(&self, args: &[Name], received: &[Name], out: &mut Vec<Item>) {
        for prefix in &self.0 {
            let name = |position: usize| match prefix.args[position] {
                Ref::Slot(slot) => args[slot.index()],
                other => other.resolve(received, 0),
            };
            // Built in place: copying a molecule that has just been written stalls the processor.
            out.extend(std::iter::once_with(|| {
                Item::Molecule(Molecule::single(prefix.template, prefix.args.len(), name))
            }));
        }
    }
}

struct ShortcutBuilder<'a> {
    program: &'a Program,
    prefixes: Vec<Prefix>,
    /// How many more operators may be looked at.
    fuel: usize,
}

impl ShortcutBuilder<'_> {
    /// `slots` has the arguments of the definition that the code stands in, if it was reached
    /// through a call.
    fn add(&mut self, code: CodeId, slots: Option<&[Ref]>) -> Option<()> {
        self.fuel = self.fuel.checked_sub(1)?;
        match &self.program[code] {
            Code::Par(parts) => {
                for &part in parts {
                    self.add(part, slots)?;
                }
                Some(())
            }
            Code::Use(template, args) => {
                let outside = |&arg: &Ref| slots.map_or(arg, |slots| arg.outside(slots));
                self.add_use(*template, args.iter().map(outside).collect())
            }
            Code::Sum(_) | Code::New(..) | Code::Bang(_) => None,
        }
    }

    fn add_use(&mut self, id: TemplateId, args: Box<[Ref]>) -> Option<()> {
        let template = &self.program[id];
        match template.head {
            Head::Send | Head::Receive | Head::Tau => {
                self.prefixes.push(Prefix { template: id, args });
                Some(())
            }
            Head::Call(callee) => {
                let passed: Vec<_> =
                    template.names.iter().map(|name| name.outside(&args)).collect();
                self.add(self.program.definitions[callee].body, Some(&passed))
            }
            Head::Block => self.add(template.body, Some(&args)),
            Head::Match(_) | Head::Compute(_) => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::name::{Fresh, Symbol};
    use crate::models::pi::release::{Position, Release};
    use crate::models::pi::testing::{program, solution};

    #[test]
    fn a_shortcut_gives_what_the_general_release_gives() {
        let program = program("A(u, v) = v<u> | b<v>; Main = new x. x(y).(A(y, x) | y<a>);");
        let items = solution(&program, "Main");
        let [Item::Molecule(molecule)] = &items[..] else { panic!("not one molecule") };
        let branch = molecule.only_branch().unwrap();
        let received = [Name::private(7, Symbol::NONE)];

        let mut general = Vec::new();
        Release::new(&program, Position::Unguarded, &mut Fresh::default(), &mut general)
            .continuation(branch, &received);
        let mut short = Vec::new();
        let shortcut = Shortcut::of(&program, branch.template).unwrap();
        shortcut.release(branch.args, &received, &mut short);

        assert_eq!(short.len(), 3);
        assert_eq!(short, general);
    }
}
