//! What a page is told. `web/src/data.d.ts` is generated from these types, and a test keeps it
//! current.

use serde::Serialize;
use std::collections::BTreeMap;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Drawing {
    /// SVG elements whose texts are escaped already.
    pub markup: String,
    pub width: f64,
    pub height: f64,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Companion {
    Start,
    Event(usize),
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NetEvent {
    pub caption: String,
    pub channel: Option<usize>,
    pub sent: Vec<usize>,
    /// The conditions that it consumes.
    pub preset: Vec<usize>,
    pub lines: Vec<usize>,
    /// Its actors, the sender first.
    pub by: Vec<usize>,
    /// The first condition that came to light with it.
    pub first: usize,
    /// For a cut-off: what it repeats the state of.
    pub companion: Option<Companion>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Condition {
    pub molecule: usize,
    pub producer: Option<usize>,
    /// The replicated condition that lent it.
    pub source: Option<usize>,
    pub actor: Option<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Actor {
    pub name: String,
    pub parent: Option<usize>,
    pub tint: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct StuckReason {
    pub text: String,
    /// The conditions that it speaks of.
    pub conditions: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Molecule {
    pub text: String,
    pub channels: Vec<usize>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Channel {
    pub name: String,
    pub private: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Lattice {
    /// Each cut is its events, in ascending order.
    pub cuts: Vec<Vec<usize>>,
    pub drawing: Drawing,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Words {
    /// What this kind of model calls a token, a marking, and a link that is not private.
    pub token: &'static str,
    pub marking: &'static str,
    pub link: &'static str,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct GameData {
    pub words: Words,
    /// Whether this is an unfolding, whose events may be in conflict.
    pub branches: bool,
    pub hasse: Drawing,
    pub events: Vec<NetEvent>,
    pub conditions: Vec<Condition>,
    pub molecules: Vec<Molecule>,
    /// Petri nets and prefixes have none.
    pub actors: Vec<Actor>,
    pub stuck: Vec<StuckReason>,
    /// Only the channels and the lines of the model that the page mentions.
    pub channels: BTreeMap<usize, Channel>,
    pub lines: BTreeMap<usize, String>,
    pub interleavings: Option<String>,
    pub lattice: Option<Lattice>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct LegendItem {
    /// The class of the nodes or edges that it explains.
    pub look: String,
    pub meaning: String,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Sheet {
    pub title: String,
    pub notes: Vec<String>,
    pub legend: Vec<LegendItem>,
    pub net: Drawing,
    /// A still picture has none.
    pub game: Option<GameData>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct PageData {
    /// It is shown as preformatted text, unless it is empty.
    pub summary: String,
    pub sheets: Vec<Sheet>,
}

#[cfg(test)]
mod tests {
    use super::*;
    use ts_rs::{Config, TS};

    /// `UPDATE_TRACES=1 cargo test` writes the file anew.
    #[test]
    fn the_scripts_know_these_types() {
        let declarations = [
            Drawing::decl,
            Companion::decl,
            NetEvent::decl,
            Condition::decl,
            Actor::decl,
            StuckReason::decl,
            Molecule::decl,
            Channel::decl,
            Lattice::decl,
            Words::decl,
            GameData::decl,
            LegendItem::decl,
            Sheet::decl,
            PageData::decl,
        ];
        let mut expected =
            String::from("// Generated from src/output/page/data.rs. Do not edit.\n");
        for declaration in declarations {
            expected.push('\n');
            for line in declaration(&Config::default()).lines() {
                expected += line.trim_end();
                expected.push('\n');
            }
        }

        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/web/src/data.d.ts");
        if std::env::var_os("UPDATE_TRACES").is_some() {
            std::fs::write(path, &expected).unwrap();
        }
        assert_eq!(std::fs::read_to_string(path).unwrap(), expected);
    }
}
