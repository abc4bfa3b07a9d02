//! A [`Calculus`] for any net with flat tokens that can list its transitions.

use super::{Action, Agent, Calculus, Step, variable, variables};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Fresh, Name, Numbered, Symbols};
use crate::semantics::flat::{self, Flat};

pub trait Labelled: Flat {
    /// See [`Calculus::has_distinctions`].
    const HAS_DISTINCTIONS: bool = true;

    /// Reports each transition with the marking that it leaves. The action's names are those of the marking, and the
    /// restricted ones among them are the ones that it binds.
    fn transitions(
        &self,
        tokens: &[Self::Token],
        fresh: &Fresh,
        each: &mut dyn FnMut(Action, Vec<Self::Token>) -> Result<(), Limit>,
    ) -> Result<(), Limit>;
}

pub struct FlatCalculus<'a, N>(pub &'a N);

impl<N: Labelled> FlatCalculus<'_, N> {
    pub fn agent(&self, tokens: &[N::Token]) -> Agent {
        let (state, slots) =
            flat::intern(self.0, &tokens.iter().collect::<Vec<_>>(), Name::is_restricted);
        Agent { state, names: slots.iter().map(|name| variable(name.serial() as usize)).collect() }
    }

    fn open(&self, state: u32, slots: usize) -> (Vec<N::Token>, Fresh) {
        flat::open(self.0, state, &Vec::from_iter(variables(1..=slots)))
    }
}

impl<N: Labelled> Calculus for FlatCalculus<'_, N> {
    fn symbols(&self) -> &Symbols {
        self.0.symbols()
    }

    fn steps(&mut self, state: u32, slots: usize, budget: &Budget) -> Result<Vec<Step>, Limit> {
        let ((tokens, fresh), mut steps) = (self.open(state, slots), Vec::new());
        self.0.transitions(&tokens, &fresh, &mut |action, mut target| {
            let bound: Numbered<Name> =
                action.names.iter().copied().filter(|name| name.is_restricted()).collect();
            let rename =
                |name: Name| bound.get_index_of(&name).map_or(name, |at| variable(slots + 1 + at));
            // A mark of termination changes nothing, so the names that it shows stay restricted.
            if target != tokens {
                target =
                    target.iter().map(|token| self.0.renamed(token, &mut { rename })).collect();
            }
            steps.push(Step {
                action: Action { binds: bound.len(), ..action.renamed(rename) },
                target: self.agent(&target),
            });
            budget.check()
        })?;
        Ok(steps)
    }

    fn substitute(&mut self, state: u32, names: &[Name]) -> Agent {
        self.agent(&flat::open(self.0, state, names).0)
    }

    fn globals(&mut self, state: u32) -> Vec<Name> {
        let mut names = Numbered::default();
        self.open(state, 0).0.iter().for_each(|token| {
            self.0.channels(token, &mut |name| _ = !name.is_private() && names.insert(name))
        });
        names.into_iter().collect()
    }

    fn has_distinctions(&self) -> bool {
        N::HAS_DISTINCTIONS
    }

    fn text(&mut self, state: u32, slots: &[String]) -> String {
        let (tokens, _) = self.open(state, slots.len());
        let namer = self.0.namer_with(&tokens, variables(1..=slots.len()).zip(slots));
        self.0.show_open(&tokens.iter().collect::<Vec<_>>(), &namer, Name::is_restricted)
    }
}
