//! Pifra's syntax. `+` binds tighter than `|`, and a match reaches as far to the right as it can.

use super::{name, set_main};
use crate::base::diagnostic::Diagnostic;
use crate::models::syntax::ast::{Action, Ident, Module, Term, TermId};
use crate::models::syntax::cursor::{Cursor, Parsed};
use crate::models::syntax::lexer::Lexicon;
use crate::models::syntax::parser::{ANGLED, ROUND, matching};

const LEXICON: Lexicon = Lexicon { comments: &[], primes: false, nests: false };

pub fn parse(text: &str) -> (Module, Vec<Diagnostic>) {
    let (mut p, mut main) = (Cursor::new(text, &LEXICON), None);
    p.entries(starts_definition, |p| {
        if starts_definition(p) {
            let (name, params) = (name(p, true)?, p.list(ROUND, channel)?);
            p.expect('=')?;
            return p.define(name, params, process);
        }
        let body = process(p)?;
        main.replace(body).map_or(Ok(()), |_| {
            Err(Diagnostic::new(
                p.module.span(body),
                "a Pifra file has one process that is not a definition, and this is a second",
            )
            .into())
        })
    });
    main.into_iter().for_each(|body| set_main(&mut p.module, body));
    (p.module, p.errors)
}

fn starts_definition(p: &Cursor) -> bool {
    p.word_at(0).is_some() && p.sign_at(p.past_list(1, ROUND), '=') && p.peek(0).starts_line
}

fn channel(p: &mut Cursor) -> Parsed<Ident> {
    name(p, false)
}

fn process(p: &mut Cursor) -> Parsed<TermId> {
    p.infix('|', |p| p.infix('+', unary, Term::Sum), Term::Par)
}

fn unary(p: &mut Cursor) -> Parsed<TermId> {
    p.nested(|p| {
        let start = p.span();
        let term = if p.sign_at(0, '[') {
            return matching(p, channel, process);
        } else if p.sign_at(0, '(') {
            return p.bracketed(process);
        } else if p.eat('$') {
            let binder = channel(p)?;
            p.expect('.')?;
            Term::New(vec![binder], unary(p)?)
        } else if p.eat_word("0") {
            Term::Nil
        } else if p.word_at(0).is_none() {
            return Err(p.expected("a process").into());
        } else if p.sign_at(1, '\'')
            || p.sign_at(1, '<')
            || p.sign_at(1, '(') && p.sign_at(p.past_list(1, ROUND), '.')
        {
            let subject = channel(p)?;
            let action = match p.eat('\'') || p.sign_at(0, '<') {
                true => Action::Send { channel: subject, names: p.list(ANGLED, channel)? },
                false => Action::Receive { channel: subject, binders: p.list(ROUND, channel)? },
            };
            p.expect('.')?;
            Term::Prefix(action, unary(p)?)
        } else {
            // Pifra ignores line ends, so a bracket on the next line may open the process that runs.
            let takes_names = p.past_list(1, ROUND) > 1;
            Term::Call(
                name(p, true)?,
                if takes_names { p.list(ROUND, channel)? } else { Vec::new() },
            )
        };
        Ok(p.add(term, start))
    })
}
