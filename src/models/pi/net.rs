//! Mπ as a [`Net`].
//!
//! A molecule offers on the port of each of its branches. A firing takes one silent branch, or a
//! sender and a receiver, and releases their continuations. Where a generator takes part, its
//! molecules are first drawn from new copies.
//!
//! A run spends its time here, so molecules of one branch have an inlined path of their own.

use super::item::{Generator, Item};
use super::model::Pi;
use super::molecule::{Branch, Molecule};
use super::offers::{Draw, Leaf};
use super::ports::{GlobalRule, dense_rules, port};
use super::release::{Position, Release};
use crate::base::collections::Numbered;
use crate::base::name::{Fresh, Name, Symbols};
use crate::semantics::net::{
    Direction, Firing, Halt, Input, Loan, Need, Net, Port, Rule, RuleShape, Way, WayCount,
};
use smallvec::SmallVec;

impl Net for Pi {
    type Token = Item;

    const RULES: RuleShape = RuleShape::Channels;

    fn initial(&self, fresh: &mut Fresh) -> Result<Vec<Item>, Halt> {
        Ok(self.solution(fresh))
    }

    #[inline(always)]
    fn is_source(&self, token: &Item) -> bool {
        matches!(token, Item::Generator(_))
    }

    #[inline(always)]
    fn offers(&self, token: &Item, mut each: impl FnMut(Port, WayCount)) {
        if let Item::Molecule(molecule) = token
            && let Some(branch) = molecule.only_branch()
        {
            each(self.port(branch), 1);
        } else {
            self.several_offers(token, &mut each);
        }
    }

    #[inline(always)]
    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        each(port.channel_rule());
    }

    #[inline(always)]
    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        rule.channel_ends()
    }

    fn dense(&self) -> usize {
        let first_sparse = Rule(dense_rules(&self.program) as u64);
        first_sparse.port(Direction::Send).0 as usize
    }

    #[inline(always)]
    fn fire(
        &self,
        rule: Rule,
        inputs: &[Input<&Item>],
        fresh: &mut Fresh,
        out: &mut Firing<Item>,
    ) -> Result<(), Halt> {
        let fired = self.try_fire(rule, inputs, fresh, out);
        debug_assert!(fired.is_some(), "a move names only ways that its tokens offer");
        if self.program.computing.is_some() { self.check_faults(out) } else { Ok(()) }
    }
}

/// A molecule that takes part in a firing.
struct Party {
    molecule: Molecule,
    /// The position of the branch that it takes.
    branch: usize,
}

type Parties = SmallVec<[Party; 2]>;

impl Pi {
    #[inline(never)]
    fn check_faults(&self, firing: &Firing<Item>) -> Result<(), Halt> {
        if self.program.symbols.made_count() >= Symbols::MAX_MADE {
            return Err(Halt::TooManyNumbers);
        }
        let has_fault = !self.keeps_faults && self.program.fault_among(&firing.made).is_some();
        if has_fault { Err(Halt::Fault) } else { Ok(()) }
    }

    #[inline(always)]
    fn port(&self, branch: Branch) -> Port {
        port(&self.program, branch)
    }

    fn several_offers(&self, token: &Item, each: &mut dyn FnMut(Port, WayCount)) {
        match token {
            Item::Molecule(molecule) => {
                let mut ports: SmallVec<[Port; 8]> =
                    molecule.branches().map(|branch| self.port(branch)).collect();
                if self.program.computing.is_some() {
                    self.sort_as_written(&mut ports);
                } else {
                    ports.sort_unstable();
                }
                for equal in ports.chunk_by(Port::eq) {
                    each(equal[0], equal.len() as WayCount);
                }
            }
            Item::Generator(generator) => {
                for (&port, draws) in &generator.offers(&self.program).draws {
                    each(port, draws.len() as WayCount);
                }
            }
        }
    }

    /// A channel that is worked out gets its number when any search or run first needs it. A saved
    /// run must not depend on that, so such ports keep the order of their first branches.
    #[inline(never)]
    fn sort_as_written(&self, ports: &mut [Port]) {
        let first_made = self.dense() as u64;
        let mut made = Numbered::default();
        for &port in ports.iter() {
            if port.0 >= first_made && GlobalRule::of(&self.program, port).is_some() {
                made.insert(port);
            }
        }
        ports.sort_unstable_by_key(|port| (made.get_index_of(port), *port));
    }

    /// `None` if a token does not offer in the way named.
    #[inline(always)]
    fn try_fire(
        &self,
        rule: Rule,
        inputs: &[Input<&Item>],
        fresh: &mut Fresh,
        out: &mut Firing<Item>,
    ) -> Option<()> {
        match *inputs {
            [Input { token: Item::Molecule(alone), way }] => {
                self.react(self.branch(alone, Port::ALONE, way)?, None, fresh, out);
            }
            [
                Input { token: Item::Molecule(sender), way: send },
                Input { token: Item::Molecule(receiver), way: receive },
            ] => {
                let receiver = self.branch(receiver, rule.port(Direction::Receive), receive);
                let sender = self.branch(sender, rule.port(Direction::Send), send)?;
                self.react(sender, receiver, fresh, out);
            }
            _ => self.fire_with_sources(rule, inputs, fresh, out)?,
        }
        Some(())
    }

    /// The branch by which a molecule offers on a port in some way.
    #[inline(always)]
    fn branch<'a>(&self, molecule: &'a Molecule, port: Port, way: Way) -> Option<Branch<'a>> {
        match molecule.only_branch() {
            None => self.branch_of_choice(molecule, port, way),
            only => only,
        }
    }

    #[inline(never)]
    fn branch_of_choice<'a>(
        &self,
        molecule: &'a Molecule,
        port: Port,
        way: Way,
    ) -> Option<Branch<'a>> {
        molecule.branches().filter(|&branch| self.port(branch) == port).nth(way.index())
    }

    /// The basic transition of one silent branch, or of a sender and a receiver.
    #[inline(always)]
    fn react(
        &self,
        first: Branch,
        receiver: Option<Branch>,
        fresh: &mut Fresh,
        out: &mut Firing<Item>,
    ) {
        let template = &self.program[first.template];
        let mut mentioned = template.mentioned(first.args);
        out.label.channel = mentioned.next();
        for name in mentioned {
            out.label.sent.push(name);
        }
        out.label.origins.push(template.origin);
        self.release(first, &[], fresh, &mut out.made);

        if let Some(receiver) = receiver {
            out.label.origins.push(self.program[receiver.template].origin);
            self.release(receiver, &out.label.sent, fresh, &mut out.made);
        }
    }

    #[inline(always)]
    fn release(&self, branch: Branch, received: &[Name], fresh: &mut Fresh, out: &mut Vec<Item>) {
        match self.shortcut(branch.template) {
            Some(shortcut) => shortcut.release(branch.args, received, out),
            None => Release::new(&self.program, Position::Unguarded, fresh, out)
                .continuation(branch, received),
        }
    }

    /// Fires where a source takes part: first the molecules are drawn from it.
    fn fire_with_sources(
        &self,
        rule: Rule,
        inputs: &[Input<&Item>],
        fresh: &mut Fresh,
        out: &mut Firing<Item>,
    ) -> Option<()> {
        let mut parties = Parties::new();
        for (position, (input, need)) in inputs.iter().zip(self.needs(rule)).enumerate() {
            match input.token {
                Item::Molecule(molecule) => {
                    let branches = molecule.branches().enumerate();
                    let mut fitting =
                        branches.filter(|&(_, branch)| self.port(branch) == need.port);
                    let (branch, _) = fitting.nth(input.way.index())?;
                    parties.push(Party { molecule: molecule.clone(), branch });
                }
                Item::Generator(generator) => {
                    let draws = generator.offers(&self.program).draws.get(&need.port)?;
                    let source = Source { generator, position, draw: draws.get(input.way)? };
                    self.draw(&source, fresh, out, &mut parties);
                }
            }
        }

        let mut branches =
            parties.iter().filter_map(|party| party.molecule.branches().nth(party.branch));
        self.react(branches.next()?, branches.next(), fresh, out);
        Some(())
    }

    /// Opens copies of a source, and adds the molecules that it draws from them to `parties`.
    #[inline(always)]
    fn draw(
        &self,
        source: &Source,
        fresh: &mut Fresh,
        out: &mut Firing<Item>,
        parties: &mut Parties,
    ) {
        let offers = source.generator.offers(&self.program);
        let (leaves, shared) = source.draw.leaves();
        let leaves: SmallVec<[&Leaf; 2]> =
            leaves.iter().map(|&leaf| &offers.leaves[leaf]).collect();

        let lender = source.position;
        let spare = |token| out.spare.push(Loan { lender, token });
        let drawn = source.generator.open(&leaves, shared, fresh, spare);
        for (molecule, leaf) in drawn.into_iter().zip(leaves) {
            out.drawn.push(Loan { lender, token: Item::Molecule(molecule.clone()) });
            parties.push(Party { molecule, branch: leaf.branch });
        }
    }
}

/// A generator's part in a move.
struct Source<'a> {
    generator: &'a Generator,
    /// Its position among the move's inputs.
    position: usize,
    draw: &'a Draw,
}
