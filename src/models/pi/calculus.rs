//! The π-calculus as a [`Calculus`]. A state is the shape of a whole solution.

use super::Pi;
use super::canon::{Canon, Form, ShapeId};
use super::commit::{Commitment, Committer};
use super::item::Item;
use super::program::Head;
use super::release::{Position, Release};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name, Numbered, Symbols};
use crate::semantics::Describe;
use crate::semantics::lts::{Action, Agent, Calculus, Kind, Names, Step, variable, variables};

pub struct PiCalculus<'a> {
    pi: &'a Pi,
    canon: Canon<'a>,
    /// Whether variables may yet be identified with other names, so that matches on them must wait.
    is_symbolic: bool,
    has_mismatch: bool,
    /// For `sensitive`, which is asked only after `steps` has done the same work within its budget.
    unlimited: Budget,
}

impl<'a> PiCalculus<'a> {
    pub fn new(pi: &'a Pi, is_symbolic: bool) -> Self {
        let has_mismatch = pi
            .program
            .templates
            .iter()
            .any(|template| template.head == Head::Match { equal: false });
        PiCalculus {
            pi,
            canon: pi.canon(),
            is_symbolic,
            has_mismatch,
            unlimited: Budget::new(std::time::Duration::MAX, u64::MAX),
        }
    }

    /// A definition with these names for its parameters.
    pub fn start(&mut self, definition: usize, args: &[Name]) -> Agent {
        let mut items = Vec::new();
        Release::new(
            &self.pi.program,
            self.position(Name::LAST_VARIABLE),
            &mut Fresh::after(Name::LAST_VARIABLE),
            &mut items,
        )
        .definition(definition, args);
        self.agent(&items)
    }

    /// Matches wait on the variables above `known`, or on all if the game is symbolic.
    fn position(&self, known: u64) -> Position {
        Position::Waiting { above: if self.is_symbolic { 0 } else { known } }
    }

    fn agent(&mut self, items: &[Item]) -> Agent {
        let mut form = self.canon.whole(items, &Name::is_restricted);
        self.canon.settle(&mut form);
        Agent {
            state: form.shape.0,
            names: form.args.iter().map(|name| variable(name.serial() as usize)).collect(),
        }
    }

    fn open<'b>(
        &self,
        state: u32,
        names: impl Iterator<Item = Name>,
        budget: &'b Budget,
    ) -> (Vec<Item>, Committer<'b>)
    where
        'a: 'b,
    {
        let mut committer = Committer {
            program: &self.pi.program,
            fresh: Fresh::after(Name::LAST_VARIABLE),
            position: self.position(Name::LAST_VARIABLE),
            budget,
            failed: Vec::new(),
        };
        let mut items = Vec::new();
        self.canon.instantiate(
            &Form { shape: ShapeId(state), args: names.collect() },
            &mut committer.fresh,
            &mut items,
        );
        (items, committer)
    }

    /// The transition for a commitment, unless its channel is restricted.
    fn step(
        &mut self,
        items: &[Item],
        commitment: &Commitment,
        slots: usize,
        committer: &mut Committer,
    ) -> Option<Step> {
        let Some(branch) = commitment.prefix.only_branch() else {
            return Some(Step {
                action: Action::SILENT,
                target: self.agent(&commitment.rest(items)),
            });
        };
        let template = &self.pi.program[branch.template];
        let mut names: Names = template.mentioned(branch.args).collect();
        let mut rest = (!names[0].is_restricted()).then(|| commitment.rest(items))?;
        if template.head == Head::Receive {
            names.extend(variables(slots + 1..=slots + template.arity()));
            Release::new(
                &self.pi.program,
                self.position(slots as u64),
                &mut committer.fresh,
                &mut rest,
            )
            .continuation(branch, &names[1..]);
            return Some(Step {
                action: Action { kind: Kind::Input, binds: template.arity(), names },
                target: self.agent(&rest),
            });
        }
        committer.continuation(branch, &[], &mut rest);
        let extruded: Numbered<Name> =
            names.iter().copied().filter(|&name| name.is_restricted()).collect();
        let mut rename =
            |name: Name| extruded.get_index_of(&name).map_or(name, |at| variable(slots + 1 + at));
        if !extruded.is_empty() {
            rest = rest.iter().map(|item| item.renamed(&mut rename)).collect();
        }
        Some(Step {
            action: Action {
                kind: Kind::Output,
                names: names.into_iter().map(rename).collect(),
                binds: extruded.len(),
            },
            target: self.agent(&rest),
        })
    }

    fn slots(&self, state: u32) -> impl Iterator<Item = Name> + use<> {
        variables(1..=self.canon.shapes[ShapeId(state)].slots.len())
    }
}

impl Calculus for PiCalculus<'_> {
    fn symbols(&self) -> &Symbols {
        &self.pi.program.symbols
    }

    fn steps(&mut self, state: u32, slots: usize, budget: &Budget) -> Result<Vec<Step>, Limit> {
        let (items, mut committer) = self.open(state, self.slots(state), budget);
        let mut steps = Vec::new();
        for (number, commitment) in committer.commitments(&items)?.iter().enumerate() {
            if number % 16 == 0 {
                budget.check()?;
            }
            steps.extend(self.step(&items, commitment, slots, &mut committer));
        }
        Ok(steps)
    }

    fn substitute(&mut self, state: u32, names: &[Name]) -> Agent {
        let (items, mut committer) = self.open(state, names.iter().copied(), &self.unlimited);
        let items = committer.decide_matches(items);
        self.agent(&items)
    }

    fn globals(&mut self, state: u32) -> Vec<Name> {
        let mut names = Numbered::default();
        self.open(state, self.slots(state), &self.unlimited).0.iter().for_each(|item| {
            self.pi.channels(item, &mut |name| _ = !name.is_private() && names.insert(name))
        });
        names.into_iter().collect()
    }

    fn sensitive(&mut self, state: u32, _: usize) -> Option<Vec<[Name; 2]>> {
        let (items, mut committer) =
            (!self.has_mismatch).then(|| self.open(state, self.slots(state), &self.unlimited))?;
        let all = committer.commitments(&items).ok()?;
        let ends = committer.ends(&all);
        let meetings = ends.iter().filter(|end| end.2).flat_map(|sender| {
            ends.iter()
                .filter(|end| !end.2 && end.0 == sender.0)
                .map(|receiver| [sender.1, receiver.1])
        });
        Some(
            meetings
                .chain(committer.failed)
                .filter(|names| !names.iter().any(|&name| name.is_restricted()))
                .collect(),
        )
    }

    fn text(&mut self, state: u32, slots: &[String]) -> String {
        let (items, _) = self.open(state, self.slots(state), &self.unlimited);
        let namer = self.pi.namer_with(&items, self.slots(state).zip(slots));
        self.pi.show_open(&items.iter().collect::<Vec<_>>(), &namer, Name::is_restricted)
    }
}
