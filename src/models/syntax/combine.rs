//! Two processes in one module, so that their names and their definitions can be compared.

use super::ast::{Action, Definition, Ident, Module, Term, TermId};
use super::print;
use super::resolve::Calls;
use crate::base::deep;
use crate::base::name::{Numbered, Symbol, unused_spelling};
use rustc_hash::FxHashMap;

/// A definition of a resolved module, with all that it calls.
#[derive(Clone, Copy)]
pub struct Root<'a> {
    pub module: &'a Module,
    pub calls: &'a Calls,
    pub main: usize,
}

impl<'a> Root<'a> {
    pub fn definitions(self) -> impl Iterator<Item = (usize, &'a Definition)> {
        let reachable = self.calls.reachable(&[self.main]);
        self.module.definitions.iter().enumerate().filter(move |(index, _)| reachable[*index])
    }

    /// Each free name with the definitions that mention it. The parameters of the main one are free.
    fn users(self) -> crate::base::name::OrderedMap<&'a str, Vec<usize>> {
        let mut users = crate::base::name::OrderedMap::<&str, Vec<usize>>::default();
        self.module.definitions[self.main]
            .params
            .iter()
            .for_each(|&param| _ = users.entry(self.module.text(param)).or_default());
        for (index, definition) in self.definitions() {
            self.module.walk_scoped(definition, &mut |id, scope| {
                let free = self.module[id].uses().filter(|name| scope.get(name.symbol).is_none());
                free.for_each(|&name| users.entry(self.module.text(name)).or_default().push(index));
            });
        }
        users
    }

    pub fn free_names(self) -> impl Iterator<Item = &'a str> {
        self.users().into_keys()
    }

    /// The given definitions, and all that can come to call them.
    fn callers(self, mut stack: Vec<usize>, callers: &[Vec<usize>]) -> Numbered<usize> {
        let mut found = Numbered::default();
        while let Some(next) = stack.pop() {
            stack.extend(callers[next].iter().filter(|_| !found.contains(&next)));
            found.insert(next);
        }
        found
    }
}

/// One module with a new definition for each root, whose positions are returned. The `lifted` free names are the
/// parameters of those two, and are passed on to every definition that needs them, so they can be substituted. A
/// definition that both roots have, word for word, is kept once.
pub fn combine(roots: [Root; 2], lifted: &[&str]) -> (Module, [usize; 2]) {
    let mut out = Module::default();
    roots
        .iter()
        .flat_map(|root| root.module.symbols.iter())
        .for_each(|text| _ = out.symbols.intern(text));
    let params: Vec<_> = lifted.iter().map(|text| spare(&mut out, text)).collect();
    let mains = [0, 1].map(|side| {
        let root = roots[side];
        let mut callers = vec![Vec::new(); root.module.definitions.len()];
        root.definitions().for_each(|(index, _)| {
            root.calls.of[index].iter().for_each(|call| callers[call.callee].push(index))
        });
        let mut copier = Copier {
            root,
            out: &mut out,
            names: FxHashMap::default(),
            extra: FxHashMap::default(),
            lifted: FxHashMap::default(),
            bound: FxHashMap::default(),
        };
        let users = root.users();
        for (text, &param) in lifted.iter().zip(&params) {
            copier.lifted.extend(root.module.symbols.find(text).map(|symbol| (symbol, param)));
            root.callers(users.get(text).cloned().unwrap_or_default(), &callers)
                .into_iter()
                .for_each(|index| copier.extra.entry(index).or_default().push(param));
        }
        let own = if side == 0 {
            root.definitions().map(|(index, _)| index).collect()
        } else {
            root.callers(differing(roots), &callers)
        };
        copier.copy(&own, side == 1, &params)
    });
    (out, mains)
}

fn spare(module: &mut Module, like: &str) -> Symbol {
    let spelling = unused_spelling(like, |text| module.symbols.find(text).is_some());
    module.symbols.intern(&spelling)
}

/// The definitions of the second root that the first does not have word for word.
fn differing([first, second]: [Root; 2]) -> Vec<usize> {
    let known: FxHashMap<_, _> =
        first.definitions().map(|(_, each)| (first.module.text(each.name), each)).collect();
    let is_known = |each: &Definition| {
        let is_same = |other: &&Definition| {
            std::ptr::eq(*other, each)
                || print::definition(first.module, other) == print::definition(second.module, each)
        };
        known.get(second.module.text(each.name)).is_some_and(is_same)
    };
    second.definitions().filter(|(_, each)| !is_known(each)).map(|(index, _)| index).collect()
}

struct Copier<'a> {
    root: Root<'a>,
    out: &'a mut Module,
    /// The definitions that get another name.
    names: FxHashMap<usize, Symbol>,
    /// The parameters that each definition gains.
    extra: FxHashMap<usize, Vec<Symbol>>,
    lifted: FxHashMap<Symbol, Symbol>,
    /// How many binders of each spelling are in scope.
    bound: FxHashMap<Symbol, usize>,
}

impl Copier<'_> {
    fn copy(
        &mut self,
        definitions: &Numbered<usize>,
        avoids_clashes: bool,
        params: &[Symbol],
    ) -> usize {
        let module = self.root.module;
        let taken: rustc_hash::FxHashSet<_> = self
            .out
            .definitions
            .iter()
            .filter(|_| avoids_clashes)
            .map(|each| each.name.symbol)
            .collect();
        for &index in definitions {
            let name = module.definitions[index].name;
            if taken.contains(&self.same(name).symbol) {
                self.names.insert(index, spare(self.out, module.text(name)));
            }
        }
        for &index in definitions {
            let definition = &module.definitions[index];
            let params = definition.params.iter().map(|&param| self.same(param)).collect();
            let (name, params) = self.call(definition.name, params);
            let body = self.under(&definition.params, definition.body);
            self.out.definitions.push(Definition { name, params, body });
        }
        let main = &module.definitions[self.root.main];
        let (span, args) =
            (main.name.span, main.params.iter().map(|&param| self.used(param)).collect());
        let (callee, args) = self.call(main.name, args);
        let (name, body) = (
            Ident { symbol: spare(self.out, "Main"), span },
            self.out.add(Term::Call(callee, args), span),
        );
        self.out.definitions.push(Definition {
            name,
            params: params.iter().map(|&symbol| Ident { symbol, span }).collect(),
            body,
        });
        self.out.definitions.len() - 1
    }

    fn same(&mut self, ident: Ident) -> Ident {
        Ident { symbol: self.out.symbols.intern(self.root.module.text(ident)), ..ident }
    }

    fn used(&mut self, ident: Ident) -> Ident {
        match self
            .lifted
            .get(&ident.symbol)
            .filter(|_| self.bound.get(&ident.symbol).is_none_or(|&count| count == 0))
        {
            Some(&symbol) => Ident { symbol, ..ident },
            None => self.same(ident),
        }
    }

    fn call(&mut self, name: Ident, mut args: Vec<Ident>) -> (Ident, Vec<Ident>) {
        let callee = self.root.calls.callee(name);
        args.extend(
            self.extra.get(&callee).into_iter().flatten().map(|&symbol| Ident { symbol, ..name }),
        );
        (
            self.names
                .get(&callee)
                .copied()
                .map_or_else(|| self.same(name), |symbol| Ident { symbol, ..name }),
            args,
        )
    }

    fn under(&mut self, binders: &[Ident], id: TermId) -> TermId {
        binders.iter().for_each(|binder| *self.bound.entry(binder.symbol).or_default() += 1);
        let copy = deep(|| self.term(id));
        binders.iter().for_each(|binder| *self.bound.entry(binder.symbol).or_default() -= 1);
        copy
    }

    fn term(&mut self, id: TermId) -> TermId {
        let term = &self.root.module[id];
        let mut used: Vec<_> = term.uses().map(|&name| self.used(name)).collect();
        let binders: Vec<_> = term.binders().iter().map(|&name| self.same(name)).collect();
        let children: Vec<_> =
            term.children().iter().map(|&child| self.under(term.binders(), child)).collect();
        let copy = match term {
            Term::Nil => Term::Nil,
            Term::Prefix(Action::Tau, _) => Term::Prefix(Action::Tau, children[0]),
            Term::Prefix(Action::Send { .. }, _) => {
                Term::Prefix(Action::Send { channel: used.remove(0), names: used }, children[0])
            }
            Term::Prefix(Action::SendNew { .. }, _) => {
                Term::Prefix(Action::SendNew { channel: used[0], binders }, children[0])
            }
            Term::Prefix(Action::Receive { .. }, _) => {
                Term::Prefix(Action::Receive { channel: used[0], binders }, children[0])
            }
            Term::New(..) => Term::New(binders, children[0]),
            Term::Bang(_) => Term::Bang(children[0]),
            Term::Match { equal, .. } => {
                Term::Match { left: used[0], right: used[1], equal: *equal, then: children[0] }
            }
            Term::Sum(_) => Term::Sum(children),
            Term::Par(_) => Term::Par(children),
            Term::Call(name, _) => {
                let (name, args) = self.call(*name, used);
                Term::Call(name, args)
            }
        };
        self.out.add(copy, self.root.module.span(id))
    }
}
