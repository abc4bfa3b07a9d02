//! Refuses terms that would be too large once calls are unfolded, by arithmetic and without
//! unfolding them.
//!
//! A call of an abbreviation comes to its whole body. A call of a recursive definition comes to
//! what it releases at once: everything down to the first prefixes. So there are two passes. The
//! first measures what each definition releases, and needs only its unguarded callees, which form
//! no cycle. The second measures whole bodies, and needs only those of abbreviations, which lie on
//! no cycle. Each pass takes callees first, so it visits a term at most once.
//!
//! Every part is held to the limit before it is added to another, so no sum overflows.

use super::ast::{DefinitionId, Module, Term, TermId};
use super::calls::Calls;
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::{IndexSlice, IndexVec};
use crate::base::text::grouped;

/// How many operators a definition may come to.
pub const MAX_SIZE: u64 = 2_000_000;
/// How many replications may stand inside each other with no prefix between them.
pub const MAX_REPLICATIONS: u64 = 100;

/// Checks every reachable definition. The module must have resolved without errors.
pub fn check(
    module: &Module,
    calls: &Calls,
    reachable: &IndexSlice<DefinitionId, [bool]>,
) -> Result<(), Diagnostic> {
    let unmeasured = IndexVec::from_vec(vec![Measure::default(); reachable.len()]);
    let mut sizes = Sizes { module, calls, released: unmeasured.clone(), whole: unmeasured };

    for &id in &calls.unguarded_first {
        if reachable[id] {
            sizes.released[id] = sizes.measure(module.definitions[id].body, Extent::Released)?;
        }
    }
    for &id in &calls.callees_first {
        if reachable[id] {
            sizes.whole[id] = sizes.measure(module.definitions[id].body, Extent::Whole)?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Measure {
    /// The number of operators. `0` is none.
    size: u64,
    /// The nesting of replications above the first prefix.
    replications: u64,
}

/// How much of a term is measured.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    /// What a call releases at once: everything down to the first prefixes.
    Released,
    Whole,
}

/// The measures of the definitions, as far as they are known.
struct Sizes<'a> {
    module: &'a Module,
    calls: &'a Calls,
    released: IndexVec<DefinitionId, Measure>,
    whole: IndexVec<DefinitionId, Measure>,
}

impl Sizes<'_> {
    fn measure(&self, id: TermId, extent: Extent) -> Result<Measure, Diagnostic> {
        let term = &self.module[id];
        let mut total = Measure::default();
        match term {
            Term::Nil => return Ok(total),
            Term::Call(name, _) => total = self.of_call(self.calls.callee(*name), extent),
            Term::Prefix(_, next) => {
                if extent == Extent::Whole {
                    total.size = deep(|| self.measure(*next, extent))?.size;
                }
            }
            _ => {
                for &child in term.children() {
                    let part = deep(|| self.measure(child, extent))?;
                    total.size += part.size;
                    total.replications = total.replications.max(part.replications);
                }
            }
        }

        total.size += 1;
        // `!!P` counts as `!P`.
        if let Term::Bang(body) = term
            && !matches!(self.module[*body], Term::Bang(_))
        {
            total.replications += 1;
        }

        match total.excess() {
            Some(message) => Err(Diagnostic::new(self.module.span(id), message)),
            None => Ok(total),
        }
    }

    fn of_call(&self, callee: DefinitionId, extent: Extent) -> Measure {
        if extent == Extent::Whole && !self.calls.recursive[callee] {
            self.whole[callee]
        } else {
            self.released[callee]
        }
    }
}

impl Measure {
    /// The message for the limit that it passes, if any.
    fn excess(self) -> Option<String> {
        if self.size > MAX_SIZE {
            Some(format!(
                "this term is too large: with its calls unfolded it passes the limit of {} \
                 operators",
                grouped(MAX_SIZE)
            ))
        } else if self.replications > MAX_REPLICATIONS {
            Some(format!(
                "replications are nested too deeply: the limit is {MAX_REPLICATIONS} with no \
                 prefix between them"
            ))
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::parser::parsed as parse;
    use crate::models::syntax::resolve::resolve;

    /// The text that is refused when the first definition runs.
    fn refused(text: &str) -> Option<&str> {
        let module = parse(text).module;
        let calls = resolve(&module, &mut Vec::new());
        let reachable = calls.reachable(&[DefinitionId::new(0)]);
        check(&module, &calls, &reachable).err().map(|error| &text[error.span.range()])
    }

    /// Forty definitions, each of which calls the next twice below a prefix.
    fn doubling(last: &str) -> String {
        let line = |level: usize| format!("A{level} = a.(A{0} | A{0});", level + 1);
        format!("{} A40 = {last};", String::from_iter((0..40).map(line)))
    }

    #[test]
    fn abbreviations_count_whole_and_recursive_calls_only_down_to_a_prefix() {
        // With k levels below it, a body has 4 (2^k - 1) operators: too many from k = 19.
        assert_eq!(refused(&doubling("0")), Some("A22 | A22"));
        assert_eq!(refused(&doubling("A0")), None);
    }

    #[test]
    fn a_prefix_starts_the_count_of_replications_again() {
        let tower = "!new x.".repeat(MAX_REPLICATIONS as usize);
        assert_eq!(refused(&format!("!{tower}a.{tower}0")), None);
        assert_eq!(refused(&format!("Main = !A; A = {tower}0")), Some("!A"));
    }
}
