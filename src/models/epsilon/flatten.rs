//! From terms to particles.

use super::{Epsilon, Kind, Particle};
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::name::{Fresh, Name};
use crate::models::syntax::ast::{Action, Module, Scope, Term, TermId};
use crate::models::syntax::resolve::Calls;

/// Every sender is tried with every receiver at each step, so processes must be small.
const MAX_PARTICLES: usize = 2_000;

/// An error for each construct that the calculus does not have.
fn foreign(module: &Module, calls: &Calls, mains: &[usize], is_internal: bool) -> Vec<Diagnostic> {
    let (calculus, mut errors) = (if is_internal { "πεI" } else { "πε" }, Vec::new());
    for (definition, _) in
        module.definitions.iter().zip(calls.reachable(mains)).filter(|(_, reached)| *reached)
    {
        module.walk(definition.body, &mut |id, term| {
            let (what, help) = match term {
                Term::Sum(_) => ("choice", None),
                Term::Bang(_) => ("replication", None),
                Term::Match { .. } => ("match", None),
                Term::Prefix(Action::Tau, _) => ("silent prefix `tau`", None),
                Term::Call(name, _) if calls.recursive[calls.callee(*name)] => ("recursion", None),
                Term::Prefix(Action::Send { names, .. }, _) if is_internal && !names.is_empty() => {
                    ("free output", Some("every output is bound: `x<new y>`"))
                }
                Term::Prefix(Action::SendNew { .. }, _) if !is_internal => {
                    ("bound output", Some("write `new y. x<y>`, or use `--calculus epsilon-i`"))
                }
                _ => return,
            };
            let help = help.unwrap_or("it has sending, receiving, `new`, `|` and abbreviations");
            errors.push(
                Diagnostic::new(module.span(id), format!("{calculus} has no {what}")).help(help),
            );
        });
    }
    errors
}

/// The particles of each of the `mains`, whose parameters are global names.
pub fn flatten(
    module: &Module,
    calls: &Calls,
    mains: &[usize],
    is_internal: bool,
) -> Result<Epsilon, Vec<Diagnostic>> {
    Some(foreign(module, calls, mains, is_internal))
        .filter(|errors| !errors.is_empty())
        .map_or(Ok(()), Err)?;
    let mut net = Epsilon {
        symbols: module.symbols.clone(),
        globals: vec![false; module.symbols.len()],
        ..Epsilon::default()
    };
    let mut flattener =
        Flattener { module, calls, fresh: Fresh::after(Name::LAST_VARIABLE), out: Vec::new() };
    for &main in mains {
        flattener
            .term(module.definitions[main].body, &mut Scope::default())
            .map_err(|error| vec![error])?;
        net.starts.push(std::mem::take(&mut flattener.out));
    }
    let used: rustc_hash::FxHashSet<Name> =
        net.starts.iter().flatten().flat_map(Particle::used).copied().collect();
    used.iter()
        .filter(|name| !name.is_private())
        .for_each(|name| net.globals[name.0 as usize] = true);
    net.starts.iter_mut().flatten().for_each(|particle| {
        particle.is_awaited = particle.bound().iter().any(|name| used.contains(name))
    });
    Ok(Epsilon { last_name: flattener.fresh.mark(), ..net })
}

struct Flattener<'a> {
    module: &'a Module,
    calls: &'a Calls,
    fresh: Fresh,
    out: Vec<Particle>,
}

impl Flattener<'_> {
    fn term(&mut self, id: TermId, scope: &mut Scope<Name>) -> Result<(), Diagnostic> {
        let (term, span) = (&self.module[id], self.module.span(id));
        let used: Vec<_> = term
            .uses()
            .map(|name| scope.get(name.symbol).unwrap_or(Name::global(name.symbol)))
            .collect();
        let bound: Vec<_> =
            term.binders().iter().map(|binder| self.fresh.name(binder.symbol)).collect();
        let particle = |kind, names: &[Name]| Particle {
            kind,
            names: names.into(),
            origin: span.start,
            is_awaited: false,
        };
        match term {
            Term::Call(name, _) => {
                let (callee, mut inner) =
                    (&self.module.definitions[self.calls.callee(*name)], Scope::default());
                callee
                    .params
                    .iter()
                    .zip(used)
                    .for_each(|(param, arg)| inner.bind(param.symbol, arg));
                return deep(|| self.term(callee.body, &mut inner));
            }
            Term::New(..) => self.out.extend(bound.chunks(1).map(|name| particle(Kind::New, name))),
            Term::Prefix(Action::Send { .. }, _) => self.out.push(particle(Kind::Send, &used)),
            Term::Prefix(Action::SendNew { .. }, _) => {
                self.out.push(particle(Kind::SendNew, &[&used[..], &bound].concat()))
            }
            Term::Prefix(..) => {
                self.out.push(particle(Kind::Receive, &[&used[..], &bound].concat()))
            }
            _ => {}
        }
        if self.out.len() > MAX_PARTICLES {
            return Err(Diagnostic::new(
                span,
                format!("a πε process may have at most {MAX_PARTICLES} prefixes and restrictions"),
            ));
        }
        bound.iter().for_each(|&name| scope.bind(name.symbol(), name));
        term.children().iter().try_for_each(|&child| deep(|| self.term(child, scope)))?;
        scope.unbind(term.binders());
        Ok(())
    }
}
