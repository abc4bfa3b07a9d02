//! What is told of threads in words.

use super::model::{Spawn, Wording};
use super::print::{marking_text, thread_text};
use super::thread::Thread;
use crate::base::name::{Fresh, Name, Symbol, Symbols};
use crate::base::spelling::Namer;
use crate::semantics::describe::{Describe, Wait};
use crate::semantics::flat::{Flat, Piece};
use crate::semantics::lineage::{Fired, Lineage, Offspring};
use crate::semantics::net::Direction;

impl Spawn {
    /// A spawned thread that offers nothing waits for nothing, just as `spawn(0)`, which is `1`.
    fn is_idle(&self, thread: &Thread) -> bool {
        self.wording == Wording::Exact && !thread.is_main() && self.offered(thread).next().is_none()
    }
}

impl Describe for Spawn {
    fn symbols(&self) -> &Symbols {
        &self.symbols
    }

    fn is_global(&self, symbol: Symbol) -> bool {
        self.mains.iter().any(|main| self.definitions[main.definition].params.contains(&symbol))
    }

    fn names(&self, token: &Thread, each: &mut dyn FnMut(Name)) {
        self.pieces(token, &mut |piece| {
            if let Piece::Name(name) = piece {
                each(name);
            }
        });
    }

    fn waits(&self, token: &Thread, each: &mut dyn FnMut(Wait)) {
        for wait in self.offered(token).flatten() {
            each(wait);
        }
    }

    fn sends(&self, token: &Thread, each: &mut dyn FnMut(Name, &[Name])) {
        for choice in self.choices(token, &mut Fresh::default()) {
            if let Some(Wait { channel, direction: Direction::Send, .. }) = choice.wait {
                each(channel, &choice.label.sent);
            }
        }
    }

    fn first_offspring(&self, tokens: &[&Thread]) -> Option<Offspring<'_>> {
        Some(self.offspring_of_main(tokens))
    }

    fn lineage(&self, fired: &Fired<Thread>) -> Option<Lineage<'_>> {
        self.lineage_of(fired)
    }

    fn show(&self, token: &Thread, namer: &Namer, _limit: usize) -> String {
        thread_text(self, token, namer)
    }

    fn show_open(
        &self,
        tokens: &[&Thread],
        namer: &Namer,
        is_restricted: fn(Name) -> bool,
    ) -> String {
        marking_text(self, tokens, namer, is_restricted)
    }

    fn is_finished(&self, tokens: &[&Thread]) -> bool {
        tokens.iter().all(|thread| thread.atoms.is_empty() || self.is_idle(thread))
    }
}
