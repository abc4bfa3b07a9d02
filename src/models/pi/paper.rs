//! A solution in the notation of Engelfriet's paper: nested multisets, numbers for received names
//! (counted from the outside in), and n₁, n₂, … for new names.

use super::item::Item;
use super::model::Pi;
use super::molecule::{Branch, Molecule};
use super::program::{Head, Program, Template};
use super::release::{Position, Release};
use crate::base::collections::Numbered;
use crate::base::deep;
use crate::base::name::{Fresh, Name};
use crate::base::text::joined;
use crate::models::syntax::ast::Test;
use rustc_hash::FxHashMap;

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const COMBINING_OVERLINE: char = '\u{305}';

/// The first solution of a model.
pub fn notation(pi: &Pi) -> String {
    let mut fresh = Fresh::default();
    let items = pi.solution(&mut fresh);
    let mut writer = NotationWriter {
        program: &pi.program,
        fresh,
        new_names: Numbered::default(),
        received: FxHashMap::default(),
        results: FxHashMap::default(),
        out: String::new(),
    };
    writer.solution(&items);
    writer.out
}

struct NotationWriter<'a> {
    program: &'a Program,
    fresh: Fresh,
    /// In the order in which they were first written.
    new_names: Numbered<Name>,
    /// The number of each received name in scope.
    received: FxHashMap<Name, usize>,
    /// The expression that each result stands for.
    results: FxHashMap<Name, String>,
    out: String,
}

impl NotationWriter<'_> {
    fn name(&mut self, name: Name) -> String {
        if let Some(number) = self.received.get(&name) {
            return number.to_string();
        }
        if let Some(expression) = self.results.get(&name) {
            return expression.clone();
        }
        if !name.is_private() {
            return self.program.symbols[name.symbol()].to_owned();
        }

        let (position, _) = self.new_names.insert_full(name);
        let mut text = String::from("n");
        for digit in (position + 1).to_string().bytes() {
            text.push(SUBSCRIPTS[usize::from(digit - b'0')]);
        }
        text
    }

    fn solution(&mut self, items: &[Item]) {
        if items.is_empty() {
            self.out += "∅";
            return;
        }

        self.out += "{";
        for (position, item) in items.iter().enumerate() {
            if position > 0 {
                self.out += ", ";
            }
            deep(|| self.item(item));
        }
        self.out += "}";
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Generator(generator) if generator.locals.is_empty() => {
                self.out += "ω·";
                for inner in &generator.items {
                    self.item(inner);
                }
            }
            Item::Generator(generator) => {
                let locals = joined(generator.locals.iter().map(|&local| self.name(local)), ",");
                self.out += &format!("ω[{locals}]·");
                self.solution(&generator.items);
            }
            Item::Molecule(molecule) => self.molecule(molecule),
        }
    }

    fn molecule(&mut self, molecule: &Molecule) {
        if let Some(branch) = molecule.only_branch() {
            self.branch(branch);
            return;
        }

        self.out += "+.{";
        for (position, branch) in molecule.branches().enumerate() {
            if position > 0 {
                self.out += ", ";
            }
            self.branch(branch);
        }
        self.out += "}";
    }

    fn branch(&mut self, branch: Branch) {
        let template = &self.program[branch.template];
        let names: Vec<_> = template.mentioned(branch.args).map(|name| self.name(name)).collect();
        self.out += &head(self.program, template, &names);
        if matches!(template.head, Head::Call(_)) {
            return;
        }

        let mut received = Vec::new();
        for &binder in &template.binders {
            let name = self.fresh.name(binder);
            if let Head::Compute(operation) = template.head {
                self.results.insert(name, operation.text(&names));
            } else {
                self.received.insert(name, self.received.len() + 1);
            }
            received.push(name);
        }

        let mut items = Vec::new();
        Release::new(self.program, Position::Guarded, &mut self.fresh, &mut items)
            .continuation(branch, &received);
        match (template.head, &items[..]) {
            (Head::Compute(_), [only]) => deep(|| self.item(only)),
            _ => self.solution(&items),
        }

        for name in &received {
            self.received.remove(name);
        }
    }
}

/// The head of a template that mentions `names`.
fn head(program: &Program, template: &Template, names: &[String]) -> String {
    match template.head {
        Head::Tau => "τ.".to_owned(),
        Head::Receive if template.binders.is_empty() => format!("{}.", names[0]),
        Head::Receive => format!("{}({}).", names[0], vec!["-"; template.binders.len()].join(",")),
        Head::Send => {
            let barred: String =
                names[0].chars().flat_map(|letter| [letter, COMBINING_OVERLINE]).collect();
            match &names[1..] {
                [] => format!("{barred}."),
                [sent] => format!("{barred}{sent}."),
                sent => format!("{barred}⟨{}⟩.", sent.join(",")),
            }
        }
        Head::Match(Test::Equal) => format!("[{}={}]", names[0], names[1]),
        Head::Match(Test::Different) => format!("[{}≠{}]", names[0], names[1]),
        Head::Match(Test::Holds) => format!("[{}]", names[0]),
        Head::Match(Test::Fails) => format!("[¬({})]", names[0]),
        Head::Match(Test::Either) | Head::Compute(_) => String::new(),
        Head::Call(callee) if names.is_empty() => program.name_of(callee).to_owned(),
        Head::Call(callee) => format!("{}({})", program.name_of(callee), names.join(",")),
        Head::Block => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::models::pi::testing::{definition, program};

    #[test]
    fn received_names_are_counted_from_the_outside_in() {
        let program = program("Main = !new z. a(x).x(y).y<z>;");
        let main = definition(&program, "Main");
        assert_eq!(notation(&Pi::new(program, main)), "{ω[n₁]·{a(-).{1(-).{2\u{305}n₁.∅}}}}");
    }
}
