//! From CCS agents to terms.
//!
//! A restriction or a relabelling reaches into the agents that are called under it, while a free
//! name of a definition is global. So a name that is ever restricted or relabelled becomes a
//! parameter of each agent that can use it. The names that an agent can use, its *sort*, are the
//! least solution of their equations.
//!
//! A relabelling is then a substitution. That is wrong only if it lets two parts talk that could
//! not before, by merging the name of an input with that of an output in an agent that can fork. So
//! a sort tells inputs from outputs, and whether there is a `|`.

use super::agents::{Act, Agent, AgentId, Relabel};
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::IndexVec;
use crate::base::name::Symbol;
use crate::base::source::Span;
use crate::models::syntax::ast::{Action, Definition, Ident, Module, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;
use std::collections::BTreeSet;

/// How many names may be looked at in all.
const EFFORT: usize = 50_000_000;

/// Something that an agent can come to do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    Input(Symbol),
    Output(Symbol),
    Fork,
}

impl Use {
    fn name(self) -> Option<Symbol> {
        match self {
            Use::Input(name) | Use::Output(name) => Some(name),
            Use::Fork => None,
        }
    }

    fn relabelled(self, pairs: &[Relabel]) -> Use {
        match self {
            Use::Input(name) => Use::Input(relabelled(name, pairs)),
            Use::Output(name) => Use::Output(relabelled(name, pairs)),
            Use::Fork => Use::Fork,
        }
    }
}

type Sort = BTreeSet<Use>;

fn names_in(sort: &Sort) -> BTreeSet<Symbol> {
    sort.iter().filter_map(|used| used.name()).collect()
}

/// What the names stand for that do not stand for themselves.
type Renaming = FxHashMap<Symbol, Symbol>;

/// Adds the definitions to the module, in their order. One with no body had an error.
pub fn translate(
    agents: &IndexVec<AgentId, (Agent, Span)>,
    definitions: &[(Ident, Option<AgentId>)],
    module: &mut Module,
) -> Result<(), Diagnostic> {
    let mut translator = Translator {
        agents,
        sorts: FxHashMap::default(),
        touched: FxHashSet::default(),
        effort: Cell::new(EFFORT),
    };
    for (agent, _) in agents {
        match agent {
            Agent::Restrict(_, names) => translator.touched.extend(names),
            Agent::Relabel(_, pairs) => {
                translator.touched.extend(pairs.iter().map(|pair| pair.old));
            }
            _ => {}
        }
    }

    let mut outcome = translator.solve_sorts(definitions);
    for &(name, body) in definitions {
        let mut term = module.add(Term::Nil, name.span);
        if let (Some(body), Ok(())) = (body, &outcome) {
            outcome = translator.term(body, &Renaming::default(), module).map(|made| term = made);
        }
        let params = translator.passed(name, &Renaming::default());
        module.definitions.push(Definition { name, params, body: term });
    }
    outcome
}

struct Translator<'a> {
    agents: &'a IndexVec<AgentId, (Agent, Span)>,
    /// By the agent's name.
    sorts: FxHashMap<Symbol, Sort>,
    /// The names that are ever restricted or relabelled.
    touched: FxHashSet<Symbol>,
    effort: Cell<usize>,
}

fn relabelled(name: Symbol, pairs: &[Relabel]) -> Symbol {
    pairs.iter().find(|pair| pair.old == name).map_or(name, |pair| pair.new)
}

/// An input and an output that could meet only once they are relabelled.
fn merged_partners(sort: &Sort, pairs: &[Relabel]) -> Option<[Symbol; 2]> {
    if !sort.contains(&Use::Fork) {
        return None;
    }
    let mut inputs = FxHashMap::<Symbol, Vec<Symbol>>::default();
    // A sort has its inputs before its outputs.
    for &used in sort {
        match used {
            Use::Input(name) => inputs.entry(relabelled(name, pairs)).or_default().push(name),
            Use::Output(name) => {
                let mut alike = inputs.get(&relabelled(name, pairs)).into_iter().flatten();
                if let Some(&input) = alike.find(|&&input| input != name) {
                    return Some([input, name]);
                }
            }
            Use::Fork => {}
        }
    }
    None
}

fn meaning(name: Symbol, renaming: &Renaming) -> Symbol {
    renaming.get(&name).copied().unwrap_or(name)
}

impl Translator<'_> {
    /// Goes through the definitions to and fro, so that chains in either direction settle quickly.
    fn solve_sorts(&mut self, definitions: &[(Ident, Option<AgentId>)]) -> Result<(), Diagnostic> {
        let mut has_grown = !self.touched.is_empty();
        while has_grown {
            has_grown = false;
            for &(name, body) in definitions.iter().chain(definitions.iter().rev()) {
                let Some(body) = body else { continue };
                let sort = self.sort(body)?;
                let known = self.sorts.entry(name.symbol).or_default();
                has_grown |= !sort.is_subset(known);
                known.extend(sort);
            }
        }
        Ok(())
    }

    fn spend(&self, effort: usize, span: Span) -> Result<(), Diagnostic> {
        let left = self.effort.get().checked_sub(1 + effort);
        let message =
            "this file has too many agents and names for their restrictions to be followed";
        self.effort.set(left.ok_or_else(|| Diagnostic::new(span, message))?);
        Ok(())
    }

    fn sort(&self, id: AgentId) -> Result<Sort, Diagnostic> {
        let mut sort = Sort::new();
        let mut waiting = vec![id];
        while let Some(next) = waiting.pop() {
            let (agent, span) = &self.agents[next];
            let uses: Vec<Use> = match agent {
                Agent::Nil => Vec::new(),
                Agent::Prefix(action, after) => {
                    waiting.push(*after);
                    match *action {
                        Act::Tau => Vec::new(),
                        Act::Input(name) => vec![Use::Input(name)],
                        Act::Output(name) => vec![Use::Output(name)],
                    }
                }
                Agent::Sum(parts) => {
                    waiting.extend(parts);
                    Vec::new()
                }
                Agent::Par(parts) => {
                    waiting.extend(parts);
                    vec![Use::Fork]
                }
                Agent::Restrict(inner, hidden) => {
                    let inside = deep(|| self.sort(*inner))?;
                    let is_seen =
                        |used: &Use| used.name().is_none_or(|name| !hidden.contains(&name));
                    inside.into_iter().filter(is_seen).collect()
                }
                Agent::Relabel(inner, pairs) => {
                    let inside = deep(|| self.sort(*inner))?;
                    inside.into_iter().map(|used| used.relabelled(pairs)).collect()
                }
                Agent::Call(callee) => {
                    self.sorts.get(&callee.symbol).into_iter().flatten().copied().collect()
                }
            };
            self.spend(uses.len(), *span)?;
            sort.extend(uses);
        }
        Ok(sort)
    }

    /// The parameters of an agent, or what a call passes for them.
    fn passed(&self, callee: Ident, renaming: &Renaming) -> Vec<Ident> {
        let names = self.sorts.get(&callee.symbol).map(names_in).unwrap_or_default();
        let params = names.into_iter().filter(|name| self.touched.contains(name));
        params.map(|name| Ident { symbol: meaning(name, renaming), ..callee }).collect()
    }

    fn term(
        &self,
        id: AgentId,
        renaming: &Renaming,
        module: &mut Module,
    ) -> Result<TermId, Diagnostic> {
        let (agent, span) = &self.agents[id];
        let span = *span;
        let mut all = |parts: &[AgentId]| -> Result<Vec<TermId>, Diagnostic> {
            parts.iter().map(|&part| deep(|| self.term(part, renaming, module))).collect()
        };
        let channel = |name| Ident { symbol: meaning(name, renaming), span };
        let term = match agent {
            Agent::Nil => Term::Nil,
            Agent::Sum(parts) => Term::Sum(all(parts)?),
            Agent::Par(parts) => Term::Par(all(parts)?),
            Agent::Call(callee) => Term::Call(*callee, self.passed(*callee, renaming)),
            Agent::Prefix(action, next) => {
                let action = match *action {
                    Act::Tau => Action::Tau,
                    Act::Input(name) => {
                        Action::Receive { channel: channel(name), binders: Vec::new() }
                    }
                    Act::Output(name) => Action::Send { channel: channel(name), names: Vec::new() },
                };
                Term::Prefix(action, all(&[*next])?[0])
            }
            Agent::Restrict(inner, hidden) => {
                return self.restriction(*inner, hidden, span, renaming, module);
            }
            Agent::Relabel(inner, pairs) => {
                let inside = self.relabelling(*inner, pairs, span, renaming, module)?;
                return deep(|| self.term(*inner, &inside, module));
            }
        };
        Ok(module.add(term, span))
    }

    fn restriction(
        &self,
        inner: AgentId,
        hidden: &[Symbol],
        span: Span,
        renaming: &Renaming,
        module: &mut Module,
    ) -> Result<TermId, Diagnostic> {
        let mut inside = renaming.clone();
        let mut binders = Vec::new();
        for name in names_in(&self.sort(inner)?).into_iter().filter(|name| hidden.contains(name)) {
            let would_capture = renaming.iter().any(|(&old, &new)| new == name && old != name);
            let symbol = if would_capture { module.new_symbol_like(name) } else { name };
            inside.insert(name, symbol);
            binders.push(Ident { symbol, span });
        }
        let body = deep(|| self.term(inner, &inside, module))?;
        Ok(if binders.is_empty() { body } else { module.add(Term::New(binders, body), span) })
    }

    fn relabelling(
        &self,
        inner: AgentId,
        pairs: &[Relabel],
        span: Span,
        renaming: &Renaming,
        module: &Module,
    ) -> Result<Renaming, Diagnostic> {
        let sort = self.sort(inner)?;
        if let Some([input, output]) = merged_partners(&sort, pairs) {
            let [input, output] = [input, output].map(|name| &module.symbols[name]);
            let message = format!("this relabelling merges `{input}` with the output `'{output}`");
            let help = "mpi-sim cannot keep them from meeting; give them different new names";
            return Err(Diagnostic::new(span, message).help(help));
        }
        let renamed = |old| (old, meaning(relabelled(old, pairs), renaming));
        Ok(names_in(&sort).into_iter().map(renamed).collect())
    }
}

#[cfg(test)]
mod tests {
    use crate::models::syntax::dialect::ccs::parse;
    use crate::models::syntax::dialect::common::converted;

    #[test]
    fn a_restriction_reaches_into_calls_and_captures_no_relabelled_name() {
        assert_eq!(
            converted(&parse(r"A = a.'b.A; Main = (A \ {b})[b/a];")),
            "A(a, b) = a().b<>.A(a, b); Main(b) = new b_1. A(b, b_1);"
        );
    }
}
