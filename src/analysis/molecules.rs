//! The reachable part of Mπ in words, as a plain net.

use crate::analysis::view::process::{caption, token_text};
use crate::models::petri::{Builder, PtNet};
use crate::models::pi::Pi;
use crate::models::pi::item::Item;
use crate::models::pi::reachable::{MANY, Marking, OMEGA, Reachable, tokens_on};
use crate::semantics::Describe;
use std::collections::BTreeSet;

/// The places' molecules and the transitions' captions.
fn words(net: &Pi, reachable: &Reachable) -> (Vec<Box<str>>, Vec<String>) {
    let namer = net.namer(&reachable.places);
    let places = reachable.places.iter().map(|item| token_text(net, item, &namer));
    (
        places.collect(),
        reachable
            .transitions
            .iter()
            .map(|transition| caption(net, &transition.label, &namer))
            .collect(),
    )
}

/// The net as the paper has it, for showing. [`PtNet::OMEGA`] stands for ω in markings and weights.
pub fn shown(net: &Pi, reachable: &Reachable) -> PtNet {
    let ((places, captions), mut builder) = (words(net, reachable), Builder::default());
    let count = |count: u64| if count == OMEGA { PtNet::OMEGA } else { count };
    for (text, place) in places.iter().zip(0..) {
        builder.place(
            &format!("p{place}"),
            Some(text),
            count(tokens_on(&reachable.markings[0], place)),
        );
    }
    for (transition, caption) in reachable.transitions.iter().zip(captions) {
        let index =
            builder.transition(&format!("t{}", builder.net.transitions.len()), Some(&caption), 0);
        transition
            .pre
            .iter()
            .for_each(|&(place, weight)| builder.arc(place, index, true, count(weight)));
        transition
            .post
            .iter()
            .for_each(|&(place, weight)| builder.arc(place, index, false, count(weight)));
    }
    builder.finish().unwrap_or_default()
}

/// An ordinary net with the same states, or the reason why there is none. A molecule that is ever replicated gets one
/// place for each number of tokens that it can have, ω among them, since ω swallows the tokens that were there.
pub fn exported(net: &Pi, reachable: &Reachable) -> Result<PtNet, String> {
    if let Some(limit) = reachable.limit {
        return Err(format!("the net was cut off by {limit}"));
    } else if reachable.needs_more_names {
        return Err("the model makes a new name while an earlier one from the same place is in use, so no finite net does it justice".into());
    }
    let ((places, captions), mut builder) = (words(net, reachable), Builder::default());
    let replicated: Vec<u32> = reachable
        .markings
        .iter()
        .flatten()
        .filter(|entry| entry.1 == OMEGA)
        .map(|entry| entry.0)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect();
    let mut place_of = std::collections::BTreeMap::new();
    for (text, place) in places.iter().zip(0..) {
        let initial = tokens_on(&reachable.markings[0], place);
        if replicated.binary_search(&place).is_err() {
            place_of
                .insert((place, None), builder.place(&format!("p{place}"), Some(text), initial));
            continue;
        }
        for count in reachable
            .markings
            .iter()
            .map(|marking| tokens_on(marking, place))
            .collect::<BTreeSet<_>>()
        {
            let (id, name) = match count {
                MANY => {
                    return Err(format!(
                        "`{text}` can pile up without bound before it is replicated, which a plain net cannot express"
                    ));
                }
                OMEGA if matches!(reachable.places[place as usize], Item::Generator(_)) => {
                    (format!("p{place}_omega"), text.to_string())
                }
                OMEGA => (format!("p{place}_omega"), format!("ω × {text}")),
                count => (format!("p{place}_{count}"), format!("{count} × {text}")),
            };
            place_of.insert(
                (place, Some(count)),
                builder.place(&id, Some(&name), (count == initial).into()),
            );
        }
    }
    for ((transition, caption), number) in reachable.transitions.iter().zip(captions).zip(0..) {
        let touched = || {
            replicated.iter().copied().filter(|&place| {
                tokens_on(&transition.pre, place) > 0 || tokens_on(&transition.post, place) > 0
            })
        };
        let enables = |marking: &&Marking| {
            transition.pre.iter().all(|&(place, weight)| tokens_on(marking, place) >= weight)
        };
        let case = |marking: &Marking| {
            touched().map(|place| (place, tokens_on(marking, place))).collect::<Marking>()
        };
        let cases: BTreeSet<_> = if touched().next().is_some() {
            reachable.markings.iter().filter(enables).map(case).collect()
        } else {
            [Vec::new()].into()
        };
        for case in cases {
            let index = builder.transition(&format!("t{number}"), Some(&caption), 0);
            let plain = [(true, &transition.pre), (false, &transition.post)].map(|(into, arcs)| {
                arcs.iter().map(move |&(place, weight)| ((place, None), into, weight))
            });
            let counted = case.iter().flat_map(|&(place, before)| {
                [
                    ((place, Some(before)), true, 1),
                    ((place, Some(transition.after(place, before))), false, 1),
                ]
            });
            for (key, into, weight) in plain.into_iter().flatten().chain(counted) {
                place_of
                    .get(&key)
                    .into_iter()
                    .for_each(|&place| builder.arc(place, index, into, weight));
            }
        }
    }
    builder.finish().map_err(|error| error.message)
}
