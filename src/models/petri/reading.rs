//! What the readers of all formats share.

use super::builder::Builder;
use super::net::{MAX_COUNT, PetriNet};
use crate::base::diagnostic::Diagnostic;
pub use crate::base::edition::Edition;
use crate::base::name::Symbol;
use crate::base::source::Span;
use rustc_hash::FxHashMap;

/// A net that was read.
#[derive(Debug)]
pub struct ReadNet {
    pub net: PetriNet,
    /// About what was left aside, and about likely slips.
    pub warnings: Vec<Diagnostic>,
}

impl ReadNet {
    /// Finishes the net of a file in which no error was found.
    pub(super) fn build(
        builder: Builder,
        mut warnings: Vec<Diagnostic>,
        edition: Edition,
    ) -> Result<ReadNet, Vec<Diagnostic>> {
        let mut net = builder.finish().map_err(|error| vec![error])?;
        if edition == Edition::Current {
            net.sink = net.workflow_sink();
            let places = long_titles(&net, net.places.iter().map(|place| place.id));
            let transitions = long_titles(&net, net.transitions.iter().map(|step| step.id));
            net.long_titles = places.into_iter().chain(transitions).collect();
        }
        warnings.extend(slips(&net));
        Ok(ReadNet { net, warnings })
    }
}

/// Titles for those of some nodes that have their name from another.
fn long_titles(
    net: &PetriNet,
    nodes: impl Iterator<Item = Symbol> + Clone,
) -> Vec<(Symbol, Box<str>)> {
    let is_named = |&node: &Symbol| *net.name_of(node) != net.symbols[node];
    if !nodes.clone().any(|node| is_named(&node)) {
        return Vec::new();
    }
    let mut uses = FxHashMap::<&str, usize>::default();
    for node in nodes.clone() {
        *uses.entry(net.name_of(node)).or_default() += 1;
    }

    let mut titles = Vec::new();
    for node in nodes.filter(is_named).filter(|&node| uses[net.name_of(node)] > 1) {
        let [name, id] = [net.name_of(node), &net.symbols[node]];
        // Such an id as `fork_2` says it all.
        let title = if id.starts_with(name) { id.into() } else { format!("{name} ({id})") };
        titles.push((node, title.into()));
    }
    titles
}

fn slips(net: &PetriNet) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if net.places.iter().all(|place| place.initial == 0 || place.is_room) {
        let warning = Diagnostic::new(Span::default(), "no place of this net starts with a token");
        warnings.push(warning.help("was the file saved before the places were marked?"));
    }

    let mut bare = net.transitions.iter().filter(|step| step.arcs().next().is_none());
    if let Some(first) = bare.next() {
        let others = match bare.count() {
            0 => String::new(),
            count => format!("; so it is with {count} more"),
        };
        let title = net.title_of(first.id);
        let message = format!("transition `{title}` has no arcs, so it can always fire{others}");
        warnings.push(Diagnostic::new(Span::at(first.origin), message));
    }
    warnings
}

/// Reads a number of tokens.
pub fn parse_count(text: &str, span: Span) -> Result<u64, Diagnostic> {
    let text = text.trim();
    let digits = text.trim_start_matches('+');
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        let message = format!("expected a whole number of tokens, found `{text}`");
        return Err(Diagnostic::new(span, message));
    }

    match digits.parse() {
        Ok(count) if count <= MAX_COUNT => Ok(count),
        _ => Err(Diagnostic::new(span, format!("{digits} is above the limit of 2^60 tokens"))),
    }
}
