//! Why a run is stuck, and what a witness shows, in sentences.

use crate::analysis::shared::actors::Actors;
use crate::analysis::shared::claim::{Claim, Fact, Judgement};
use crate::analysis::shared::repeat::Repeat;
use crate::analysis::shared::shortage::Shortage;
use crate::analysis::shared::stuck::{Blockage, Cause};
use crate::analysis::shared::summary::{Recorded, RunSummary};
use crate::base::collections::{OrderedMap, sorted_unique};
use crate::base::id::ConditionId;
use crate::base::text::{counted, grouped, printable, shorten};
use crate::semantics::net::{Direction, Test};

/// How many actors a sentence names, and how many characters of a name or a message it has.
const ACTORS_LISTED: usize = 6;
const TEXT_LENGTH: usize = 40;

pub struct Sentence {
    pub text: String,
    /// The tokens that it speaks of.
    pub conditions: Vec<ConditionId>,
}

/// One of those who wait in a circle.
pub struct Waiter {
    pub token: ConditionId,
    /// An actor, or a place.
    pub name: String,
    /// `to send on a`
    pub wait: String,
}

/// Each waits for the next, and the last for the first.
pub fn circle(recorded: &Recorded) -> Vec<Waiter> {
    let waiter = |&position: &usize| {
        let (token, name, wait) = if let Some(actors) = &recorded.actors {
            let Blockage { token, channel, direction, .. } = &recorded.stuck.blockages[position];
            (*token, &actors.holder(*token).name, format!("to {} on {channel}", verb(*direction)))
        } else {
            let Shortage { token, place, test, .. } = &recorded.stuck.shortages[position];
            let wish = if matches!(test, Test::AtLeast(_)) { "for" } else { "for fewer on" };
            (*token, &recorded.net.molecule(*token).text, format!("{wish} {place}"))
        };
        let [name, wait] = [name, &*wait].map(|text| printable(&shorten(text, TEXT_LENGTH)).into());
        Waiter { token, name, wait }
    };
    recorded.stuck.circle.iter().map(waiter).collect()
}

/// How many characters of a formula a title has.
const FORMULA_LENGTH: usize = 70;

/// What a witness shows, as a clause: `it can get stuck`.
pub fn fact(run: &RunSummary) -> Option<String> {
    let claim = run.claim.as_ref()?;
    let goal = match &claim.fact {
        Fact::Stuck => return Some("it can get stuck".into()),
        Fact::Dead => return Some("a dead state is reachable".into()),
        Fact::Unbounded(_) => return Some("there is no end of states".into()),
        Fact::Property(Judgement { name, formula, holds, .. }) => {
            let subject = shorten(name.as_ref().unwrap_or(formula), FORMULA_LENGTH);
            return Some(format!(
                "`{}` {}",
                printable(&subject),
                if *holds { "holds" } else { "fails" }
            ));
        }
        Fact::Reach(goal) => goal,
    };
    // A place is known by its name.
    let net = &run.recorded.as_ref()?.net;
    let place = claim.tokens.first().map(|&token| net.molecule(token));
    let goal =
        place.filter(|molecule| molecule.place.is_some()).map_or(&**goal, |place| &place.text);
    let [before, after] = run.model.vocabulary().goal_reached;
    Some(format!("{before}{}{after}", printable(&shorten(goal, TEXT_LENGTH))))
}

/// What a witness shows, and by which tokens.
pub fn claim(run: &RunSummary) -> Option<Sentence> {
    let recorded = run.recorded.as_ref()?;
    let mut text = format!("This run shows that {}", fact(run)?);
    let mut conditions = run.claim.as_ref()?.tokens.clone();
    if let Some(repeat) = run.repeat() {
        text += &format!(". {}", repetition(run, recorded, repeat));
        conditions.extend(repeat.ignored.iter().chain(&repeat.starved));
        return Some(Sentence { text, conditions });
    }
    if !conditions.is_empty() {
        if let Some(actors) = &recorded.actors {
            text += &format!(", by {}", printable(&in_words(&names(actors, &conditions), "and")));
        }
        let producers = conditions.iter().map(|&token| recorded.net.conditions[token].producer);
        let is_goal = matches!(run.claim.as_ref()?.fact, Fact::Reach(_));
        // Any one token reaches a goal, while a formula needs all of its own.
        text += &match producers.take(if is_goal { 1 } else { usize::MAX }).max().flatten() {
            Some(event) => format!(", after e{event}"),
            None => ", from the start".into(),
        };
    } else {
        let all = recorded.net.conditions.iter_enumerated();
        conditions.extend(all.filter(|(_, token)| token.consumer.is_none()).map(|(id, _)| id));
    }
    Some(Sentence { text: text + ".", conditions })
}

/// `e3 to e6 repeat for ever`
pub fn loop_clause(run: &RunSummary, repeat: &Repeat) -> String {
    let last = run.steps - 1;
    match last - repeat.first.index() as u64 {
        0 => format!("e{last} repeats for ever"),
        1 => format!("e{} and e{last} repeat for ever", repeat.first),
        _ => format!("e{} to e{last} repeat for ever", repeat.first),
    }
}

/// What repeats, and who is left out.
fn repetition(run: &RunSummary, recorded: &Recorded, repeat: &Repeat) -> String {
    let mut text = format!("In it, {}", loop_clause(run, repeat));
    let texts = |tokens: &[ConditionId]| {
        let each = tokens.iter().map(|&id| shorten(&recorded.net.molecule(id).text, TEXT_LENGTH));
        let all = sorted_unique(each.map(|text| format!("`{text}`")).collect());
        in_words(&Vec::from_iter(all.iter().map(String::as_str)), "and")
    };
    let holders = |tokens: &[ConditionId]| match &recorded.actors {
        Some(actors) => in_words(&names(actors, tokens), "and"),
        None => format!("what lies on {}", texts(tokens)),
    };

    if let Some(Claim { fact: Fact::Unbounded(_), tokens, .. }) = &run.claim {
        text += &format!(", and each time there is more of {}", texts(tokens));
    }
    text += ".";
    if !repeat.ignored.is_empty() {
        text += &format!(
            " A step of {} is possible all along, and is never taken.",
            holders(&repeat.ignored)
        );
    }
    if !repeat.starved.is_empty() {
        text += &format!(" Waiting for ever: {}.", holders(&repeat.starved));
    }
    printable(&text).into_owned()
}

/// The waits come first, and then the messages that are only left over.
pub fn sentences(recorded: &Recorded) -> Vec<Sentence> {
    let mut sentences = match &recorded.actors {
        Some(actors) => of_blockages(recorded, actors),
        None => recorded.stuck.shortages.iter().map(|lack| of_shortage(recorded, lack)).collect(),
    };
    for sentence in &mut sentences {
        sentence.text = printable(&sentence.text).into_owned();
    }
    sentences
}

fn of_shortage(recorded: &Recorded, shortage: &Shortage) -> Sentence {
    let Shortage { token, transition, place, test, present, givers, holder } = shortage;
    let [own, transition, place] = [&recorded.net.molecule(*token).text, transition, place]
        .map(|name| shorten(name, TEXT_LENGTH));
    let present = grouped(present);
    let lack = match *test {
        Test::AtLeast(1) => format!("lacks {place}"),
        Test::AtLeast(least) => {
            format!("needs {} on {place} and has {present}", counted(least, "token"))
        }
        Test::Below(1) | Test::Reset => format!("{place} inhibits"),
        Test::Below(bound) => {
            format!("needs fewer than {} on {place} and has {present}", counted(bound, "token"))
        }
    };
    let givers: Vec<&str> = givers.iter().map(|giver| &**giver).collect();
    let verb = if matches!(test, Test::AtLeast(_)) { "gives" } else { "takes from" };
    let supply = if givers.is_empty() {
        format!("No transition {verb} that")
    } else {
        format!("Only {} {verb} that", in_words(&givers, "or"))
    };
    Sentence {
        text: format!("{own} waits for {transition}, which {lack}. {supply}."),
        conditions: [*token].into_iter().chain(*holder).collect(),
    }
}

fn of_blockages(recorded: &Recorded, actors: &Actors) -> Vec<Sentence> {
    let mut sentences = Vec::new();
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
            Cause::Arity { partner, .. }
            | Cause::Entangled { partner }
            | Cause::Unreceived { binder: partner } => conditions.push(*partner),
            Cause::Suppliers(suppliers) => conditions.extend(suppliers),
            Cause::Secret | Cause::Message(_) | Cause::NoPartner { .. } => {}
        }
        sentences.push(Sentence { text, conditions });
    }
    for (message, conditions) in messages {
        sentences.push(Sentence { text: left_over(actors, message, &conditions), conditions });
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
        Cause::Entangled { partner } => {
            let partner = &actors.holder(*partner).name;
            format!("to {own} on {channel} with {partner}, but what is sent depends on that input.")
        }
        Cause::Unreceived { binder } => {
            let binder = &actors.holder(*binder).name;
            format!("to {own} on {channel}, a name that {binder} has yet to receive.")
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
