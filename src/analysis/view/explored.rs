//! The result of a search, in words.

use super::run::Story;
use crate::base::limit::{Budget, Limit};
use crate::base::source::Source;
use crate::base::text::shorten;
use crate::engines::explore::{End, Exploration, State, StateKind, witness};
use crate::semantics::space::{Space, States};

/// A shortest way to some state.
pub struct Witness {
    pub steps: usize,
    /// The run, unless it is too large to play token by token.
    pub story: Result<Story, Limit>,
}

/// A way to make tokens without end.
pub struct Unbounded {
    pub first: Vec<String>,
    pub repeated: Vec<String>,
    /// The places that each repetition adds to, and how many tokens.
    pub gains: Vec<(String, u64)>,
}

pub struct Explored {
    pub plain: bool,
    pub counts: Exploration,
    pub stuck: Option<Witness>,
    pub goal: Option<Witness>,
    pub unbounded: Option<Unbounded>,
    /// The states that were kept, and the edges among them.
    pub states: Vec<(String, StateKind)>,
    pub edges: Vec<(u32, Box<str>, u32)>,
}

impl Explored {
    /// With `tells`, the witnesses are played.
    pub fn new<N: States>(
        net: &N,
        mut counts: Exploration,
        tells: bool,
        source: &Source,
        budget: &Budget,
    ) -> Explored {
        let (mut space, budget) = (net.space(), &budget.for_report());
        let tell = |path: Vec<State>| {
            let story = witness::run(net, &path, budget)
                .and_then(|record| Story::chosen(net, record, source, budget));
            Witness { steps: path.len() - 1, story }
        };
        let [stuck, goal] = [&mut counts.to_stuck, &mut counts.to_goal]
            .map(|path| path.take().filter(|_| tells).map(tell));
        let unbounded = counts.pump.take().and_then(|pump| {
            let mut first: Vec<_> = witness::labels(net, &pump.path, budget)
                .ok()?
                .into_iter()
                .map(|label| label.text(net.symbols()).to_owned())
                .collect();
            let before: rustc_hash::FxHashMap<_, _> =
                space.census(&pump.path[pump.from]).into_iter().collect();
            let gains = space
                .census(pump.path.last()?)
                .into_iter()
                .map(|(place, count)| (count - before.get(&place).unwrap_or(&0), place));
            Some(Unbounded {
                repeated: first.split_off(pump.from),
                first,
                gains: gains.filter(|gain| gain.0 > 0).map(|(gain, place)| (place, gain)).collect(),
            })
        });
        let graph = std::mem::take(&mut counts.graph);
        let states = graph
            .states
            .into_iter()
            .map(|(state, kind)| {
                (
                    budget.words(|| {
                        shorten(&space.text(&state), super::process::MOLECULE_LIMIT).into_owned()
                    }),
                    kind,
                )
            })
            .collect();
        let edges = graph
            .edges
            .into_iter()
            .map(|(from, label, to)| (from, label.text(net.symbols()).into(), to))
            .collect();
        Explored { plain: N::PLAIN, counts, stuck, goal, unbounded, states, edges }
    }

    pub fn is_complete(&self) -> bool {
        self.counts.end == End::Complete
    }

    /// Whether all the states and edges are here.
    pub fn has_whole_graph(&self) -> bool {
        self.is_complete()
            && self.states.len() as u64 == self.counts.states
            && self.edges.len() as u64 == self.counts.edges
    }

    /// True if a search found something, false if it is complete and did not.
    pub fn verdict(&self, found: bool) -> Option<bool> {
        (found || self.is_complete()).then_some(found)
    }
}
