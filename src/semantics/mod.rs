//! The one trait behind every engine: a P/T net whose places and transitions may be infinitely many.
//!
//! A token *offers* itself on *ports*. A *rule* needs tokens on some ports, and fires on any choice of different
//! tokens that offer there. In a plain net a port is a place and a rule is a transition. In Mπ a port is one end of a
//! channel, and a rule stands for all the communications on that channel.

pub mod flat;
pub mod lts;
pub mod moves;
pub mod persistent;
pub mod record;
pub mod space;

use crate::base::name::{Fresh, Name, Namer, Numbered, Symbol, Symbols};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Port(pub u64);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rule(pub u64);

impl Rule {
    /// In a calculus, ports come in pairs: the sending end of a channel and its receiving end. Rule 0 has only port 0,
    /// for what a token does alone.
    #[inline]
    pub fn of_channel(port: Port) -> Rule {
        Rule(port.0 / 2)
    }

    #[inline]
    pub fn channel_ends(self) -> impl Iterator<Item = (Port, u64)> {
        // A fixed range, so that loops over it are unrolled.
        (0..2)
            .filter(move |&end| end == 0 || self.0 != 0)
            .map(move |end| (Port(2 * self.0 + end), 1))
    }
}

/// One token's part in a move. A token may offer on one port in several ways, such as two branches of a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub token: u32,
    pub way: u32,
}

/// A rule and its tokens, in the order of [`Net::needs`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Move {
    pub rule: Rule,
    pub inputs: SmallVec<[Input; 2]>,
}

/// What a firing shows.
#[derive(Clone, Debug, Default)]
pub struct Label {
    /// The channel, or a plain transition's id. `None` for a silent step.
    pub channel: Option<Name>,
    pub sent: SmallVec<[Name; 2]>,
    /// Where in the source the prefixes that took part are written.
    pub origins: SmallVec<[u32; 2]>,
}

/// The label of an edge in the state graph. All private channels and silent steps share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Observed(pub u32);

impl Observed {
    pub const SILENT: Observed = Observed(0);

    pub fn of(symbol: Symbol) -> Observed {
        Observed(symbol.0 + 1)
    }

    pub fn symbol(self) -> Option<Symbol> {
        self.0.checked_sub(1).map(Symbol)
    }

    pub fn text(self, symbols: &Symbols) -> &str {
        self.symbol().map_or("τ", |symbol| &symbols[symbol])
    }
}

impl Label {
    pub fn observed(&self) -> Observed {
        self.channel
            .filter(|name| !name.is_private())
            .map_or(Observed::SILENT, |name| Observed::of(name.symbol()))
    }
}

/// The result of a move. Inputs are consumed, except sources, which lend copies instead.
#[derive(Debug)]
pub struct Firing<T> {
    pub label: Label,
    /// Tokens that a source lent and the move consumed, each with the position of that source among the inputs.
    pub drawn: Vec<(u32, T)>,
    /// The other tokens of the copies that were opened. They have their source's cause, not this move.
    pub spare: Vec<(u32, T)>,
    pub made: Vec<T>,
}

impl<T> Default for Firing<T> {
    fn default() -> Self {
        Firing { label: Label::default(), drawn: Vec::new(), spare: Vec::new(), made: Vec::new() }
    }
}

impl<T> Firing<T> {
    #[inline(always)]
    pub fn clear(&mut self) {
        self.label.channel = None;
        self.label.sent.clear();
        self.label.origins.clear();
        self.drawn.clear();
        self.spare.clear();
        self.made.clear();
    }

    /// Takes the tokens that the move adds to the marking.
    pub fn added(&mut self) -> impl Iterator<Item = T> {
        self.spare.drain(..).map(|(_, token)| token).chain(self.made.drain(..))
    }
}

/// How many tokens a marking may hold where they are kept one by one.
pub const MAX_TOKENS: usize = 5_000_000;

/// The token game of a model.
pub trait Net: Sized {
    type Token: Clone + Eq + std::hash::Hash + Send + Sync;

    /// Whether [`Self::admitter`] ever refuses a move.
    const IS_CONTEXTUAL: bool = false;

    /// Whether each rule is that of a channel: it takes one token or two.
    const HAS_CHANNELS: bool = false;

    /// The initial marking, or `None` if it has more than [`MAX_TOKENS`].
    fn initial(&self, fresh: &mut Fresh) -> Option<Vec<Self::Token>>;

    /// Whether the token stands for ω copies, and so is never used up.
    fn is_source(&self, _token: &Self::Token) -> bool {
        false
    }

    /// Reports each port that the token offers on once, with the number of ways.
    fn offers(&self, token: &Self::Token, each: impl FnMut(Port, u32));

    /// Reports the rules that need the port.
    fn rules(&self, port: Port, each: impl FnMut(Rule));

    /// The ports that a rule needs, each with a number of tokens.
    fn needs(&self, rule: Rule) -> impl Iterator<Item = (Port, u64)>;

    /// The rules that need nothing.
    fn unconditional(&self) -> &[Rule] {
        &[]
    }

    /// Ports and rules below this number are few enough to index an array.
    fn dense(&self) -> usize;

    /// A test of whether a move among `tokens`, by position, may really fire. It adds any sources that the move reads.
    fn admitter<'a>(&self, _tokens: &'a [&'a Self::Token]) -> impl Fn(&mut Move) -> bool {
        |_| true
    }

    /// Fires a rule into `out`, which is clear. Returns false if that would make more than [`MAX_TOKENS`].
    fn fire(
        &self,
        rule: Rule,
        inputs: &[(&Self::Token, u32)],
        fresh: &mut Fresh,
        out: &mut Firing<Self::Token>,
    ) -> bool;
}

/// Something that a token is ready to do with a partner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Wait {
    pub channel: Name,
    pub sends: bool,
    pub arity: usize,
}

/// How a model's tokens are put into words. The engines do not use it.
pub trait Describe: Net + Sync {
    /// Whether this is a plain net: it has places and transitions where the others have molecules and channels.
    const PLAIN: bool = false;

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

    /// Reports the new names of a token, and the global ones that were passed to it.
    fn names(&self, _token: &Self::Token, _each: &mut dyn FnMut(Name)) {}

    /// Reports every free name of a token and of all that it may become, global or not.
    fn channels(&self, token: &Self::Token, each: &mut dyn FnMut(Name)) {
        self.names(token, each);
    }

    /// Reports what the token waits for.
    fn waits(&self, _token: &Self::Token, _each: &mut dyn FnMut(Wait)) {}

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

    /// The marking with no record of its past, if tokens can hold such records.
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
        let (given, mut names) = (Vec::from_iter(given), Numbered::default());
        for token in tokens {
            self.names(token, &mut |name| {
                _ = name.is_private()
                    && !given.iter().any(|(other, _)| *other == name)
                    && names.insert(name)
            });
        }
        let is_taken = |symbol: Symbol| {
            self.is_global(symbol)
                || given.iter().any(|(_, spelling)| self.symbols()[symbol] == ***spelling)
        };
        let mut namer = Namer::new(self.symbols(), is_taken, &names);
        given.into_iter().for_each(|(name, spelling)| namer.set(name, spelling));
        namer
    }
}
