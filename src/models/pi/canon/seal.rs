//! From a node with normal children to a form.
//!
//! The node becomes a structure, with a vertex for each new name, coloured by how it is bound. Two
//! nodes differ only by a renaming and by the order of their children exactly when the structures
//! are isomorphic. So the certificate of the canonical labelling identifies the shape, and the
//! labels of the free names give the order of its slots.
//!
//! Where slots are symmetric, that order is one of several. A parent does not mind, since it is
//! given the symmetries in a gadget. Before forms are compared, [`Canon::settle`] picks one order.

use super::cache::Canon;
use super::encode::{colour, root};
use super::shapes::{Arrangement, Form, NameIndex, Operator, Shape};
use crate::algo::label::{Labelling, Labels, Structure, Vertex, Word, label};
use crate::base::id::Interner;
use crate::base::name::Name;
use crate::models::pi::molecule::{Branch, Molecule};
use crate::models::pi::program::Head;
use crate::models::syntax::ast::Test;
use crate::models::syntax::operators::Operation;
use smallvec::SmallVec;

/// A term whose children are in normal form.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub operator: Operator,
    /// The names that the guard mentions.
    pub names: &'a [Name],
    pub received: &'a [Name],
    pub children: &'a [Form],
    /// The branch that the node was made from, if it is one.
    pub origin: Option<Branch<'a>>,
}

impl<'a> Node<'a> {
    /// A node with no guard.
    pub fn group(operator: Operator, children: &'a [Form]) -> Node<'a> {
        Node { operator, names: &[], received: &[], children, origin: None }
    }
}

/// What a vertex stands for, in the order in which a shape numbers them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum VertexRole {
    Slot,
    Received,
    Local,
    InsideGadget,
}

impl Canon<'_> {
    /// The form of a node, under a restriction of the names that `is_local` accepts.
    pub(super) fn seal(&self, node: Node, is_local: &dyn Fn(Name) -> bool) -> Form {
        let in_guard = node.received.iter().chain(node.names).copied();
        let mut names = in_guard.filter(|name| name.is_private()).collect();
        let structure = self.node_structure(node, &mut names, is_local);
        let labelling = label(&structure);

        let order = numbering_order(&structure, &labelling.labels, node.received.len());
        let slot_count = order.partition_point(|&vertex| structure.colours[vertex] == colour::FREE);
        let slots = &order[..slot_count];

        let certificate = structure.certificate(&labelling.labels);
        let labelled = Labelled {
            names: &names,
            structure: &structure,
            labelling: &labelling,
            order: &order,
            slots,
        };
        let shape = self.shapes.intern(certificate, |key| labelled.shape(key, node));
        Form { shape, args: slots.iter().map(|&vertex| names[vertex]).collect() }
    }

    /// `names` starts with those of the guard, the received ones first.
    fn node_structure(
        &self,
        node: Node,
        names: &mut Interner<Vertex, Name>,
        is_local: &dyn Fn(Name) -> bool,
    ) -> Structure {
        let colour_of = |vertex: Vertex, name: Name| {
            if vertex.index() < node.received.len() {
                colour::RECEIVED + vertex.index() as u64
            } else if is_local(name) {
                colour::LOCAL
            } else {
                colour::FREE
            }
        };
        let mut structure = self.structure(node.children, names, colour_of);

        let word = |name: &Name| match names.find(name) {
            Some(vertex) => Word::of_vertex(vertex),
            None => self.shapes.symbol_key(&self.program.symbols, name.symbol()),
        };
        let guard = [root()].into_iter().chain(self.tag(node.operator));
        structure.add_atom(guard.chain(node.names.iter().map(word)));
        structure
    }

    /// Two words that tell an operator from all others. Canonical texts depend on the numbers.
    fn tag(&self, operator: Operator) -> [Word; 2] {
        let number = match operator {
            Operator::Guard(Head::Call(callee)) => {
                let name = self.program.definitions[callee].name;
                return [Word::constant(1), self.shapes.symbol_key(&self.program.symbols, name)];
            }
            Operator::Guard(Head::Send) => 2,
            Operator::Guard(Head::Receive) => 3,
            Operator::Guard(Head::Tau) => 4,
            Operator::Guard(Head::Match(Test::Different)) => 5,
            Operator::Guard(Head::Match(Test::Equal)) => 6,
            Operator::Guard(Head::Block) => 7,
            Operator::Sum => 8,
            Operator::Replication => 9,
            Operator::Whole => 10,
            Operator::Guard(Head::Match(Test::Holds)) => 11,
            Operator::Guard(Head::Match(Test::Fails)) => 12,
            Operator::Guard(Head::Match(Test::Either)) => 13,
            Operator::Guard(Head::Compute(Operation { operator, usage })) => {
                return [14 + operator as u64, usage as u64].map(Word::constant);
            }
        };
        [Word::constant(number); 2]
    }

    /// Picks one order among the symmetric orders of a form's arguments, so that `==` on forms is
    /// exact.
    ///
    /// Each slot of the gadget is coloured with the rank of its argument. Two orders are symmetric
    /// exactly when that gives isomorphic structures.
    pub fn settle(&mut self, form: &mut Form) {
        let Some(gadget) = &self.shapes[form.shape].gadget else { return };
        let mut sorted = form.args.clone();
        sorted.sort_unstable();
        let rank = |name: &Name| NameIndex::new(sorted.partition_point(|other| other < name));
        let ranks: Arrangement = form.args.iter().map(rank).collect();

        let entry = self.settled.entry((form.shape, ranks));
        let settled = entry.or_insert_with_key(|(shape, ranks)| {
            self.shapes.settled(*shape, ranked(gadget, ranks).canonical(), ranks)
        });
        form.args = settled.iter().map(|rank| sorted[rank.index()]).collect();
    }
}

/// A gadget whose slots are coloured by their ranks.
fn ranked(gadget: &Structure, ranks: &[NameIndex]) -> Structure {
    /// Keeps these colours clear of those that the other vertices have.
    const RANK_SHIFT: u32 = 32;

    let mut ranked = gadget.clone();
    for (rank, colour) in ranks.iter().zip(&mut ranked.colours) {
        *colour = (u64::from(rank.raw()) + 1) << RANK_SHIFT;
    }
    ranked
}

/// The vertices in the order in which a shape numbers them.
fn numbering_order(
    structure: &Structure,
    labels: &Labels,
    received: usize,
) -> SmallVec<[Vertex; 16]> {
    let mut order: SmallVec<[Vertex; 16]> = structure.colours.indices().collect();
    order.sort_unstable_by_key(|&vertex| match structure.colours[vertex] {
        colour::FREE => (VertexRole::Slot, labels[vertex]),
        _ if vertex.index() < received => (VertexRole::Received, vertex),
        colour::LOCAL => (VertexRole::Local, labels[vertex]),
        _ => (VertexRole::InsideGadget, labels[vertex]),
    });
    order
}

/// The structure of a node with its canonical labelling.
struct Labelled<'a> {
    names: &'a Interner<Vertex, Name>,
    structure: &'a Structure,
    labelling: &'a Labelling,
    order: &'a [Vertex],
    /// The start of `order`.
    slots: &'a [Vertex],
}

impl Labelled<'_> {
    fn shape(&self, key: Word, node: Node) -> Shape {
        let mut numbers = Labels::from_vec(vec![Vertex::new(0); self.order.len()]);
        for (number, &vertex) in self.order.iter().enumerate() {
            numbers[vertex] = Vertex::new(number);
        }
        let mut rename = |name: Name| self.inside(name, &numbers);

        let origin = node.origin.map(|branch| {
            let mut molecule = Molecule::default();
            molecule.push(branch.template, branch.args.iter().map(|&name| rename(name)));
            molecule
        });
        let has_symmetry = self.slots.iter().any(|&vertex| !self.labelling.is_fixed(vertex));
        Shape {
            key,
            operator: node.operator,
            names: node.names.iter().map(|&name| rename(name)).collect(),
            slots: self.slots.iter().map(|&vertex| self.names[vertex].symbol()).collect(),
            received: node.received.len(),
            children: node.children.iter().map(|child| child.renamed(&mut rename)).collect(),
            gadget: has_symmetry.then(|| self.structure.relabelled(&numbers)),
            origin,
        }
    }

    /// What a name is called inside the shape.
    fn inside(&self, name: Name, numbers: &Labels) -> Name {
        let serial = match self.names.find(&name) {
            Some(vertex) => numbers[vertex].index() as u64 + 1,
            // An argument of the origin that has moved under a deeper guard, or has vanished.
            None if name.is_private() => self.order.len() as u64 + name.serial(),
            None => return name,
        };
        Name::private(serial, name.symbol())
    }
}
