//! The canonical form of solutions: two are equal in it exactly when they are structurally congruent.
//!
//! It is built bottom-up. At each level, a restricted name that one branch alone uses moves under that branch's guard
//! (law 2.4), copies of a replicated body vanish beside their replication (3.1, 3.5), and what is left is *sealed*: its
//! names are labelled canonically and the result is interned as a shape. Forms of branches are remembered, so a
//! state costs one look-up for each of its molecules, however deep they are.

mod absorb;
mod seal;
mod shapes;
pub mod text;

pub use shapes::{Form, Kind, ShapeId, Shapes};

use super::item::{Branch, Generator, Item, Molecule};
use super::program::{Head, Program};
use super::release::{Position, Release};
use crate::base::deep;
use crate::base::name::{Fresh, Name, Numbered};
use rustc_hash::{FxHashMap, FxHashSet};
use seal::Node;
use smallvec::SmallVec;

type Positions = SmallVec<[u32; 4]>;

/// One thread's way to the shapes of a program.
pub struct Canon<'a> {
    program: &'a Program,
    pub shapes: &'a Shapes,
    /// From a template and the pattern of its arguments, to its shape and the argument for each slot.
    branches: FxHashMap<SmallVec<[u64; 6]>, (ShapeId, Positions)>,
    settled: FxHashMap<(ShapeId, Positions), Positions>,
}

/// Marks in a pattern. Global names stand for themselves.
const FREE: u64 = 1 << 62;
const PUSHED: u64 = 1 << 63;

impl<'a> Canon<'a> {
    pub fn new(program: &'a Program, shapes: &'a Shapes) -> Canon<'a> {
        Canon { program, shapes, branches: FxHashMap::default(), settled: FxHashMap::default() }
    }

    /// The normal forms of items that stand side by side, under a restriction of the names that `is_local` accepts.
    pub fn solution(
        &mut self,
        items: &[impl std::borrow::Borrow<Item>],
        is_local: &dyn Fn(Name) -> bool,
    ) -> Vec<Form> {
        // The first branch that uses each local name, or `SHARED`. Each copy of a generator is a user.
        const SHARED: usize = usize::MAX;
        let mut user = FxHashMap::<Name, usize>::default();
        let mut note = |name: Name, by: usize| {
            if name.is_private() && is_local(name) {
                user.entry(name)
                    .and_modify(|first| *first = if *first == by { by } else { SHARED })
                    .or_insert(by);
            }
        };
        let mut count = 0;
        for item in items {
            match item.borrow() {
                Item::Generator(generator) => {
                    generator.free.iter().for_each(|&name| note(name, SHARED))
                }
                Item::Molecule(molecule) => molecule.branches().for_each(|branch| {
                    count += 1;
                    branch.args.iter().for_each(|&name| note(name, count));
                }),
            }
        }
        let is_own = |name: Name| user.get(&name).is_some_and(|&user| user != SHARED);
        let form = |item: &Item| match item {
            Item::Molecule(molecule) => self.molecule(molecule, &is_own),
            Item::Generator(generator) => self.generator(generator),
        };
        let mut forms = items.iter().map(|item| item.borrow()).map(form).collect();
        self.absorb(&mut forms, is_local);
        forms
    }

    /// A whole solution as one form, whose arguments are the new names that are not local.
    pub fn whole(
        &mut self,
        items: &[impl std::borrow::Borrow<Item>],
        is_local: &dyn Fn(Name) -> bool,
    ) -> Form {
        let children = self.solution(items, is_local);
        self.seal(Node::group(Kind::Whole, &children), is_local, None)
    }

    /// The form of a molecule. Names that `is_own` accepts go under the guard of their branch if they can.
    pub fn molecule(&mut self, molecule: &Molecule, is_own: &impl Fn(Name) -> bool) -> Form {
        if let Some(branch) = molecule.only_branch() {
            return self.branch(branch, is_own);
        }
        let children: Vec<_> =
            molecule.branches().map(|branch| self.branch(branch, is_own)).collect();
        self.seal(Node::group(Kind::Sum, &children), &|_| false, None)
    }

    fn generator(&mut self, generator: &Generator) -> Form {
        let locals: FxHashSet<_> = generator.locals.iter().collect();
        let is_local = |name: Name| locals.contains(&name);
        let children = self.solution(&generator.items, &is_local);
        self.seal(Node::group(Kind::Replication, &children), &is_local, None)
    }

    fn branch(&mut self, branch: Branch, is_own: &impl Fn(Name) -> bool) -> Form {
        let template = &self.program[branch.template];
        let mut pattern = SmallVec::<[u64; 6]>::new();
        pattern.push(branch.template.0.into());
        let mut first_at = FxHashMap::default();
        for (position, &name) in branch.args.iter().enumerate() {
            pattern.push(if name.is_private() {
                let first = match branch.args.len() {
                    ..=16 => {
                        branch.args.iter().position(|&other| other == name).unwrap_or(position)
                    }
                    _ => *first_at.entry(name).or_insert(position),
                };
                let pushed =
                    is_own(name) && template.mentioned(branch.args).all(|other| other != name);
                first as u64 | if pushed { PUSHED } else { FREE }
            } else {
                name.0
            });
        }
        let form = |(shape, slots): &(ShapeId, Positions)| Form {
            shape: *shape,
            args: slots.iter().map(|&position| branch.args[position as usize]).collect(),
        };
        if let Some(known) = self.branches.get(&pattern) {
            return form(known);
        }
        let found = deep(|| self.shape_of(branch, &pattern[1..]));
        form(self.branches.entry(pattern).or_insert(found))
    }

    /// Works out a branch with each new name replaced by the position of its first use.
    fn shape_of(&mut self, branch: Branch, pattern: &[u64]) -> (ShapeId, Positions) {
        let numbered = |(&name, &mark): (&Name, &u64)| {
            if name.is_private() {
                Name::private((mark & (FREE - 1)) + 1, name.symbol())
            } else {
                name
            }
        };
        let args: Vec<_> = branch.args.iter().zip(pattern).map(numbered).collect();
        let branch = Branch { args: &args, ..branch };
        let (template, mut fresh) =
            (&self.program[branch.template], Fresh::after(args.len() as u64));
        let received: Vec<_> = template.binders.iter().map(|&binder| fresh.name(binder)).collect();
        let outer = fresh.mark();
        let is_local = |name: Name| {
            name.serial() > outer
                || pattern.get(name.serial() as usize - 1).is_some_and(|mark| mark & PUSHED != 0)
        };
        let (head, names) = match template.head {
            Head::Call { definition }
                if !self.program.definitions[definition as usize].recursive =>
            {
                (Head::Block, Vec::new())
            }
            head => (head, template.mentioned(&args).collect()),
        };
        let mut items = Vec::new();
        if !matches!(head, Head::Call { .. }) {
            Release::new(self.program, Position::Guarded, &mut fresh, &mut items)
                .continuation(branch, &received);
        }
        let children = self.solution(&items, &is_local);
        let form = self.seal(
            Node {
                kind: Kind::Guard(head),
                names: &names,
                received: &received,
                children: &children,
            },
            &is_local,
            Some(branch),
        );
        (form.shape, form.args.iter().map(|name| name.serial() as u32 - 1).collect())
    }

    /// Adds items with the given form to `out`. `fresh` must not give names that the form has.
    pub fn instantiate(&self, form: &Form, fresh: &mut Fresh, out: &mut Vec<Item>) {
        let shape = &self.shapes[form.shape];
        let (mut seen, mut locals) = (Numbered::default(), Vec::new());
        let mut rename = |name: Name| match name.serial() as usize {
            0 => name,
            slot if slot <= form.args.len() => form.args[slot - 1],
            _ => {
                let (index, is_new) = seen.insert_full(name);
                locals.extend(is_new.then(|| fresh.name(name.symbol())));
                locals[index]
            }
        };
        if let Some(origin) = &shape.origin {
            return out.push(Item::Molecule(origin.renamed(&mut rename)));
        }
        let children: Vec<_> =
            shape.children.iter().map(|child| child.renamed(&mut rename)).collect();
        // Names that were moved under guards come back here, and belong to each copy of a replication.
        let (start, older) = (out.len(), fresh.mark());
        children.iter().for_each(|child| self.instantiate(child, fresh, out));
        match shape.kind {
            Kind::Guard(_) | Kind::Whole => {}
            Kind::Sum => {
                let mut choice = Molecule::default();
                for item in out.drain(start..) {
                    if let Item::Molecule(branch) = item {
                        choice.join(&branch);
                    }
                }
                out.push(Item::Molecule(choice));
            }
            Kind::Replication => {
                let (items, mut locals) = (out.split_off(start), Numbered::from_iter(locals));
                items.iter().for_each(|item| {
                    item.each_name(&mut |name| _ = name.serial() > older && locals.insert(name))
                });
                out.push(Generator::item(locals.into_iter().collect(), items));
            }
        }
    }
}
