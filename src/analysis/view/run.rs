//! One run, with its figures and the way it ended.

use super::process::{self, Process, token_text};
use crate::algo::order::{Effort, Interleavings, Width};
use crate::base::limit::{Budget, Limit};
use crate::base::name::{Namer, Numbered, OrderedMap};
use crate::base::source::Source;
use crate::engines::simulate::Stop;
use crate::semantics::Describe;
use crate::semantics::record::Record;

/// One kind of token that is left, and what it waits for.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Waiting {
    pub molecule: Box<str>,
    pub count: usize,
    pub replicated: bool,
    pub sends: Vec<Box<str>>,
    pub receives: Vec<Box<str>>,
}

/// A marking in words.
#[derive(Clone, Debug)]
pub struct Ending {
    pub plain: bool,
    /// All of it, in a form that reads back.
    pub text: String,
    /// Whether it is a proper end, should nothing be enabled.
    pub finished: bool,
    pub waiting: Vec<Waiting>,
}

impl Ending {
    /// Whether no token is replicated or offers anything to a partner.
    pub fn is_idle(&self) -> bool {
        self.waiting
            .iter()
            .all(|kind| !kind.replicated && kind.sends.is_empty() && kind.receives.is_empty())
    }

    pub fn new<N: Describe>(net: &N, tokens: &[&N::Token], namer: &Namer) -> Ending {
        let settled = net.settled(tokens);
        let tokens = &settled.as_ref().map_or(tokens.to_vec(), |settled| settled.iter().collect());
        let mut counts = OrderedMap::<_, usize>::default();
        tokens.iter().for_each(|&token| *counts.entry(token).or_default() += 1);
        let mut waiting = OrderedMap::<Box<str>, Waiting>::default();
        for (token, count) in counts {
            let entry =
                waiting.entry(token_text(net, token, namer)).or_insert_with_key(|molecule| {
                    let mut ends = [Numbered::default(), Numbered::default()];
                    net.waits(token, &mut |wait| {
                        _ = ends[usize::from(wait.sends)].insert(wait.channel)
                    });
                    let [receives, sends] = ends.map(|names| {
                        names.into_iter().map(|name| namer.spell(name).into()).collect()
                    });
                    Waiting {
                        molecule: molecule.clone(),
                        count: 0,
                        replicated: net.is_source(token),
                        sends,
                        receives,
                    }
                });
            entry.count += count;
        }
        let (text, finished) = (net.show_marking(tokens, namer), net.is_finished(tokens));
        Ending { plain: N::PLAIN, text, finished, waiting: waiting.into_values().collect() }
    }
}

/// The occurrence net of a run, and its figures.
#[derive(Clone, Debug)]
pub struct Recorded {
    pub process: Process,
    pub height: usize,
    pub width: Width,
    pub interleavings: Interleavings,
}

/// A run in words.
#[derive(Clone, Debug)]
pub struct Story {
    pub seed: Option<u64>,
    pub steps: u64,
    pub stop: Stop,
    /// Under the maximal scheduler, the first event of each round.
    pub rounds: Vec<u32>,
    pub ending: Ending,
    pub recorded: Option<Recorded>,
}

impl Story {
    /// A run whose steps were chosen outside the game. It is dead, or else more could happen.
    pub fn chosen<N: Describe>(
        net: &N,
        record: Record<N::Token>,
        source: &Source,
        budget: &Budget,
    ) -> Result<Story, Limit> {
        let stop = if record.is_dead(net) { Stop::Dead } else { Stop::Steps };
        Story::recorded(net, record, stop, source, budget)
    }

    pub fn recorded<N: Describe>(
        net: &N,
        record: Record<N::Token>,
        stop: Stop,
        source: &Source,
        budget: &Budget,
    ) -> Result<Story, Limit> {
        let namer = process::namer(net, &record);
        let (ending, process) = (
            Ending::new(net, &record.marking(), &namer),
            Process::new(net, &record, &namer, source, budget)?,
        );
        drop((namer, record));
        let order = &process.order;
        let (height, width, interleavings) =
            (order.height(), order.width(Effort::RUN), order.interleavings(&mut { Effort::RUN }));
        let steps = process.events.len() as u64;
        Ok(Story {
            seed: None,
            steps,
            stop,
            rounds: Vec::new(),
            ending,
            recorded: Some(Recorded { process, height, width, interleavings }),
        })
    }

    pub fn unrecorded<N: Describe>(net: &N, marking: &[N::Token], steps: u64, stop: Stop) -> Story {
        let ending = Ending::new(net, &marking.iter().collect::<Vec<_>>(), &net.namer(marking));
        Story { seed: None, steps, stop, rounds: Vec::new(), ending, recorded: None }
    }

    /// The round that an event was fired in, from 1.
    pub fn round(&self, event: usize) -> Option<usize> {
        Some(self.rounds.partition_point(|&first| first as usize <= event))
            .filter(|&round| round > 0)
    }
}
