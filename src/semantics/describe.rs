//! How a model's tokens are put into words.

use super::lineage::{Fired, Lineage, Offspring};
use super::net::{Direction, Net, Observed, Port, Rule};
use crate::base::collections::Numbered;
use crate::base::name::{Name, Symbol, Symbols};
use crate::base::source::Offset;
use crate::base::spelling::Namer;

/// Something that a token is ready to do with a partner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wait {
    pub channel: Name,
    pub direction: Direction,
    pub arity: usize,
}

/// Something that a token may do, now or at any later time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Prospect {
    Offers(Wait),
    /// The same, on a name that it has yet to receive.
    OffersOnReceived {
        direction: Direction,
        arity: usize,
    },
    /// Sends this name to another.
    Passes(Name),
    /// Receives a value for this name, which other tokens have already.
    Binds(Name),
    /// Any of these but the last, with any name that it knows.
    Anything,
}

/// One branch of a token, in a few characters.
#[derive(Clone, Debug)]
pub struct BranchText {
    /// Its first prefix.
    pub prefix: Box<str>,
    /// Whether anything follows that.
    pub goes_on: bool,
    pub origin: Offset,
}

/// A net whose tokens have names and texts.
pub trait Describe: Net + Sync {
    fn symbols(&self) -> &Symbols;

    /// Whether some global name has this spelling.
    fn is_global(&self, _symbol: Symbol) -> bool {
        true
    }

    /// The id of a rule that is a plain transition.
    fn rule_id(&self, _rule: Rule) -> Option<&str> {
        None
    }

    /// What to call a global name in pictures, if not by its spelling.
    fn title(&self, _symbol: Symbol) -> Option<&str> {
        None
    }

    /// Whether a token can come to have names that it neither has nor is sent.
    fn computes(&self, _token: &Self::Token) -> bool {
        false
    }

    /// Whether a name is one that such a token can come to.
    fn is_value(&self, _name: Name) -> bool {
        false
    }

    /// What an observer sees of a step with this label. Transitions may share it.
    fn action(&self, label: Observed) -> &str {
        label.text(self.symbols())
    }

    /// Whether a plain net's transition with this id is silent.
    fn is_silent(&self, _symbol: Symbol) -> bool {
        false
    }

    /// What people call the place that a port is, in a plain net.
    fn port_title(&self, _port: Port) -> Option<&str> {
        None
    }

    /// What JSON calls a token, if that is not its text.
    fn json_text(&self, _token: &Self::Token) -> Option<&str> {
        None
    }

    /// A whole marking for people, if they are not to see the text that reads back.
    fn marking_title(&self, _tokens: &[&Self::Token]) -> Option<String> {
        None
    }

    /// The id of the place that a plain net's token lies on.
    fn place(&self, _token: &Self::Token) -> Option<Symbol> {
        None
    }

    /// Whether the token only says what a name stands for, and never acts.
    fn is_binding(&self, _token: &Self::Token) -> bool {
        false
    }

    /// Reports the new names of a token, and the global ones that were passed to it.
    fn names(&self, _token: &Self::Token, _each: &mut dyn FnMut(Name)) {}

    /// Reports every free name of a token and of all that it may become, global or not.
    fn channels(&self, token: &Self::Token, each: &mut dyn FnMut(Name)) {
        self.names(token, each);
    }

    /// Reports what the token waits for.
    fn waits(&self, _token: &Self::Token, _each: &mut dyn FnMut(Wait)) {}

    /// Reports the channel and the names of each send that the token is ready for.
    fn sends(&self, _token: &Self::Token, _each: &mut dyn FnMut(Name, &[Name])) {}

    /// Reports at least all that the token may ever do.
    fn prospects(&self, _token: &Self::Token, each: &mut dyn FnMut(Prospect)) {
        each(Prospect::Anything);
    }

    /// What the token offers next, if it is a prefix or a choice of them.
    fn branches(&self, _token: &Self::Token, _namer: &Namer) -> Vec<BranchText> {
        Vec::new()
    }

    /// Where the first tokens come from. `None` if the model has no actors.
    fn first_offspring(&self, _tokens: &[&Self::Token]) -> Option<Offspring<'_>> {
        None
    }

    /// Who takes part in a firing, and where its tokens come from.
    fn lineage(&self, _fired: &Fired<Self::Token>) -> Option<Lineage<'_>> {
        None
    }

    /// The token as text. It may stop soon after `limit` bytes.
    fn show(&self, token: &Self::Token, namer: &Namer, limit: usize) -> String;

    /// A whole marking as text that reads back.
    fn show_marking(&self, tokens: &[&Self::Token], namer: &Namer) -> String {
        self.show_open(tokens, namer, Name::is_private)
    }

    /// The same, where only some new names are restricted.
    fn show_open(
        &self,
        tokens: &[&Self::Token],
        namer: &Namer,
        is_restricted: fn(Name) -> bool,
    ) -> String;

    /// The marking with no record of its past, if tokens can hold such records. Those are its
    /// sources, and the other tokens keep their order.
    fn settled(&self, _tokens: &[&Self::Token]) -> Option<Vec<Self::Token>> {
        None
    }

    /// Whether a dead marking is a proper end, as against stuck.
    fn is_finished(&self, tokens: &[&Self::Token]) -> bool;

    /// Spellings for the names of some tokens.
    fn namer<'a, 't>(&'a self, tokens: impl IntoIterator<Item = &'t Self::Token>) -> Namer<'a>
    where
        Self::Token: 't,
    {
        self.namer_with(tokens, [])
    }

    /// The same, where some names have their spellings already.
    fn namer_with<'a, 't>(
        &'a self,
        tokens: impl IntoIterator<Item = &'t Self::Token>,
        given: impl IntoIterator<Item = (Name, &'t String)>,
    ) -> Namer<'a>
    where
        Self::Token: 't,
    {
        let given = Vec::from_iter(given);
        let is_given = |name: Name| given.iter().any(|&(other, _)| other == name);
        let mut names = Numbered::default();
        for token in tokens {
            self.names(token, &mut |name| {
                if name.is_private() && !is_given(name) {
                    names.insert(name);
                }
            });
        }

        let is_taken = |symbol: Symbol| {
            let text = &self.symbols()[symbol];
            self.is_global(symbol) || given.iter().any(|&(_, spelling)| spelling == text)
        };
        let mut namer = Namer::new(self.symbols(), is_taken, &names);
        for (name, spelling) in given {
            namer.set(name, spelling);
        }
        namer
    }
}

/// The global names that some tokens, or anything that they become, can mention.
pub fn globals_of<N: Describe>(net: &N, tokens: &[N::Token]) -> Vec<Name> {
    let mut globals = Numbered::default();
    for token in tokens {
        net.channels(token, &mut |name| {
            if !name.is_private() {
                globals.insert(name);
            }
        });
    }
    globals.into_iter().collect()
}
