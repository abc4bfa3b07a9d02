//! What a generator can do: the offers of its copies, and opening the copies that a move touches.

use super::item::{Generator, Item, Molecule};
use super::program::{Head, Program, Template};
use crate::base::name::{Fresh, Name, OrderedMap};
use crate::semantics::Port;
use smallvec::SmallVec;

/// The port of everything that a token can do alone.
pub const ALONE: Port = Port(0);

/// The port of a prefix. The sending end is even, and the receiving end comes next.
#[inline]
pub fn port(program: &Program, template: &Template, args: &[Name]) -> Port {
    if template.head == Head::Tau {
        return ALONE;
    }
    let channel = template.channel(args);
    let index = if channel.is_private() {
        program.globals.len() as u64 + channel.serial()
    } else {
        channel.0
    };
    let pair = 1 + index * u64::from(program.arity_classes) + u64::from(template.arity_class);
    Port(pair * 2 + u64::from(template.head == Head::Receive))
}

/// One branch of one molecule inside a generator.
#[derive(Debug)]
pub struct Leaf {
    /// The position of the item at each depth of nesting.
    path: SmallVec<[u32; 4]>,
    pub branch: usize,
}

/// One way for a generator to take part in a move.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    Leaf(u32),
    /// A sender and a receiver of this generator, which lie in the same copy down to depth `shared`.
    Pair {
        leaves: [u32; 2],
        shared: u32,
    },
}

#[derive(Debug, Default)]
pub struct Offers {
    pub leaves: Vec<Leaf>,
    pub ways: OrderedMap<Port, Vec<Way>>,
}

impl Generator {
    pub fn offers(&self, program: &Program) -> &Offers {
        self.offers.get_or_init(|| {
            let mut survey = Survey {
                program,
                offers: Offers::default(),
                ends: OrderedMap::default(),
                depth_of: OrderedMap::default(),
            };
            survey.visit(self, &mut SmallVec::new());
            survey.pair_up()
        })
    }

    /// Opens the copies that hold `leaves`, one copy for both down to depth `shared`. The molecules of the leaves go to
    /// `drawn` at their positions, and the other items of the copies to `spare`.
    pub fn open(
        &self,
        leaves: &[&Leaf],
        shared: u32,
        fresh: &mut Fresh,
        drawn: &mut [Molecule],
        spare: &mut impl FnMut(Item),
    ) {
        let paths: SmallVec<[_; 2]> =
            leaves.iter().map(|leaf| &leaf.path[..]).enumerate().collect();
        self.follow(&paths, shared, fresh, drawn, spare);
    }

    fn follow(
        &self,
        paths: &[(usize, &[u32])],
        shared: u32,
        fresh: &mut Fresh,
        drawn: &mut [Molecule],
        spare: &mut impl FnMut(Item),
    ) {
        if paths.len() == 2 && shared == 0 {
            return paths.chunks(1).for_each(|path| self.follow(path, 0, fresh, drawn, spare));
        }
        for (item, position) in self.copy(fresh).into_iter().zip(0..) {
            let through = paths.iter().filter(|(_, path)| path[0] == position);
            let through: SmallVec<[_; 2]> =
                through.map(|&(role, path)| (role, &path[1..])).collect();
            match (item, through.first()) {
                (item, None) => spare(item),
                (Item::Molecule(molecule), Some(&(role, _))) => drawn[role] = molecule,
                (Item::Generator(inner), Some(_)) => {
                    spare(Item::Generator(inner.clone()));
                    inner.follow(&through, shared.saturating_sub(1), fresh, drawn, spare);
                }
            }
        }
    }
}

struct Survey<'a> {
    program: &'a Program,
    offers: Offers,
    /// The leaves on each end of each channel, and the depth at which that channel is local (0 if it is not).
    ends: OrderedMap<Port, (u32, Vec<u32>)>,
    depth_of: OrderedMap<Name, u32>,
}

impl Survey<'_> {
    fn visit(&mut self, generator: &Generator, path: &mut SmallVec<[u32; 4]>) {
        self.depth_of.extend(generator.locals.iter().map(|&local| (local, path.len() as u32 + 1)));
        for (item, position) in generator.items.iter().zip(0..) {
            path.push(position);
            match item {
                Item::Generator(inner) => self.visit(inner, path),
                Item::Molecule(molecule) => self.note(molecule, path),
            }
            path.pop();
        }
    }

    fn note(&mut self, molecule: &Molecule, path: &SmallVec<[u32; 4]>) {
        for (index, branch) in molecule.branches().enumerate() {
            let (template, leaf) =
                (&self.program[branch.template], self.offers.leaves.len() as u32);
            self.offers.leaves.push(Leaf { path: path.clone(), branch: index });
            let port = port(self.program, template, branch.args);
            let channel = template.mentioned(branch.args).next();
            let depth =
                channel.and_then(|channel| self.depth_of.get(&channel).copied()).unwrap_or(0);
            if depth == 0 {
                self.offers.ways.entry(port).or_default().push(Way::Leaf(leaf));
            }
            self.ends.entry(port).or_insert((depth, Vec::new())).1.push(leaf);
        }
    }

    /// Adds the communications inside the generator. Partners must share the copy that binds their channel, and may
    /// part at any depth below it.
    fn pair_up(mut self) -> Offers {
        for (port, (depth, senders)) in self.ends.iter().filter(|(port, _)| port.0 % 2 == 0) {
            let Some((_, receivers)) = self.ends.get(&Port(port.0 + 1)) else { continue };
            for leaves in senders
                .iter()
                .flat_map(|&sender| receivers.iter().map(move |&receiver| [sender, receiver]))
            {
                let [a, b] = leaves.map(|leaf| &self.offers.leaves[leaf as usize].path);
                // One molecule cannot talk to itself, so two branches of it need two copies.
                let deepest =
                    a.iter().zip(b).position(|(x, y)| x != y).map_or(a.len() - 1, |at| at + 1)
                        as u32;
                for shared in *depth..=deepest {
                    self.offers.ways.entry(ALONE).or_default().push(Way::Pair { leaves, shared });
                }
            }
        }
        self.offers
    }
}
