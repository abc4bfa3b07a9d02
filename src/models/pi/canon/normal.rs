//! From items to forms.
//!
//! Releasing a term has already applied the laws of `|`, `+` and `new`, and has split replications.
//! What remains is the scope of names. Law 2.4 lets a restriction pass a guard that does not
//! mention it, so each goes as deep as it can: into the branch that alone uses it. Under the guard
//! the continuation is released and treated in the same way.
//!
//! The shape of a branch depends only on its template, on which arguments are equal, and on which
//! of them are restricted in it. It is worked out once for each such pattern.

use super::cache::{BranchShape, Canon, Mark, Pattern};
use super::seal::Node;
use super::shapes::{Form, NameIndex, Operator};
use crate::base::deep;
use crate::base::name::{Fresh, Name};
use crate::models::pi::item::{Generator, Item};
use crate::models::pi::molecule::{Branch, Molecule};
use crate::models::pi::program::Head;
use crate::models::pi::release::{Position, Release};
use crate::models::syntax::ast::Test;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::borrow::Borrow;

/// Among so few arguments, a search finds the first use of a name faster than a table does.
const MAX_SEARCHED_ARGS: usize = 16;

/// Who uses a local name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Users {
    /// Only the branch with this number.
    One(u32),
    Several,
}

/// The users of each local name of some items.
fn users(items: &[impl Borrow<Item>], is_local: &dyn Fn(Name) -> bool) -> FxHashMap<Name, Users> {
    let mut users = FxHashMap::default();
    let mut note = |names: &[Name], user: Users| {
        for &name in names {
            if name.is_private() && is_local(name) {
                let known = users.entry(name).or_insert(user);
                if *known != user {
                    *known = Users::Several;
                }
            }
        }
    };

    let mut branch_count = 0;
    for item in items {
        match item.borrow() {
            // Each copy is a user.
            Item::Generator(generator) => note(&generator.free, Users::Several),
            Item::Molecule(molecule) => {
                for branch in molecule.branches() {
                    note(branch.args, Users::One(branch_count));
                    branch_count += 1;
                }
            }
        }
    }
    users
}

impl Canon<'_> {
    /// The normal forms of items that stand side by side, under a restriction of the names that
    /// `is_local` accepts.
    pub fn solution(
        &mut self,
        items: &[impl Borrow<Item>],
        is_local: &dyn Fn(Name) -> bool,
    ) -> Vec<Form> {
        let users = users(items, is_local);
        let is_own = |name: Name| matches!(users.get(&name), Some(Users::One(_)));

        let mut forms = Vec::with_capacity(items.len());
        for item in items {
            forms.push(match item.borrow() {
                Item::Molecule(molecule) => self.molecule(molecule, &is_own),
                Item::Generator(generator) => self.generator(generator),
            });
        }
        self.absorb(&mut forms, is_local);
        forms
    }

    /// A whole solution as one settled form, whose arguments are the new names that are not local.
    pub fn whole(&mut self, items: &[impl Borrow<Item>], is_local: &dyn Fn(Name) -> bool) -> Form {
        let children = self.solution(items, is_local);
        let mut form = self.seal(Node::group(Operator::Whole, &children), is_local);
        self.settle(&mut form);
        form
    }

    /// Names that `is_own` accepts go under the guard of their branch if they can.
    fn molecule(&mut self, molecule: &Molecule, is_own: &impl Fn(Name) -> bool) -> Form {
        if let Some(branch) = molecule.only_branch() {
            return self.branch(branch, is_own);
        }
        let children: Vec<Form> =
            molecule.branches().map(|branch| self.branch(branch, is_own)).collect();
        self.seal(Node::group(Operator::Sum, &children), &|_| false)
    }

    fn generator(&mut self, generator: &Generator) -> Form {
        let locals: FxHashSet<&Name> = generator.locals.iter().collect();
        let is_local = |name: Name| locals.contains(&name);
        let children = self.solution(&generator.items, &is_local);
        self.seal(Node::group(Operator::Replication, &children), &is_local)
    }

    fn branch(&mut self, branch: Branch, is_own: &impl Fn(Name) -> bool) -> Form {
        let pattern = self.pattern(branch, is_own);
        if let Some(known) = self.branches.get(&pattern) {
            return known.form(branch.args);
        }
        let found = deep(|| self.shape_of(branch, &pattern.marks));
        self.branches.entry(pattern).or_insert(found).form(branch.args)
    }

    #[inline]
    fn pattern(&self, branch: Branch, is_own: &impl Fn(Name) -> bool) -> Pattern {
        let template = &self.program[branch.template];
        // A name stops at an `if`, since no restriction can be written between it and its branches.
        let is_guard = template.head != Head::Match(Test::Either);
        let mut marks = SmallVec::new();
        let mut first_uses = FxHashMap::default();
        for (position, &name) in branch.args.iter().enumerate() {
            if !name.is_private() {
                marks.push(Mark::global(name));
                continue;
            }

            let first_use = if branch.args.len() <= MAX_SEARCHED_ARGS {
                branch.args.iter().position(|&other| other == name).unwrap_or(position)
            } else {
                *first_uses.entry(name).or_insert(position)
            };
            if is_own(name)
                && is_guard
                && template.mentioned(branch.args).all(|other| other != name)
            {
                marks.push(Mark::pushed(first_use));
            } else {
                marks.push(Mark::free(first_use));
            }
        }
        Pattern { template: branch.template, marks }
    }

    /// Works out a branch with each new name numbered by the position of its first use, from 1.
    fn shape_of(&mut self, branch: Branch, marks: &[Mark]) -> BranchShape {
        let mut args = branch.args.to_vec();
        for (name, mark) in args.iter_mut().zip(marks) {
            if name.is_private() {
                *name = Name::private(mark.first_use() + 1, name.symbol());
            }
        }
        let branch = Branch { args: &args, ..branch };
        let position_of = |name: Name| name.serial() as usize - 1;

        let template = &self.program[branch.template];
        let mut fresh = Fresh::after(args.len() as u64);
        let received: Vec<Name> =
            template.binders.iter().map(|&binder| fresh.name(binder)).collect();
        let last_outer = fresh.mark();
        let is_local = |name: Name| {
            name.serial() > last_outer
                || marks.get(position_of(name)).is_some_and(|mark| mark.is_pushed())
        };

        // An abbreviation stands for its body, while a recursive call is compared by name.
        let (head, names) = match template.head {
            Head::Call(callee) if !self.program.definitions[callee].is_recursive => {
                (Head::Block, Vec::new())
            }
            head => (head, template.mentioned(&args).collect()),
        };
        let mut items = Vec::new();
        if !matches!(head, Head::Call(_)) {
            Release::new(self.program, Position::Guarded, &mut fresh, &mut items)
                .continuation(branch, &received);
        }

        let node = Node {
            operator: Operator::Guard(head),
            names: &names,
            received: &received,
            children: &self.solution(&items, &is_local),
            origin: Some(branch),
        };
        let form = self.seal(node, &is_local);
        let slots = form.args.iter().map(|&name| NameIndex::new(position_of(name))).collect();
        BranchShape { shape: form.shape, slots }
    }
}

#[cfg(test)]
mod tests {
    use super::super::shapes::Shapes;
    use super::*;
    use crate::models::pi::testing::{program, solution};

    /// Whether two terms have one form. The answer must be the same under a guard.
    fn are_congruent(left: &str, right: &str) -> bool {
        let program = program(&format!(
            "Left = {left}; Right = {right}; GuardedLeft = g(g).({left}); \
             GuardedRight = g(g).({right}); Send(x, unused) = x<>; Loop = tau.Loop;"
        ));
        let shapes = Shapes::default();
        let mut canon = Canon::new(&program, &shapes);
        let mut form = |name| canon.whole(&solution(&program, name), &Name::is_private);

        let answer = form("Left") == form("Right");
        assert_eq!(form("GuardedLeft") == form("GuardedRight"), answer, "{left} and {right}");
        answer
    }

    fn assert_laws(laws: &[[&str; 2]]) {
        for [left, right] in laws {
            assert!(are_congruent(left, right), "{left} should be congruent to {right}");
        }
    }

    #[test]
    fn composition_and_choice_are_commutative_monoids() {
        assert_laws(&[
            ["a<> | (b<> | 0) | c()", "(c() | a<>) | b<>"],
            ["a<> + (b<> + 0) + c()", "(c() + a<>) + b<>"],
        ]);
    }

    #[test]
    fn restrictions_are_renamed_and_moved() {
        assert_laws(&[
            ["a(x).new y. x<y>", "a(y).new x. y<x>"],
            ["new x. new y. a<x, y>", "new y. new x. a<x, y>"],
            ["new x. a<>", "a<>"],
            ["new x. (a<> | b<x>)", "a<> | new x. b<x>"],
            ["new x. a(y).b<>.y<x>", "a(y).b<>.new x. y<x>"],
            ["new x. (a<>.x<> + b<>)", "a<>.(new x. x<>) + b<>"],
            ["new x, y. (Send(x, y) | a<x>)", "new x. (x<> | a<x>)"],
        ]);
    }

    #[test]
    fn replications_absorb_their_copies() {
        assert_laws(&[
            ["!a<> | a<> | a<>", "!a<>"],
            ["!(a<> | b<>)", "!a<> | !b<>"],
            ["!!a<>", "!a<> | !a<>"],
            ["!0", "0"],
            ["!new x. (a<x> | x()) | new y. (y() | a<y>)", "!new x. (a<x> | x())"],
            // The copy is recognised only once its own spare `y<>` has gone.
            ["!new x. (a<x> | !x<>) | new y. (a<y> | y<> | !y<>)", "!new x. (a<x> | !x<>)"],
        ]);
    }

    #[test]
    fn symmetric_slots_can_be_swapped() {
        assert_laws(&[
            ["new x, y. (tau.(x<> | y<>) | a<x, y>)", "new x, y. (tau.(x<> | y<>) | a<y, x>)"],
            [
                "new x, y. (a<x, y> | !(x<> + y<>) | (y<> + x<>))",
                "new x, y. (a<x, y> | !(y<> + x<>))",
            ],
        ]);
    }

    #[test]
    fn near_misses_differ() {
        let near_misses = [
            ["a<> | a<>", "a<>"],
            ["a<> + a<>", "a<>"],
            ["a(x, y).x<y>", "a(x, y).y<x>"],
            ["tau.[a=b]c<>", "tau.[a!=b]c<>"],
            ["tau.Loop", "tau.tau.Loop"],
            ["new x. (a<x> | a<x>)", "(new x. a<x>) | new x. a<x>"],
            ["new x. !a<x>", "!new x. a<x>"],
            ["new x. !tau.a<x>", "!tau.new x. a<x>"],
            ["!new x. a<x> | new y. (a<y> | y())", "!new x. a<x> | new y. y()"],
            ["new x, y. (tau.(x<> | y()) | a<x, y>)", "new x, y. (tau.(x<> | y()) | a<y, x>)"],
            // Colour refinement alone cannot tell two short rings from a long one.
            [
                "tau.new u, v, x, y. (u<v> | v<u> | x<y> | y<x>)",
                "tau.new u, v, x, y. (u<v> | v<x> | x<y> | y<u>)",
            ],
        ];
        for [left, right] in near_misses {
            assert!(!are_congruent(left, right), "{left} should differ from {right}");
        }
    }
}
