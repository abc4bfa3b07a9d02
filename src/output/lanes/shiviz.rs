//! A run as a log for ShiViz, with vector clocks.
//!
//! The clocks give exactly the run's order: one event causes another just when its last entry comes
//! before that of the other. To that end:
//!
//! - A communication is a send and then a receive, and all that follows either party comes after
//!   the receive. A message that has waited needs no send: the event that made it is that.
//! - A host is sequential. An entry goes to the first host of its actor whose last entry is one of
//!   its causes, or else to a new one, `P~2`.

use super::cast::Cast;
use crate::analysis::shared::actors::ActorId;
use crate::analysis::shared::occurrence::Nature;
use crate::analysis::shared::summary::RunSummary;
use crate::base::id::{EventId, IndexVec, id_type};
use crate::base::json::write_value;
use crate::base::spelling::unused_spelling;
use crate::base::text::{printable, shorten};
use crate::output::render::unsupported;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::io::{self, Write};

/// A clock can have a number for each event before it, so a longer log could be very large.
pub const MAX_EVENTS: usize = 3_000;
const NAME_LENGTH: usize = 60;

/// A file that ShiViz opens starts with the pattern of an entry, and one that parts executions.
const HEADER: &str = "(?<host>\\S*) (?<clock>{.*})\\n(?<event>.*)\n\n";

id_type! {
    struct HostId;
}

type Clock = BTreeMap<HostId, u64>;

struct Host {
    name: String,
    entries: u64,
}

struct Log<'a> {
    cast: &'a Cast<'a>,
    out: &'a mut dyn Write,
    hosts: IndexVec<HostId, Host>,
    names: FxHashSet<String>,
    hosts_of: FxHashMap<ActorId, Vec<HostId>>,
    /// The clock of each event's last entry.
    clocks: IndexVec<EventId, Clock>,
}

pub fn write(run: &RunSummary, out: &mut dyn Write) -> io::Result<()> {
    let cast = Cast::new(run, MAX_EVENTS).ok_or_else(unsupported)?;
    out.write_all(HEADER.as_bytes())?;
    let mut log = Log {
        cast: &cast,
        out,
        hosts: IndexVec::new(),
        names: FxHashSet::default(),
        hosts_of: FxHashMap::default(),
        clocks: IndexVec::new(),
    };
    for event in cast.events() {
        log.event(event)?;
    }
    Ok(())
}

impl Log<'_> {
    fn event(&mut self, event: EventId) -> io::Result<()> {
        let cast = self.cast;
        let name = |actor: ActorId| &cast.actors.all[actor].name;
        let caption = cast.net.caption(&cast.net.events[event]);
        let mut clock = Clock::new();
        let mut actor = cast.actors.parties[event][0];
        let mut text = format!("e{event} {caption}");

        if let Some([from, to]) = cast.ends(event)
            && cast.holder(from) != cast.holder(to)
        {
            let producer = cast.net.conditions[from].producer;
            if cast.natures[from] != Nature::Message || producer.is_none() {
                self.merge(&mut clock, producer);
                let text = format!("e{event} sends {caption} to {}", name(cast.holder(to)));
                self.entry(actor, &mut clock, &text)?;
            }
            text = format!("e{event} receives {caption} from {}", name(actor));
            actor = cast.holder(to);
        }
        self.merge(&mut clock, cast.net.order.causes[event].iter().copied());
        self.entry(actor, &mut clock, &text)?;
        self.clocks.push(clock);
        Ok(())
    }

    fn merge(&self, clock: &mut Clock, causes: impl IntoIterator<Item = EventId>) {
        for (&host, &time) in causes.into_iter().flat_map(|cause| &self.clocks[cause]) {
            let own = clock.entry(host).or_default();
            *own = time.max(*own);
        }
    }

    /// Writes an entry after all that `clock` has seen, and advances that.
    fn entry(&mut self, actor: ActorId, clock: &mut Clock, text: &str) -> io::Result<()> {
        let mut hosts = self.hosts_of.get(&actor).into_iter().flatten().copied();
        let known = hosts.find(|&host| clock.get(&host) == Some(&self.hosts[host].entries));
        let host = known.unwrap_or_else(|| self.add_host(actor));
        self.hosts[host].entries += 1;
        clock.insert(host, self.hosts[host].entries);

        let by_name: BTreeMap<&str, u64> =
            clock.iter().map(|(&host, &time)| (&*self.hosts[host].name, time)).collect();
        write!(self.out, "{} ", self.hosts[host].name)?;
        write_value(&mut *self.out, &by_name)?;
        writeln!(self.out, "\n{}", plain(text))
    }

    fn add_host(&mut self, actor: ActorId) -> HostId {
        let own = self.hosts_of.entry(actor).or_default();
        let name = plain(&shorten(&self.cast.actors.all[actor].name, NAME_LENGTH));
        let mut name = name.replace([' ', '"', '\\'], "_");
        if !own.is_empty() {
            name += &format!("~{}", own.len() + 1);
        }
        // ShiViz keeps its hosts as the keys of an object, which has some already.
        let is_inherited = |name: &str| name.starts_with("__") || OBJECT_KEYS.contains(&name);
        let prefix = if is_inherited(&name) { "~" } else { "" };
        let name = unused_spelling(&format!("{prefix}{name}"), |name| self.names.contains(name));

        self.names.insert(name.clone());
        own.push(self.hosts.push(Host { name, entries: 0 }));
        self.hosts.last_idx()
    }
}

const OBJECT_KEYS: [&str; 7] = [
    "constructor",
    "hasOwnProperty",
    "isPrototypeOf",
    "propertyIsEnumerable",
    "toLocaleString",
    "toString",
    "valueOf",
];

/// One line that cannot be taken for a clock, nor for the markup of a page.
fn plain(text: &str) -> String {
    let replace = |character: char| match character {
        '<' => '⟨',
        '>' => '⟩',
        '{' => '(',
        '}' => ')',
        _ if character.is_whitespace() || character == '\u{feff}' => ' ',
        _ => character,
    };
    printable(text).chars().map(replace).collect()
}
