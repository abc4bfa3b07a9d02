//! Refuses terms that would be too large once calls are unfolded, by arithmetic and without unfolding them.

use super::ast::{Module, Term, TermId};
use super::resolve::Calls;
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::text::grouped;

/// How many operators a definition may come to.
pub const MAX_SIZE: u64 = 2_000_000;
/// How many replications may stand inside each other with no prefix between them.
pub const MAX_REPLICATIONS: u64 = 100;

#[derive(Clone, Copy, Default)]
struct Measure {
    size: u64,
    /// The nesting of replications above the first prefix.
    replications: u64,
}

/// Checks every reachable definition.
pub fn check(module: &Module, calls: &Calls, reachable: &[bool]) -> Result<(), Diagnostic> {
    let mut sizes =
        Sizes { module, calls, released: vec![Measure::default(); reachable.len()], whole: None };
    for &index in calls.unguarded_first.iter().filter(|&&index| reachable[index]) {
        sizes.released[index] = sizes.measure(module.definitions[index].body)?;
    }
    sizes.whole = Some(sizes.released.clone());
    for &index in calls.callees_first.iter().filter(|&&index| reachable[index]) {
        let measure = sizes.measure(module.definitions[index].body)?;
        if let Some(whole) = &mut sizes.whole {
            whole[index] = measure;
        }
    }
    Ok(())
}

struct Sizes<'a> {
    module: &'a Module,
    calls: &'a Calls,
    /// What a call releases at once: everything above the first prefixes.
    released: Vec<Measure>,
    /// Whole abbreviations. While this is `None`, measuring stops at prefixes.
    whole: Option<Vec<Measure>>,
}

impl Sizes<'_> {
    fn measure(&self, id: TermId) -> Result<Measure, Diagnostic> {
        let term = &self.module[id];
        let mut total = Measure { size: u64::from(!matches!(term, Term::Nil)), replications: 0 };
        if let Term::Call(name, _) = term {
            let callee = self.calls.callee(*name);
            let whole = self.whole.as_ref().filter(|_| !self.calls.recursive[callee]);
            total = whole.unwrap_or(&self.released)[callee];
            total.size += 1;
        }
        let guards = matches!(term, Term::Prefix(..));
        for &child in term.children().iter().filter(|_| !guards || self.whole.is_some()) {
            let part = deep(|| self.measure(child))?;
            total.size += part.size;
            total.replications = total.replications.max(if guards { 0 } else { part.replications });
        }
        if matches!(term, Term::Bang(inner) if !matches!(self.module[*inner], Term::Bang(_))) {
            total.replications += 1;
        }
        let message = if total.size > MAX_SIZE {
            format!(
                "this term is too large: with its calls unfolded it passes the limit of {} operators",
                grouped(MAX_SIZE)
            )
        } else if total.replications > MAX_REPLICATIONS {
            format!(
                "replications are nested too deeply: the limit is {MAX_REPLICATIONS} with no prefix between them"
            )
        } else {
            return Ok(total);
        };
        Err(Diagnostic::new(self.module.span(id), message))
    }
}
