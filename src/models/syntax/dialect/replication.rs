//! `A = P | A`, which is how Stargazer and Pifra write `!P`.

use crate::base::diagnostic::Diagnostic;
use crate::models::syntax::ast::{Definition, DefinitionId, Ident, Module, Term};

/// Rewrites each such definition, with a note.
pub fn replicate_self_calls(module: &mut Module) {
    for id in module.definitions.indices() {
        replicate_self_call(module, id);
    }
}

fn replicate_self_call(module: &mut Module, id: DefinitionId) {
    let definition = &module.definitions[id];
    // Restrictions around the call are a part of each copy, unless they hide what it passes.
    let mut restricted: Vec<Ident> = Vec::new();
    let mut body = definition.body;
    while let Term::New(binders, inner) = &module[body] {
        restricted.extend(binders);
        body = *inner;
    }
    let is_hidden = |param: &Ident| restricted.iter().any(|binder| binder.symbol == param.symbol);
    if !matches!(module[body], Term::Par(_)) || definition.params.iter().any(is_hidden) {
        return;
    }

    let mut others = Vec::new();
    let mut self_call = None;
    let mut waiting = vec![body];
    while let Some(part) = waiting.pop() {
        match &module[part] {
            Term::Par(parts) => waiting.extend(parts.iter().rev()),
            call if is_self_call(call, definition) => self_call = self_call.or(Some(part)),
            _ => others.push(part),
        }
    }
    let Some(self_call) = self_call else { return };

    let span = module.span(definition.body);
    let mut replicated = match others[..] {
        [] => module.add(Term::Nil, span),
        [only] => only,
        _ => module.add(Term::Par(others), span),
    };
    for binder in restricted.into_iter().rev() {
        replicated = module.add(Term::New(vec![binder], replicated), span);
    }
    module.definitions[id].body = module.add(Term::Bang(replicated), span);

    let name = module.name_of(id);
    let message = format!("`{name}` calls itself with no guard; it is read as a replication");
    module.notes.push(Diagnostic::new(module.span(self_call), message));
}

/// Whether a term calls the definition with just its parameters, in their order.
fn is_self_call(term: &Term, definition: &Definition) -> bool {
    let Term::Call(callee, args) = term else { return false };
    let params = definition.params.iter().map(|param| param.symbol);
    callee.symbol == definition.name.symbol && args.iter().map(|arg| arg.symbol).eq(params)
}
