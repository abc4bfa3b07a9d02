//! Which of the threads after a step were spawned, and which one goes on.
//!
//! Only the main thread can be told from those that it spawns. So the step is taken once more with
//! the acting thread in that role.

use super::atom::AtomKind;
use super::model::Spawn;
use super::thread::{Role, Thread};
use crate::base::name::Fresh;
use crate::semantics::lineage::{
    Fired, Lineage, Member, Offspring, Origin, Party, Scope, ScopeKind,
};
use crate::semantics::net::Input;

impl Spawn {
    pub(super) fn offspring_of_main(&self, threads: &[&Thread]) -> Offspring<'_> {
        let mut offspring = Offspring::default();
        for thread in threads {
            self.add_thread(thread, &mut offspring);
        }
        offspring
    }

    /// `None` if the firing is not one of this net.
    pub(super) fn lineage_of(&self, fired: &Fired<Thread>) -> Option<Lineage<'_>> {
        let mut lineage = Lineage::default();
        let mut made = fired.made.iter();
        for (position, (input, need)) in
            fired.inputs.iter().zip(fired.rule.channel_ends()).enumerate()
        {
            let received = fired.label.sent.first().copied().filter(|_| position > 0);
            // No run makes names this late, so the new ones capture nothing.
            let after = |token: &Thread| {
                let choice = self.chosen(
                    &Input { token, way: input.way },
                    need.port,
                    &mut Fresh::after(Fresh::LAST_USABLE),
                );
                Some(choice?.done(received))
            };
            let as_main = Thread {
                atoms: input.token.atoms.clone(),
                role: Role::Main { residual: Vec::new() },
            };
            let marked = after(&as_main)?;

            // A thread with nothing left to do is dropped, unless it is the main one.
            let spawned = marked.iter().filter(|thread| !thread.is_main()).count();
            let goes_on = after(input.token)?.len() > spawned;
            let mut offspring = Offspring::default();
            for thread in &marked {
                if !thread.is_main() {
                    self.add_thread(made.next()?, &mut offspring);
                } else if goes_on {
                    made.next()?;
                    offspring.origins.push(Origin::default());
                }
            }
            // The main thread may be left with nothing but its residual.
            if goes_on && marked.len() == spawned {
                made.next()?;
                offspring.origins.push(Origin::default());
            }
            lineage.parties.push(Party {
                token: Member::Input(position),
                definition: None,
                offspring,
            });
        }
        Some(lineage)
    }

    /// Adds a thread in a scope of its own, which is named after the call that it starts with.
    fn add_thread<'a>(&'a self, thread: &Thread, offspring: &mut Offspring<'a>) {
        let mut scope = Scope {
            kind: ScopeKind::Thread,
            name: Some("thread"),
            args: [][..].into(),
            parent: None,
        };
        if thread.is_main() {
            scope.name = Some("main");
        } else if let Some(head) = thread.atoms.first()
            && let AtomKind::Call(callee) = head.kind
        {
            scope.name = Some(&self.symbols[self.definitions[callee].name]);
            scope.args = head.uses.iter().map(|operand| operand.name).collect();
        }
        offspring
            .origins
            .push(Origin { scope: Some(offspring.scopes.push(scope)), parts: Vec::new() });
    }
}
