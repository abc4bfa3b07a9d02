//! Engelfriet's semantic relation: a template's body falls apart into items.

use super::item::{Branch, Generator, Item, Molecule};
use super::program::{Code, CodeId, Head, Program, Ref, Template, TemplateId};
use crate::base::deep;
use crate::base::name::{Fresh, Name, connected};
use smallvec::SmallVec;

/// Where the released code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// Matches are decided and calls are unfolded.
    Unguarded,
    /// The same, but a match waits if one of its names may yet be replaced: a variable whose serial number is above
    /// `above`. A restricted name equals no other, so a match on one never waits.
    Waiting { above: u64 },
    /// Matches and calls of recursive definitions stay as branches.
    Guarded,
}

/// Releases code into `out`. The names it restricts are all taken from `fresh`.
pub struct Release<'a> {
    program: &'a Program,
    position: Position,
    fresh: &'a mut Fresh,
    out: &'a mut Vec<Item>,
    /// The names of all the open frames.
    stack: SmallVec<[Name; 24]>,
    depth: u32,
}

/// The part of the stack that belongs to one template or definition.
#[derive(Clone, Copy)]
struct Frame {
    base: usize,
    slots: usize,
}

impl<'a> Release<'a> {
    #[inline]
    pub fn new(
        program: &'a Program,
        position: Position,
        fresh: &'a mut Fresh,
        out: &'a mut Vec<Item>,
    ) -> Self {
        Release { program, position, fresh, out, stack: SmallVec::new(), depth: 0 }
    }

    /// Releases a definition, with each parameter standing for the name given.
    pub fn definition(&mut self, index: usize, args: &[Name]) {
        self.body(self.program.definitions[index].body, args, &[]);
    }

    /// Releases what follows the head of `branch`, which has received `received`. What follows a call is its callee.
    #[inline]
    pub fn continuation(&mut self, branch: Branch, received: &[Name]) {
        let template = &self.program[branch.template];
        match template.head {
            Head::Call { definition } => {
                let args: SmallVec<[Name; 8]> = template.mentioned(branch.args).collect();
                self.definition(definition as usize, &args);
            }
            _ => self.body(template.body, branch.args, received),
        }
    }

    #[inline]
    fn body(&mut self, body: CodeId, args: &[Name], received: &[Name]) {
        self.stack.clear();
        args.iter().chain(received).for_each(|&name| self.stack.push(name));
        self.code(body, Frame { base: 0, slots: args.len() });
    }

    #[inline]
    fn name(&self, name: Ref, frame: Frame) -> Name {
        name.resolve(&self.stack[frame.base..], frame.slots)
    }

    /// Goes one level down. Most releases are shallow, and skip the check of the stack.
    #[inline]
    fn descend<R>(&mut self, level: impl FnOnce(&mut Self) -> R) -> R {
        self.depth += 1;
        let result = if self.depth < 16 { level(self) } else { deep(|| level(self)) };
        self.depth -= 1;
        result
    }

    fn code(&mut self, id: CodeId, frame: Frame) {
        let program = self.program;
        match &program[id] {
            Code::Use(template, args) if self.stays(*template, args, frame) => {
                let mut molecule = Molecule::default();
                molecule.push(*template, args.iter().map(|&arg| self.name(arg, frame)));
                self.out.push(Item::Molecule(molecule));
            }
            Code::Use(template, args) => self.open(*template, args, frame),
            Code::Par(parts) => {
                parts.iter().for_each(|&part| self.descend(|this| this.code(part, frame)))
            }
            Code::New(spellings, body) => self.restrict(spellings, |this| this.code(*body, frame)),
            Code::Sum(_) => {
                let mut molecule = Molecule::default();
                self.summand(id, frame, &mut molecule);
                self.out.extend((!molecule.is_empty()).then_some(Item::Molecule(molecule)));
            }
            Code::Bang(body) => self.replicate(*body, frame),
        }
    }

    fn restrict(&mut self, spellings: &[crate::base::name::Symbol], scope: impl FnOnce(&mut Self)) {
        spellings.iter().for_each(|&spelling| self.stack.push(self.fresh.name(spelling)));
        self.descend(scope);
        self.stack.truncate(self.stack.len() - spellings.len());
    }

    #[inline]
    fn stays(&self, template: TemplateId, args: &[Ref], frame: Frame) -> bool {
        let template = &self.program[template];
        match (template.head, self.position) {
            (Head::Send | Head::Receive | Head::Tau, _)
            | (Head::Match { .. }, Position::Guarded) => true,
            (Head::Call { definition }, Position::Guarded) => {
                self.program.definitions[definition as usize].recursive
            }
            (Head::Match { .. }, Position::Waiting { above }) => {
                let [a, b] = self.compared(template, args, frame);
                a != b && (above + 1..=Name::LAST_VARIABLE).contains(&a.serial().max(b.serial()))
            }
            _ => false,
        }
    }

    /// The two names of a match.
    fn compared(&self, template: &Template, args: &[Ref], frame: Frame) -> [Name; 2] {
        [0, 1].map(|at| self.name(template.names[at].outside(args), frame))
    }

    /// Decides a match, unfolds a call, or enters a block.
    #[inline]
    fn open(&mut self, id: TemplateId, args: &[Ref], frame: Frame) {
        let (template, base) = (&self.program[id], self.stack.len());
        let body = match template.head {
            Head::Call { definition } => {
                template
                    .names
                    .iter()
                    .for_each(|&name| self.stack.push(self.name(name.outside(args), frame)));
                self.program.definitions[definition as usize].body
            }
            Head::Match { equal } if matches!(self.compared(template, args, frame), [a, b] if equal != (a == b)) =>
            {
                return;
            }
            _ => {
                args.iter().for_each(|&name| self.stack.push(self.name(name, frame)));
                template.body
            }
        };
        let inner = Frame { base, slots: self.stack.len() - base };
        self.descend(|this| this.code(body, inner));
        self.stack.truncate(base);
    }

    /// Adds the branches of a summand. One that comes to several items stays closed, as a single branch.
    fn summand(&mut self, id: CodeId, frame: Frame, molecule: &mut Molecule) {
        let program = self.program;
        match &program[id] {
            Code::Sum(parts) => parts
                .iter()
                .for_each(|&part| self.descend(|this| this.summand(part, frame, molecule))),
            Code::New(spellings, body) => {
                self.restrict(spellings, |this| this.summand(*body, frame, molecule))
            }
            Code::Use(template, args) => self.add_branch(*template, args, frame, molecule),
            // Only `0` gets here: the compiler wraps the other summands of these forms in blocks.
            Code::Par(_) | Code::Bang(_) => {}
        }
    }

    fn add_branch(
        &mut self,
        template: TemplateId,
        args: &[Ref],
        frame: Frame,
        molecule: &mut Molecule,
    ) {
        if !self.stays(template, args, frame) {
            let start = self.out.len();
            self.open(template, args, frame);
            match self.out.drain(start..).as_slice() {
                [] => return,
                [Item::Molecule(choice)] => return molecule.join(choice),
                _ => {}
            }
        }
        molecule.push(template, args.iter().map(|&arg| self.name(arg, frame)));
    }

    /// Releases a molecule anew, which decides those of its matches that need wait no longer.
    pub fn again(&mut self, old: &Molecule) {
        let mut molecule = Molecule::default();
        for branch in old.branches() {
            self.stack = branch.args.into();
            let (args, frame) = (
                Vec::from_iter((0..branch.args.len() as u32).map(Ref::Slot)),
                Frame { base: 0, slots: branch.args.len() },
            );
            if old.only_branch().is_some() && !self.stays(branch.template, &args, frame) {
                return self.open(branch.template, &args, frame);
            }
            self.add_branch(branch.template, &args, frame, &mut molecule);
        }
        self.out.extend((!molecule.is_empty()).then_some(Item::Molecule(molecule)));
    }

    /// Splits the body by the names it makes itself, and gives each component ω copies (laws 3.2 to 3.4).
    fn replicate(&mut self, body: CodeId, frame: Frame) {
        let (start, older) = (self.out.len(), self.fresh.mark());
        self.descend(|this| this.code(body, frame));
        let own = |item: &Item, link: &mut dyn FnMut(Name)| {
            item.each_name(&mut |name| {
                if name.serial() > older {
                    link(name)
                }
            })
        };
        for (locals, mut items) in connected(self.out.split_off(start), own) {
            match &items[..] {
                [Item::Generator(_)] if locals.is_empty() => self.out.append(&mut items),
                _ => self.out.push(Generator::item(locals, items)),
            }
        }
    }
}
