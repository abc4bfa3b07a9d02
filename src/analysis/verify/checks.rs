//! What is checked with no formula: the health of any model, and the soundness of a workflow net.

use super::answer::{Answer, Value};
use crate::analysis::shared::model::Model;
use crate::base::collections::{Numbered, sorted_unique};
use crate::base::diagnostic::Error;
use crate::base::name::Fresh;
use crate::base::text::joined;
use crate::engines::verify::Question;
use crate::models::any::with_net;
use crate::models::petri::contest::quoted;
use crate::models::petri::{PetriNet, PlaceId};
use crate::semantics::describe::{Describe, Prospect};
use crate::semantics::net::{Direction, Observed};

const LIVE: &str = "live";
const CAN_FINISH: &str = "can finish";
/// It is asked only to tell which of those two suits the model.
const EVER_FINISHES: &str = "ever finishes";

pub enum How {
    Formula(String),
    Directly(Question),
}

pub struct Check {
    pub name: &'static str,
    pub words: &'static str,
    pub how: How,
    pub is_part_of_soundness: bool,
}

fn check(name: &'static str, words: &'static str, how: How) -> Check {
    Check { name, words, how, is_part_of_soundness: false }
}

fn bounded() -> Check {
    check("bounded", "the states are finitely many", How::Directly(Question::Finite))
}

fn transitions(net: &PetriNet) -> Vec<Observed> {
    net.transitions.iter().map(|transition| Observed::of(transition.id)).collect()
}

fn all_fire(net: &PetriNet) -> Check {
    check(
        "all fire",
        "every transition can fire",
        How::Directly(Question::AllFire(transitions(net))),
    )
}

pub fn health(model: &Model) -> Vec<Check> {
    let mut checks =
        vec![check("not stuck", "no state is stuck", How::Formula("AG !stuck".into()))];
    let live = match model.petri_net() {
        Some(net) if let Some(sink) = net.sink => {
            checks.extend(parts_of_soundness(net, sink));
            return checks;
        }
        Some(net) => {
            checks.extend([bounded(), all_fire(net)]);
            check(
                LIVE,
                "every transition can always fire again",
                How::Directly(Question::Live(transitions(net))),
            )
        }
        None => {
            checks.push(bounded());
            let channels = with_net!(model.any_net(), two_ended_channels());
            if !channels.is_empty() {
                let words = "every global channel with both ends is used";
                checks.push(check("all fire", words, How::Directly(Question::AllFire(channels))));
            }
            let words = "it goes on, and each global channel that is used can be used again";
            check(LIVE, words, How::Directly(Question::Live(Vec::new())))
        }
    };
    checks.extend([
        live,
        check(
            CAN_FINISH,
            "a finished state always stays within reach",
            How::Formula("AG EF finished".into()),
        ),
        check(EVER_FINISHES, "", How::Formula("EF finished".into())),
    ]);
    checks
}

/// A model that is meant to finish need not be live, and one that is not need not finish.
pub fn set_aside(answers: &mut Vec<Answer>) {
    let Some(ever) = answers.pop_if(|answer| answer.name() == Some(EVER_FINISHES)) else { return };
    let (name, excuse) = match ever.value {
        Value::Truth(true) => (LIVE, "no fault, since it can finish"),
        Value::Truth(false) => (CAN_FINISH, "it has no finished state"),
        _ => return,
    };
    for answer in answers.iter_mut().filter(|answer| answer.name() == Some(name)) {
        answer.excuse = Some(excuse);
    }
}

pub fn soundness(model: &Model) -> Result<Vec<Check>, Error> {
    let Some((net, sink)) = model.petri_net().and_then(|net| Some((net, net.sink?))) else {
        let help = "a workflow net has one place with no input, which holds the only token, and one \
                    place with no output";
        return Err(Error::new(format!("--sound: {} is no workflow net", model.name())).help(help));
    };
    Ok(parts_of_soundness(net, sink))
}

/// A workflow that is not bounded is not sound: what finishes from the smaller marking leaves
/// tokens over from the larger. So that check gives a verdict where the others never end.
fn parts_of_soundness(net: &PetriNet, sink: PlaceId) -> Vec<Check> {
    let places = net.places.indices().filter(|&place| !net.places[place].is_room);
    let all = joined(places.map(|place| quoted(net.place_spelling(place))), ", ");
    let sink = quoted(net.place_spelling(sink));
    let mut checks = vec![
        bounded(),
        all_fire(net),
        check(
            CAN_FINISH,
            "one token on the sink, and no other, always stays within reach",
            How::Formula(format!("AG EF (tokens({sink}) = 1 & tokens({all}) = 1)")),
        ),
        check(
            "ends cleanly",
            "no token is left when the sink is marked",
            How::Formula(format!("AG !(tokens({sink}) >= 1 & tokens({all}) >= 2)")),
        ),
    ];
    for check in &mut checks {
        check.is_part_of_soundness = true;
    }
    checks
}

/// The global channels on which the text has both a send and a receive.
fn two_ended_channels<N: Describe>(net: &N) -> Vec<Observed> {
    let mut ends = Numbered::default();
    for token in net.initial(&mut Fresh::default()).unwrap_or_default() {
        net.prospects(&token, &mut |prospect| {
            if let Prospect::Offers(wait) = prospect
                && !wait.channel.is_private()
            {
                ends.insert((wait.channel.symbol(), wait.direction));
            }
        });
    }
    let both = ends.iter().filter(|&&(channel, end)| {
        end == Direction::Send && ends.contains(&(channel, Direction::Receive))
    });
    sorted_unique(both.map(|&(channel, _)| Observed::of(channel)).collect())
}
