//! Why a run is stuck, in sentences.

use crate::analysis::shared::actors::Actors;
use crate::analysis::shared::stuck::{Blockage, Cause};
use crate::analysis::shared::summary::Recorded;
use crate::base::collections::{OrderedMap, sorted_unique};
use crate::base::id::ConditionId;
use crate::base::text::{counted, grouped, printable, shorten};
use crate::semantics::net::Direction;

/// How many actors a sentence names, and how many characters of a name or a message it has.
const ACTORS_LISTED: usize = 6;
const CIRCLE_LISTED: usize = 12;
const TEXT_LENGTH: usize = 40;

pub struct Sentence {
    pub text: String,
    /// The tokens that it speaks of.
    pub conditions: Vec<ConditionId>,
}

/// A circle comes first, then the other waits, and last the messages that are only left over.
pub fn sentences(recorded: &Recorded) -> Vec<Sentence> {
    let Some(actors) = &recorded.actors else { return Vec::new() };
    let mut sentences = Vec::new();
    if !recorded.stuck.circle.is_empty() {
        sentences.push(circle(actors, &recorded.stuck.circle));
    }

    // Actors of whom the same is said share a sentence.
    let mut waits = OrderedMap::<String, Vec<&Blockage>>::default();
    let mut messages = OrderedMap::<&str, Vec<ConditionId>>::default();
    for blockage in &recorded.stuck.blockages {
        match &blockage.cause {
            Cause::Message(text) => messages.entry(text).or_default().push(blockage.token),
            _ => waits.entry(predicate(actors, blockage)).or_default().push(blockage),
        }
    }

    for (predicate, blockages) in waits {
        let mut conditions: Vec<_> = blockages.iter().map(|blockage| blockage.token).collect();
        let who = names(actors, &conditions);
        let verb = if who.len() == 1 { "waits" } else { "wait" };
        let text = format!("{} {verb} {predicate}", in_words(&who, "and"));
        match &blockages[0].cause {
            Cause::Arity { partner, .. } => conditions.push(*partner),
            Cause::Suppliers(suppliers) => conditions.extend(suppliers),
            Cause::Secret | Cause::Message(_) | Cause::NoPartner { .. } => {}
        }
        sentences.push(Sentence { text, conditions });
    }
    for (message, conditions) in messages {
        sentences.push(Sentence { text: left_over(actors, message, &conditions), conditions });
    }

    for sentence in &mut sentences {
        sentence.text = printable(&sentence.text).into_owned();
    }
    sentences
}

/// Those who hold some tokens, in the order in which they started.
fn names<'a>(actors: &'a Actors, conditions: &[ConditionId]) -> Vec<&'a str> {
    let holders: Vec<_> = conditions.iter().map(|&condition| actors.holders[condition]).collect();
    sorted_unique(holders).into_iter().map(|actor| &*actors.all[actor].name).collect()
}

/// `P, Q and R`
fn in_words(names: &[&str], conjunction: &str) -> String {
    let mut words: Vec<String> =
        names.iter().take(ACTORS_LISTED).map(|&name| name.into()).collect();
    if names.len() > ACTORS_LISTED {
        words.push(format!("{} more", grouped(names.len() - ACTORS_LISTED)));
    }
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} {conjunction} {last}", words.join(", ")) }
}

fn verb(direction: Direction) -> &'static str {
    match direction {
        Direction::Send => "send",
        Direction::Receive => "receive",
    }
}

/// What follows "P waits".
fn predicate(actors: &Actors, blockage: &Blockage) -> String {
    let own = verb(blockage.direction);
    let other = verb(blockage.direction.opposite());
    let channel = shorten(&blockage.channel, TEXT_LENGTH);
    match &blockage.cause {
        Cause::Arity { partner, arity } => {
            let names = counted(blockage.arity, "name");
            let partner = &actors.holder(*partner).name;
            format!("to {own} {names} on {channel}, but {partner} would {other} {arity}.")
        }
        Cause::Suppliers(suppliers) => {
            let suppliers = in_words(&names(actors, suppliers), "or");
            format!("to {own} on {channel}, where only {suppliers} could {other}.")
        }
        Cause::Secret => format!("to {own} on {channel}, a private name that no one else knows."),
        Cause::NoPartner { namesake: Some(namesake) } => {
            let hint = format!("The private {} is another name.", shorten(namesake, TEXT_LENGTH));
            format!("to {own} on {channel}, where no one else could {other}. {hint}")
        }
        Cause::NoPartner { namesake: None } | Cause::Message(_) => {
            format!("to {own} on {channel}, where no one else could {other}.")
        }
    }
}

fn left_over(actors: &Actors, message: &str, conditions: &[ConditionId]) -> String {
    let senders = names(actors, conditions);
    // A message that stands in `Main` is its own actor.
    if senders.iter().all(|sender| sender.starts_with(message)) {
        return format!("The message {message} is left for the outside.");
    }
    let verb = if senders.len() == 1 { "has" } else { "have" };
    let message = shorten(message, TEXT_LENGTH);
    format!("{} {verb} left the message {message} for the outside.", in_words(&senders, "and"))
}

fn circle(actors: &Actors, tokens: &[ConditionId]) -> Sentence {
    let mut stops: Vec<&str> =
        tokens.iter().take(CIRCLE_LISTED).map(|&token| &*actors.holder(token).name).collect();
    if tokens.len() > CIRCLE_LISTED {
        stops.push("…");
    }
    stops.push(stops[0]);
    Sentence {
        text: format!("Each waits for the next: {}.", stops.join(" → ")),
        conditions: tokens.to_vec(),
    }
}
