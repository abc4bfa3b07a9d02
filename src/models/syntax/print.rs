//! Terms back to text that reads as the same terms.
//!
//! `|` binds loosest, then `+`, then all the operators that stand before one operand. A `|` or a
//! `+` gets brackets unless the operator round it binds more loosely, so the tree keeps its shape.

use super::ast::{
    Action, Computation, Definition, DefinitionId, Ident, Module, Spread, Term, TermId,
};
use super::calls::Calls;
use crate::base::deep;
use crate::base::name::Symbol;
use crate::base::text::joined;
use rustc_hash::FxHashMap;

/// The operator round a term. Later ones bind more tightly.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Context {
    Top,
    Par,
    Sum,
    /// A prefix, a restriction, a replication or a match.
    Prefix,
}

/// All constants, definitions and assertions, one to a line.
pub fn module(module: &Module) -> String {
    let mut text = String::new();
    for constant in &module.constants {
        let mut printer = Printer::new(module, String::new());
        for step in &constant.steps {
            printer.step(step);
        }
        text +=
            &format!("const {} = {};\n", module.text(constant.name), printer.name(constant.value));
    }
    text.extend(module.definitions.iter().map(|each| definition(module, each) + "\n"));
    for assertion in &module.assertions {
        let name = assertion.name.as_deref().unwrap_or_default();
        let is_word = !name.is_empty() && name.chars().all(|letter| letter.is_ascii_alphanumeric());
        let quote = if is_word { "" } else { "\"" };
        text += &format!("assert {quote}{name}{quote}: {};\n", assertion.text);
    }
    text
}

/// `A(x, y) = P;`
pub fn definition(module: &Module, definition: &Definition) -> String {
    let head = call(module, definition.name, &definition.params);
    let mut printer = Printer::new(module, head + " = ");
    printer.term(definition.body, Context::Top);
    printer.out + ";"
}

/// `A(x, y)`, or just `A`.
pub fn call(module: &Module, name: Ident, args: &[Ident]) -> String {
    Printer::new(module, String::new()).call(name, args)
}

struct Printer<'a> {
    module: &'a Module,
    /// The expression that each result stands for.
    results: FxHashMap<Symbol, String>,
    out: String,
}

impl<'a> Printer<'a> {
    fn new(module: &'a Module, out: String) -> Self {
        Printer { module, results: FxHashMap::default(), out }
    }

    fn name(&self, name: Ident) -> &str {
        self.results.get(&name.symbol).map_or_else(|| self.module.text(name), String::as_str)
    }

    fn list(&self, names: &[Ident]) -> String {
        joined(names.iter().map(|&name| self.name(name)), ", ")
    }

    fn step(&mut self, step: &Computation) {
        let operands = Vec::from_iter(step.operands.iter().map(|&name| self.name(name)));
        self.results.insert(step.result.symbol, step.operation.text(&operands));
    }

    fn call(&self, name: Ident, args: &[Ident]) -> String {
        let name = self.module.text(name);
        if args.is_empty() { name.into() } else { format!("{name}({})", self.list(args)) }
    }

    fn action(&self, action: &Action) -> String {
        match action {
            Action::Tau => "tau".into(),
            Action::Send { channel, names } => {
                format!("{}<{}>", self.name(*channel), self.list(names))
            }
            Action::SendNew { channel, binders } => {
                format!("{}<new {}>", self.name(*channel), self.list(binders))
            }
            Action::Receive { channel, binders } => {
                format!("{}({})", self.name(*channel), self.list(binders))
            }
        }
    }

    fn term(&mut self, id: TermId, context: Context) {
        let module = self.module;
        match &module[id] {
            Term::Nil => self.out.push('0'),
            Term::Call(name, args) => self.out += &self.call(*name, args),
            Term::Par(parts) => self.infix(parts, " | ", Context::Par, context),
            Term::Sum(parts) => self.infix(parts, " + ", Context::Sum, context),
            Term::Bang(body) => self.unary("!", *body),
            Term::New(binders, body) => self.unary(&format!("new {}. ", self.list(binders)), *body),
            Term::Match { left, right, test, then } => {
                let head = test.text(self.name(*left), self.name(*right));
                let Some([yes, no]) = module.branches_of(id) else {
                    return self.unary(&head, *then);
                };
                self.unary(&head, yes);
                self.unary(" else ", no);
            }
            Term::Prefix(first, next) => {
                self.out += &self.action(first);
                if !matches!(module[*next], Term::Nil) {
                    self.unary(".", *next);
                }
            }
            Term::Let(step, next) => {
                self.step(step);
                deep(|| self.term(*next, context));
            }
            Term::Ranged(spread, range, body) => {
                let [name, first, last] =
                    [range.binder, range.ends[0], range.ends[1]].map(|name| self.name(name));
                let head = match spread {
                    Spread::Par => format!("par {name} in {first}..{last}. "),
                    Spread::Sum => format!("sum {name} in {first}..{last}. "),
                    Spread::New => format!("new {name}[{first}..{last}]. "),
                };
                self.unary(&head, *body);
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

/// The words of a printed term, and the signs between them. A quoted string is one word.
pub fn pieces(mut term: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let length = match term.chars().next()? {
            '"' => term[1..].find('"').map(|inside| inside + 2),
            first if is_sign(first) => Some(1),
            _ => term.find(is_sign),
        };
        let piece;
        (piece, term) = term.split_at(length.unwrap_or(term.len()));
        Some(piece)
    })
}

fn is_sign(character: char) -> bool {
    character == ' ' || (character.is_ascii_punctuation() && !matches!(character, '_' | '\''))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::parser::parsed as parse;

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
