//! Mπ as a [`Net`].

use super::canon::{Canon, Shapes, text};
use super::components::Components;
use super::item::{Branch, Item, Molecule};
use super::program::{Head, Program};
use super::release::{Position, Release};
use super::shortcut::Shortcut;
use super::show::Printer;
use super::source::{ALONE, Way, port};
use super::survey::Contents;
use crate::base::name::{Fresh, Name, Namer, Symbol, Symbols};
use crate::semantics::{Describe, Firing, Net, Port, Rule, Wait};
use smallvec::SmallVec;
use std::sync::OnceLock;

/// A π-calculus model whose summands are all guarded.
pub struct Pi {
    pub program: Program,
    main: usize,
    pub shapes: Shapes,
    pub(super) components: Components,
    /// By template, worked out when first asked for.
    contents: Vec<OnceLock<Box<Contents>>>,
    shortcuts: Vec<OnceLock<Option<Shortcut>>>,
}

impl Pi {
    pub fn new(mut program: Program, main: usize) -> Pi {
        for param in &program.definitions[main].params {
            program.globals[param.0 as usize] = true;
        }
        let contents = program.templates.iter().map(|_| OnceLock::new()).collect();
        let shortcuts = program.templates.iter().map(|_| OnceLock::new()).collect();
        Pi {
            program,
            main,
            shapes: Shapes::default(),
            components: Components::default(),
            contents,
            shortcuts,
        }
    }

    /// The connected components of the first solution; see [`text::components`].
    pub fn canonical_components(&self, subconnected: bool) -> Vec<(String, text::Multiplicity)> {
        let mut canon = self.canon();
        let forms = canon.solution(&self.solution(&mut Fresh::default()), &Name::is_private);
        text::components(&canon, forms, subconnected)
    }

    fn contents(&self, branch: Branch) -> &Contents {
        self.contents[branch.template.0 as usize]
            .get_or_init(|| Box::new(Contents::of(&self.program, branch.template)))
    }

    /// Whether an item has a restriction under one of its guards.
    pub fn makes_names(&self, item: &Item) -> bool {
        let mut found = false;
        Pi::each_branch(item, &mut Vec::new(), &mut |branch, _| {
            found |= self.contents(branch).makes_names
        });
        found
    }

    pub fn canon(&self) -> Canon<'_> {
        Canon::new(&self.program, &self.shapes)
    }

    /// The solution of the main definition. Its parameters are global names.
    pub fn solution(&self, fresh: &mut Fresh) -> Vec<Item> {
        let args: Vec<_> =
            self.program.definitions[self.main].params.iter().copied().map(Name::global).collect();
        let mut items = Vec::new();
        Release::new(&self.program, Position::Unguarded, fresh, &mut items)
            .definition(self.main, &args);
        items
    }

    #[inline(always)]
    fn port(&self, branch: Branch) -> Port {
        port(&self.program, &self.program[branch.template], branch.args)
    }

    #[inline(always)]
    fn branch<'a>(&self, molecule: &'a Molecule, port: Port, way: u32) -> Option<Branch<'a>> {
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
        way: u32,
    ) -> Option<Branch<'a>> {
        molecule.branches().filter(|&branch| self.port(branch) == port).nth(way as usize)
    }

    #[inline(always)]
    fn release(&self, branch: Branch, received: &[Name], fresh: &mut Fresh, out: &mut Vec<Item>) {
        match self.shortcuts[branch.template.0 as usize]
            .get_or_init(|| Shortcut::of(&self.program, branch.template))
        {
            Some(shortcut) => shortcut.release(branch.args, received, out),
            None => Release::new(&self.program, Position::Unguarded, fresh, out)
                .continuation(branch, received),
        }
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

    fn several_offers(&self, token: &Item, each: &mut dyn FnMut(Port, u32)) {
        match token {
            Item::Molecule(molecule) => {
                let mut ports: SmallVec<[_; 8]> =
                    molecule.branches().map(|branch| self.port(branch)).collect();
                ports.sort_unstable();
                ports.chunk_by(|a, b| a == b).for_each(|equal| each(equal[0], equal.len() as u32));
            }
            Item::Generator(generator) => {
                generator
                    .offers(&self.program)
                    .ways
                    .iter()
                    .for_each(|(&port, ways)| each(port, ways.len() as u32));
            }
        }
    }

    /// Fires where a source takes part: first the molecules are drawn from it.
    fn fire_with_sources(
        &self,
        rule: Rule,
        inputs: &[(&Item, u32)],
        fresh: &mut Fresh,
        out: &mut Firing<Item>,
    ) -> Option<()> {
        let mut parties = SmallVec::<[(Molecule, usize); 2]>::new();
        for ((&(item, way), (port, _)), position) in inputs.iter().zip(self.needs(rule)).zip(0..) {
            let generator = match item {
                Item::Generator(generator) => generator,
                Item::Molecule(molecule) => {
                    let mut fitting = molecule
                        .branches()
                        .enumerate()
                        .filter(|&(_, branch)| self.port(branch) == port);
                    parties.push((molecule.clone(), fitting.nth(way as usize)?.0));
                    continue;
                }
            };
            let offers = generator.offers(&self.program);
            let (leaves, shared) = match offers.ways.get(&port)?.get(way as usize)? {
                Way::Leaf(leaf) => (std::slice::from_ref(leaf), 0),
                Way::Pair { leaves, shared } => (&leaves[..], *shared),
            };
            let leaves: SmallVec<[_; 2]> =
                leaves.iter().map(|&leaf| &offers.leaves[leaf as usize]).collect();
            let mut drawn: [Molecule; 2] = Default::default();
            generator.open(&leaves, shared, fresh, &mut drawn, &mut |item| {
                out.spare.push((position, item))
            });
            for (molecule, leaf) in drawn.into_iter().zip(leaves) {
                out.drawn.push((position, Item::Molecule(molecule.clone())));
                parties.push((molecule, leaf.branch));
            }
        }
        let mut branches =
            parties.iter().filter_map(|(molecule, index)| molecule.branches().nth(*index));
        self.react(branches.next()?, branches.next(), fresh, out);
        Some(())
    }

    /// Reports every branch of an item, with the generators' locals that are in scope there.
    pub fn each_branch<'a>(
        item: &'a Item,
        locals: &mut Vec<Name>,
        each: &mut impl FnMut(Branch<'a>, &[Name]),
    ) {
        match item {
            Item::Molecule(molecule) => molecule.branches().for_each(|branch| each(branch, locals)),
            Item::Generator(generator) => {
                locals.extend(&generator.locals);
                generator.items.iter().for_each(|inner| Pi::each_branch(inner, locals, each));
                locals.truncate(locals.len() - generator.locals.len());
            }
        }
    }
}

impl Net for Pi {
    type Token = Item;

    const HAS_CHANNELS: bool = true;

    fn initial(&self, fresh: &mut Fresh) -> Option<Vec<Item>> {
        Some(self.solution(fresh))
    }

    #[inline(always)]
    fn is_source(&self, token: &Item) -> bool {
        matches!(token, Item::Generator(_))
    }

    #[inline(always)]
    fn offers(&self, token: &Item, mut each: impl FnMut(Port, u32)) {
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
        each(Rule::of_channel(port));
    }

    #[inline(always)]
    fn needs(&self, rule: Rule) -> impl Iterator<Item = (Port, u64)> {
        rule.channel_ends()
    }

    fn dense(&self) -> usize {
        2 + 2 * self.program.globals.len() * self.program.arity_classes as usize
    }

    #[inline(always)]
    fn fire(
        &self,
        rule: Rule,
        inputs: &[(&Item, u32)],
        fresh: &mut Fresh,
        out: &mut Firing<Item>,
    ) -> bool {
        let fired = match *inputs {
            [(Item::Molecule(alone), way)] => {
                self.branch(alone, ALONE, way).map(|branch| self.react(branch, None, fresh, out))
            }
            [(Item::Molecule(sender), send), (Item::Molecule(receiver), receive)] => {
                let receiver = self.branch(receiver, Port(rule.0 * 2 + 1), receive);
                self.branch(sender, Port(rule.0 * 2), send)
                    .map(|sender| self.react(sender, receiver, fresh, out))
            }
            _ => self.fire_with_sources(rule, inputs, fresh, out),
        };
        debug_assert!(fired.is_some(), "a move names only ways that its tokens offer");
        true
    }
}

impl Describe for Pi {
    fn symbols(&self) -> &Symbols {
        &self.program.symbols
    }

    fn is_global(&self, symbol: Symbol) -> bool {
        self.program.globals[symbol.0 as usize]
    }

    fn names(&self, token: &Item, each: &mut dyn FnMut(Name)) {
        token.each_name(each);
    }

    fn channels(&self, token: &Item, each: &mut dyn FnMut(Name)) {
        token.each_name(each);
        Pi::each_branch(token, &mut Vec::new(), &mut |branch, _| {
            self.contents(branch).globals.iter().for_each(|&symbol| each(Name::global(symbol)))
        });
    }

    fn waits(&self, token: &Item, each: &mut dyn FnMut(Wait)) {
        Pi::each_branch(token, &mut Vec::new(), &mut |branch, locals| {
            let template = &self.program[branch.template];
            if let Some(channel) =
                template.mentioned(branch.args).next().filter(|channel| !locals.contains(channel))
            {
                each(Wait { channel, sends: template.head == Head::Send, arity: template.arity() });
            }
        });
    }

    fn show(&self, token: &Item, namer: &Namer, limit: usize) -> String {
        Printer::new(&self.program, namer, limit).one(token)
    }

    fn show_open(
        &self,
        tokens: &[&Item],
        namer: &Namer,
        is_restricted: fn(Name) -> bool,
    ) -> String {
        Printer::new(&self.program, namer, usize::MAX).solution(tokens, is_restricted)
    }

    fn is_finished(&self, tokens: &[&Item]) -> bool {
        let mut only_inputs = true;
        for token in tokens {
            Pi::each_branch(token, &mut Vec::new(), &mut |branch, _| {
                only_inputs &= self.program[branch.template].head == Head::Receive
            });
        }
        if !only_inputs || tokens.iter().all(|token| self.is_source(token)) {
            return only_inputs;
        }
        // A molecule beside a replication of itself is one of the copies.
        let mut canon = self.canon();
        tokens.iter().any(|token| self.is_source(token))
            && canon
                .solution(tokens, &Name::is_private)
                .iter()
                .all(|form| self.shapes[form.shape].is_replication())
    }
}
