//! From terms to particles.
//!
//! Abbreviations are expanded, and each binder gets a name of its own. The names alone then say
//! which particle is in the scope of which, so the shape of the term can be dropped.

use super::model::{Enclosure, Epsilon, Nesting};
use super::particle::{Particle, ParticleKind};
use crate::base::deep;
use crate::base::diagnostic::Diagnostic;
use crate::base::id::IndexVec;
use crate::base::name::{Fresh, Name, Symbol, Symbols};
use crate::base::source::Offset;
use crate::models::syntax::ast::{Action, DefinitionId, Module, Scope, Term, TermId};
use crate::models::syntax::calls::Calls;
use crate::semantics::flat::StateTable;
use crate::semantics::lineage::ScopeId;
use rustc_hash::FxHashSet;

/// Every sender is tried with every receiver at each step, so processes must be small.
const MAX_PARTICLES: usize = 2_000;

/// Which of the two calculi a process is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// πε, where every output is free.
    Plain,
    /// πεI, where every output is bound.
    Internal,
}

impl Variant {
    fn title(self) -> &'static str {
        match self {
            Variant::Plain => "πε",
            Variant::Internal => "πεI",
        }
    }
}

/// The particles of each of the `mains`, whose parameters are global names.
pub fn flatten(
    module: &Module,
    calls: &Calls,
    mains: &[DefinitionId],
    variant: Variant,
) -> Result<Epsilon, Vec<Diagnostic>> {
    let errors = foreign_constructs(module, calls, mains, variant);
    if !errors.is_empty() {
        return Err(errors);
    }

    let fresh = Fresh::after(Name::LAST_VARIABLE);
    let mut flattener = Flattener {
        module,
        calls,
        fresh,
        particles: Vec::new(),
        nesting: Nesting::default(),
        open: None,
    };
    let mut starts = Vec::new();
    for &main in mains {
        let body = module.definitions[main].body;
        flattener.term(body, &mut Scope::default()).map_err(|error| vec![error])?;
        starts.push(std::mem::take(&mut flattener.particles));
    }
    Ok(assemble(module.symbols.clone(), starts, flattener.fresh.mark(), flattener.nesting))
}

/// The model of some processes, with a note of which names they use.
fn assemble(
    symbols: Symbols,
    mut starts: Vec<Vec<Particle>>,
    last_serial: u64,
    nesting: Nesting,
) -> Epsilon {
    let used: FxHashSet<Name> = starts.iter().flatten().flat_map(Particle::used).copied().collect();
    for particle in starts.iter_mut().flatten() {
        particle.is_awaited = particle.bound().iter().any(|name| used.contains(name));
    }

    let mut is_global = IndexVec::from_vec(vec![false; symbols.len()]);
    for name in used.iter().filter(|name| !name.is_private()) {
        is_global[name.symbol()] = true;
    }
    Epsilon { symbols, is_global, starts, last_serial, nesting, table: StateTable::default() }
}

/// An error for each construct within reach that the calculus does not have.
fn foreign_constructs(
    module: &Module,
    calls: &Calls,
    mains: &[DefinitionId],
    variant: Variant,
) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for (definition, is_reached) in module.definitions.iter().zip(calls.reachable(mains)) {
        if !is_reached {
            continue;
        }
        module.walk(definition.body, &mut |id, term| {
            if let Some(Foreign { construct, help }) = Foreign::of(term, calls, variant) {
                let message = format!("{} has no {construct}", variant.title());
                errors.push(Diagnostic::new(module.span(id), message).help(help));
            }
        });
    }
    errors
}

/// A construct that the calculus does not have.
struct Foreign {
    construct: &'static str,
    help: &'static str,
}

impl Foreign {
    fn of(term: &Term, calls: &Calls, variant: Variant) -> Option<Foreign> {
        let construct = match term {
            Term::Sum(_) => "choice",
            Term::Bang(_) => "replication",
            Term::Match { .. } => "match",
            Term::Let(..) => "expressions, but for those that a constant or a range decides",
            Term::Prefix(Action::Tau, _) => "silent prefix `tau`",
            Term::Call(name, _) if calls.recursive[calls.callee(*name)] => "recursion",
            Term::Prefix(Action::Send { names, .. }, _)
                if variant == Variant::Internal && !names.is_empty() =>
            {
                let help = "every output is bound: `x<new y>`";
                return Some(Foreign { construct: "free output", help });
            }
            Term::Prefix(Action::SendNew { .. }, _) if variant == Variant::Plain => {
                let help = "write `new y. x<y>`, or use `--calculus epsilon-i`";
                return Some(Foreign { construct: "bound output", help });
            }
            _ => return None,
        };
        let help = "it has sending, receiving, `new`, `|` and abbreviations";
        Some(Foreign { construct, help })
    }
}

struct Flattener<'a> {
    module: &'a Module,
    calls: &'a Calls,
    fresh: Fresh,
    particles: Vec<Particle>,
    nesting: Nesting,
    /// The innermost enclosure around the term at hand.
    open: Option<ScopeId>,
}

impl Flattener<'_> {
    fn term(&mut self, id: TermId, scope: &mut Scope<Name>) -> Result<(), Diagnostic> {
        let term = &self.module[id];
        let used: Vec<Name> = term
            .uses()
            .map(|name| scope.get(name.symbol).unwrap_or(Name::global(name.symbol)))
            .collect();
        if let Term::Call(name, _) = term {
            return self.call(self.calls.callee(*name), &used);
        }

        let mut bound = Vec::new();
        for binder in term.binders() {
            let name = self.fresh.name(binder.symbol);
            scope.bind(binder.symbol, name);
            bound.push(name);
        }

        let span = self.module.span(id);
        let outer = self.open;
        if let Term::Prefix(..) = term {
            self.enclose(None, &[]);
        }
        let before = self.particles.len();
        self.add_particles(term, &used, &bound, span.start);
        self.nesting
            .of_particles
            .extend(std::iter::repeat_n(self.open, self.particles.len() - before));
        if self.particles.len() > MAX_PARTICLES {
            let message =
                format!("a πε process may have at most {MAX_PARTICLES} prefixes and restrictions");
            return Err(Diagnostic::new(span, message));
        }

        for &child in term.children() {
            deep(|| self.term(child, scope))?;
        }
        scope.unbind(term.binders());
        self.open = outer;
        Ok(())
    }

    fn call(&mut self, callee: DefinitionId, args: &[Name]) -> Result<(), Diagnostic> {
        let callee = &self.module.definitions[callee];
        let mut scope = Scope::default();
        for (param, &arg) in callee.params.iter().zip(args) {
            scope.bind(param.symbol, arg);
        }

        let outer = self.open;
        let first = self.nesting.enclosures.len();
        let before = self.particles.len();
        self.enclose(Some(callee.name.symbol), args);
        deep(|| self.term(callee.body, &mut scope))?;
        self.open = outer;
        // Calls that come to nothing may be very many.
        if self.particles.len() == before {
            self.nesting.enclosures.truncate(first);
        }
        Ok(())
    }

    fn enclose(&mut self, callee: Option<Symbol>, args: &[Name]) {
        let enclosure = Enclosure { callee, args: args.to_vec(), parent: self.open };
        self.open = Some(self.nesting.enclosures.push(enclosure));
    }

    /// Adds the particles of the term's outermost construct, which uses and binds these names.
    fn add_particles(&mut self, term: &Term, used: &[Name], bound: &[Name], origin: Offset) {
        match term {
            Term::New(..) => {
                for &name in bound {
                    self.particles.push(Particle::new(ParticleKind::New, &[name], origin));
                }
            }
            Term::Prefix(action, _) => {
                let kind = match action {
                    Action::Send { .. } => ParticleKind::Send,
                    Action::SendNew { .. } => ParticleKind::SendNew,
                    Action::Receive { .. } => ParticleKind::Receive,
                    Action::Tau => unreachable!("a silent prefix is a foreign construct"),
                };
                self.particles.push(Particle::new(kind, &[used, bound].concat(), origin));
            }
            _ => {}
        }
    }
}
