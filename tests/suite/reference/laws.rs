//! The laws of structural congruence (Engelfriet, 1.1 to 3.5, and those of choice), as random
//! rewrites.
//!
//! A rewrite walks a random way down the term, and applies one of the laws that fit where it stops.
//! So any chain of rewrites ends in a term congruent to the first. The subterm is given fresh bound
//! names beforehand, which is α-conversion, and lets a restriction widen without capturing a name.

use super::term::{Action, Term, fresh};
use crate::support::random::Random;

/// Applies one law somewhere in the term, if one fits there.
pub fn rewrite(term: &mut Term, random: &mut Random) {
    let goes_down = !random.one_in(4);
    match term {
        Term::Par(parts) if goes_down && !parts.is_empty() => {
            let at = random.below(parts.len());
            rewrite(&mut parts[at], random);
        }
        // A summand must stay a prefix.
        Term::Sum(parts) if goes_down => {
            random.shuffle(parts);
            if let Term::Prefix(_, next) = &mut parts[0] {
                rewrite(next, random);
            }
        }
        Term::Prefix(_, body)
        | Term::New(_, body)
        | Term::Bang(body)
        | Term::Match { body, .. }
            if goes_down =>
        {
            rewrite(body, random);
        }
        _ => *term = rewritten_at_top(term.copy(), random),
    }
}

fn rewritten_at_top(term: Term, random: &mut Random) -> Term {
    let choice = random.below(4);
    match term {
        Term::Par(parts) if choice < 2 && parts.len() > 1 => regrouped(parts, random),
        Term::New(name, body) if choice < 3 => restriction_moved_in(name, *body),
        Term::Prefix(action, next) if choice < 2 => restriction_moved_out(action, *next),
        // !P ≡ P | !P
        Term::Bang(body) if choice == 0 => Term::Par(vec![body.copy(), Term::Bang(body)]),
        Term::Bang(body) if choice == 1 => match *body {
            // !(P | Q) ≡ !P | !Q
            Term::Par(parts) => Term::Par(parts.into_iter().map(Term::replicated).collect()),
            // !P ≡ !!P
            body => body.replicated().replicated(),
        },
        // !P ≡ !P | !P
        Term::Bang(body) if choice == 2 => {
            Term::Par(vec![body.copy().replicated(), Term::Bang(body)])
        }
        // P ≡ 0 | P
        term if choice < 3 => Term::Par(vec![Term::nil(), term]),
        // P ≡ (νx)P for an unused x, and P ≡ P | !0
        term => {
            if random.one_in(2) {
                term.restricted(&[fresh()])
            } else {
                Term::Par(vec![term, Term::nil().replicated()])
            }
        }
    }
}

/// Shuffles parallel parts and picks one. A restriction widens over all the others, a composition
/// loses its brackets, and anything else ends the first of two new groups.
fn regrouped(mut parts: Vec<Term>, random: &mut Random) -> Term {
    random.shuffle(&mut parts);
    let cut = 1 + random.below(parts.len() - 1);
    let after = parts.split_off(cut);
    let picked = parts.pop().unwrap();
    let before = parts;

    match picked {
        Term::New(name, body) => {
            Term::Par([before, after, vec![*body]].concat()).restricted(&[name])
        }
        Term::Par(inner) => Term::Par([before, inner, after].concat()),
        other => Term::Par(vec![Term::Par([before, vec![other]].concat()), Term::Par(after)]),
    }
}

/// A restriction passes another, a prefix that does not use its name, or the parallel parts that
/// do not.
fn restriction_moved_in(name: String, body: Term) -> Term {
    match body {
        Term::New(other, body) => body.restricted(&[other, name]),
        Term::Prefix(action, next) if !action.free().contains(&name) => {
            Term::Prefix(action, Term::New(name, next).into())
        }
        Term::Par(parts) => {
            let (inside, mut outside): (Vec<_>, Vec<_>) =
                parts.into_iter().partition(|part| part.free().contains(&name));
            outside.push(Term::Par(inside).restricted(&[name]));
            Term::Par(outside)
        }
        body => body.restricted(&[name]),
    }
}

/// A restriction right behind a prefix goes in front of it.
fn restriction_moved_out(action: Action, next: Term) -> Term {
    match next {
        Term::New(name, body) => Term::Prefix(action, body).restricted(&[name]),
        next => Term::Prefix(action, next.into()),
    }
}
