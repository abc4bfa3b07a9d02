//! Engelfriet's semantic relation: a template's body falls apart into items.
//!
//! The code is walked down to its prefixes. A restriction takes fresh names and is forgotten, a
//! composition puts its parts side by side, a choice becomes one molecule, and a replication one
//! generator for each connected component of its body. Matches are decided, expressions are worked
//! out and calls are unfolded as far as the [`Position`] allows. Recursion is guarded, so the walk
//! ends.

use super::item::{Generator, Item};
use super::molecule::{Branch, Molecule};
use super::program::{Code, CodeId, Head, Program, Ref, Template, TemplateId};
use crate::base::deep;
use crate::base::id::ids;
use crate::base::name::{Fresh, Name, Symbol, connected};
use crate::models::syntax::ast::DefinitionId;
use crate::models::syntax::operators::{Operation, Operator, Usage};
use smallvec::SmallVec;

/// Most releases are shallower than this, and skip the check of the stack.
const UNCHECKED_DEPTH: usize = 16;

/// Where the released code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    /// Matches are decided and calls are unfolded.
    Unguarded,
    /// The same, but a match waits if one of its names may yet be replaced: a variable whose serial
    /// number is above `above`. A restricted name equals no other, so a match on one never waits.
    /// A step of an expression waits for any such variable.
    Waiting { above: u64 },
    /// Matches, expressions and calls of recursive definitions stay as branches. But a member of a
    /// global family is worked out if it can be, since it is written as that name is.
    Guarded,
}

/// Watches a release. The one that runs use is `()`, which is compiled away.
pub trait Observer {
    fn enter_call(&mut self, _callee: DefinitionId, _args: &[Name]) {}
    fn leave_call(&mut self) {}
    fn enter_replication(&mut self) {}
    fn leave_replication(&mut self) {}
    /// A molecule has come out, though it may yet become a part of a choice or a generator.
    fn molecule(&mut self, _molecule: &Molecule) {}
}

impl Observer for () {}

/// Releases code into `out`. The names it restricts are all taken from `fresh`.
pub struct Release<'a, O = ()> {
    program: &'a Program,
    position: Position,
    fresh: &'a mut Fresh,
    out: &'a mut Vec<Item>,
    /// The names of all the open frames.
    stack: SmallVec<[Name; 24]>,
    depth: usize,
    observer: O,
}

/// The part of the stack that belongs to one template or definition: from `base` on, its slots and
/// then its locals.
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
        Release::observed(program, position, fresh, out, ())
    }
}

impl<'a, O: Observer> Release<'a, O> {
    #[inline]
    pub fn observed(
        program: &'a Program,
        position: Position,
        fresh: &'a mut Fresh,
        out: &'a mut Vec<Item>,
        observer: O,
    ) -> Self {
        Release { program, position, fresh, out, stack: SmallVec::new(), depth: 0, observer }
    }

    /// Releases a definition, with each parameter standing for the name given.
    pub fn definition(&mut self, definition: DefinitionId, args: &[Name]) {
        self.body(self.program.definitions[definition].body, args, &[]);
    }

    /// Releases what follows the head of `branch`, which has received `received`. What follows a
    /// call is its callee.
    #[inline]
    pub fn continuation(&mut self, branch: Branch, received: &[Name]) {
        let template = &self.program[branch.template];
        if let Head::Call(callee) = template.head {
            let args: SmallVec<[Name; 8]> = template.mentioned(branch.args).collect();
            self.definition(callee, &args);
        } else if let Head::Compute(operation) = template.head
            && received.is_empty()
        {
            self.stack = branch.args.into();
            self.compute(branch.template, operation, 0);
        } else {
            self.body(template.body, branch.args, received);
        }
    }

    /// Releases a molecule anew, which decides those of its matches that need wait no longer.
    pub fn again(&mut self, old: &Molecule) {
        let is_choice = old.only_branch().is_none();
        let mut molecule = Molecule::default();
        for branch in old.branches() {
            self.stack = branch.args.into();
            let frame = Frame { base: 0, slots: branch.args.len() };
            let args: Vec<Ref> = ids(0..frame.slots).map(Ref::Slot).collect();

            if !is_choice && !self.stays(branch.template, &args, frame) {
                self.open(branch.template, &args, frame);
                return;
            }
            self.add_branch(branch.template, &args, frame, &mut molecule);
        }
        self.add_choice(molecule);
    }

    #[inline]
    fn body(&mut self, body: CodeId, args: &[Name], received: &[Name]) {
        self.stack.clear();
        for &name in args {
            self.stack.push(name);
        }
        for &name in received {
            self.stack.push(name);
        }
        self.code(body, Frame { base: 0, slots: args.len() });
    }

    #[inline]
    fn name(&self, name: Ref, frame: Frame) -> Name {
        name.resolve(&self.stack[frame.base..], frame.slots)
    }

    /// Goes one level down.
    #[inline]
    fn descend(&mut self, level: impl FnOnce(&mut Self)) {
        self.depth += 1;
        if self.depth < UNCHECKED_DEPTH {
            level(self);
        } else {
            deep(|| level(self));
        }
        self.depth -= 1;
    }

    fn code(&mut self, id: CodeId, frame: Frame) {
        let program = self.program;
        match &program[id] {
            Code::Use(template, args) if self.stays(*template, args, frame) => {
                let mut molecule = Molecule::default();
                molecule.push(*template, args.iter().map(|&arg| self.name(arg, frame)));
                self.observer.molecule(&molecule);
                self.out.push(Item::Molecule(molecule));
            }
            Code::Use(template, args) => self.open(*template, args, frame),
            Code::Par(parts) => {
                for &part in parts {
                    self.descend(|this| this.code(part, frame));
                }
            }
            Code::New(spellings, body) => self.restrict(spellings, |this| this.code(*body, frame)),
            Code::Sum(_) => {
                let mut molecule = Molecule::default();
                self.summand(id, frame, &mut molecule);
                self.add_choice(molecule);
            }
            Code::Bang(body) => self.replicate(*body, frame),
        }
    }

    /// A choice with no branch is `0`, and leaves nothing.
    #[inline]
    fn add_choice(&mut self, molecule: Molecule) {
        if !molecule.is_empty() {
            self.observer.molecule(&molecule);
            self.out.push(Item::Molecule(molecule));
        }
    }

    fn restrict(&mut self, spellings: &[Symbol], scope: impl FnOnce(&mut Self)) {
        for &spelling in spellings {
            self.stack.push(self.fresh.name(spelling));
        }
        self.descend(scope);
        self.stack.truncate(self.stack.len() - spellings.len());
    }

    /// Whether a use of a template becomes a branch as it is.
    #[inline]
    fn stays(&self, template: TemplateId, args: &[Ref], frame: Frame) -> bool {
        let template = &self.program[template];
        match (template.head, self.position) {
            (Head::Send | Head::Receive | Head::Tau, _) | (Head::Match(_), Position::Guarded) => {
                true
            }
            (Head::Call(callee), Position::Guarded) => {
                self.program.definitions[callee].is_recursive
            }
            (Head::Match(_), Position::Waiting { above }) => {
                let [left, right] = self.compared(template, args, frame);
                let later = left.serial().max(right.serial());
                left != right && above < later && later <= Name::LAST_VARIABLE
            }
            (Head::Compute(operation), Position::Guarded | Position::Waiting { .. }) => {
                self.step_stays(template, operation.operator, args, frame)
            }
            _ => false,
        }
    }

    #[inline(never)]
    fn step_stays(&self, step: &Template, operator: Operator, args: &[Ref], frame: Frame) -> bool {
        let mut operands = step.names.iter().map(|name| self.name(name.outside(args), frame));
        if let Position::Waiting { above } = self.position {
            return operands.any(|name| above < name.serial() && !name.is_restricted());
        }
        operator != Operator::Member || self.program.member(&Vec::from_iter(operands)).is_none()
    }

    /// Works out a step whose slots are on the stack from `base` on, and releases what follows.
    #[inline(never)]
    fn compute(&mut self, id: TemplateId, operation: Operation, base: usize) {
        let program = self.program;
        let slots = self.stack.len() - base;
        let operands: SmallVec<[Name; 2]> = program[id].mentioned(&self.stack[base..]).collect();
        let result = program.work_out(id, operation.operator, &operands);

        if let Some(computing) = &program.computing
            && operation.usage == Usage::Whole
            && program.is_fault(result)
        {
            return self.add_choice(Molecule::single(computing.fault_template, 1, |_| result));
        }
        self.stack.push(result);
        self.descend(|this| this.code(program[id].body, Frame { base, slots }));
    }

    /// The two names of a match.
    fn compared(&self, template: &Template, args: &[Ref], frame: Frame) -> [Name; 2] {
        [0, 1].map(|side| self.name(template.names[side].outside(args), frame))
    }

    /// Decides a match, works out a step, unfolds a call, or enters a block.
    #[inline]
    fn open(&mut self, id: TemplateId, args: &[Ref], frame: Frame) {
        let template = &self.program[id];
        let base = self.stack.len();
        let body = match template.head {
            Head::Call(callee) => {
                for name in &template.names {
                    self.stack.push(self.name(name.outside(args), frame));
                }
                self.observer.enter_call(callee, &self.stack[base..]);
                self.program.definitions[callee].body
            }
            Head::Match(test)
                if !self.program.holds(test, self.compared(template, args, frame)) =>
            {
                return;
            }
            Head::Compute(operation) => {
                for &name in args {
                    self.stack.push(self.name(name, frame));
                }
                self.compute(id, operation, base);
                return self.stack.truncate(base);
            }
            _ => {
                for &name in args {
                    self.stack.push(self.name(name, frame));
                }
                template.body
            }
        };

        let inner = Frame { base, slots: self.stack.len() - base };
        self.descend(|this| this.code(body, inner));
        if let Head::Call(_) = template.head {
            self.observer.leave_call();
        }
        self.stack.truncate(base);
    }

    /// Adds the branches of a summand to `choice`.
    fn summand(&mut self, id: CodeId, frame: Frame, choice: &mut Molecule) {
        let program = self.program;
        match &program[id] {
            Code::Sum(parts) => {
                for &part in parts {
                    self.descend(|this| this.summand(part, frame, choice));
                }
            }
            Code::New(spellings, body) => {
                self.restrict(spellings, |this| this.summand(*body, frame, choice));
            }
            Code::Use(template, args) => self.add_branch(*template, args, frame, choice),
            // Only `0` gets here: the compiler wraps the other summands of these forms in blocks.
            Code::Par(_) | Code::Bang(_) => {}
        }
    }

    /// A summand that comes to several items, or to a generator, stays closed as a single branch.
    fn add_branch(
        &mut self,
        template: TemplateId,
        args: &[Ref],
        frame: Frame,
        choice: &mut Molecule,
    ) {
        if !self.stays(template, args, frame) {
            let start = self.out.len();
            self.open(template, args, frame);
            match self.out.drain(start..).as_slice() {
                [] => return,
                [Item::Molecule(inner)] => {
                    choice.join(inner);
                    return;
                }
                _ => {}
            }
        }
        choice.push(template, args.iter().map(|&arg| self.name(arg, frame)));
    }

    /// Splits the body by the names it makes itself, and gives each component ω copies (laws 3.2 to
    /// 3.4).
    fn replicate(&mut self, body: CodeId, frame: Frame) {
        let start = self.out.len();
        let older = self.fresh.mark();
        self.observer.enter_replication();
        self.descend(|this| this.code(body, frame));
        self.observer.leave_replication();

        let components = connected(self.out.split_off(start), |item, link| {
            item.each_name(&mut |name| {
                if name.serial() > older {
                    link(name);
                }
            });
        });
        for mut component in components {
            if component.names.is_empty() && matches!(component.parts[..], [Item::Generator(_)]) {
                // ω times ω copies are ω copies.
                self.out.append(&mut component.parts);
            } else {
                self.out.push(Generator::item(component.names, component.parts));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::text::joined;
    use crate::models::pi::testing::{program, solution};

    /// Each molecule as its number of branches, and each generator in brackets.
    fn sketch(items: &[Item]) -> String {
        let one = |item: &Item| match item {
            Item::Molecule(molecule) => molecule.branches().count().to_string(),
            Item::Generator(generator) => format!("[{}]", sketch(&generator.items)),
        };
        joined(items.iter().map(one), " ")
    }

    fn released(text: &str) -> String {
        sketch(&solution(&program(text), "Main"))
    }

    #[test]
    fn a_replication_falls_apart_into_its_connected_components() {
        assert_eq!(released("Main = new z. !new x. (x<z> | z<> | x() | !b<>);"), "[1 1] [1] [1]");
    }

    #[test]
    fn a_choice_takes_in_the_branches_behind_calls_and_true_matches() {
        assert_eq!(released("A = a<> + b<>; Main = A + [a=a]c<> + [a=b]d<> | [a!=a]e<>;"), "3");
    }
}
