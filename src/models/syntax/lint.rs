//! Warnings about what is legal but likely a slip.
//!
//! The checks go by the text alone. A channel is known by its binder, or by its spelling if it is
//! free; names are not followed through calls or messages.

use super::ast::{Action, Binder, Definition, DefinitionId, Ident, Module, Scope, Term};
use super::calls::Calls;
use crate::base::collections::OrderedMap;
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::id::{IndexSlice, IndexVec};
use crate::base::name::Symbol;
use crate::base::source::{Source, Span};
use crate::base::text::counted;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many names [`captures`] looks at. Each costs a walk over the call graph.
const MAX_SUSPECTS: usize = 200;

/// Definitions that are never called. `main` is the name of the one that runs.
pub fn unused(
    module: &Module,
    reachable: &IndexSlice<DefinitionId, [bool]>,
    main: &str,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    for (id, definition) in module.definitions.iter_enumerated() {
        if !reachable[id] {
            let message = format!("`{}` is never used from `{main}`", module.name_of(id));
            warnings.push(Diagnostic::new(definition.name.span, message));
        }
    }
    warnings
}

fn reachable_definitions<'a>(
    module: &'a Module,
    reachable: &'a IndexSlice<DefinitionId, [bool]>,
) -> impl Iterator<Item = (DefinitionId, &'a Definition)> {
    module.definitions.iter_enumerated().filter(|&(id, _)| reachable[id])
}

/// Channels used with two numbers of names. Such uses never communicate with each other.
pub fn arities(
    module: &Module,
    reachable: &IndexSlice<DefinitionId, [bool]>,
    source: &Source,
) -> Vec<Diagnostic> {
    let mut first_uses = FxHashMap::default();
    let mut warned = FxHashSet::default();
    let mut warnings = Vec::new();
    for (_, definition) in reachable_definitions(module, reachable) {
        module.walk_scoped(definition, &mut |id, scope| {
            let Some(this) = ChannelUse::of(&module[id]) else { return };
            let channel = Channel::of(this.channel.symbol, scope);
            let first = *first_uses.entry(channel).or_insert(this);
            if first.arity != this.arity && !warned.contains(&channel) {
                warned.insert(channel);
                warnings.push(arity_warning(module, source, first, this));
            }
        });
    }
    warnings
}

/// What tells channels apart in the text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Channel {
    spelling: Symbol,
    /// Where it is bound, unless it is free.
    binder: Option<Span>,
}

impl Channel {
    fn of(spelling: Symbol, scope: &Scope<Binder>) -> Channel {
        Channel { spelling, binder: scope.get(spelling).map(|binder| binder.ident.span) }
    }
}

/// A send or a receive, and how many names it carries.
#[derive(Clone, Copy)]
struct ChannelUse {
    channel: Ident,
    arity: usize,
}

impl ChannelUse {
    fn of(term: &Term) -> Option<ChannelUse> {
        let Term::Prefix(action, _) = term else { return None };
        match action {
            Action::Send { channel, names }
            | Action::SendNew { channel, binders: names }
            | Action::Receive { channel, binders: names } => {
                Some(ChannelUse { channel: *channel, arity: names.len() })
            }
            Action::Tau => None,
        }
    }
}

fn arity_warning(
    module: &Module,
    source: &Source,
    first: ChannelUse,
    later: ChannelUse,
) -> Diagnostic {
    let name = module.text(later.channel);
    let carried = counted(later.arity, "name");
    let line = source.line_of(first.channel.span.start);
    let message = format!("`{name}` carries {carried} here, but {} on line {line}", first.arity);
    Diagnostic::new(later.channel.span, message).help("only equal numbers of names communicate")
}

/// Calls under a `new x` of a definition that has `x` free. That `x` is global, so the restriction
/// does not reach it.
pub fn captures(
    module: &Module,
    calls: &Calls,
    reachable: &IndexSlice<DefinitionId, [bool]>,
) -> Vec<Diagnostic> {
    let suspects = suspects(module, calls, reachable);
    let mut warnings = Vec::new();
    for (_, definition) in reachable_definitions(module, reachable) {
        module.walk_scoped(definition, &mut |id, scope| {
            let Term::Call(callee, _) = module[id] else { return };
            let is_restricted = |name| scope.get(name).is_some_and(|binder| binder.restricts);
            let hidden = suspects[calls.callee(callee)].iter().find(|&&name| is_restricted(name));
            if let Some(&global) = hidden
                && warnings.len() <= MAX_MESSAGES
            {
                warnings.push(capture_warning(module, module.span(id), callee, global));
            }
        });
    }
    warnings
}

/// For each definition, the globals that it or its callees have free, and that are spelled like a
/// restricted name somewhere.
fn suspects(
    module: &Module,
    calls: &Calls,
    reachable: &IndexSlice<DefinitionId, [bool]>,
) -> IndexVec<DefinitionId, Vec<Symbol>> {
    let mut restricted = FxHashSet::default();
    let mut users = OrderedMap::<Symbol, Vec<DefinitionId>>::default();
    for (user, definition) in reachable_definitions(module, reachable) {
        module.walk_scoped(definition, &mut |id, scope| {
            if let Term::New(binders, _) = &module[id] {
                restricted.extend(binders.iter().map(|binder| binder.symbol));
            }
            for name in module[id].uses() {
                if scope.get(name.symbol).is_none() {
                    users.entry(name.symbol).or_default().push(user);
                }
            }
        });
    }

    // The globals spread from callees to callers one at a time, so a definition that the current
    // one has reached has it last.
    let callers = calls.callers(reachable);
    let mut suspects = IndexVec::from_vec(vec![Vec::new(); reachable.len()]);
    let suspected = users.into_iter().filter(|(global, _)| restricted.contains(global));
    for (global, mut stack) in suspected.take(MAX_SUSPECTS) {
        while let Some(user) = stack.pop() {
            let known: &mut Vec<Symbol> = &mut suspects[user];
            if known.last() != Some(&global) {
                known.push(global);
                stack.extend(&callers[user]);
            }
        }
    }
    suspects
}

fn capture_warning(module: &Module, call: Span, callee: Ident, global: Symbol) -> Diagnostic {
    let callee = module.text(callee);
    let name = &module.symbols[global];
    let message =
        format!("`{callee}` uses the global `{name}`, not the one that `new {name}` makes here");
    let help =
        format!("if it should use the new one, give `{callee}` a parameter and pass `{name}`");
    Diagnostic::new(call, message).help(help)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::parser::parsed as parse;
    use crate::models::syntax::resolve::resolve;

    /// All the warnings when the first definition runs.
    fn messages(text: &str) -> Vec<String> {
        let module = parse(text).module;
        let calls = resolve(&module, &mut Vec::new());
        let reachable = calls.reachable(&[DefinitionId::new(0)]);

        let mut warnings = unused(&module, &reachable, "Main");
        warnings.extend(arities(&module, &reachable, &Source::new("test.pi", text)));
        warnings.extend(captures(&module, &calls, &reachable));
        warnings.into_iter().map(|warning| warning.message).collect()
    }

    #[test]
    fn a_channel_is_reported_once_and_each_binder_is_another_channel() {
        let text = "a<> | new a. a<b>\n| a(x, y) | a<b>";
        assert_eq!(messages(text), ["`a` carries 2 names here, but 0 on line 1"]);
    }

    #[test]
    fn a_global_is_found_through_calls_but_only_new_hides_it() {
        assert_eq!(
            messages("Main = new x. A | a(x).A; A = tau.B; B = x<>.A;"),
            ["`A` uses the global `x`, not the one that `new x` makes here"]
        );
    }

    #[test]
    fn an_unused_definition_gets_no_other_warning() {
        assert_eq!(messages("Main = a<>; A = a<b>;"), ["`A` is never used from `Main`"]);
    }
}
