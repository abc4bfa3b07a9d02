//! The syntax of Stargazer and James Bound: the process that runs, and then definitions `A[x] := P`.

use super::{name, set_main};
use crate::base::diagnostic::Diagnostic;
use crate::base::name::OrderedMap;
use crate::models::syntax::ast::{Action, Definition, Ident, Module, Term, TermId};
use crate::models::syntax::cursor::{Cursor, Parsed};
use crate::models::syntax::lexer::Lexicon;
use crate::models::syntax::parser::{ANGLED, ROUND, is_process_name};

const LEXICON: Lexicon =
    Lexicon { comments: &[("//", "\n"), ("/*", "*/")], primes: true, nests: false };
const SQUARE: [char; 2] = ['[', ']'];

pub fn parse(text: &str) -> (Module, Vec<Diagnostic>) {
    let (mut p, mut main) = (Cursor::new(text, &LEXICON), None);
    p.entries(starts_definition, |p| {
        if p.sign_at(0, '#') && p.word_at(1) == Some("global") {
            // Free names are global here in any case.
            p.at += 2;
            while p.word_at(0).is_some() || p.sign_at(0, ',') {
                p.bump();
            }
            p.expect(';')
        } else if starts_definition(p) {
            let (name, params) = (name(p, true)?, p.list(SQUARE, channel)?);
            p.at += 2;
            p.define(name, params, process)
        } else if main.is_none() {
            process(p).map(|body| main = Some(body))
        } else {
            Err(p.expected("`|`, `+` or a definition").into())
        }
    });
    main.into_iter().for_each(|body| set_main(&mut p.module, body));
    if p.errors.is_empty() {
        replicate_self_calls(&mut p.module);
        define_the_rest(&mut p.module);
    }
    (p.module, p.errors)
}

/// `A := P | A` is how these tools write `!P`.
fn replicate_self_calls(module: &mut Module) {
    for index in 0..module.definitions.len() {
        let Definition { name, params, body } = module.definitions[index].clone();
        let Term::Par(parts) = &module[body] else { continue };
        let is_itself = |part: &TermId| matches!(&module[*part], Term::Call(callee, args) if callee.symbol == name.symbol && args.iter().map(|arg| arg.symbol).eq(params.iter().map(|param| param.symbol)));
        let (calls, others): (Vec<_>, Vec<_>) = parts.iter().copied().partition(is_itself);
        let Some(&call) = calls.first() else { continue };
        let span = module.span(body);
        let inner = if let [only] = others[..] {
            only
        } else {
            module.add(if others.is_empty() { Term::Nil } else { Term::Par(others) }, span)
        };
        module.definitions[index].body = module.add(Term::Bang(inner), span);
        module.notes.push(Diagnostic::new(
            module.span(call),
            format!(
                "`{}` calls itself with no guard; it is read as a replication",
                module.text(name)
            ),
        ));
    }
}

/// These tools show a process that has no definition, and never move it.
fn define_the_rest(module: &mut Module) {
    let mut missing = OrderedMap::default();
    for definition in &module.definitions {
        module.walk(definition.body, &mut |_, term| {
            if let Term::Call(callee, args) = term {
                missing.entry(callee.symbol).or_insert((*callee, args.len()));
            }
        });
    }
    module
        .definitions
        .iter()
        .for_each(|definition| _ = missing.swap_remove(&definition.name.symbol));
    for (name, count) in missing.into_values() {
        let params = (1..=count)
            .map(|number| Ident {
                symbol: module.symbols.intern(&format!("x{number}")),
                span: name.span,
            })
            .collect();
        let body = module.add(Term::Nil, name.span);
        module.definitions.push(Definition { name, params, body });
        module.notes.push(Diagnostic::new(
            name.span,
            format!("`{}` is not defined; as in Stargazer, it does nothing", module.text(name)),
        ));
    }
}

fn starts_definition(p: &Cursor) -> bool {
    let after = p.past_list(1, SQUARE);
    p.word_at(0).is_some_and(is_process_name) && p.sign_at(after, ':') && p.sign_at(after + 1, '=')
}

fn is_channel(word: &str) -> bool {
    !is_process_name(word) && !matches!(word, "new" | "zero" | "tau" | "τ")
}

fn channel(p: &mut Cursor) -> Parsed<Ident> {
    if p.word_at(0).is_some_and(is_channel) {
        name(p, false)
    } else {
        Err(p.expected("a name").into())
    }
}

/// `(a, b)`, one name, or none.
fn names(p: &mut Cursor) -> Parsed<Vec<Ident>> {
    if p.word_at(0).is_some_and(is_channel) {
        Ok(vec![channel(p)?])
    } else {
        p.list(ROUND, channel)
    }
}

fn process(p: &mut Cursor) -> Parsed<TermId> {
    p.infix('|', |p| p.infix('+', unary, Term::Sum), Term::Par)
}

fn unary(p: &mut Cursor) -> Parsed<TermId> {
    p.nested(|p| {
        let start = p.span();
        let term = if p.sign_at(0, '(') {
            return p.bracketed(process);
        } else if p.eat('*') {
            Term::Bang(unary(p)?)
        } else if p.eat('ν') || p.eat_word("new") {
            let binders = names(p)?;
            p.expect('.')?;
            if binders.is_empty() { return unary(p) } else { Term::New(binders, unary(p)?) }
        } else if p.eat_word("0") || p.eat_word("zero") {
            Term::Nil
        } else if p.word_at(0).is_some_and(is_process_name) && !starts_definition(p) {
            Term::Call(name(p, true)?, p.list(SQUARE, channel)?)
        } else {
            let action = action(p)?;
            return p.prefix(action, start, unary);
        };
        Ok(p.add(term, start))
    })
}

fn action(p: &mut Cursor) -> Parsed<Action> {
    if p.eat_word("tau") || p.eat_word("τ") {
        return Ok(Action::Tau);
    }
    let subject = channel(p).map_err(|_| p.expected("a process"))?;
    match () {
        () if p.eat('!') => Ok(Action::Send { channel: subject, names: names(p)? }),
        () if p.sign_at(0, '<') => {
            Ok(Action::Send { channel: subject, names: p.list(ANGLED, channel)? })
        }
        () if p.eat('?') || p.sign_at(0, '(') => {
            Ok(Action::Receive { channel: subject, binders: names(p)? })
        }
        () => Err(p.expected("`!`, `?`, `<` or `(` after a channel").into()),
    }
}
