//! The viewer: one page that holds its pictures, data, style and script.

use super::views::{self, View};
use super::{picture, run};
use crate::analysis::view::process::Process;
use crate::analysis::view::run::Story;
use crate::base::source::Source;
use crate::base::text::{escape_xml, printable, shorten};
use crate::engines::unfold::Companion;
use crate::output::draw::{Graph, svg};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{self, Write};

/// How many events of one run or prefix a page shows.
pub const MAX_EVENTS: usize = 3_000;
/// A run with more cuts than this gets no lattice.
const MAX_CUTS: usize = 200;

/// The viewer's modules, each after those that it imports.
const SCRIPTS: &[&str] = &[
    include_str!("../../web/src/dom.js"),
    include_str!("../../web/src/tiles.js"),
    include_str!("../../web/src/game.js"),
    include_str!("../../web/src/stage.js"),
    include_str!("../../web/src/paint.js"),
    include_str!("../../web/src/links.js"),
    include_str!("../../web/src/panel.js"),
    include_str!("../../web/src/main.js"),
];

/// One thing that a page can show. `web/src/types.d.ts` describes its data.
pub struct Sheet(Value);

fn drawing(graph: &Graph) -> Value {
    let fragment = svg::drawing(graph);
    json!({"markup": fragment.markup, "width": fragment.size.x, "height": fragment.size.y})
}

impl Sheet {
    /// A picture with no token game.
    pub fn picture(graph: &Graph) -> Sheet {
        let legend: Vec<_> = graph
            .legend
            .iter()
            .filter(|(_, look, _)| graph.has(*look))
            .map(|(_, look, meaning)| [look.class(), meaning])
            .collect();
        Sheet(
            json!({"title": graph.title, "notes": graph.notes, "legend": legend, "net": drawing(graph)}),
        )
    }

    pub fn run(title: &str, story: &Story, source: &Source) -> Option<Sheet> {
        let recorded = story.recorded.as_ref()?;
        let [mut net, hasse] = [View::Net, View::Hasse]
            .map(|view| picture::run(title.into(), recorded, view, MAX_EVENTS));
        net.notes.push(run::stop(story));
        let Sheet(mut sheet) = Sheet::process(&recorded.process, [&net, &hasse], &[], source);
        sheet["game"]["interleavings"] = recorded.interleavings.to_string().into();
        if let Some((cuts, lattice)) = (story.steps < MAX_CUTS as u64)
            .then(|| views::lattice(&recorded.process, MAX_CUTS))
            .flatten()
        {
            sheet["game"]["lattice"] = json!({"cuts": cuts, "drawing": drawing(&lattice)});
        }
        Some(Sheet(sheet))
    }

    /// An occurrence net with its two pictures. A run has no `companions`.
    pub fn process(
        process: &Process,
        [net, hasse]: [&Graph; 2],
        companions: &[Option<Companion>],
        source: &Source,
    ) -> Sheet {
        let events = &process.events[..process.events.len().min(MAX_EVENTS)];
        let conditions = &process.conditions[..process
            .events
            .get(events.len())
            .map_or(process.conditions.len(), |next| next.first as usize)];
        let event = |(id, event): (usize, &crate::analysis::view::process::Event)| {
            let companion = companions.get(id).copied().flatten().map(|companion| {
                if let Companion::Event(id) = companion { i64::from(id) } else { -1 }
            });
            let (sent, preset, lines) = (&event.sent[..], &event.preset[..], &event.lines[..]);
            json!({"caption": process.caption(event), "channel": event.channel, "sent": sent, "preset": preset, "lines": lines, "first": event.first, "companion": companion})
        };
        let molecules = &process.molecules[..conditions
            .iter()
            .map(|condition| condition.molecule as usize + 1)
            .max()
            .unwrap_or(0)];
        let named = molecules
            .iter()
            .flat_map(|molecule| &molecule.channels)
            .chain(events.iter().flat_map(|event| event.sent.iter().chain(&event.channel)));
        let channel = |&id: &u32| {
            let channel = &process.channels[id as usize];
            (
                id,
                json!({"name": channel.title.as_ref().unwrap_or(&channel.spelling), "private": channel.private}),
            )
        };
        let line = |&line: &u32| {
            (
                line,
                printable(&shorten(source.text[source.line_range(line as usize)].trim(), 400))
                    .into_owned(),
            )
        };
        let Sheet(mut sheet) = Sheet::picture(net);
        sheet["game"] = json!({
            "plain": process.plain,
            "branches": !companions.is_empty(),
            "hasse": drawing(hasse),
            "events": Value::from_iter(events.iter().enumerate().map(event)),
            "conditions": Value::from_iter(conditions.iter().map(|c| json!({"molecule": c.molecule, "producer": c.producer, "source": c.source}))),
            "molecules": Value::from_iter(molecules.iter().map(|m| json!({"text": m.text, "channels": m.channels}))),
            "channels": BTreeMap::from_iter(named.map(channel)),
            "lines": BTreeMap::from_iter(events.iter().flat_map(|event| &event.lines).map(line)),
        });
        Sheet(sheet)
    }
}

/// `summary` is shown as preformatted text, if it is not empty.
pub fn write(
    title: &str,
    summary: &str,
    sheets: Vec<Sheet>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let data = json!({"summary": summary, "sheets": Value::from_iter(sheets.into_iter().map(|sheet| sheet.0))});
    // With no `<` in it, the data can neither end its element nor open a comment.
    let data = super::to_string(|out| super::json::write_value(out, &data)).replace('<', "\\u003c");
    let lines = SCRIPTS
        .iter()
        .flat_map(|module| module.lines())
        .filter(|line| !line.starts_with("import "));
    let script: String =
        lines.flat_map(|line| [line.strip_prefix("export ").unwrap_or(line), "\n"]).collect();
    let (title, picture_style) = (escape_xml(title), svg::style());
    // Filled in one pass, so that a user's text that looks like a slot stays as it is.
    for (index, part) in include_str!("../../web/src/page.html").split("@@").enumerate() {
        let text = match (index % 2, part) {
            (1, "title") => &title,
            (1, "picture-style") => &picture_style,
            (1, "style") => include_str!("../../web/src/viewer.css"),
            (1, "definitions") => svg::DEFINITIONS,
            (1, "data") => &data,
            (1, "script") => &script,
            _ => part,
        };
        out.write_all(text.as_bytes())?;
    }
    Ok(())
}
