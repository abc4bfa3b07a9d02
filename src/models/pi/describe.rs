//! The names and the texts of Mπ's tokens.

use super::item::Item;
use super::model::Pi;
use super::program::Head;
use super::show::Printer;
use crate::base::name::{Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::semantics::describe::{Describe, Wait};
use crate::semantics::net::Net;

impl Describe for Pi {
    fn symbols(&self) -> &Symbols {
        &self.program.symbols
    }

    fn is_global(&self, symbol: Symbol) -> bool {
        self.program.is_global[symbol]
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
