//! What actors are called.
//!
//! An actor is called after its definition, or its first molecule. Like ones are told apart by the
//! first argument in which they all differ, or else by a number. A copy always has a number, and
//! one counter serves each stem, so no two names are the same.

use super::actors::{Actor, ActorId, Actors};
use crate::base::collections::OrderedMap;
use crate::base::id::IndexVec;
use crate::base::name::{Name, Symbol};
use crate::base::spelling::Namer;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::borrow::Cow;

/// An actor that has no name yet.
pub struct Role<'a> {
    /// `None` for a copy that is called after the actor that its line of copies comes from.
    pub stem: Option<Cow<'a, str>>,
    pub args: SmallVec<[Name; 4]>,
    pub parent: Option<ActorId>,
    /// For a copy: its nearest ancestor that is none.
    pub lender: Option<ActorId>,
}

/// Fills in `all` and `families`, given who holds the tokens.
pub fn name_actors(roles: &IndexVec<ActorId, Role>, namer: &Namer, actors: &mut Actors) {
    actors.all = roles
        .iter()
        .map(|role| Actor { name: "".into(), stem_length: 0, parent: role.parent, family: None })
        .collect();

    let mut alike = OrderedMap::<&str, Vec<ActorId>>::default();
    for (id, role) in roles.iter_enumerated() {
        if let (Some(stem), None) = (&role.stem, role.lender) {
            alike.entry(stem).or_default().push(id);
        }
    }
    let mut counters = Counters::default();
    for (stem, group) in alike {
        let suffixes = telling_arguments(roles, &group, namer);
        for (position, &id) in group.iter().enumerate() {
            actors.all[id].stem_length = stem.len();
            actors.all[id].name = match &suffixes {
                _ if group.len() == 1 => stem.into(),
                Some(suffixes) => format!("{stem} {}", suffixes[position]).into(),
                None => counters.numbered(stem),
            };
        }
    }

    for (id, role) in roles.iter_enumerated() {
        if let Some(lender) = role.lender {
            let stem = role.stem.as_deref().unwrap_or(&actors.all[lender].name);
            let stem = stem.trim_start_matches('!');
            let name = counters.numbered(stem);
            actors.all[id].stem_length = stem.len();
            actors.all[id].name = name;
        }
    }
    number_families(roles, actors);
}

#[derive(Default)]
struct Counters(FxHashMap<Box<str>, usize>);

impl Counters {
    /// `Server 2`, or `Node 3.2` after a stem that has a number of its own.
    fn numbered(&mut self, stem: &str) -> Box<str> {
        let has_number = stem.rsplit_once(' ').is_some_and(|(_, last)| last.parse::<i64>().is_ok());
        let gap = if has_number { '.' } else { ' ' };
        let Some(count) = self.0.get_mut(stem) else {
            self.0.insert(stem.into(), 1);
            return format!("{stem}{gap}1").into();
        };
        *count += 1;
        format!("{stem}{gap}{count}").into()
    }
}

/// Each one's argument at the first position where no two have the same.
fn telling_arguments<'a>(
    roles: &IndexVec<ActorId, Role>,
    group: &[ActorId],
    namer: &'a Namer,
) -> Option<Vec<&'a str>> {
    (0..roles[group[0]].args.len()).find_map(|position| {
        let mut seen = FxHashSet::default();
        let mut spellings = Vec::new();
        for &id in group {
            // An argument that is never used has no spelling.
            let name = roles[id].args.get(position).filter(|name| name.symbol() != Symbol::NONE)?;
            let spelling = namer.spell(*name);
            if !seen.insert(spelling) {
                return None;
            }
            spellings.push(spelling);
        }
        Some(spellings)
    })
}

fn number_families(roles: &IndexVec<ActorId, Role>, actors: &mut Actors) {
    for &holder in &actors.holders {
        let head = roles[holder].lender.unwrap_or(holder);
        let family = *actors.all[head].family.get_or_insert_with(|| actors.families.push(head));
        actors.all[holder].family = Some(family);
    }
}
