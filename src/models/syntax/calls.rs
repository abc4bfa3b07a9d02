//! The call graph of a module. [`resolve`](super::resolve::resolve) builds it.

use super::ast::{DefinitionId, Ident};
use crate::base::id::{IndexSlice, IndexVec};
use crate::base::name::Symbol;
use crate::base::source::Span;
use rustc_hash::FxHashMap;

/// One call in a definition's body.
#[derive(Clone, Copy)]
pub struct Call {
    pub callee: DefinitionId,
    /// Whether it stands below a prefix.
    pub guarded: bool,
    pub span: Span,
}

/// Which definitions call which.
pub struct Calls {
    /// The definition that each process name stands for.
    pub by_name: FxHashMap<Symbol, DefinitionId>,
    /// The calls in each definition, from left to right.
    pub of: IndexVec<DefinitionId, Vec<Call>>,
    /// Whether a definition can come to call itself. The others are abbreviations.
    pub recursive: IndexVec<DefinitionId, bool>,
    /// All definitions, each after those it calls, as far as recursion allows.
    pub callees_first: Vec<DefinitionId>,
    /// All definitions, each after those it calls unguarded.
    pub unguarded_first: Vec<DefinitionId>,
}

impl Calls {
    /// The definition that a call names. The module must have resolved without errors.
    pub fn callee(&self, name: Ident) -> DefinitionId {
        self.by_name[&name.symbol]
    }

    /// For each definition, whether it is one of `roots` or one of them can come to call it.
    pub fn reachable(&self, roots: &[DefinitionId]) -> IndexVec<DefinitionId, bool> {
        let mut seen = IndexVec::from_vec(vec![false; self.of.len()]);
        let mut stack = roots.to_vec();
        while let Some(next) = stack.pop() {
            if !seen[next] {
                seen[next] = true;
                stack.extend(self.of[next].iter().map(|call| call.callee));
            }
        }
        seen
    }

    /// For each definition, the reachable ones that call it, once for each call.
    pub fn callers(
        &self,
        reachable: &IndexSlice<DefinitionId, [bool]>,
    ) -> IndexVec<DefinitionId, Vec<DefinitionId>> {
        let mut callers = IndexVec::from_vec(vec![Vec::new(); self.of.len()]);
        for (caller, calls) in self.of.iter_enumerated() {
            if reachable[caller] {
                for call in calls {
                    callers[call.callee].push(caller);
                }
            }
        }
        callers
    }
}
