//! Canonical forms as text. Congruent solutions get the same text, also when they come from different files.

use super::{Canon, Form, Kind};
use crate::algo::label::label;
use crate::base::deep;
use crate::base::name::{Name, Numbered, OrderedMap, Symbol, bound_prefix, connected};
use crate::base::text::joined;
use crate::models::pi::program::Head;
use crate::models::syntax::print::Context;
use rustc_hash::FxHashSet;

/// How often a component occurs. `None` is ω.
pub type Multiplicity = Option<u64>;

/// The connected components of a solution in normal form, each with its multiplicity, in the order of their texts.
/// With `subconnected`, each restriction has one name and the least scope that its place in the order allows.
pub fn components(
    canon: &Canon,
    forms: Vec<Form>,
    subconnected: bool,
) -> Vec<(String, Multiplicity)> {
    let mut counts = OrderedMap::<String, Multiplicity>::default();
    let mut distinct = OrderedMap::<Vec<Form>, u64>::default();
    connected(forms, |form, link| form.args.iter().for_each(|&name| link(name)))
        .into_iter()
        .for_each(|(_, group)| *distinct.entry(group).or_default() += 1);
    for (mut group, count) in distinct {
        let shape = &canon.shapes[group[0].shape];
        let replicated = shape.is_replication() && shape.slots.is_empty();
        if replicated {
            group = shape.children.clone();
        }
        let writer = Writer { canon, prefix: prefix(canon, &group), subconnected };
        let total = counts.entry(writer.level(group, &[], 0, Context::Top)).or_insert(Some(0));
        *total = total.filter(|_| !replicated).map(|total| total + count);
    }
    counts.sort_unstable_keys();
    counts.into_iter().collect()
}

/// Forms in parallel. Their new names up to `params` are free, and the others restricted.
pub fn abstraction(canon: &Canon, forms: Vec<Form>, params: u64) -> String {
    Writer { canon, prefix: prefix(canon, &forms), subconnected: false }.parallel(
        forms,
        params,
        false,
        Context::Top,
    )
}

/// The components as one term.
pub fn term(components: &[(String, Multiplicity)]) -> String {
    let parts = components.iter().flat_map(|(text, count)| match count {
        Some(count) => std::iter::repeat_n(text.clone(), *count as usize),
        None if is_bare_choice(text) => std::iter::repeat_n(format!("!({text})"), 1),
        None => std::iter::repeat_n(format!("!{text}"), 1),
    });
    if components.is_empty() { "0".into() } else { joined(parts, " | ") }
}

fn is_bare_choice(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().any(|byte| {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        depth == 0 && byte == b'+'
    })
}

/// The start of bound names that differ from the globals in `forms`.
fn prefix(canon: &Canon, forms: &[Form]) -> String {
    let (mut stack, mut seen) =
        (forms.iter().map(|form| form.shape).collect::<Vec<_>>(), FxHashSet::default());
    let mut globals = Vec::new();
    while let Some(shape) = stack.pop().map(|id| &canon.shapes[id]) {
        stack.extend(shape.children.iter().map(|child| child.shape).filter(|&id| seen.insert(id)));
        globals.extend(
            shape
                .names
                .iter()
                .filter(|name| !name.is_private())
                .map(|name| &canon.program.symbols[name.symbol()]),
        );
    }
    bound_prefix(globals.into_iter())
}

struct Writer<'a> {
    canon: &'a Canon<'a>,
    prefix: String,
    subconnected: bool,
}

/// The name that prints with this number.
fn bound(number: u64) -> Name {
    Name::private(number, Symbol(0))
}

impl Writer<'_> {
    fn names(&self, names: impl IntoIterator<Item = Name>) -> String {
        let spell = |name: Name| match name.serial() {
            0 => self.canon.program.symbols[name.symbol()].to_owned(),
            number => format!("{}{number}", self.prefix),
        };
        joined(names.into_iter().map(spell), ", ")
    }

    /// The children of a shape. Its first names are `outer`, and the rest are restricted here; `used` numbers are taken.
    fn level(&self, mut forms: Vec<Form>, outer: &[Name], used: u64, context: Context) -> String {
        for name in forms.iter_mut().flat_map(|form| &mut form.args) {
            *name = outer
                .get(name.serial() as usize - 1)
                .copied()
                .unwrap_or(bound(used + name.serial()));
        }
        self.parallel(forms, used, false, context)
    }

    /// Forms in parallel, under a restriction of their names above `used`. If `ordered`, those are labelled already.
    fn parallel(&self, forms: Vec<Form>, used: u64, ordered: bool, context: Context) -> String {
        let groups = connected(forms, |form, link| {
            form.args.iter().filter(|name| name.serial() > used).for_each(|&name| link(name))
        });
        let inner = if groups.len() == 1 { context } else { Context::Par };
        let parts = groups
            .into_iter()
            .map(|(locals, group)| deep(|| self.group(locals, group, used, ordered, inner)));
        infix(parts.collect(), Context::Par, context)
    }

    fn group(
        &self,
        mut locals: Vec<Name>,
        mut forms: Vec<Form>,
        used: u64,
        ordered: bool,
        context: Context,
    ) -> String {
        if locals.is_empty() {
            return self.form(&forms[0], used, context);
        } else if ordered {
            locals.sort_unstable();
        } else {
            let mut names = Numbered::from_iter(locals.iter().copied());
            let structure = self.canon.structure(&forms, &mut names, |_, name| {
                if name.serial() > used { 0 } else { name.serial() }
            });
            let labels = label(&structure).labels;
            locals.sort_by_cached_key(|name| names.get_index_of(name).map(|vertex| labels[vertex]));
        }
        let locals = Numbered::from_iter(locals);
        for name in forms.iter_mut().flat_map(|form| &mut form.args) {
            *name = locals.get_index_of(name).map_or(*name, |index| bound(used + 1 + index as u64));
        }
        let last = used + if self.subconnected { 1 } else { locals.len() as u64 };
        format!(
            "new {}. {}",
            self.names((used + 1..=last).map(bound)),
            self.parallel(forms, last, true, Context::Prefix)
        )
    }

    fn form(&self, form: &Form, used: u64, context: Context) -> String {
        let shape = &self.canon.shapes[form.shape];
        let received = (used + 1..=used + shape.received as u64).map(bound);
        let outer: Vec<_> = form.args.iter().copied().chain(received.clone()).collect();
        let mut rename =
            |name: Name| if name.is_private() { outer[name.serial() as usize - 1] } else { name };
        let names: Vec<_> = shape.names.iter().map(|&name| rename(name)).collect();
        let list = |range: std::ops::Range<usize>| self.names(names[range].iter().copied());
        let mut text = match shape.kind {
            Kind::Sum => {
                let branches = shape
                    .children
                    .iter()
                    .map(|child| self.form(&child.renamed(&mut rename), used, Context::Sum));
                return infix(branches.collect(), Context::Sum, context);
            }
            Kind::Guard(Head::Call { definition }) => {
                let name = &self.canon.program.symbols
                    [self.canon.program.definitions[definition as usize].name];
                return if names.is_empty() {
                    name.into()
                } else {
                    format!("{name}({})", list(0..names.len()))
                };
            }
            Kind::Guard(Head::Block) | Kind::Whole => {
                return self.level(shape.children.clone(), &outer, used, context);
            }
            Kind::Replication => "!".to_owned(),
            Kind::Guard(Head::Match { equal }) => {
                format!("[{}{}{}]", list(0..1), if equal { "=" } else { "!=" }, list(1..2))
            }
            Kind::Guard(Head::Tau) => "tau.".to_owned(),
            Kind::Guard(Head::Send) => format!("{}<{}>.", list(0..1), list(1..names.len())),
            Kind::Guard(Head::Receive) => format!("{}({}).", list(0..1), self.names(received)),
        };
        if shape.children.is_empty() && text.ends_with('.') {
            text.pop();
            return text;
        }
        text + &self.level(
            shape.children.clone(),
            &outer,
            used + shape.received as u64,
            Context::Prefix,
        )
    }
}

fn infix(mut parts: Vec<String>, operator: Context, context: Context) -> String {
    if parts.len() <= 1 {
        return parts.pop().unwrap_or("0".into());
    }
    parts.sort_unstable();
    let text = parts.join(if operator == Context::Par { " | " } else { " + " });
    if operator <= context { format!("({text})") } else { text }
}
