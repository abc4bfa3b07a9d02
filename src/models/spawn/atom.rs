//! Terms at run time: sequences of atoms, with no restrictions, since their names have been made.

use crate::base::collections::Numbered;
use crate::base::name::Name;
use crate::base::source::Offset;
use crate::models::syntax::ast::DefinitionId;
use smallvec::SmallVec;

/// A channel, or a variable that has no value yet.
///
/// The two are kept apart because a substitution replaces only variables: in
/// `{x <- a}; {a <- b}; x!`, `x` is `a`. A variable is private if it is restricted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand {
    pub name: Name,
    pub is_variable: bool,
}

impl Operand {
    pub fn value(name: Name) -> Operand {
        Operand { name, is_variable: false }
    }

    pub fn variable(name: Name) -> Operand {
        Operand { name, is_variable: true }
    }
}

/// `variable <- value`, where the value is an [`Operand`] or, once it is known, a [`Name`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assignment<V> {
    pub variable: Name,
    pub value: V,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AtomKind {
    Zero,
    Tau,
    /// Uses the channel, and any name sent.
    Send,
    /// Uses the channel, and may assign one variable.
    Receive,
    /// Uses the two names that it compares.
    Match,
    /// Uses one name for each parameter of the definition.
    Call(DefinitionId),
    /// Assigns to each variable the operand at its position, all at once.
    Substitution,
    Spawn,
    Sum,
}

/// One member of a sequence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    pub kind: AtomKind,
    pub uses: SmallVec<[Operand; 2]>,
    pub assigns: SmallVec<[Name; 1]>,
    /// The body of a spawn, or the alternatives of a sum.
    pub parts: Vec<Vec<Atom>>,
    /// Where it stands in the source.
    pub origin: Offset,
}

impl Atom {
    /// An atom with no names, no parts and no place in the source.
    pub fn bare(kind: AtomKind) -> Atom {
        Atom {
            kind,
            uses: SmallVec::new(),
            assigns: SmallVec::new(),
            parts: Vec::new(),
            origin: Offset::default(),
        }
    }

    /// Adds to a substitution.
    pub fn add_assignment(&mut self, variable: Name, value: Operand) {
        self.assigns.push(variable);
        self.uses.push(value);
    }

    /// What a substitution does.
    pub fn assignments(&self) -> impl Iterator<Item = Assignment<Operand>> {
        let pairs = self.assigns.iter().zip(&self.uses);
        pairs.map(|(&variable, &value)| Assignment { variable, value })
    }

    pub fn is_empty_substitution(&self) -> bool {
        self.kind == AtomKind::Substitution && self.assigns.is_empty()
    }
}

/// Adds a substitution to a sequence, unless it assigns nothing.
pub fn push_substitution(atoms: &mut Vec<Atom>, substitution: Atom) {
    if !substitution.is_empty_substitution() {
        atoms.push(substitution);
    }
}

/// Visits atoms and all that they hold, parents first.
pub fn walk<'a>(atoms: &'a [Atom], visit: &mut impl FnMut(&'a Atom)) {
    for atom in atoms {
        visit(atom);
        for part in &atom.parts {
            walk(part, visit);
        }
    }
}

/// The variables that these atoms assign for what follows them. What a spawned thread assigns is
/// its own.
pub fn assigned(atoms: &[Atom]) -> Numbered<Name> {
    let mut found = Numbered::default();
    collect_assigned(atoms, &mut found);
    found
}

fn collect_assigned(atoms: &[Atom], found: &mut Numbered<Name>) {
    for atom in atoms.iter().filter(|atom| atom.kind != AtomKind::Spawn) {
        found.extend(&atom.assigns);
        for part in &atom.parts {
            collect_assigned(part, found);
        }
    }
}
