//! The one trait behind every engine: a P/T net whose places and transitions may be infinitely
//! many.
//!
//! A token *offers* itself on *ports*. A *rule* needs tokens on some ports, and fires on any choice
//! of different tokens that offer there. In a plain net a port is a place and a rule is a
//! transition. In Mπ a port is one end of a channel, and a rule stands for all the communications
//! on that channel.

use crate::base::id::{IndexSlice, id_type};
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, Symbol, Symbols};
use crate::base::source::Offset;
use smallvec::SmallVec;

/// Where tokens offer themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Port(pub u64);

/// A transition, or all the communications on one channel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Rule(pub u64);

/// One end of a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Send,
    Receive,
}

impl Direction {
    pub fn opposite(self) -> Direction {
        match self {
            Direction::Send => Direction::Receive,
            Direction::Receive => Direction::Send,
        }
    }
}

/// In a calculus, the ports of a rule are a pair: the sending end of a channel, which is even, and
/// then its receiving end.
impl Port {
    /// The port of everything that a token can do alone. It has no partner.
    pub const ALONE: Port = Port(0);

    #[inline]
    pub fn direction(self) -> Direction {
        if self.0.is_multiple_of(2) { Direction::Send } else { Direction::Receive }
    }

    /// The rule of the channel that this is an end of.
    #[inline]
    pub fn channel_rule(self) -> Rule {
        Rule(self.0 / 2)
    }
}

impl Rule {
    /// The rule of [`Port::ALONE`]. The rules of channels come after it.
    pub const ALONE: Rule = Rule(0);

    #[inline]
    pub fn port(self, direction: Direction) -> Port {
        Port(2 * self.0 + u64::from(direction == Direction::Receive))
    }

    /// What the rule of a channel needs: a sender and a receiver, or one token that acts alone.
    #[inline]
    pub fn channel_ends(self) -> impl Iterator<Item = Need> {
        // A fixed range, so that loops over it are unrolled.
        let ends = (0..2).filter(move |&end| end == 0 || self != Rule::ALONE);
        ends.map(move |end| Need { port: Port(2 * self.0 + end), count: 1 })
    }
}

/// How many tokens a rule takes from a port.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    pub port: Port,
    pub count: u64,
}

/// What a read, inhibitor or reset arc asks of the number of tokens on a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test {
    AtLeast(u64),
    Below(u64),
    /// Any number will do, and the rule takes them all.
    Reset,
}

impl Test {
    #[inline]
    pub fn passes(self, count: u64) -> bool {
        match self {
            Test::AtLeast(least) => count >= least,
            Test::Below(bound) => count < bound,
            Test::Reset => true,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct TestArc {
    pub port: Port,
    pub test: Test,
}

id_type! {
    /// One of the ways in which a token offers on one port, such as two like branches of a choice.
    pub struct Way;
}

impl Way {
    pub const FIRST: Way = Way::from_raw_unchecked(0);
}

id_type! {
    /// The position of a token in the list that stands for a marking.
    pub struct TokenIndex;
}

/// A marking as a list of its tokens.
pub type Tokens<'a, T> = IndexSlice<TokenIndex, [&'a T]>;

/// One token's part in a move. `I` is whatever the engine knows the token by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Input<I> {
    pub token: I,
    pub way: Way,
}

/// A rule and its tokens, in the order of [`Net::needs`]. Those that it only reads or sweeps away
/// come last.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Move<I> {
    pub rule: Rule,
    pub inputs: SmallVec<[Input<I>; 2]>,
}

impl<I: Copy> Move<I> {
    #[inline]
    pub fn tokens(&self) -> impl Iterator<Item = I> + Clone {
        self.inputs.iter().map(|input| input.token)
    }

    /// The same move, with its tokens known in another way.
    #[inline]
    pub fn map_tokens<J>(&self, mut convert: impl FnMut(I) -> J) -> Move<J> {
        let inputs =
            self.inputs.iter().map(|input| Input { token: convert(input.token), way: input.way });
        Move { rule: self.rule, inputs: inputs.collect() }
    }
}

/// What a firing shows.
#[derive(Clone, Debug, Default)]
pub struct Label {
    /// The channel, or a plain transition's id. `None` for a silent step.
    pub channel: Option<Name>,
    pub sent: SmallVec<[Name; 2]>,
    /// Where in the source the prefixes that took part are written.
    pub origins: SmallVec<[Offset; 2]>,
}

impl Label {
    #[inline]
    pub fn observed(&self) -> Observed {
        match self.channel {
            Some(channel) if !channel.is_private() => Observed::of(channel.symbol()),
            _ => Observed::SILENT,
        }
    }
}

id_type! {
    /// The label of an edge in the state graph. All private channels and silent steps share one.
    pub struct Observed;
}

impl Observed {
    pub const SILENT: Observed = Observed::from_raw_unchecked(0);

    #[inline]
    pub fn of(symbol: Symbol) -> Observed {
        Observed::new(symbol.index() + 1)
    }

    /// How many labels the written spellings of a model give.
    pub fn count(symbols: &Symbols) -> usize {
        symbols.len() + 1
    }

    pub fn symbol(self) -> Option<Symbol> {
        self.index().checked_sub(1).map(Symbol::new)
    }

    pub fn text(self, symbols: &Symbols) -> &str {
        self.symbol().map_or("τ", |symbol| &symbols[symbol])
    }
}

/// A token of a copy that a source has opened.
#[derive(Debug)]
pub struct Loan<T> {
    /// The position of the source among the move's inputs.
    pub lender: usize,
    pub token: T,
}

/// The result of a move. Inputs are consumed, except sources, which lend copies instead.
#[derive(Debug)]
pub struct Firing<T> {
    pub label: Label,
    /// Tokens that a source lent and the move consumed.
    pub drawn: Vec<Loan<T>>,
    /// The other tokens of the copies that were opened. They have their source's cause, not this
    /// move.
    pub spare: Vec<Loan<T>>,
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
        self.spare.drain(..).map(|loan| loan.token).chain(self.made.drain(..))
    }
}

/// How many tokens a marking may hold where they are kept one by one.
pub const MAX_TOKENS: usize = 5_000_000;

/// Why a firing cannot go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// A marking would have more than [`MAX_TOKENS`].
    TooManyTokens,
    /// The model has worked out more than [`Symbols::MAX_MADE`] names.
    TooManyNumbers,
    /// What it releases has a fault, such as a division by zero. Its label is known all the same.
    Fault,
}

impl From<Halt> for Limit {
    fn from(halt: Halt) -> Limit {
        match halt {
            Halt::TooManyTokens => Limit::Tokens(MAX_TOKENS as u64),
            Halt::TooManyNumbers => Limit::Numbers(Symbols::MAX_MADE as u64),
            Halt::Fault => Limit::Fault,
        }
    }
}

/// What the rules of a net are like, which decides how it can be played and whether it unfolds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleShape {
    /// Each takes any number of tokens.
    Transitions,
    /// Each is that of a channel, and takes one token or two.
    Channels,
    /// Whether a move may fire depends on the whole marking; see [`Net::admitter`].
    Contextual,
}

/// The token game of a model.
pub trait Net: Sized {
    type Token: Clone + Eq + std::hash::Hash + Send + Sync + 'static;

    const RULES: RuleShape;

    fn initial(&self, fresh: &mut Fresh) -> Result<Vec<Self::Token>, Halt>;

    /// Whether the token stands for ω copies, and so is never used up.
    fn is_source(&self, _token: &Self::Token) -> bool {
        false
    }

    /// Reports each port that the token offers on once, with the number of ways.
    fn offers(&self, token: &Self::Token, each: impl FnMut(Port, WayCount));

    /// Reports the rules that need the port.
    fn rules(&self, port: Port, each: impl FnMut(Rule));

    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need>;

    /// The read, inhibitor and reset arcs of a rule. Only [`RuleShape::Transitions`] may have any.
    fn test_arcs(&self, _rule: Rule) -> impl Iterator<Item = TestArc> {
        std::iter::empty()
    }

    fn has_test_arcs(&self) -> bool {
        false
    }

    /// The rules that need no tokens.
    fn unconditional(&self) -> &[Rule] {
        &[]
    }

    /// Ports and rules below this number are few enough to index an array.
    fn dense(&self) -> usize;

    /// In a contextual net, a test of whether a move among `tokens` may really fire. It adds any
    /// sources that the move reads.
    fn admitter<'a>(
        &self,
        _tokens: &'a Tokens<'a, Self::Token>,
    ) -> impl Fn(&mut Move<TokenIndex>) -> bool {
        |_| true
    }

    /// Fires a rule into `out`, which is clear.
    fn fire(
        &self,
        rule: Rule,
        inputs: &[Input<&Self::Token>],
        fresh: &mut Fresh,
        out: &mut Firing<Self::Token>,
    ) -> Result<(), Halt>;
}

/// In how many ways a token offers on a port. Small, since the game keeps one for each offer.
pub type WayCount = u32;
