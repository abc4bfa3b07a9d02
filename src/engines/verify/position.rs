//! A marking with its tokens told apart, moved along the edges of the state graph.

use crate::base::budget::Budget;
use crate::base::limit::Limit;
use crate::base::name::Fresh;
use crate::semantics::logic::steps::Messages;
use crate::semantics::moves::{after, each_move, fire};
use crate::semantics::net::{Move, Observed, RuleShape, TokenIndex};
use crate::semantics::space::{Space, States};
use std::ops::ControlFlow;

/// Its tokens are in the order of the cut of a record with the same moves.
#[derive(Clone)]
pub struct Position<T> {
    pub tokens: Vec<T>,
    pub fresh: Fresh,
}

/// A move, and where it leads.
pub struct Turn<T> {
    pub chosen: Move<TokenIndex>,
    pub label: Observed,
    pub position: Position<T>,
}

/// The tools for playing on positions.
pub struct Player<'a, N: States, S> {
    pub net: &'a N,
    pub space: &'a mut S,
    pub messages: &'a Messages,
    pub budget: &'a Budget,
}

impl<N: States, S: Space<N::Token>> Player<'_, N, S> {
    /// Reports the turns whose labels are wanted, each with its state, until `each` breaks. Of
    /// equal tokens, a move takes the oldest.
    pub fn each_turn<B>(
        &mut self,
        from: &Position<N::Token>,
        is_wanted: impl Fn(Observed) -> bool,
        mut each: impl FnMut(Turn<N::Token>, &[u8]) -> ControlFlow<B>,
    ) -> Result<Option<B>, Limit> {
        let tokens = Vec::from_iter(&from.tokens);
        let mut state = Vec::new();
        let outcome = each_move(self.net, &tokens, |_| (), &mut |chosen| {
            let mut fresh = from.fresh.clone();
            let firing = match fire(self.net, &chosen, |index| tokens[index.index()], &mut fresh) {
                Ok(firing) => firing,
                Err(halt) => return ControlFlow::Break(Err(halt.into())),
            };
            let label = self.messages.label(&firing.label);
            if !is_wanted(label) {
                return ControlFlow::Continue(());
            }
            if let Err(limit) = self.budget.check() {
                return ControlFlow::Break(Err(limit));
            }

            let marking = after(self.net, &tokens, &chosen, &firing);
            state.clear();
            self.space.encode(&marking, &mut state);
            let position = Position { tokens: marking.into_iter().cloned().collect(), fresh };
            each(Turn { chosen, label, position }, &state).map_break(Ok)
        });
        outcome.break_value().transpose()
    }

    /// The turn of a move that is known to have this label.
    pub fn play(
        &self,
        from: &Position<N::Token>,
        chosen: Move<TokenIndex>,
        label: Observed,
    ) -> Result<Turn<N::Token>, Limit> {
        let tokens = Vec::from_iter(&from.tokens);
        let mut fresh = from.fresh.clone();
        let firing = fire(self.net, &chosen, |index| tokens[index.index()], &mut fresh)?;
        let tokens = after(self.net, &tokens, &chosen, &firing).into_iter().cloned().collect();
        Ok(Turn { chosen, label, position: Position { tokens, fresh } })
    }

    /// A turn that leads to a state, with this label if one is given.
    pub fn follow(
        &mut self,
        from: &Position<N::Token>,
        label: Option<Observed>,
        state: &[u8],
    ) -> Result<Option<Turn<N::Token>>, Limit> {
        let to_state = |turn, reached: &[u8]| {
            if reached == state { ControlFlow::Break(turn) } else { ControlFlow::Continue(()) }
        };
        let found = self.each_turn(from, |own| label.is_none_or(|label| own == label), to_state)?;
        // In a contextual net a label may be known by another name in a run than in a state.
        if found.is_none() && N::RULES == RuleShape::Contextual {
            return self.each_turn(from, |_| true, to_state);
        }
        Ok(found)
    }
}
