//! The syntax tree. Terms live in one arena, so a deep term is dropped without recursion.

use crate::base::deep;
use crate::base::name::{Symbol, Symbols};
use crate::base::source::Span;

/// A name where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Ident {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TermId(pub u32);

#[derive(Clone, Debug)]
pub enum Action {
    Send {
        channel: Ident,
        names: Vec<Ident>,
    },
    /// `x<new y>`, the bound output of πεI.
    SendNew {
        channel: Ident,
        binders: Vec<Ident>,
    },
    Receive {
        channel: Ident,
        binders: Vec<Ident>,
    },
    Tau,
}

#[derive(Clone, Debug)]
pub enum Term {
    Nil,
    Prefix(Action, TermId),
    New(Vec<Ident>, TermId),
    Bang(TermId),
    Match { left: Ident, right: Ident, equal: bool, then: TermId },
    Sum(Vec<TermId>),
    Par(Vec<TermId>),
    Call(Ident, Vec<Ident>),
}

impl Term {
    pub fn children(&self) -> &[TermId] {
        match self {
            Term::Nil | Term::Call(..) => &[],
            Term::Prefix(_, next)
            | Term::New(_, next)
            | Term::Bang(next)
            | Term::Match { then: next, .. } => std::slice::from_ref(next),
            Term::Sum(parts) | Term::Par(parts) => parts,
        }
    }

    /// The names that this node binds in its children.
    pub fn binders(&self) -> &[Ident] {
        match self {
            Term::New(binders, _)
            | Term::Prefix(Action::Receive { binders, .. } | Action::SendNew { binders, .. }, _) => {
                binders
            }
            _ => &[],
        }
    }

    /// The names that this node itself uses.
    pub fn uses(&self) -> impl Iterator<Item = &Ident> {
        let (first, rest): (Option<&Ident>, &[Ident]) = match self {
            Term::Prefix(Action::Send { channel, names }, _) => (Some(channel), names),
            Term::Prefix(Action::Receive { channel, .. } | Action::SendNew { channel, .. }, _) => {
                (Some(channel), &[])
            }
            Term::Match { left, right, .. } => (Some(left), std::slice::from_ref(right)),
            Term::Call(_, args) => (None, args),
            _ => (None, &[]),
        };
        first.into_iter().chain(rest)
    }
}

#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: TermId,
}

/// A question of open bisimilarity that a Workbench file asks.
#[derive(Clone, Debug)]
pub struct Query {
    /// The positions of two definitions.
    pub sides: [usize; 2],
    pub weak: bool,
    /// Each of these differs from every other free name.
    pub distinct: Vec<Symbol>,
    pub span: Span,
}

/// A whole file. A bare process is a definition of `Main`.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub symbols: Symbols,
    pub definitions: Vec<Definition>,
    pub queries: Vec<Query>,
    /// Warnings about what the reader passed over or changed.
    pub notes: Vec<crate::base::diagnostic::Diagnostic>,
    terms: Vec<(Term, Span)>,
}

impl Module {
    pub fn add(&mut self, term: Term, span: Span) -> TermId {
        self.terms.push((term, span));
        TermId(self.terms.len() as u32 - 1)
    }

    /// Adds `Main = body`.
    pub fn add_main(&mut self, body: TermId) {
        let name = Ident { symbol: self.symbols.intern("Main"), span: self.span(body) };
        self.definitions.push(Definition { name, params: Vec::new(), body });
    }

    /// Gives a process another name, in its definition and in its calls.
    pub fn rename_process(&mut self, old: Symbol, new: Symbol) {
        let callees = self.terms.iter_mut().filter_map(|(term, _)| {
            if let Term::Call(callee, _) = term { Some(callee) } else { None }
        });
        callees
            .chain(self.definitions.iter_mut().map(|each| &mut each.name))
            .filter(|name| name.symbol == old)
            .for_each(|name| name.symbol = new);
    }

    pub fn span(&self, id: TermId) -> Span {
        self.terms[id.0 as usize].1
    }

    pub fn text(&self, ident: Ident) -> &str {
        &self.symbols[ident.symbol]
    }

    /// Visits `root` and every term below it, parents first.
    pub fn walk<'a>(&'a self, root: TermId, visit: &mut impl FnMut(TermId, &'a Term)) {
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            visit(id, &self[id]);
            stack.extend(self[id].children().iter().rev());
        }
    }

    /// Visits every term of a definition with the binders that are in scope there.
    pub fn walk_scoped(
        &self,
        definition: &Definition,
        visit: &mut impl FnMut(TermId, &Scope<Binder>),
    ) {
        fn go(
            module: &Module,
            id: TermId,
            scope: &mut Scope<Binder>,
            visit: &mut impl FnMut(TermId, &Scope<Binder>),
        ) {
            visit(id, scope);
            let term = &module[id];
            let restricts = matches!(term, Term::New(..));
            term.binders()
                .iter()
                .for_each(|&ident| scope.bind(ident.symbol, Binder { ident, restricts }));
            term.children().iter().for_each(|&child| deep(|| go(module, child, scope, visit)));
            scope.unbind(term.binders());
        }
        let mut scope = Scope::default();
        definition
            .params
            .iter()
            .for_each(|&ident| scope.bind(ident.symbol, Binder { ident, restricts: false }));
        go(self, definition.body, &mut scope, visit);
    }
}

impl std::ops::Index<TermId> for Module {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize].0
    }
}

/// Where a name is bound, and whether by `new`.
#[derive(Clone, Copy)]
pub struct Binder {
    pub ident: Ident,
    pub restricts: bool,
}

/// What each spelling stands for at one point of a term.
pub struct Scope<T>(rustc_hash::FxHashMap<Symbol, Vec<T>>);

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope(Default::default())
    }
}

impl<T: Copy> Scope<T> {
    pub fn bind(&mut self, symbol: Symbol, meaning: T) {
        self.0.entry(symbol).or_default().push(meaning);
    }

    pub fn unbind(&mut self, binders: &[Ident]) {
        for binder in binders {
            self.0.get_mut(&binder.symbol).and_then(Vec::pop);
        }
    }

    pub fn get(&self, symbol: Symbol) -> Option<T> {
        self.0.get(&symbol)?.last().copied()
    }
}
