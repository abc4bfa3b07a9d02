//! Warnings about what is legal but likely a slip.

use super::ast::{Action, Ident, Module, Term};
use super::resolve::Calls;
use crate::base::diagnostic::{Diagnostic, MAX_MESSAGES};
use crate::base::name::{OrderedMap, Symbol};
use crate::base::source::{Source, Span};
use crate::base::text::counted;
use rustc_hash::{FxHashMap, FxHashSet};

/// Definitions that are never called.
pub fn unused(module: &Module, reachable: &[bool], main: &str) -> Vec<Diagnostic> {
    let unused = module.definitions.iter().zip(reachable).filter(|(_, reached)| !**reached);
    let warn = |name: Ident| {
        Diagnostic::new(name.span, format!("`{}` is never used from `{main}`", module.text(name)))
    };
    unused.map(|(definition, _)| warn(definition.name)).collect()
}

/// Channels used with two numbers of names. Such uses never communicate with each other.
pub fn arities(module: &Module, reachable: &[bool], source: &Source) -> Vec<Diagnostic> {
    let mut first = FxHashMap::<(Symbol, Option<Span>), (usize, Span)>::default();
    let mut warned = FxHashSet::default();
    let mut warnings = Vec::new();
    for (definition, _) in module.definitions.iter().zip(reachable).filter(|(_, reached)| **reached)
    {
        module.walk_scoped(definition, &mut |id, scope| {
            let (channel, arity) = match &module[id] {
                Term::Prefix(Action::Send { channel, names }, _) => (*channel, names.len()),
                Term::Prefix(
                    Action::Receive { channel, binders } | Action::SendNew { channel, binders },
                    _,
                ) => (*channel, binders.len()),
                _ => return,
            };
            let key = (channel.symbol, scope.get(channel.symbol).map(|binder| binder.ident.span));
            let (earlier, span) = *first.entry(key).or_insert((arity, channel.span));
            if earlier != arity && warned.insert(key) {
                let (name, line) = (module.text(channel), source.line_of(span.start));
                let message = format!(
                    "`{name}` carries {} here, but {earlier} on line {line}",
                    counted(arity, "name")
                );
                warnings.push(
                    Diagnostic::new(channel.span, message)
                        .help("only equal numbers of names communicate"),
                );
            }
        });
    }
    warnings
}

/// Calls under a `new x` of a definition that has `x` free. That `x` is global, so the restriction does not reach it.
pub fn captures(module: &Module, calls: &Calls, reachable: &[bool]) -> Vec<Diagnostic> {
    let mut restricted = FxHashSet::default();
    let mut users = OrderedMap::<Symbol, Vec<usize>>::default();
    let mut callers = vec![Vec::new(); reachable.len()];
    for (index, definition) in
        module.definitions.iter().enumerate().filter(|(index, _)| reachable[*index])
    {
        calls.of[index].iter().for_each(|call| callers[call.callee].push(index));
        module.walk_scoped(definition, &mut |id, scope| {
            if let Term::New(binders, _) = &module[id] {
                restricted.extend(binders.iter().map(|binder| binder.symbol));
            }
            for name in module[id].uses().filter(|name| scope.get(name.symbol).is_none()) {
                users.entry(name.symbol).or_default().push(index);
            }
        });
    }
    // For each definition, the suspect globals that it or its callees have free.
    let mut suspects = vec![Vec::<Symbol>::new(); reachable.len()];
    for (symbol, mut stack) in
        users.into_iter().filter(|(symbol, _)| restricted.contains(symbol)).take(200)
    {
        while let Some(user) = stack.pop() {
            if suspects[user].last() != Some(&symbol) {
                suspects[user].push(symbol);
                stack.extend(&callers[user]);
            }
        }
    }
    let mut warnings = Vec::new();
    for (definition, _) in module.definitions.iter().zip(reachable).filter(|(_, reached)| **reached)
    {
        module.walk_scoped(definition, &mut |id, scope| {
            let Term::Call(name, _) = &module[id] else { return };
            let callee = calls.callee(*name);
            let hidden =
                |symbol: &&Symbol| scope.get(**symbol).is_some_and(|binder| binder.restricts);
            if let Some(&symbol) =
                suspects[callee].iter().find(hidden).filter(|_| warnings.len() <= MAX_MESSAGES)
            {
                let (x, name) = (&module.symbols[symbol], module.text(*name));
                let message = format!(
                    "`{name}` uses the global `{x}`, not the one that `new {x}` makes here"
                );
                let help = format!(
                    "if it should use the new one, give `{name}` a parameter and pass `{x}`"
                );
                warnings.push(Diagnostic::new(module.span(id), message).help(help));
            }
        });
    }
    warnings
}
