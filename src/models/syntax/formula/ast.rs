//! A formula before its names are looked up. Numbers, names and facts share one tree, since a
//! bracket may open any of them.

use crate::base::source::Span;
use crate::models::syntax::operators::Operator;

#[derive(Clone, Debug)]
pub struct Property {
    pub name: Option<String>,
    /// The formula on one line, without comments.
    pub text: String,
    pub formula: Expression,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Word(String),
    /// A member of a family.
    Member(Box<[Expression; 2]>),
    Call(Function, Vec<Mention>),
    Prefix(Prefix, Box<Expression>),
    /// Operators of one level, taken from the left.
    Arithmetic(Box<Expression>, Vec<(Operator, Expression)>),
    Comparison(Operator, Box<[Expression; 2]>),
    Infix(Infix, Box<[Expression; 2]>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
    Ranged(Box<Ranged>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Tokens,
    Sends,
    Receives,
    Enabled,
    Fired,
    Fair,
    StronglyFair,
}

impl Function {
    pub const ALL: [(&str, Function); 7] = [
        ("tokens", Function::Tokens),
        ("sends", Function::Sends),
        ("receives", Function::Receives),
        ("enabled", Function::Enabled),
        ("fired", Function::Fired),
        ("fair", Function::Fair),
        ("strongly_fair", Function::StronglyFair),
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Not,
    Next,
    Eventually,
    Always,
    OnAllPaths,
    OnSomePath,
    /// The most that a number ever is.
    Bound,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Until,
    /// As until, or else the first holds for ever.
    Unless,
    Implies,
}

/// A place, a transition or a channel.
#[derive(Clone, Debug)]
pub struct Mention {
    pub span: Span,
    /// As it is written. A net's names need not be words.
    pub text: String,
    /// `None` if the text is no name of the π-calculus.
    pub name: Option<Expression>,
    pub sent: Option<Vec<Expression>>,
}

/// `forall i in 1..N. f`, or `exists`.
#[derive(Clone, Debug)]
pub struct Ranged {
    pub needs_all: bool,
    pub variable: String,
    pub ends: [Expression; 2],
    pub body: Expression,
}
