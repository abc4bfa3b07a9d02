//! A compiled model.
//!
//! Each guarded subterm is compiled once, to a *template* with a slot for each name that is bound
//! outside it. A token is then a template and a row of names, and no term is ever copied.

use crate::base::id::{IndexVec, id_type};
use crate::base::name::{Name, Symbol, Symbols};
use crate::base::source::{Offset, Span};
use crate::models::syntax::ast::{DefinitionId, Test};
use crate::models::syntax::operators::Operation;
use crate::semantics::net::Direction;
use rustc_hash::FxHashMap;

id_type! {
    pub struct TemplateId;
}

id_type! {
    pub struct CodeId;
}

impl CodeId {
    /// The process `0`.
    pub const NIL: CodeId = CodeId::from_raw_unchecked(0);
}

id_type! {
    /// The position of an argument of a template, or of a parameter of a definition.
    pub struct SlotId;
}

id_type! {
    /// A name that a template itself binds: first those received, then those restricted on the way.
    pub struct LocalId;
}

id_type! {
    /// One of the different arities that a model's sends and receives have.
    pub struct ArityClass;
}

/// A name as a template mentions it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ref {
    Global(Symbol),
    Slot(SlotId),
    Local(LocalId),
    /// An argument that an abbreviation ignores. It is no occurrence of a name.
    Ignored,
}

impl Ref {
    /// What a template's name is outside it, where it is used with `args`.
    #[inline]
    pub fn outside(self, args: &[Ref]) -> Ref {
        if let Ref::Slot(slot) = self { args[slot.index()] } else { self }
    }

    /// Looks the name up in `frame`: `slots` arguments, and then the locals.
    #[inline]
    pub fn resolve(self, frame: &[Name], slots: usize) -> Name {
        // Testing for the commonest case first is cheaper than a jump table.
        if let Ref::Slot(slot) = self {
            return frame[slot.index()];
        }
        match self {
            Ref::Global(symbol) => Name::global(symbol),
            Ref::Local(local) => frame[slots + local.index()],
            Ref::Slot(_) | Ref::Ignored => Name::global(Symbol::NONE),
        }
    }
}

/// What stands at the top of a template. The names it mentions are in [`Template::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    /// Mentions the channel, then the names sent.
    Send,
    /// Mentions the channel.
    Receive,
    Tau,
    /// Mentions the two names compared.
    Match(Test),
    /// Mentions the operands, and binds the result as if it had received that.
    Compute(Operation),
    /// Mentions the arguments.
    Call(DefinitionId),
    /// The body of a definition, or a summand that is no choice of prefixes.
    Block,
}

/// A head and what follows it.
#[derive(Clone, Debug)]
pub struct Template {
    pub head: Head,
    pub names: Box<[Ref]>,
    /// The spellings of the names received.
    pub binders: Box<[Symbol]>,
    pub body: CodeId,
    /// Where it starts in the source.
    pub origin: Offset,
    /// The definition that it is written in.
    pub definition: DefinitionId,
    /// It has a meaning only for a send or a receive.
    pub arity_class: ArityClass,
}

impl Template {
    /// The two names compared, if this is a match that does not hold for these arguments.
    pub fn failed_match(&self, program: &Program, args: &[Name]) -> Option<[Name; 2]> {
        let Head::Match(test) = self.head else { return None };
        let names = [0, 1].map(|side| self.names[side].resolve(args, args.len()));
        if program.holds(test, names) { None } else { Some(names) }
    }

    /// How many names a send or a receive passes.
    pub fn arity(&self) -> usize {
        self.binders.len() + self.names.len().saturating_sub(1)
    }

    /// Which end of its channel a send or a receive is.
    #[inline]
    pub fn direction(&self) -> Direction {
        if matches!(self.head, Head::Receive) { Direction::Receive } else { Direction::Send }
    }

    /// The names that the head mentions, for an instance with these arguments.
    #[inline]
    pub fn mentioned<'a>(&'a self, args: &'a [Name]) -> impl Iterator<Item = Name> + 'a {
        self.names.iter().map(|name| name.resolve(args, args.len()))
    }

    /// The channel of a send or a receive.
    #[inline]
    pub fn channel(&self, args: &[Name]) -> Name {
        self.names[0].resolve(args, args.len())
    }
}

/// The part of a term between one template's head and the next ones.
#[derive(Clone, Debug)]
pub enum Code {
    /// With no parts, this is `0`.
    Par(Box<[CodeId]>),
    Sum(Box<[CodeId]>),
    /// The spellings of the names restricted, and their scope.
    New(Box<[Symbol]>, CodeId),
    Bang(CodeId),
    /// A template, and the names for its slots.
    Use(TemplateId, Box<[Ref]>),
}

/// A named process.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Symbol,
    /// Where its name stands in the source.
    pub span: Span,
    pub params: Box<[Symbol]>,
    /// Whether it can come to call itself. The others are abbreviations.
    pub is_recursive: bool,
    /// [`CodeId::NIL`] if the definition is not in use.
    pub body: CodeId,
}

/// All the definitions of a model, and their code.
#[derive(Clone, Debug)]
pub struct Program {
    pub symbols: Symbols,
    /// Whether a global name has that spelling.
    pub is_global: IndexVec<Symbol, bool>,
    pub definitions: IndexVec<DefinitionId, Definition>,
    pub templates: IndexVec<TemplateId, Template>,
    pub code: IndexVec<CodeId, Code>,
    /// How many different arities there are; at least 1.
    pub arity_classes: usize,
    pub computing: Option<Computing>,
    /// Whether it is asked for labelled transitions, where a new name may be one from outside.
    pub is_open: bool,
}

/// What a program needs if it has expressions.
#[derive(Clone, Debug)]
pub struct Computing {
    pub fault_channel: Symbol,
    /// Sends its one slot on that channel.
    pub fault_template: TemplateId,
    /// What a condition comes to if it holds.
    pub truth: Name,
    /// Where each step is written.
    pub spans: FxHashMap<TemplateId, Span>,
}

impl Program {
    /// Whether two names pass a test.
    #[inline]
    pub fn holds(&self, test: Test, [left, right]: [Name; 2]) -> bool {
        let is_true = || self.computing.as_ref().is_some_and(|computing| computing.truth == left);
        match test {
            Test::Equal => left == right,
            Test::Different => left != right,
            Test::Holds => is_true(),
            Test::Fails => !is_true(),
            Test::Either => true,
        }
    }

    /// The symbols of all global names are below this number.
    #[inline]
    pub fn global_bound(&self) -> usize {
        self.is_global.len() + if self.computing.is_some() { Symbols::MAX_MADE } else { 0 }
    }

    pub fn name_of(&self, definition: DefinitionId) -> &str {
        &self.symbols[self.definitions[definition].name]
    }
}

impl std::ops::Index<TemplateId> for Program {
    type Output = Template;

    #[inline]
    fn index(&self, id: TemplateId) -> &Template {
        &self.templates[id]
    }
}

impl std::ops::Index<CodeId> for Program {
    type Output = Code;

    #[inline]
    fn index(&self, id: CodeId) -> &Code {
        &self.code[id]
    }
}
