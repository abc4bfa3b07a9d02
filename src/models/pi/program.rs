//! A compiled model. Each guarded subterm is compiled once, to a template with a slot for each free bound name.

use crate::base::name::{Name, Symbol, Symbols};
use crate::base::source::Span;

/// A name as a template mentions it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ref {
    Global(Symbol),
    Slot(u32),
    /// A name that the template itself binds: first those received, then those restricted on the way here.
    Local(u32),
    /// An argument that an abbreviation ignores. It is no occurrence of a name.
    Ignored,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TemplateId(pub u32);

#[derive(Clone, Copy, Debug)]
pub struct CodeId(pub u32);

/// What stands at the top of a template. The names it mentions are in [`Template::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    /// Mentions the channel, then the names sent.
    Send,
    /// Mentions the channel.
    Receive,
    Tau,
    Match {
        equal: bool,
    },
    /// Mentions the arguments.
    Call {
        definition: u32,
    },
    /// The body of a definition, or a summand that is no choice of prefixes.
    Block,
}

#[derive(Clone, Debug)]
pub struct Template {
    pub head: Head,
    pub names: Box<[Ref]>,
    /// The spellings of the names received.
    pub binders: Box<[Symbol]>,
    pub body: CodeId,
    /// Where it starts in the source.
    pub origin: u32,
    /// For a send or a receive, which of the model's arities it has.
    pub arity_class: u32,
}

impl Template {
    /// Fails with its two names if this is a match that does not hold for these arguments.
    pub fn holds(&self, args: &[Name]) -> Result<(), [Name; 2]> {
        let Head::Match { equal } = self.head else { return Ok(()) };
        let names = [0, 1].map(|at| self.names[at].resolve(args, args.len()));
        if equal == (names[0] == names[1]) { Ok(()) } else { Err(names) }
    }

    /// How many names a send or a receive passes.
    pub fn arity(&self) -> usize {
        self.binders.len() + self.names.len().saturating_sub(1)
    }

    /// The names that the head mentions, for an instance with these arguments.
    #[inline]
    pub fn mentioned<'a>(&'a self, args: &'a [Name]) -> impl Iterator<Item = Name> + 'a {
        self.names.iter().map(|name| name.resolve(args, args.len()))
    }

    #[inline]
    pub fn channel(&self, args: &[Name]) -> Name {
        self.names[0].resolve(args, args.len())
    }
}

impl Ref {
    /// What a template's name is outside it, where it is used with `args`.
    #[inline]
    pub fn outside(self, args: &[Ref]) -> Ref {
        if let Ref::Slot(slot) = self { args[slot as usize] } else { self }
    }

    /// Looks the name up in `frame`: `slots` arguments, and then the locals.
    #[inline]
    pub fn resolve(self, frame: &[Name], slots: usize) -> Name {
        // Testing for the commonest case first is cheaper than a jump table.
        if let Ref::Slot(index) = self {
            return frame[index as usize];
        }
        match self {
            Ref::Global(symbol) => Name::global(symbol),
            Ref::Local(index) => frame[slots + index as usize],
            Ref::Slot(_) | Ref::Ignored => Name(0),
        }
    }
}

/// The part of a term between one template's head and the next ones.
#[derive(Clone, Debug)]
pub enum Code {
    /// With no parts, this is `0`.
    Par(Box<[CodeId]>),
    Sum(Box<[CodeId]>),
    New(Box<[Symbol]>, CodeId),
    Bang(CodeId),
    Use(TemplateId, Box<[Ref]>),
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Symbol,
    /// Where its name stands in the source.
    pub span: Span,
    pub params: Box<[Symbol]>,
    pub recursive: bool,
    pub body: CodeId,
}

#[derive(Clone, Debug, Default)]
pub struct Program {
    pub symbols: Symbols,
    /// By symbol: whether a global name has that spelling.
    pub globals: Vec<bool>,
    pub definitions: Vec<Definition>,
    pub templates: Vec<Template>,
    pub code: Vec<Code>,
    /// How many different arities there are; at least 1.
    pub arity_classes: u32,
}

impl Program {
    pub const NIL: CodeId = CodeId(0);
}

impl std::ops::Index<TemplateId> for Program {
    type Output = Template;

    #[inline]
    fn index(&self, id: TemplateId) -> &Template {
        &self.templates[id.0 as usize]
    }
}

impl std::ops::Index<CodeId> for Program {
    type Output = Code;

    #[inline]
    fn index(&self, id: CodeId) -> &Code {
        &self.code[id.0 as usize]
    }
}
