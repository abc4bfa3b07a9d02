//! What a generator can do: the offers of its copies, and opening the copies that a move touches.
//!
//! All copies are alike, so it is enough to list the branches of one, nested generators included.
//! A branch is offered to the outside unless its channel is local to a copy. Two branches can also
//! talk to each other. They must then share the copy that binds their channel, and at each depth
//! below it they may lie in one copy or part into two. Each such choice is a move of its own.

use super::item::{Generator, Item};
use super::molecule::Molecule;
use super::offers::{Depth, Draw, ItemIndex, Leaf, LeafId, Offers, Path};
use super::ports::port;
use super::program::Program;
use crate::base::collections::OrderedMap;
use crate::base::name::{Fresh, Name};
use crate::semantics::net::{Direction, Port};
use smallvec::SmallVec;

impl Generator {
    pub fn offers(&self, program: &Program) -> &Offers {
        self.offers.get_or_init(|| {
            let mut builder = OffersBuilder {
                program,
                offers: Offers::default(),
                ends: OrderedMap::default(),
                depth_of: OrderedMap::default(),
            };
            builder.visit(self, &mut Path::new());
            builder.pair_up()
        })
    }

    /// Opens the copies that hold `leaves`, one copy for both down to depth `shared`. Returns the
    /// molecule of each leaf. The other items of the copies go to `spare`.
    pub fn open(
        &self,
        leaves: &[&Leaf],
        shared: Depth,
        fresh: &mut Fresh,
        spare: impl FnMut(Item),
    ) -> [Molecule; 2] {
        let routes: Routes = leaves
            .iter()
            .enumerate()
            .map(|(party, leaf)| Route { party, path: &leaf.path })
            .collect();
        let mut opener = Opener { fresh, drawn: Default::default(), spare };
        opener.follow(self, &routes, shared);
        opener.drawn
    }
}

/// What is left of the way to a leaf.
struct Route<'a> {
    /// The position of the leaf among those that are drawn.
    party: usize,
    path: &'a [ItemIndex],
}

type Routes<'a> = SmallVec<[Route<'a>; 2]>;

struct Opener<'a, Spare> {
    fresh: &'a mut Fresh,
    drawn: [Molecule; 2],
    spare: Spare,
}

impl<Spare: FnMut(Item)> Opener<'_, Spare> {
    fn follow(&mut self, generator: &Generator, routes: &[Route], shared: Depth) {
        if routes.len() == 2 && shared == 0 {
            self.follow(generator, &routes[..1], 0);
            self.follow(generator, &routes[1..], 0);
            return;
        }

        for (position, item) in generator.copy(self.fresh).into_iter().enumerate() {
            let mut through = Routes::new();
            for route in routes {
                if route.path[0].index() == position {
                    through.push(Route { party: route.party, path: &route.path[1..] });
                }
            }

            match (item, through.first()) {
                (item, None) => (self.spare)(item),
                (Item::Molecule(molecule), Some(route)) => self.drawn[route.party] = molecule,
                (Item::Generator(inner), Some(_)) => {
                    (self.spare)(Item::Generator(inner.clone()));
                    self.follow(&inner, &through, shared.saturating_sub(1));
                }
            }
        }
    }
}

/// The leaves on one end of one channel.
struct ChannelEnd {
    /// The depth at which the channel is local, or 0 if it is not.
    depth: Depth,
    leaves: Vec<LeafId>,
}

struct OffersBuilder<'a> {
    program: &'a Program,
    offers: Offers,
    ends: OrderedMap<Port, ChannelEnd>,
    /// The depth, from 1, of the generator that binds each local name.
    depth_of: OrderedMap<Name, Depth>,
}

impl OffersBuilder<'_> {
    fn visit(&mut self, generator: &Generator, path: &mut Path) {
        for &local in &generator.locals {
            self.depth_of.insert(local, path.len() as Depth + 1);
        }
        for (position, item) in generator.items.iter().enumerate() {
            path.push(ItemIndex::new(position));
            match item {
                Item::Generator(inner) => self.visit(inner, path),
                Item::Molecule(molecule) => self.add_leaves(molecule, path),
            }
            path.pop();
        }
    }

    fn add_leaves(&mut self, molecule: &Molecule, path: &Path) {
        for (position, branch) in molecule.branches().enumerate() {
            let leaf = self.offers.leaves.push(Leaf { path: path.clone(), branch: position });
            let port = port(self.program, branch);
            let channel = self.program[branch.template].mentioned(branch.args).next();
            let depth = channel.and_then(|name| self.depth_of.get(&name).copied()).unwrap_or(0);

            if depth == 0 {
                self.offers.draws.entry(port).or_default().push(Draw::One(leaf));
            }
            let end = self.ends.entry(port).or_insert(ChannelEnd { depth, leaves: Vec::new() });
            end.leaves.push(leaf);
        }
    }

    /// Adds the communications inside the generator.
    fn pair_up(mut self) -> Offers {
        for (port, senders) in &self.ends {
            if port.direction() == Direction::Receive {
                continue;
            }
            let Some(receivers) = self.ends.get(&port.channel_rule().port(Direction::Receive))
            else {
                continue;
            };

            for &sender in &senders.leaves {
                for &receiver in &receivers.leaves {
                    add_pair(&mut self.offers, [sender, receiver], senders.depth);
                }
            }
        }
        self.offers
    }
}

/// Adds a draw for each depth at which two leaves can part, from that of their channel on.
fn add_pair(offers: &mut Offers, leaves: [LeafId; 2], channel_depth: Depth) {
    let [sender, receiver] = leaves.map(|leaf| &offers.leaves[leaf].path);
    let deepest = match sender.iter().zip(receiver).position(|(left, right)| left != right) {
        Some(fork) => fork + 1,
        // One molecule cannot talk to itself, so two branches of it need two copies.
        None => sender.len() - 1,
    };
    for shared in channel_depth..=deepest as Depth {
        offers.draws.entry(Port::ALONE).or_default().push(Draw::Pair { leaves, shared });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::pi::testing::{program, solution};

    /// For each communication inside a replication, the depth down to which it stays in one copy.
    fn shared_depths(term: &str) -> Vec<Depth> {
        let program = program(&format!("Main = {term};"));
        let items = solution(&program, "Main");
        let [Item::Generator(generator)] = &items[..] else { panic!("not one generator") };

        let mut depths = Vec::new();
        for draw in generator.offers(&program).draws.values().flatten() {
            if let Draw::Pair { shared, .. } = draw {
                depths.push(*shared);
            }
        }
        depths
    }

    #[test]
    fn partners_share_the_copy_that_binds_their_channel() {
        assert_eq!(shared_depths("!new x. (x<> | x())"), [1]);
        assert_eq!(shared_depths("!new x. (a<x> | a(y).x<>)"), [0, 1]);
    }

    #[test]
    fn two_branches_of_one_choice_need_two_copies() {
        assert_eq!(shared_depths("!(a<> + a())"), [0]);
        assert!(shared_depths("!new x. (x<> + x())").is_empty());
    }
}
