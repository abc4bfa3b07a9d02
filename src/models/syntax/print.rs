//! Terms back to text that reads as the same terms.
//!
//! `|` binds loosest, then `+`, then all the operators that stand before one operand. A `|` or a
//! `+` gets brackets unless the operator round it binds more loosely, so the tree keeps its shape.

use super::ast::{Action, Definition, DefinitionId, Ident, Module, Term, TermId};
use super::calls::Calls;
use crate::base::deep;
use crate::base::text::joined;

/// The operator round a term. Later ones bind more tightly.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Context {
    Top,
    Par,
    Sum,
    /// A prefix, a restriction, a replication or a match.
    Prefix,
}

/// All definitions, one to a line.
pub fn module(module: &Module) -> String {
    module.definitions.iter().map(|each| definition(module, each) + "\n").collect()
}

/// `A(x, y) = P;`
pub fn definition(module: &Module, definition: &Definition) -> String {
    let head = call(module, definition.name, &definition.params);
    let mut printer = Printer { module, out: head + " = " };
    printer.term(definition.body, Context::Top);
    printer.out + ";"
}

/// `A(x, y)`, or just `A`.
pub fn call(module: &Module, name: Ident, args: &[Ident]) -> String {
    if args.is_empty() {
        module.text(name).into()
    } else {
        format!("{}({})", module.text(name), name_list(module, args))
    }
}

fn name_list(module: &Module, names: &[Ident]) -> String {
    joined(names.iter().map(|&name| module.text(name)), ", ")
}

fn action(module: &Module, action: &Action) -> String {
    match action {
        Action::Tau => "tau".into(),
        Action::Send { channel, names } => {
            format!("{}<{}>", module.text(*channel), name_list(module, names))
        }
        Action::SendNew { channel, binders } => {
            format!("{}<new {}>", module.text(*channel), name_list(module, binders))
        }
        Action::Receive { channel, binders } => {
            format!("{}({})", module.text(*channel), name_list(module, binders))
        }
    }
}

struct Printer<'a> {
    module: &'a Module,
    out: String,
}

impl Printer<'_> {
    fn term(&mut self, id: TermId, context: Context) {
        let module = self.module;
        match &module[id] {
            Term::Nil => self.out.push('0'),
            Term::Call(name, args) => self.out += &call(module, *name, args),
            Term::Par(parts) => self.infix(parts, " | ", Context::Par, context),
            Term::Sum(parts) => self.infix(parts, " + ", Context::Sum, context),
            Term::Bang(body) => self.unary("!", *body),
            Term::New(binders, body) => {
                self.unary(&format!("new {}. ", name_list(module, binders)), *body);
            }
            Term::Match { left, right, test, then } => {
                let left = module.text(*left);
                let right = module.text(*right);
                self.unary(&format!("[{left}{}{right}]", test.sign()), *then);
            }
            Term::Prefix(first, next) => {
                self.out += &action(module, first);
                if !matches!(module[*next], Term::Nil) {
                    self.unary(".", *next);
                }
            }
        }
    }

    fn unary(&mut self, operator: &str, operand: TermId) {
        self.out += operator;
        deep(|| self.term(operand, Context::Prefix));
    }

    fn infix(&mut self, operands: &[TermId], separator: &str, inner: Context, outer: Context) {
        let is_bracketed = inner <= outer;
        if is_bracketed {
            self.out.push('(');
        }
        for (position, &operand) in operands.iter().enumerate() {
            if position > 0 {
                self.out += separator;
            }
            deep(|| self.term(operand, inner));
        }
        if is_bracketed {
            self.out.push(')');
        }
    }
}

/// The definitions that a printed term calls, once for each call.
pub fn callees(module: &Module, calls: &Calls, term: &str) -> Vec<DefinitionId> {
    let symbols = pieces(term).filter_map(|piece| module.symbols.find(piece));
    symbols.filter_map(|symbol| calls.by_name.get(&symbol).copied()).collect()
}

/// A printed term that calls `new` where it called `old`.
pub fn with_callee_renamed(term: &str, old: &str, new: &str) -> String {
    pieces(term).map(|piece| if piece == old { new } else { piece }).collect()
}

/// The words of a printed term, and the signs between them. Some pieces are empty.
fn pieces(term: &str) -> impl Iterator<Item = &str> {
    term.split_inclusive(is_sign).flat_map(|piece| {
        let word = piece.trim_end_matches(is_sign);
        [word, &piece[word.len()..]]
    })
}

fn is_sign(character: char) -> bool {
    character == ' ' || (character.is_ascii_punctuation() && character != '_')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::parser::parse;

    #[test]
    fn brackets_stay_only_where_the_tree_needs_them() {
        let parsed = parse("((a + b) | (c | (d.0))) | !(e + (f | g)) + [x!=y](new z. z<new w>)");
        assert_eq!(
            module(&parsed.module),
            "Main = (a() + b() | (c() | d())) | !(e() + (f() | g())) + [x!=y]new z. z<new w>;\n"
        );
    }

    #[test]
    fn only_whole_words_are_renamed() {
        assert_eq!(with_callee_renamed("A | a<>.A(x) | A_1", "A", "B"), "B | a<>.B(x) | A_1");
    }
}
