//! A marking in words: what is left, and what it waits for.

use super::actors::Actors;
use super::occurrence::{OccurrenceNet, token_text};
use crate::base::collections::{Numbered, OrderedMap};
use crate::base::name::Name;
use crate::base::spelling::Namer;
use crate::semantics::describe::Describe;
use crate::semantics::net::Direction;

/// The tokens that read alike, and what they wait for.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Waiting {
    /// What people are shown, and what JSON has.
    #[serde(skip)]
    pub text: Box<str>,
    molecule: Box<str>,
    pub count: usize,
    #[serde(rename = "replicated")]
    pub is_replicated: bool,
    pub sends: Vec<Box<str>>,
    pub receives: Vec<Box<str>>,
    /// Who holds them, if that is known.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub actors: Vec<Box<str>>,
}

#[derive(Clone, Debug)]
pub struct Ending {
    /// The whole marking, in a form that reads back.
    pub text: String,
    /// Whether it is a proper end, should nothing be enabled.
    pub is_finished: bool,
    pub waiting: Vec<Waiting>,
}

impl Ending {
    pub fn new<N: Describe>(net: &N, tokens: &[&N::Token], namer: &Namer) -> Ending {
        let settled = net.settled(tokens);
        let tokens = match &settled {
            Some(settled) => settled.iter().collect(),
            None => tokens.to_vec(),
        };

        // Equal tokens are counted first, so that each is put into words once.
        let mut counts = OrderedMap::<_, usize>::default();
        for &token in &tokens {
            *counts.entry(token).or_default() += 1;
        }
        let mut by_text = OrderedMap::default();
        for (token, count) in counts {
            let entry = by_text.entry(token_text(net, token, namer));
            entry.or_insert_with_key(|text| Waiting::new(net, token, text, namer)).count += count;
        }

        Ending {
            text: net.show_marking(&tokens, namer),
            is_finished: net.is_finished(&tokens),
            waiting: by_text.into_values().collect(),
        }
    }

    /// A marking that no record has named the names of.
    pub fn of_marking<N: Describe>(net: &N, marking: &[N::Token]) -> Ending {
        Ending::new(net, &Vec::from_iter(marking), &net.namer(marking))
    }

    /// Notes who holds the tokens at the end of a run.
    pub fn add_actors(&mut self, net: &OccurrenceNet, actors: &Actors) {
        let mut holders = OrderedMap::<&str, Numbered<&str>>::default();
        for (id, condition) in net.conditions.iter_enumerated() {
            if condition.consumer.is_none() {
                holders.entry(&net.molecule(id).text).or_default().insert(&actors.holder(id).name);
            }
        }
        for kind in &mut self.waiting {
            let names = holders.get(&*kind.text).into_iter().flatten();
            kind.actors = names.map(|&name| name.into()).collect();
        }
    }

    /// Whether no token is replicated or offers anything to a partner.
    pub fn is_idle(&self) -> bool {
        let is_idle = |kind: &Waiting| kind.sends.is_empty() && kind.receives.is_empty();
        self.waiting.iter().all(|kind| !kind.is_replicated && is_idle(kind))
    }
}

impl Waiting {
    fn new<N: Describe>(net: &N, token: &N::Token, text: &str, namer: &Namer) -> Waiting {
        let mut sends = Numbered::default();
        let mut receives = Numbered::default();
        net.waits(token, &mut |wait| {
            match wait.direction {
                Direction::Send => sends.insert(wait.channel),
                Direction::Receive => receives.insert(wait.channel),
            };
        });

        let spelled =
            |names: Numbered<Name>| names.iter().map(|&name| namer.spell(name).into()).collect();
        Waiting {
            text: text.into(),
            molecule: net.json_text(token).unwrap_or(text).into(),
            count: 0,
            is_replicated: net.is_source(token),
            sends: spelled(sends),
            receives: spelled(receives),
            actors: Vec::new(),
        }
    }
}
