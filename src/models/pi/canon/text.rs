//! Canonical forms as text. Congruent solutions get the same text, also when they come from
//! different files.
//!
//! Nothing in a text may depend on ids or on the spellings of bound names. Those are numbered from
//! the outside in; the names of one restriction are ordered by a canonical labelling, which sees
//! shapes only through keys made from their content; and the operands of `|` and `+` are sorted as
//! texts.

use super::cache::Canon;
use super::encode::colour;
use super::shapes::{Form, Operator, Shape, ShapeId, components_of};
use crate::algo::label::{Vertex, label};
use crate::base::collections::{Numbered, OrderedMap};
use crate::base::deep;
use crate::base::id::Interner;
use crate::base::multiplicity::Multiplicity;
use crate::base::name::{Connected, Name, Symbol};
use crate::base::spelling::bound_prefix;
use crate::base::text::joined;
use crate::models::pi::program::Head;
use crate::models::syntax::ast::Test;
use crate::models::syntax::print::{Context, pieces};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

/// How the restrictions of a component are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ComponentForm {
    /// All the names that link a group stand in one restriction over it.
    Canonical,
    /// Each restriction has one name, and the least scope that its place in the order allows.
    Subconnected,
}

/// The connected components of a solution in normal form, each with its multiplicity, in the order
/// of their texts.
pub fn components(
    canon: &Canon,
    forms: Vec<Form>,
    style: ComponentForm,
) -> Vec<(String, Multiplicity)> {
    // Groups that are equal as they stand are written only once.
    let mut distinct = OrderedMap::<Vec<Form>, u64>::default();
    for component in components_of(forms, |_| true) {
        *distinct.entry(component.parts).or_default() += 1;
    }

    let mut totals = OrderedMap::<String, Multiplicity>::default();
    for (group, count) in distinct {
        let shape = &canon.shapes[group[0].shape];
        let (body, count) = if shape.is_closed_replication() {
            (shape.children.clone(), Multiplicity::OMEGA)
        } else {
            (group, Multiplicity::of(count))
        };
        let text = TermWriter::new(canon, &body, style).level(body, &[], 0, Context::Top);
        let total = totals.entry(text).or_default();
        *total = total.checked_add(count).unwrap_or(Multiplicity::OMEGA);
    }
    totals.sort_unstable_keys();
    totals.into_iter().collect()
}

/// Forms in parallel. Their new names up to `params` are free, and the others restricted.
pub fn abstraction(canon: &Canon, forms: Vec<Form>, params: u64) -> String {
    let writer = TermWriter::new(canon, &forms, ComponentForm::Canonical);
    writer.parallel(forms, params, Locals::Unordered, Context::Top)
}

/// The components as one term.
pub fn term(components: &[(String, Multiplicity)]) -> String {
    if components.is_empty() {
        return "0".into();
    }

    let mut parts = Vec::new();
    for (text, multiplicity) in components {
        match multiplicity.finite() {
            Some(count) => parts.extend(std::iter::repeat_n(text.clone(), count as usize)),
            None if is_bare_choice(text) => parts.push(format!("!({text})")),
            None => parts.push(format!("!{text}")),
        }
    }
    parts.join(" | ")
}

/// Whether a term has a `+` outside all brackets.
fn is_bare_choice(text: &str) -> bool {
    let mut depth = 0;
    for piece in pieces(text) {
        match piece {
            "(" => depth += 1,
            ")" => depth -= 1,
            "+" if depth == 0 => return true,
            _ => {}
        }
    }
    false
}

/// The spellings of the global names in some forms, at any depth.
fn globals<'a>(canon: &Canon<'a>, forms: &[Form]) -> Vec<&'a str> {
    let mut waiting: Vec<ShapeId> = forms.iter().map(|form| form.shape).collect();
    let mut seen = FxHashSet::default();
    let mut globals = Vec::new();
    while let Some(id) = waiting.pop() {
        let shape = &canon.shapes[id];
        for child in &shape.children {
            if seen.insert(child.shape) {
                waiting.push(child.shape);
            }
        }
        for name in &shape.names {
            if !name.is_private() {
                globals.push(&canon.program.symbols[name.symbol()]);
            }
        }
    }
    globals
}

/// The name that prints with this number.
fn bound(number: u64) -> Name {
    Name::private(number, Symbol::NONE)
}

/// Whether the serial numbers of the names to be restricted are in canonical order already.
#[derive(Clone, Copy)]
enum Locals {
    Unordered,
    Ordered,
}

/// In its methods, the numbers up to `used` belong to the names that are bound further out.
struct TermWriter<'a> {
    canon: &'a Canon<'a>,
    /// What bound names start with.
    prefix: String,
    style: ComponentForm,
    /// The expression that each result in scope stands for.
    results: RefCell<FxHashMap<Name, String>>,
}

impl<'a> TermWriter<'a> {
    /// A writer whose bound names differ from the globals in `forms`.
    fn new(canon: &'a Canon<'a>, forms: &[Form], style: ComponentForm) -> Self {
        TermWriter {
            canon,
            prefix: bound_prefix(globals(canon, forms).into_iter()),
            style,
            results: RefCell::default(),
        }
    }

    fn spell(&self, name: Name) -> String {
        if let Some(expression) = self.results.borrow().get(&name) {
            return expression.clone();
        }
        match name.serial() {
            0 => self.canon.program.symbols[name.symbol()].to_owned(),
            number => format!("{}{number}", self.prefix),
        }
    }

    fn list(&self, names: &[Name]) -> String {
        joined(names.iter().map(|&name| self.spell(name)), ", ")
    }

    /// The children of a shape. Its first names are `outer`, and the rest are restricted here.
    fn level(&self, mut forms: Vec<Form>, outer: &[Name], used: u64, context: Context) -> String {
        for name in forms.iter_mut().flat_map(|form| &mut form.args) {
            *name = match outer.get(name.serial() as usize - 1) {
                Some(&outer_name) => outer_name,
                None => bound(used + name.serial()),
            };
        }
        self.parallel(forms, used, Locals::Unordered, context)
    }

    /// Forms in parallel, under a restriction of their names above `used`.
    fn parallel(&self, forms: Vec<Form>, used: u64, locals: Locals, context: Context) -> String {
        let groups = components_of(forms, |name| name.serial() > used);
        let inner = if groups.len() == 1 { context } else { Context::Par };
        let mut parts = Vec::new();
        for group in groups {
            parts.push(deep(|| self.group(group, used, locals, inner)));
        }
        infix(parts, Context::Par, context)
    }

    /// One connected group under its restriction.
    fn group(&self, group: Connected<Form>, used: u64, locals: Locals, context: Context) -> String {
        let Connected { mut names, parts: mut forms } = group;
        if names.is_empty() {
            return self.form(&forms[0], used, context);
        }
        match locals {
            Locals::Ordered => names.sort_unstable(),
            Locals::Unordered => self.order_canonically(&mut names, &forms, used),
        }

        let names = Numbered::from_iter(names);
        for name in forms.iter_mut().flat_map(|form| &mut form.args) {
            if let Some(position) = names.get_index_of(name) {
                *name = bound(used + 1 + position as u64);
            }
        }

        let last = match self.style {
            ComponentForm::Canonical => used + names.len() as u64,
            ComponentForm::Subconnected => used + 1,
        };
        let restricted: Vec<Name> = (used + 1..=last).map(bound).collect();
        let scope = self.parallel(forms, last, Locals::Ordered, Context::Prefix);
        format!("new {}. {scope}", self.list(&restricted))
    }

    fn order_canonically(&self, locals: &mut [Name], forms: &[Form], used: u64) {
        // The outer names have their numbers already, so each has a colour of its own.
        let colour_of =
            |_, name: Name| if name.serial() > used { colour::FREE } else { name.serial() };
        let mut vertices: Interner<Vertex, Name> = locals.iter().copied().collect();
        let labels = label(&self.canon.structure(forms, &mut vertices, colour_of)).labels;
        locals.sort_by_cached_key(|name| vertices.find(name).map(|vertex| labels[vertex]));
    }

    fn form(&self, form: &Form, used: u64, context: Context) -> String {
        let shape = &self.canon.shapes[form.shape];
        let used_below = used + shape.received as u64;
        let mut outer = form.args.to_vec();
        outer.extend((used + 1..=used_below).map(bound));
        let mut rename =
            |name: Name| if name.is_private() { outer[name.serial() as usize - 1] } else { name };

        let head = match shape.operator {
            Operator::Sum => {
                let mut branches = Vec::new();
                for child in &shape.children {
                    branches.push(self.form(&child.renamed(&mut rename), used, Context::Sum));
                }
                return infix(branches, Context::Sum, context);
            }
            Operator::Guard(Head::Block) | Operator::Whole => {
                return self.level(shape.children.clone(), &outer, used, context);
            }
            Operator::Guard(Head::Compute(operation)) => {
                let operands =
                    Vec::from_iter(shape.names.iter().map(|&name| self.spell(rename(name))));
                self.results.borrow_mut().insert(bound(used_below), operation.text(&operands));
                let text = self.level(shape.children.clone(), &outer, used_below, context);
                self.results.borrow_mut().remove(&bound(used_below));
                return text;
            }
            Operator::Guard(Head::Match(Test::Either)) => {
                let mut text = Test::Either.text(&self.spell(rename(shape.names[0])), "");
                for test in [Test::Holds, Test::Fails] {
                    let is_it = |child: &&Form| {
                        self.canon.shapes[child.shape].operator
                            == Operator::Guard(Head::Match(test))
                    };
                    for child in shape.children.iter().filter(is_it) {
                        text += if test == Test::Fails { " else " } else { "" };
                        let children = self.canon.shapes[child.shape].children.clone();
                        let outer = child.renamed(&mut rename).args;
                        text += &self.level(children, &outer, used, Context::Prefix);
                    }
                }
                return text;
            }
            Operator::Replication => "!".to_owned(),
            Operator::Guard(head) => {
                let names: Vec<Name> = shape.names.iter().map(|&name| rename(name)).collect();
                self.guard(head, &names, &outer[form.args.len()..])
            }
        };

        match separator(shape) {
            Some(separator) => {
                let body = self.level(shape.children.clone(), &outer, used_below, Context::Prefix);
                head + separator + &body
            }
            None => head,
        }
    }

    fn guard(&self, head: Head, names: &[Name], received: &[Name]) -> String {
        let program = self.canon.program;
        match head {
            Head::Call(callee) if names.is_empty() => program.name_of(callee).to_owned(),
            Head::Call(callee) => format!("{}({})", program.name_of(callee), self.list(names)),
            Head::Match(test) => test.text(&self.spell(names[0]), &self.spell(names[1])),
            Head::Tau => "tau".to_owned(),
            Head::Send => format!("{}<{}>", self.spell(names[0]), self.list(&names[1..])),
            Head::Receive => format!("{}({})", self.spell(names[0]), self.list(received)),
            Head::Block | Head::Compute(_) => String::new(),
        }
    }
}

/// What stands between the head of a shape and its children. `None` if they are not written.
fn separator(shape: &Shape) -> Option<&'static str> {
    match shape.operator {
        Operator::Guard(Head::Call(_)) => None,
        Operator::Guard(Head::Send | Head::Receive | Head::Tau) => {
            (!shape.children.is_empty()).then_some(".")
        }
        _ => Some(""),
    }
}

/// The parts in sorted order with `|` or `+` between them, in brackets if the context binds as
/// tightly.
fn infix(mut parts: Vec<String>, operator: Context, context: Context) -> String {
    if parts.len() <= 1 {
        return parts.pop().unwrap_or_else(|| "0".into());
    }
    parts.sort_unstable();
    let text = parts.join(if operator == Context::Par { " | " } else { " + " });
    if operator <= context { format!("({text})") } else { text }
}

#[cfg(test)]
mod tests {
    use super::super::shapes::Shapes;
    use super::*;
    use crate::models::pi::testing::{program, solution};

    fn written(source: &str, style: ComponentForm) -> String {
        let program = program(&format!("Main = {source};"));
        let shapes = Shapes::default();
        let mut canon = Canon::new(&program, &shapes);
        let forms = canon.solution(&solution(&program, "Main"), &Name::is_private);
        term(&components(&canon, forms, style))
    }

    fn canonical(source: &str) -> String {
        written(source, ComponentForm::Canonical)
    }

    #[test]
    fn components_are_sorted_and_counted() {
        assert_eq!(canonical("c<> | !(b() + a()) | c<> | a() + b()"), "!(a() + b()) | c<> | c<>");
        assert_eq!(canonical("new y. a(z).z<y, x1>"), "a(xx1).new xx2. xx1<xx2, x1>");
    }

    #[test]
    fn the_text_does_not_depend_on_the_file() {
        let text = canonical("new u, v, w. (a<u> | u<v> | v<w> | w().b<>)");
        assert_eq!(canonical("new p, q, r. (p().b<> | q<p> | a<r> | r<q>)"), text);
        assert_eq!(canonical(&text), text);
    }

    #[test]
    fn the_subconnected_form_restricts_one_name_at_a_time() {
        let source = "new u, v. (u<v> | v<u>)";
        assert_eq!(canonical(source), "new x1, x2. (x1<x2> | x2<x1>)");
        assert_eq!(
            written(source, ComponentForm::Subconnected),
            "new x1. new x2. (x1<x2> | x2<x1>)"
        );
    }
}
