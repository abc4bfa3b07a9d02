//! Terms back to text that reads as the same terms.

use super::ast::{Action, Definition, Ident, Module, Term, TermId};
use super::resolve::Calls;
use crate::base::deep;
use crate::base::text::joined;

/// How tightly the surrounding operator binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Context {
    Top,
    Par,
    Sum,
    Prefix,
}

/// All definitions, one to a line.
pub fn module(module: &Module) -> String {
    module.definitions.iter().map(|each| definition(module, each) + "\n").collect()
}

pub fn definition(module: &Module, definition: &Definition) -> String {
    let mut out = call(module, definition.name, &definition.params) + " = ";
    write(module, definition.body, Context::Top, &mut out);
    out + ";"
}

fn names(module: &Module, names: &[Ident]) -> String {
    joined(names.iter().map(|&name| module.text(name)), ", ")
}

pub fn call(module: &Module, name: Ident, args: &[Ident]) -> String {
    if args.is_empty() {
        module.text(name).into()
    } else {
        format!("{}({})", module.text(name), names(module, args))
    }
}

fn write(module: &Module, id: TermId, context: Context, out: &mut String) {
    let term = &module[id];
    let (opening, separator, inner) = match term {
        Term::Nil => return out.push('0'),
        Term::Call(name, args) => return out.push_str(&call(module, *name, args)),
        Term::Par(_) => (String::new(), " | ", Context::Par),
        Term::Sum(_) => (String::new(), " + ", Context::Sum),
        Term::Bang(_) => ("!".into(), "", Context::Prefix),
        Term::New(binders, _) => (format!("new {}. ", names(module, binders)), "", Context::Prefix),
        Term::Match { left, right, equal, .. } => {
            let sign = if *equal { "=" } else { "!=" };
            (format!("[{}{sign}{}]", module.text(*left), module.text(*right)), "", Context::Prefix)
        }
        Term::Prefix(action, next) => {
            *out += &match action {
                Action::Tau => "tau".into(),
                Action::Send { channel, names: sent } => {
                    format!("{}<{}>", module.text(*channel), names(module, sent))
                }
                Action::SendNew { channel, binders } => {
                    format!("{}<new {}>", module.text(*channel), names(module, binders))
                }
                Action::Receive { channel, binders } => {
                    format!("{}({})", module.text(*channel), names(module, binders))
                }
            };
            if matches!(module[*next], Term::Nil) {
                return;
            }
            (".".into(), "", Context::Prefix)
        }
    };
    let bracketed = inner != Context::Prefix && inner <= context;
    *out += if bracketed { "(" } else { &opening };
    for (i, &child) in term.children().iter().enumerate() {
        *out += if i > 0 { separator } else { "" };
        deep(|| write(module, child, inner, out));
    }
    *out += if bracketed { ")" } else { "" };
}

/// The words of a printed term, and the signs between them.
fn pieces(term: &str) -> impl Iterator<Item = &str> {
    let is_sign =
        |character: char| character == ' ' || character.is_ascii_punctuation() && character != '_';
    term.split_inclusive(is_sign).flat_map(move |piece| {
        let (word, sign) = piece.split_at(piece.trim_end_matches(is_sign).len());
        [word, sign]
    })
}

/// The definitions that a printed term calls.
pub fn callees(module: &Module, calls: &Calls, term: &str) -> Vec<usize> {
    pieces(term).filter_map(|word| calls.index.get(&module.symbols.find(word)?).copied()).collect()
}

/// A printed term that calls `new` where it called `old`.
pub fn with_callee_renamed(term: &str, old: &str, new: &str) -> String {
    pieces(term).map(|piece| if piece == old { new } else { piece }).collect()
}
