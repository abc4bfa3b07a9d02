//! Two processes in one module, so that their names and their definitions can be compared.
//!
//! The definitions that the first process can reach are copied, and then those of the second. A
//! definition that both have, word for word and with all that it calls, is kept once, so that a
//! call of it is the same term on both sides. Any other of the second is renamed if its name is
//! taken.
//!
//! A free name is global, so nothing can be substituted for it. Those that must be substitutable
//! are lifted: each becomes a parameter of the definitions that use it and of all that can come to
//! call them. The parameter's spelling is in neither module, so no binder captures it.

use super::ast::{Action, Computation, Definition, DefinitionId, Ident, MAIN, Module};
use super::ast::{Scope, Term, TermId};
use super::calls::Calls;
use super::operators::Operator;
use super::print;
use crate::base::collections::{Numbered, OrderedMap};
use crate::base::deep;
use crate::base::id::IndexVec;
use crate::base::name::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

/// A definition of a resolved module, with all that it calls.
#[derive(Clone, Copy)]
pub struct Root<'a> {
    pub module: &'a Module,
    pub calls: &'a Calls,
    pub main: DefinitionId,
}

impl<'a> Root<'a> {
    /// The main definition and all that it can come to call, in the order of the module.
    pub fn definitions(self) -> impl Iterator<Item = (DefinitionId, &'a Definition)> {
        let reachable = self.calls.reachable(&[self.main]);
        self.module.definitions.iter_enumerated().filter(move |&(id, _)| reachable[id])
    }

    /// The parameters of the main definition, and then the globals in the order of their first use.
    pub fn free_names(self) -> impl Iterator<Item = &'a str> {
        self.users().into_keys()
    }

    /// The global names that are indexed.
    pub fn families(self) -> Vec<&'a str> {
        let mut families = Vec::new();
        for (_, definition) in self.definitions() {
            self.module.walk(definition.body, &mut |_, term| {
                if let Term::Let(step, _) = term
                    && step.operation.operator == Operator::Member
                {
                    families.push(self.module.text(step.operands[0]));
                }
            });
        }
        families
    }

    /// Each free name with the definitions that use it as a global.
    fn users(self) -> OrderedMap<&'a str, Vec<DefinitionId>> {
        let module = self.module;
        let mut users = OrderedMap::default();
        for &param in &module.definitions[self.main].params {
            users.insert(module.text(param), Vec::new());
        }
        for (user, definition) in self.definitions() {
            module.walk_scoped(definition, &mut |id, scope| {
                for &name in module[id].uses() {
                    if scope.get(name.symbol).is_none() {
                        users.entry(module.text(name)).or_default().push(user);
                    }
                }
            });
        }
        users
    }

    fn callers(self) -> Callers {
        Callers(self.calls.callers(&self.calls.reachable(&[self.main])))
    }
}

/// For each definition, those of a root that call it.
struct Callers(IndexVec<DefinitionId, Vec<DefinitionId>>);

impl Callers {
    /// The given definitions, and all that can come to call them.
    fn closure(&self, definitions: &[DefinitionId]) -> Numbered<DefinitionId> {
        let mut found = Numbered::default();
        let mut stack = definitions.to_vec();
        while let Some(next) = stack.pop() {
            if found.insert(next) {
                stack.extend(&self.0[next]);
            }
        }
        found
    }
}

/// Two processes in one module.
pub struct Combined {
    pub module: Module,
    /// A new definition for each process. The parameters of both are the lifted names, in order.
    pub mains: [DefinitionId; 2],
}

/// Puts two processes in one module, where the `lifted` free names can be substituted.
pub fn combine(roots: [Root; 2], lifted: &[&str]) -> Combined {
    let mut module = Module::default();
    for root in roots {
        for spelling in root.module.symbols.iter() {
            module.symbols.intern(spelling);
        }
    }
    let mut lifts = Vec::new();
    for &spelling in lifted {
        lifts.push(Lift { spelling, param: module.new_symbol(spelling) });
    }

    let [first, second] = roots;
    let all: Numbered<_> = first.definitions().map(|(id, _)| id).collect();
    let first_main = Copier::new(first, &first.callers(), &lifts, &mut module).copy(&all);

    let callers = second.callers();
    let unshared = callers.closure(&differing(first, second));
    let second_main = Copier::new(second, &callers, &lifts, &mut module).copy(&unshared);

    Combined { module, mains: [first_main, second_main] }
}

/// A free name, and the parameter that takes its place.
struct Lift<'a> {
    spelling: &'a str,
    param: Symbol,
}

/// The definitions of the second root that the first does not have word for word.
fn differing(first: Root, second: Root) -> Vec<DefinitionId> {
    let mut namesakes = FxHashMap::default();
    for (id, definition) in first.definitions() {
        namesakes.insert(first.module.name_of(id), definition);
    }

    let mut differing = Vec::new();
    for (id, definition) in second.definitions() {
        // The two sides of a query are in one module, and then nothing need be printed.
        let is_shared = namesakes.get(second.module.name_of(id)).is_some_and(|&namesake| {
            std::ptr::eq(namesake, definition)
                || print::definition(first.module, namesake)
                    == print::definition(second.module, definition)
        });
        if !is_shared {
            differing.push(id);
        }
    }
    differing
}

/// Copies definitions of one root into the combined module.
struct Copier<'a> {
    root: Root<'a>,
    lifts: &'a [Lift<'a>],
    out: &'a mut Module,
    /// The definitions that get another name.
    new_names: FxHashMap<DefinitionId, Symbol>,
    /// The parameters that each definition gains.
    new_params: FxHashMap<DefinitionId, Vec<Symbol>>,
    /// The parameter for each lifted name, by the root's symbol for that name.
    param_of: FxHashMap<Symbol, Symbol>,
    /// The root's names that are bound at the term that is being copied.
    bound: Scope<()>,
}

impl<'a> Copier<'a> {
    fn new(
        root: Root<'a>,
        callers: &Callers,
        lifts: &'a [Lift<'a>],
        out: &'a mut Module,
    ) -> Copier<'a> {
        let users = root.users();
        let mut param_of = FxHashMap::default();
        let mut new_params = FxHashMap::<DefinitionId, Vec<Symbol>>::default();
        for lift in lifts {
            if let Some(symbol) = root.module.symbols.find(lift.spelling) {
                param_of.insert(symbol, lift.param);
            }
            if let Some(users) = users.get(lift.spelling) {
                for id in callers.closure(users) {
                    new_params.entry(id).or_default().push(lift.param);
                }
            }
        }

        let new_names = FxHashMap::default();
        Copier { root, lifts, out, new_names, new_params, param_of, bound: Scope::default() }
    }

    /// Copies the definitions, and returns a new one that calls the root's main one.
    fn copy(mut self, definitions: &Numbered<DefinitionId>) -> DefinitionId {
        self.rename_clashing(definitions);
        for &id in definitions {
            let definition = &self.root.module.definitions[id];
            let name = self.process_name(definition.name);
            let mut params = self.binders(&definition.params);
            self.append_lifted(definition.name, &mut params);
            let body = self.term_under(&definition.params, definition.body);
            self.out.definitions.push(Definition { name, params, body });
        }
        self.add_main()
    }

    fn rename_clashing(&mut self, definitions: &Numbered<DefinitionId>) {
        let module = self.root.module;
        let taken: FxHashSet<_> =
            self.out.definitions.iter().map(|definition| definition.name.symbol).collect();
        for &id in definitions {
            if taken.contains(&self.unchanged(module.definitions[id].name).symbol) {
                let new_name = self.out.new_symbol(module.name_of(id));
                self.new_names.insert(id, new_name);
            }
        }
    }

    fn add_main(&mut self) -> DefinitionId {
        let main = &self.root.module.definitions[self.root.main];
        let span = main.name.span;
        let call = self.call(main.name, &main.params);

        let name = Ident { symbol: self.out.new_symbol(MAIN), span };
        let params = self.lifts.iter().map(|lift| Ident { symbol: lift.param, span }).collect();
        let body = self.out.add(call, span);
        self.out.definitions.push(Definition { name, params, body })
    }

    fn term_under(&mut self, binders: &[Ident], id: TermId) -> TermId {
        for binder in binders {
            self.bound.bind(binder.symbol, ());
        }
        let copy = deep(|| self.term(id));
        self.bound.unbind(binders);
        copy
    }

    fn term(&mut self, id: TermId) -> TermId {
        let module = self.root.module;
        let term = &module[id];
        let mut children = Vec::with_capacity(term.children().len());
        for &child in term.children() {
            children.push(self.term_under(term.binders(), child));
        }

        let copy = match term {
            Term::Nil => Term::Nil,
            Term::Prefix(action, _) => Term::Prefix(self.action(action), children[0]),
            Term::New(binders, _) => Term::New(self.binders(binders), children[0]),
            Term::Bang(_) => Term::Bang(children[0]),
            Term::Match { left, right, test, .. } => Term::Match {
                left: self.channel(*left),
                right: self.channel(*right),
                test: *test,
                then: children[0],
            },
            Term::Sum(_) => Term::Sum(children),
            Term::Par(_) => Term::Par(children),
            Term::Call(callee, args) => self.call(*callee, args),
            Term::Let(step, _) => {
                let operands = self.channels(&step.operands);
                let step = Computation { operands, result: self.unchanged(step.result), ..**step };
                Term::Let(Box::new(step), children[0])
            }
            Term::Ranged(..) => unreachable!("a root's ranges have been written out"),
        };
        self.out.add(copy, module.span(id))
    }

    fn action(&mut self, action: &Action) -> Action {
        match action {
            Action::Tau => Action::Tau,
            Action::Send { channel, names } => {
                Action::Send { channel: self.channel(*channel), names: self.channels(names) }
            }
            Action::SendNew { channel, binders } => {
                Action::SendNew { channel: self.channel(*channel), binders: self.binders(binders) }
            }
            Action::Receive { channel, binders } => {
                Action::Receive { channel: self.channel(*channel), binders: self.binders(binders) }
            }
        }
    }

    fn call(&mut self, callee: Ident, args: &[Ident]) -> Term {
        let mut args = self.channels(args);
        self.append_lifted(callee, &mut args);
        Term::Call(self.process_name(callee), args)
    }

    /// Adds the parameters that a process gains to the names of its head or of a call of it.
    fn append_lifted(&self, process: Ident, names: &mut Vec<Ident>) {
        if let Some(params) = self.new_params.get(&self.root.calls.callee(process)) {
            names.extend(params.iter().map(|&symbol| Ident { symbol, ..process }));
        }
    }

    fn process_name(&mut self, name: Ident) -> Ident {
        match self.new_names.get(&self.root.calls.callee(name)) {
            Some(&symbol) => Ident { symbol, ..name },
            None => self.unchanged(name),
        }
    }

    fn channel(&mut self, name: Ident) -> Ident {
        match self.param_of.get(&name.symbol) {
            Some(&symbol) if self.bound.get(name.symbol).is_none() => Ident { symbol, ..name },
            _ => self.unchanged(name),
        }
    }

    fn channels(&mut self, names: &[Ident]) -> Vec<Ident> {
        names.iter().map(|&name| self.channel(name)).collect()
    }

    fn binders(&mut self, binders: &[Ident]) -> Vec<Ident> {
        binders.iter().map(|&binder| self.unchanged(binder)).collect()
    }

    /// The same spelling, as a symbol of the combined module.
    fn unchanged(&mut self, name: Ident) -> Ident {
        Ident { symbol: self.out.symbols.intern(self.root.module.text(name)), ..name }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::syntax::parser::parsed as parse;
    use crate::models::syntax::resolve::resolve;

    /// The combination of the first definitions of two texts, on one line.
    fn combined(texts: [&str; 2], lifted: &[&str]) -> String {
        let modules = texts.map(|text| parse(text).module);
        let calls = modules.each_ref().map(|module| resolve(module, &mut Vec::new()));
        let main = DefinitionId::new(0);
        let roots = [0, 1].map(|side| Root { module: &modules[side], calls: &calls[side], main });
        print::module(&combine(roots, lifted).module).trim_end().replace('\n', " ")
    }

    #[test]
    fn a_definition_is_shared_only_if_its_callees_are() {
        assert_eq!(
            combined(["P = A | B; A = a; B = b;", "P = A | B; A = a; B = c;"], &[]),
            "P = A | B; A = a(); B = b(); Main = P; B_1 = c(); P_1 = A | B_1; Main_1 = P_1;"
        );
    }

    #[test]
    fn a_lifted_name_is_passed_down_and_not_captured() {
        assert_eq!(
            combined(["P = new a. a.A; A = a<>;", "Q(a) = a;"], &["a"]),
            "P(a_1) = new a. a().A(a_1); A(a_1) = a_1<>; Main(a_1) = P(a_1); \
             Q(a) = a(); Main_1(a_1) = Q(a_1);"
        );
    }
}
