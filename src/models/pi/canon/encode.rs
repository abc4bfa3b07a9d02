//! Forms as structures, for canonical labelling.
//!
//! A form is one atom: its owner, the key of its shape, and its arguments. That would fix the order
//! of the arguments, which is wrong if the shape has symmetries, as `a<>.(x<> | y<>)` has in `x`
//! and `y`. Such a form gets a vertex of its own and a copy of its shape's gadget, so that the
//! structure has exactly the symmetries of the term.

use super::cache::Canon;
use super::shapes::Form;
use crate::algo::label::{Structure, Vertex, Word};
use crate::base::id::Interner;
use crate::base::name::Name;

/// The colours of vertices. Canonical texts depend on these numbers.
pub mod colour {
    pub const FREE: u64 = 0;
    pub const LOCAL: u64 = 1;
    /// The vertex that owns the atoms of a gadget.
    pub const OWNER: u64 = 2;
    /// A received name has this plus its position.
    pub const RECEIVED: u64 = 3;
    /// Sets the colours of a gadget's inner vertices apart from those of the structure around it.
    pub const INNER: u64 = 1 << 63;
}

/// The owner of the atoms that stand directly in a structure.
pub fn root() -> Word {
    Word::constant(0)
}

impl Canon<'_> {
    /// Adds the atoms of a form whose arguments are `args`.
    pub fn encode(&self, structure: &mut Structure, owner: Word, form: &Form, args: &[Word]) {
        let shape = &self.shapes[form.shape];
        let Some(gadget) = &shape.gadget else {
            structure.add_atom([owner, shape.key].into_iter().chain(args.iter().copied()));
            return;
        };

        let own_vertex = structure.add_vertex(colour::OWNER | colour::INNER);
        structure.add_atom([owner, shape.key, own_vertex]);
        let mut vertices = Vec::with_capacity(gadget.colours.len());
        vertices.extend_from_slice(args);
        for inner in gadget.colours.iter().skip(args.len()) {
            vertices.push(structure.add_vertex(inner | colour::INNER));
        }

        let rename = |&word: &Word| match word.vertex() {
            Some(vertex) => vertices[vertex.index()],
            None if word == root() => own_vertex,
            None => word,
        };
        for atom in gadget.atoms() {
            structure.add_atom(atom.iter().map(rename));
        }
    }

    /// Forms side by side. The first vertices are `names`, to which the forms' arguments are added.
    pub fn structure(
        &self,
        forms: &[Form],
        names: &mut Interner<Vertex, Name>,
        colour_of: impl Fn(Vertex, Name) -> u64,
    ) -> Structure {
        let all_args = forms.iter().flat_map(|form| &form.args);
        let words: Vec<Word> = all_args.map(|&name| Word::of_vertex(names.intern(name))).collect();

        let mut structure = Structure::default();
        let colours = names.iter().enumerate();
        structure.colours.extend(colours.map(|(index, &name)| colour_of(Vertex::new(index), name)));

        let mut rest = &words[..];
        for form in forms {
            let (args, later) = rest.split_at(form.args.len());
            self.encode(&mut structure, root(), form, args);
            rest = later;
        }
        structure
    }
}
