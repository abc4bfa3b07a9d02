//! The rules of action of the full π-calculus (Milner, Parrow and Walker, table 2), on items. Any process may be a
//! summand here, and a match may be waiting for a name to be known.

use super::item::{Branch, Item, Molecule};
use super::program::{Head, Program};
use super::release::{Position, Release};
use crate::base::deep;
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name};
use smallvec::SmallVec;

/// One thing that some items can do.
#[derive(Clone)]
pub struct Commitment {
    /// The prefix that is offered, as a molecule of one branch. It is empty for a silent step, which is done already.
    pub prefix: Molecule,
    /// The positions of the items that are used up.
    taken: SmallVec<[usize; 2]>,
    /// What it leaves beside the other items and the prefix's continuation.
    extra: Vec<Item>,
}

impl Commitment {
    /// All that is left of `items`, but for the prefix's continuation.
    pub fn rest(&self, items: &[Item]) -> Vec<Item> {
        items
            .iter()
            .enumerate()
            .filter(|(at, _)| !self.taken.contains(at))
            .map(|(_, item)| item)
            .chain(&self.extra)
            .cloned()
            .collect()
    }
}

pub struct Committer<'a> {
    pub program: &'a Program,
    pub fresh: Fresh,
    /// Matches on the variables with these serial numbers cannot be decided yet.
    pub position: Position,
    pub budget: &'a Budget,
    /// The unguarded matches that fail.
    pub failed: Vec<[Name; 2]>,
}

impl Committer<'_> {
    pub fn continuation(&mut self, branch: Branch, received: &[Name], out: &mut Vec<Item>) {
        Release::new(self.program, self.position, &mut self.fresh, out)
            .continuation(branch, received);
    }

    pub fn commitments(&mut self, items: &[Item]) -> Result<Vec<Commitment>, Limit> {
        let (mut all, mut owners) = (Vec::new(), Vec::new());
        for (at, item) in items.iter().enumerate() {
            match item {
                Item::Molecule(molecule) => {
                    molecule.branches().try_for_each(|branch| self.branch(branch, at, &mut all))?
                }
                Item::Generator(generator) => {
                    let (start, copy) = (all.len(), generator.copy(&mut self.fresh));
                    self.inside(&copy, None, &mut all)?;
                    // A second copy matters only as a partner of the first.
                    if !self.partners(&all[start..]).is_empty() {
                        let (mut both, copy) =
                            (all[start..].to_vec(), generator.copy(&mut self.fresh));
                        let border = both.len();
                        self.inside(&copy, None, &mut both)?;
                        let across = self
                            .partners(&both)
                            .into_iter()
                            .filter(|&(sender, receiver)| sender < border && receiver >= border);
                        across.for_each(|(sender, receiver)| {
                            all.push(self.react(&both[sender], &both[receiver]))
                        });
                    }
                }
            }
            owners.resize(all.len(), at);
        }
        for (sender, receiver) in self
            .partners(&all)
            .into_iter()
            .filter(|&(sender, receiver)| owners[sender] != owners[receiver])
        {
            if all.len() % 256 == 255 {
                self.budget.check()?;
            }
            all.push(self.react(&all[sender], &all[receiver]));
        }
        Ok(all)
    }

    /// Adds what the contents of the item at `at` can do.
    fn inside(
        &mut self,
        contents: &[Item],
        at: Option<usize>,
        all: &mut Vec<Commitment>,
    ) -> Result<(), Limit> {
        self.budget.check()?;
        for inner in deep(|| self.commitments(contents))? {
            all.push(Commitment {
                extra: inner.rest(contents),
                prefix: inner.prefix,
                taken: at.into_iter().collect(),
            });
        }
        Ok(())
    }

    fn branch(
        &mut self,
        branch: Branch,
        at: usize,
        all: &mut Vec<Commitment>,
    ) -> Result<(), Limit> {
        let (template, mut commitment) = (
            &self.program[branch.template],
            Commitment {
                prefix: Molecule::default(),
                taken: [at].into_iter().collect(),
                extra: Vec::new(),
            },
        );
        match (template.head, template.holds(branch.args)) {
            (Head::Send | Head::Receive, _) => {
                commitment.prefix.push(branch.template, branch.args.iter().copied())
            }
            (Head::Tau, _) => self.continuation(branch, &[], &mut commitment.extra),
            (_, Err(names)) => {
                self.failed.push(names);
                return Ok(());
            }
            (_, Ok(())) => {
                self.continuation(branch, &[], &mut commitment.extra);
                return self.inside(&commitment.extra, Some(at), all);
            }
        }
        all.push(commitment);
        Ok(())
    }

    /// For each commitment to a send or a receive: its channel, its arity, whether it sends, and its position.
    pub fn ends(&self, all: &[Commitment]) -> Vec<(usize, Name, bool, usize)> {
        let end = |(at, commitment): (usize, &Commitment)| {
            let branch = commitment.prefix.only_branch()?;
            let template = &self.program[branch.template];
            Some((template.arity(), template.channel(branch.args), template.head == Head::Send, at))
        };
        all.iter().enumerate().filter_map(end).collect()
    }

    /// The positions of each sender and receiver on one channel.
    fn partners(&self, all: &[Commitment]) -> Vec<(usize, usize)> {
        let (mut ends, mut pairs) = (self.ends(all), Vec::new());
        ends.sort_unstable();
        for channel in ends.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (receivers, senders) = channel.split_at(channel.partition_point(|end| !end.2));
            pairs.extend(
                senders
                    .iter()
                    .flat_map(|sender| receivers.iter().map(|receiver| (sender.3, receiver.3))),
            );
        }
        pairs
    }

    fn react(&mut self, sender: &Commitment, receiver: &Commitment) -> Commitment {
        let mut extra = [&sender.extra[..], &receiver.extra].concat();
        if let (Some(sends), Some(receives)) =
            (sender.prefix.only_branch(), receiver.prefix.only_branch())
        {
            let sent: SmallVec<[Name; 4]> =
                self.program[sends.template].mentioned(sends.args).skip(1).collect();
            self.continuation(sends, &[], &mut extra);
            self.continuation(receives, &sent, &mut extra);
        }
        Commitment {
            prefix: Molecule::default(),
            taken: sender.taken.iter().chain(&receiver.taken).copied().collect(),
            extra,
        }
    }

    /// Decides the waiting matches that can be decided now.
    pub fn decide_matches(&mut self, items: Vec<Item>) -> Vec<Item> {
        let mut out = Vec::with_capacity(items.len());
        for item in items {
            match &item {
                Item::Molecule(molecule)
                    if molecule.branches().any(|branch| {
                        matches!(self.program[branch.template].head, Head::Match { .. })
                    }) =>
                {
                    Release::new(self.program, self.position, &mut self.fresh, &mut out)
                        .again(molecule);
                }
                _ => out.push(item),
            }
        }
        out
    }
}
