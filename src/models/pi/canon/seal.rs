//! From a node with normal children to a form: the names are labelled, and the result is interned.

use super::shapes::{Form, Kind, Shape};
use super::{Canon, Positions};
use crate::algo::label::{Structure, Word, label};
use crate::base::name::{Name, Numbered};
use crate::models::pi::item::{Branch, Molecule};
use crate::models::pi::program::Head;
use smallvec::SmallVec;

/// A term whose children are in normal form.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind,
    /// The names that the guard mentions.
    pub names: &'a [Name],
    pub received: &'a [Name],
    pub children: &'a [Form],
}

impl<'a> Node<'a> {
    pub fn group(kind: Kind, children: &'a [Form]) -> Node<'a> {
        Node { kind, names: &[], received: &[], children }
    }
}

/// Colours of vertices. A received name has `RECEIVED` plus its position.
const FREE: u64 = 0;
const LOCAL: u64 = 1;
const OWNER: u64 = 2;
const RECEIVED: u64 = 3;
/// Sets the colours of a gadget's inner vertices apart from those of the structure around it.
const INNER: u64 = 1 << 63;

impl Canon<'_> {
    /// The owner of the atoms that stand directly in a structure.
    pub fn root() -> Word {
        Word::constant(0)
    }

    /// Adds the atoms of a form whose arguments are `args`. A form with no symmetry is a single atom.
    pub fn encode(&self, structure: &mut Structure, owner: Word, form: &Form, args: &[Word]) {
        let shape = &self.shapes[form.shape];
        let Some(gadget) = &shape.gadget else {
            return structure.add_atom([owner, shape.key].into_iter().chain(args.iter().copied()));
        };
        let own = structure.add_vertex(OWNER | INNER);
        structure.add_atom([owner, shape.key, own]);
        let mut vertices = args.to_vec();
        vertices.extend(
            gadget.colours[args.len()..].iter().map(|&colour| structure.add_vertex(colour | INNER)),
        );
        let rename = |word: &Word| {
            if *word == Canon::root() {
                own
            } else {
                word.vertex().map_or(*word, |vertex| vertices[vertex])
            }
        };
        gadget.atoms().for_each(|atom| structure.add_atom(atom.iter().map(rename)));
    }

    /// Forms side by side. The first vertices are `names`, to which the forms' arguments are added.
    pub fn structure(
        &self,
        forms: &[Form],
        names: &mut Numbered<Name>,
        colour: impl Fn(usize, Name) -> u64,
    ) -> Structure {
        let indices: Vec<_> = forms
            .iter()
            .flat_map(|form| &form.args)
            .map(|&name| Word::of_vertex(names.insert_full(name).0 as u32))
            .collect();
        let mut structure = Structure::default();
        structure
            .colours
            .extend(names.iter().enumerate().map(|(index, &name)| colour(index, name)));
        let mut rest = &indices[..];
        for form in forms {
            let args;
            (args, rest) = rest.split_at(form.args.len());
            self.encode(&mut structure, Canon::root(), form, args);
        }
        structure
    }

    fn tag(&self, kind: Kind) -> [Word; 2] {
        let number = match kind {
            Kind::Guard(Head::Call { definition }) => {
                let name = self.program.definitions[definition as usize].name;
                return [Word::constant(1), self.shapes.symbol_key(&self.program.symbols, name)];
            }
            Kind::Guard(Head::Send) => 2,
            Kind::Guard(Head::Receive) => 3,
            Kind::Guard(Head::Tau) => 4,
            Kind::Guard(Head::Match { equal }) => 5 + u64::from(equal),
            Kind::Guard(Head::Block) => 7,
            Kind::Sum => 8,
            Kind::Replication => 9,
            Kind::Whole => 10,
        };
        [Word::constant(number); 2]
    }

    /// `origin` is the branch that the node was made from, if it is one.
    pub(super) fn seal(
        &mut self,
        node: Node,
        is_local: &dyn Fn(Name) -> bool,
        origin: Option<Branch>,
    ) -> Form {
        let mut names: Numbered<Name> = node
            .received
            .iter()
            .chain(node.names)
            .copied()
            .filter(|name| name.is_private())
            .collect();
        let colour = |index: usize, name: Name| match index < node.received.len() {
            true => RECEIVED + index as u64,
            false if is_local(name) => LOCAL,
            false => FREE,
        };
        let mut structure = self.structure(node.children, &mut names, colour);
        let word = |name: &Name| match names.get_index_of(name) {
            Some(vertex) => Word::of_vertex(vertex as u32),
            None => self.shapes.symbol_key(&self.program.symbols, name.symbol()),
        };
        structure.add_atom(
            [Canon::root()]
                .into_iter()
                .chain(self.tag(node.kind))
                .chain(node.names.iter().map(word)),
        );
        let labelling = label(&structure);
        let mut order: SmallVec<[usize; 16]> = (0..structure.colours.len()).collect();
        order.sort_unstable_by_key(|&vertex| match structure.colours[vertex] {
            FREE => (0, labelling.labels[vertex]),
            _ if vertex < node.received.len() => (1, vertex as u32),
            LOCAL => (2, labelling.labels[vertex]),
            _ => (3, labelling.labels[vertex]),
        });
        let free = &order[..order.partition_point(|&vertex| structure.colours[vertex] == FREE)];
        let args: SmallVec<_> = free.iter().map(|&vertex| names[vertex]).collect();
        let shape = self.shapes.intern(structure.certificate(&labelling.labels), |key| {
            let mut number = vec![0; order.len()];
            order.iter().zip(0..).for_each(|(&vertex, index)| number[vertex] = index);
            let mut rename = |name: Name| match names.get_index_of(&name) {
                Some(vertex) => Name::private(u64::from(number[vertex]) + 1, name.symbol()),
                None if name.is_private() => {
                    Name::private(order.len() as u64 + name.serial(), name.symbol())
                }
                None => name,
            };
            let instance = |branch: Branch| {
                let mut molecule = Molecule::default();
                molecule.push(branch.template, branch.args.iter().map(|&name| rename(name)));
                molecule
            };
            Shape {
                key,
                kind: node.kind,
                origin: origin.map(instance),
                names: node.names.iter().map(|&name| rename(name)).collect(),
                slots: args.iter().map(|name: &Name| name.symbol()).collect(),
                received: node.received.len(),
                children: node.children.iter().map(|child| child.renamed(&mut rename)).collect(),
                gadget: free
                    .iter()
                    .any(|&vertex| !labelling.is_fixed(vertex))
                    .then(|| structure.relabelled(&number)),
            }
        });
        Form { shape, args }
    }

    /// Picks one order among the symmetric orders of a form's arguments, so that `==` on forms is exact.
    pub fn settle(&mut self, form: &mut Form) {
        let Some(gadget) = &self.shapes[form.shape].gadget else { return };
        let mut sorted = form.args.clone();
        sorted.sort_unstable();
        let ranks: Positions = form
            .args
            .iter()
            .map(|name| sorted.partition_point(|other| other < name) as u32)
            .collect();
        let settled =
            self.settled.entry((form.shape, ranks)).or_insert_with_key(|(shape, ranks)| {
                let mut ranked = gadget.clone();
                ranks
                    .iter()
                    .zip(&mut ranked.colours)
                    .for_each(|(&rank, colour)| *colour = (u64::from(rank) + 1) << 32);
                self.shapes.settled(*shape, ranked.canonical(), ranks)
            });
        form.args = settled.iter().map(|&rank| sorted[rank as usize]).collect();
    }
}
