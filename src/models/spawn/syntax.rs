//! The grammar of `.spawn` files.

use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Symbol, Symbols};
use crate::base::source::Span;
use crate::models::syntax::ast::Ident;
use crate::models::syntax::cursor::{Cursor, Parsed};
use crate::models::syntax::lexer::Lexicon;

const LEXICON: Lexicon =
    Lexicon { comments: &[("#", "\n"), ("//", "\n"), ("/*", "*/")], primes: false, nests: false };
/// Terms are trees here, and each step copies the rest of its thread, so they must be shallow and not huge.
const MAX_DEPTH: usize = 200;
const MAX_TOKENS: usize = 50_000;

#[derive(Clone, Debug)]
pub enum Form {
    Zero,
    One,
    Tau,
    Send(Ident, Option<Ident>),
    Receive(Ident, Option<Ident>),
    Match(Ident, Ident),
    Substitution(Vec<(Ident, Ident)>),
    Call(Ident, Vec<Ident>, Vec<Renaming>),
    Spawn,
    Scope(Vec<Ident>),
    Sequence,
    Sum,
}

/// `N[new/old]`: in this call, the definition's free name `old` is `new`.
#[derive(Clone, Copy, Debug)]
pub struct Renaming {
    pub new: Ident,
    pub old: Ident,
}

/// What a definition's free name is called at a call of it.
pub fn renamed(free: Symbol, renamings: &[Renaming]) -> Symbol {
    renamings
        .iter()
        .find(|renaming| renaming.old.symbol == free)
        .map_or(free, |renaming| renaming.new.symbol)
}

#[derive(Clone, Debug)]
pub struct Node {
    pub form: Form,
    pub children: Vec<Node>,
    pub span: Span,
}

impl Node {
    /// Visits this node and all below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Node)) {
        visit(self);
        self.children.iter().for_each(|child| child.walk(visit));
    }
}

pub struct File {
    pub definitions: Vec<(Ident, Vec<Ident>, Node)>,
    pub main: Node,
}

impl File {
    /// Whether it passes no names.
    pub fn is_basic(&self) -> bool {
        let mut is_basic = self.definitions.iter().all(|(_, params, _)| params.is_empty());
        for body in self.definitions.iter().map(|(_, _, body)| body).chain([&self.main]) {
            body.walk(&mut |node| {
                is_basic &= !matches!(
                    node.form,
                    Form::Send(_, Some(_))
                        | Form::Receive(_, Some(_))
                        | Form::Match(..)
                        | Form::Substitution(_)
                )
            });
        }
        is_basic
    }
}

pub fn parse(text: &str, symbols: &mut Symbols) -> Result<File, Vec<Diagnostic>> {
    let (mut p, mut definitions, mut main) =
        (Cursor::with_symbols(text, &LEXICON, symbols.clone(), MAX_DEPTH), Vec::new(), None);
    if let Some(excess) = p.tokens.get(MAX_TOKENS) {
        return Err(vec![Diagnostic::new(
            excess.span,
            format!("a .spawn file may have at most {MAX_TOKENS} words and signs"),
        )]);
    }
    p.entries(starts_entry, |p| {
        let start = p.span();
        if p.eat_word("def") {
            let name = if p.word_at(0).is_some_and(is_process) {
                p.word("")?
            } else {
                return Err(p.expected("a process name with an upper-case letter").into());
            };
            let params = p.list(['(', ')'], channel)?;
            p.expect('=')?;
            definitions.push((name, params, sum(p)?));
        } else if !p.eat_word("main") && p.at > 0 {
            return Err(p.expected("`;`, `+`, `def` or `main`").into());
        } else if main.replace(sum(p)?).is_some() {
            return Err(Diagnostic::new(start, "a file has only one main term").into());
        }
        Ok(())
    });
    *symbols = p.module.symbols;
    match main {
        Some(main) if p.errors.is_empty() => Ok(File { definitions, main }),
        None if p.errors.is_empty() => Err(vec![
            Diagnostic::new(Span::default(), "there is no main term to run")
                .help("write `main t`, or one bare term"),
        ]),
        _ => Err(p.errors),
    }
}

fn starts_entry(p: &Cursor) -> bool {
    matches!(p.word_at(0), Some("def" | "main"))
}

fn is_process(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

fn is_channel(word: &str) -> bool {
    !is_process(word) && !matches!(word, "def" | "main" | "spawn" | "tau" | "τ" | "0" | "1")
}

fn channel(p: &mut Cursor) -> Parsed<Ident> {
    if p.word_at(0).is_some_and(is_channel) {
        p.word("")
    } else {
        Err(p.expected("a channel name").into())
    }
}

fn group(form: Form, mut children: Vec<Node>, span: Span) -> Node {
    if children.len() == 1 { children.remove(0) } else { Node { form, children, span } }
}

fn sum(p: &mut Cursor) -> Parsed<Node> {
    let start = p.span();
    p.separated('+', sequence).map(|children| group(Form::Sum, children, p.since(start)))
}

fn sequence(p: &mut Cursor) -> Parsed<Node> {
    let (start, mut children) = (p.span(), vec![atom(p)?]);
    while p.eat(';') && !p.at_end() && !starts_entry(p) {
        children.push(atom(p)?);
    }
    if let Some(what) =
        [('|', "parallel composition; write `spawn(t); u`"), ('.', "prefix; write `a!; t`")]
            .iter()
            .find(|(sign, _)| p.sign_at(0, *sign))
    {
        return Err(
            Diagnostic::new(p.span(), format!("the spawn calculus has no {}", what.1)).into()
        );
    }
    Ok(group(Form::Sequence, children, p.since(start)))
}

fn binding(p: &mut Cursor) -> Parsed<(Ident, Ident)> {
    let variable = channel(p)?;
    if !(p.eat('←') || p.eat('<') && p.eat('-')) {
        return Err(p.expected("`<-`").into());
    }
    Ok((variable, channel(p)?))
}

fn renaming(p: &mut Cursor) -> Parsed<Renaming> {
    let new = channel(p)?;
    p.expect('/')
        .map_err(|error| error.help("a call renames as in `N[new/old]`; put `;` before a match"))?;
    Ok(Renaming { new, old: channel(p)? })
}

fn atom(p: &mut Cursor) -> Parsed<Node> {
    p.nested(|p| {
        let (start, mut children) = (p.span(), Vec::new());
        let form = if p.eat_word("0") {
            Form::Zero
        } else if p.eat_word("1") {
            Form::One
        } else if p.eat_word("tau") || p.eat_word("τ") {
            Form::Tau
        } else if p.eat_word("spawn") {
            children.push(p.bracketed(sum)?);
            Form::Spawn
        } else if p.past_list(0, ['(', ':']) > 2 {
            let names = p.list(['(', ':'], channel)?;
            children.push(sum(p)?);
            p.close(')', start).map(|()| Form::Scope(names))?
        } else if p.sign_at(0, '(') {
            return p.bracketed(sum);
        } else if p.sign_at(0, '{') {
            Form::Substitution(p.list(['{', '}'], binding)?)
        } else if p.eat('[') {
            let left = channel(p)?;
            p.expect('=').map_err(|error| {
                error.help("the spawn calculus has a match `[x=y]`, and no mismatch")
            })?;
            let right = channel(p)?;
            p.close(']', start).map(|()| Form::Match(left, right))?
        } else if p.word_at(0).is_some_and(is_process) {
            Form::Call(p.word("")?, p.list(['(', ')'], channel)?, p.list(['[', ']'], renaming)?)
        } else if p.sign_at(0, '!') {
            return Err(Diagnostic::new(
                start,
                "the spawn calculus has no replication; use a recursive definition",
            )
            .into());
        } else {
            let subject = channel(p).map_err(|_| p.expected("a term"))?;
            let form = if p.eat('!') {
                Form::Send
            } else if p.eat('?') {
                Form::Receive
            } else {
                return Err(p.expected("`!` or `?` after a channel").into());
            };
            form(
                subject,
                if p.word_at(0).is_some_and(is_channel) { Some(channel(p)?) } else { None },
            )
        };
        Ok(Node { form, children, span: p.since(start) })
    })
}
