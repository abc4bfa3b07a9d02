//! The names and the texts of Mπ's tokens.

use super::item::Item;
use super::model::Pi;
use super::program::{CodeId, Head};
use super::prospects;
use super::show::Printer;
use crate::base::name::{Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::base::text::joined;
use crate::semantics::describe::{BranchText, Describe, Prospect, Wait};
use crate::semantics::lineage::{Fired, Lineage, Offspring};
use crate::semantics::net::Net;

impl Describe for Pi {
    fn symbols(&self) -> &Symbols {
        &self.program.symbols
    }

    fn is_global(&self, symbol: Symbol) -> bool {
        self.program.is_global.get(symbol).is_none_or(|&is_global| is_global)
    }

    fn computes(&self, token: &Item) -> bool {
        let mut found = false;
        if self.program.computing.is_some() {
            token.each_branch(&mut |branch, _| found |= self.contents(branch.template).computes);
        }
        found
    }

    fn is_value(&self, name: Name) -> bool {
        self.program.is_value(name)
    }

    fn names(&self, token: &Item, each: &mut dyn FnMut(Name)) {
        token.each_name(each);
    }

    fn channels(&self, token: &Item, each: &mut dyn FnMut(Name)) {
        token.each_name(each);
        token.each_branch(&mut |branch, _| {
            for &symbol in &self.contents(branch.template).globals {
                each(Name::global(symbol));
            }
        });
    }

    fn waits(&self, token: &Item, each: &mut dyn FnMut(Wait)) {
        token.each_branch(&mut |branch, locals| {
            let template = &self.program[branch.template];
            if let Some(channel) = template.mentioned(branch.args).next()
                && !locals.contains(&channel)
            {
                each(Wait { channel, direction: template.direction(), arity: template.arity() });
            }
        });
    }

    fn sends(&self, token: &Item, each: &mut dyn FnMut(Name, &[Name])) {
        token.each_branch(&mut |branch, _| {
            let template = &self.program[branch.template];
            if template.head == Head::Send {
                let names = Vec::from_iter(template.mentioned(branch.args));
                each(names[0], &names[1..]);
            }
        });
    }

    fn prospects(&self, token: &Item, each: &mut dyn FnMut(Prospect)) {
        prospects::report(&self.program, token, each);
    }

    fn branches(&self, token: &Item, namer: &Namer) -> Vec<BranchText> {
        let Item::Molecule(molecule) = token else { return Vec::new() };
        let mut texts = Vec::new();
        for branch in molecule.branches() {
            let template = &self.program[branch.template];
            let mut names = template.mentioned(branch.args).map(|name| namer.spell(name));
            let binders = template.binders.iter().map(|&binder| &self.program.symbols[binder]);
            let prefix = match (template.head, names.next()) {
                (Head::Send, Some(channel)) => format!("{channel}<{}>", joined(names, ", ")),
                (Head::Receive, Some(channel)) => format!("{channel}({})", joined(binders, ", ")),
                _ => "tau".into(),
            };
            let goes_on = template.body != CodeId::NIL;
            texts.push(BranchText { prefix: prefix.into(), goes_on, origin: template.origin });
        }
        texts
    }

    fn first_offspring(&self, tokens: &[&Item]) -> Option<Offspring<'_>> {
        Some(self.offspring_of_main(tokens))
    }

    fn lineage(&self, fired: &Fired<Item>) -> Option<Lineage<'_>> {
        self.lineage_of(fired)
    }

    fn show(&self, token: &Item, namer: &Namer, limit: usize) -> String {
        Printer::new(&self.program, namer, limit).one(token)
    }

    fn show_open(
        &self,
        tokens: &[&Item],
        namer: &Namer,
        is_restricted: fn(Name) -> bool,
    ) -> String {
        Printer::new(&self.program, namer, usize::MAX).solution(tokens, is_restricted)
    }

    /// A solution is finished if nothing but replicated inputs is left.
    fn is_finished(&self, tokens: &[&Item]) -> bool {
        let mut has_only_inputs = true;
        for token in tokens {
            token.each_branch(&mut |branch, _| {
                has_only_inputs &= self.program[branch.template].head == Head::Receive;
            });
        }
        if !has_only_inputs {
            return false;
        }

        let sources = tokens.iter().filter(|token| self.is_source(token)).count();
        if sources == tokens.len() {
            return true;
        }
        if sources == 0 {
            return false;
        }

        // A molecule beside a replication of itself is one of the copies.
        let mut canon = self.canon();
        let forms = canon.solution(tokens, &Name::is_private);
        forms.iter().all(|form| canon.shapes[form.shape].is_replication())
    }
}
