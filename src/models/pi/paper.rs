//! A solution in the notation of Engelfriet's paper: nested multisets, numbers for received names (counted from the
//! outside in), and n₁, n₂, … for new names.

use super::item::{Branch, Item};
use super::program::{Head, Program};
use super::release::{Position, Release};
use crate::base::deep;
use crate::base::name::{Fresh, Name, Numbered};
use crate::base::text::joined;
use rustc_hash::FxHashMap;

pub fn notation(net: &super::Pi) -> String {
    let (program, mut fresh) = (&net.program, Fresh::default());
    let items = &net.solution(&mut fresh);
    let mut writer = Writer {
        program,
        fresh,
        new: Numbered::default(),
        received: FxHashMap::default(),
        out: String::new(),
    };
    writer.solution(items);
    writer.out
}

struct Writer<'a> {
    program: &'a Program,
    fresh: Fresh,
    new: Numbered<Name>,
    /// The number of each received name in scope.
    received: FxHashMap<Name, usize>,
    out: String,
}

impl Writer<'_> {
    fn name(&mut self, name: Name) -> String {
        if let Some(number) = self.received.get(&name) {
            number.to_string()
        } else if name.is_private() {
            let digits = (self.new.insert_full(name).0 + 1).to_string();
            "n".chars()
                .chain(
                    digits.chars().filter_map(|digit| char::from_u32(0x2080 + digit.to_digit(10)?)),
                )
                .collect()
        } else {
            self.program.symbols[name.symbol()].to_owned()
        }
    }

    fn solution(&mut self, items: &[Item]) {
        self.out += if items.is_empty() { "∅" } else { "{" };
        for (i, item) in items.iter().enumerate() {
            self.out += if i > 0 { ", " } else { "" };
            deep(|| self.item(item));
        }
        self.out += if items.is_empty() { "" } else { "}" };
    }

    fn item(&mut self, item: &Item) {
        match item {
            Item::Generator(generator) if generator.locals.is_empty() => {
                self.out += "ω·";
                generator.items.iter().for_each(|inner| self.item(inner));
            }
            Item::Generator(generator) => {
                let locals = joined(generator.locals.iter().map(|&local| self.name(local)), ",");
                self.out += &format!("ω[{locals}]·");
                self.solution(&generator.items);
            }
            Item::Molecule(molecule) => {
                let is_choice = molecule.only_branch().is_none();
                self.out += if is_choice { "+.{" } else { "" };
                for (i, branch) in molecule.branches().enumerate() {
                    self.out += if i > 0 { ", " } else { "" };
                    self.branch(branch);
                }
                self.out += if is_choice { "}" } else { "" };
            }
        }
    }

    fn branch(&mut self, branch: Branch) {
        let template = &self.program[branch.template];
        let names: Vec<_> = template.mentioned(branch.args).map(|name| self.name(name)).collect();
        self.out += &match template.head {
            Head::Tau => "τ.".to_owned(),
            Head::Receive if template.binders.is_empty() => format!("{}.", names[0]),
            Head::Receive => {
                format!("{}({}).", names[0], vec!["-"; template.binders.len()].join(","))
            }
            Head::Send => {
                let barred: String = names[0].chars().flat_map(|c| [c, '\u{305}']).collect();
                if names.len() > 2 {
                    format!("{barred}⟨{}⟩.", names[1..].join(","))
                } else {
                    format!("{barred}{}.", names[1..].concat())
                }
            }
            Head::Match { equal } => {
                format!("[{}{}{}]", names[0], if equal { "=" } else { "≠" }, names[1])
            }
            Head::Call { definition } => {
                let name =
                    &self.program.symbols[self.program.definitions[definition as usize].name];
                return self.out += &if names.is_empty() {
                    name.to_owned()
                } else {
                    format!("{name}({})", names.join(","))
                };
            }
            Head::Block => String::new(),
        };
        let received: Vec<_> =
            template.binders.iter().map(|&binder| self.fresh.name(binder)).collect();
        received.iter().for_each(|&name| _ = self.received.insert(name, self.received.len() + 1));
        let mut items = Vec::new();
        Release::new(self.program, Position::Guarded, &mut self.fresh, &mut items)
            .continuation(branch, &received);
        self.solution(&items);
        received.iter().for_each(|name| _ = self.received.remove(name));
    }
}
