//! The laws of structural congruence (Engelfriet, 1.1 to 3.5, and those of choice), as random rewrites.

use super::term::{Term, fresh};
use crate::support::random::Random;

/// Applies one law somewhere in the term, if one fits there.
pub fn rewrite(term: &mut Term, random: &mut Random) {
    let goes_down = random.below(4) > 0;
    match term {
        Term::Par(parts) if goes_down && !parts.is_empty() => {
            let at = random.below(parts.len());
            rewrite(&mut parts[at], random)
        }
        // A summand must stay a prefix.
        Term::Sum(parts) if goes_down => {
            random.shuffle(parts);
            if let Term::Prefix(_, next) = &mut parts[0] {
                rewrite(next, random);
            }
        }
        Term::Prefix(_, body) | Term::New(_, body) | Term::Bang(body) | Term::Match(.., body)
            if goes_down =>
        {
            rewrite(body, random)
        }
        _ => *term = here(term.copy(), random),
    }
}

fn here(term: Term, random: &mut Random) -> Term {
    let bang = |body: Term| Term::Bang(body.into());
    match (term, random.below(4)) {
        (Term::Par(mut parts), 0 | 1) if parts.len() > 1 => {
            random.shuffle(&mut parts);
            let rest = parts.split_off(1 + random.below(parts.len() - 1));
            match parts.pop().unwrap() {
                Term::New(name, body) => {
                    Term::New(name, Term::Par([parts, rest, vec![*body]].concat()).into())
                }
                Term::Par(inner) => Term::Par([parts, inner, rest].concat()),
                other => Term::Par(vec![Term::Par([parts, vec![other]].concat()), Term::Par(rest)]),
            }
        }
        (Term::New(name, body), 0..3) => match *body {
            Term::New(other, body) => body.restricted(&[other, name]),
            Term::Prefix(action, next) if !action.free().contains(&&name) => {
                Term::Prefix(action, Term::New(name, next).into())
            }
            Term::Par(parts) => {
                let (inside, outside): (Vec<_>, _) =
                    parts.into_iter().partition(|part| part.free().contains(&name));
                Term::Par([outside, vec![Term::Par(inside).restricted(&[name])]].concat())
            }
            body => body.restricted(&[name]),
        },
        (Term::Prefix(action, next), 0 | 1) => match *next {
            Term::New(name, body) => Term::Prefix(action, body).restricted(&[name]),
            next => Term::Prefix(action, next.into()),
        },
        (Term::Bang(body), 0) => Term::Par(vec![body.copy(), Term::Bang(body)]),
        (Term::Bang(body), 1) => match *body {
            Term::Par(parts) => Term::Par(parts.into_iter().map(bang).collect()),
            body => bang(bang(body)),
        },
        (Term::Bang(body), 2) => Term::Par(vec![bang(body.copy()), Term::Bang(body)]),
        (term, 3) if random.below(2) == 0 => term.restricted(&[fresh()]),
        (term, 3) => Term::Par(vec![term, bang(Term::nil())]),
        (term, _) => Term::Par(vec![Term::nil(), term]),
    }
}
