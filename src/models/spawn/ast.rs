//! Terms as they are written.

use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::models::syntax::ast::Ident;

/// The outermost construct of a term.
#[derive(Clone, Debug)]
pub enum Form {
    /// The term that is stuck.
    Zero,
    /// The term that has terminated.
    One,
    Tau,
    Send {
        channel: Ident,
        sent: Option<Ident>,
    },
    Receive {
        channel: Ident,
        variable: Option<Ident>,
    },
    Match {
        left: Ident,
        right: Ident,
    },
    Substitution(Vec<Binding>),
    Call(Call),
    Spawn(Box<Node>),
    Restriction {
        names: Vec<Ident>,
        body: Box<Node>,
    },
    Sequence(Vec<Node>),
    Sum(Vec<Node>),
}

/// `variable <- value`, one part of a substitution.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub variable: Ident,
    pub value: Ident,
}

/// `N(args)[renamings]`.
#[derive(Clone, Debug)]
pub struct Call {
    pub name: Ident,
    pub args: Vec<Ident>,
    pub renamings: Vec<Renaming>,
}

impl Call {
    /// What a free name of the callee is called here.
    pub fn renamed(&self, free: Symbol) -> Symbol {
        let renaming = self.renamings.iter().find(|renaming| renaming.old.symbol == free);
        renaming.map_or(free, |renaming| renaming.new.symbol)
    }
}

/// `N[new/old]`: in this call, the definition's free name `old` is `new`.
#[derive(Clone, Copy, Debug)]
pub struct Renaming {
    pub new: Ident,
    pub old: Ident,
}

/// A term, and where it stands.
#[derive(Clone, Debug)]
pub struct Node {
    pub form: Form,
    pub span: Span,
}

impl Node {
    pub fn children(&self) -> &[Node] {
        match &self.form {
            Form::Spawn(body) | Form::Restriction { body, .. } => std::slice::from_ref(body),
            Form::Sequence(parts) | Form::Sum(parts) => parts,
            _ => &[],
        }
    }

    /// Visits this node and all below it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// The calls in the term, in the order of the text.
    pub fn calls(&self) -> Vec<&Call> {
        let mut calls = Vec::new();
        self.walk(&mut |node| {
            if let Form::Call(call) = &node.form {
                calls.push(call);
            }
        });
        calls
    }

    fn passes_names(&self) -> bool {
        match &self.form {
            Form::Send { sent, .. } => sent.is_some(),
            Form::Receive { variable, .. } => variable.is_some(),
            Form::Match { .. } | Form::Substitution(_) => true,
            _ => self.children().iter().any(Node::passes_names),
        }
    }
}

/// `def name(params) = body`.
pub struct Equation {
    pub name: Ident,
    pub params: Vec<Ident>,
    pub body: Node,
}

/// Which of the paper's two calculi a file is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fragment {
    /// It passes no names.
    Basic,
    Full,
}

/// A whole `.spawn` file.
pub struct File {
    pub equations: Vec<Equation>,
    pub main: Node,
}

impl File {
    pub fn fragment(&self) -> Fragment {
        let is_full = |each: &Equation| !each.params.is_empty() || each.body.passes_names();
        if self.equations.iter().any(is_full) || self.main.passes_names() {
            Fragment::Full
        } else {
            Fragment::Basic
        }
    }
}
