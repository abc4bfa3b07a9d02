//! The spawn calculus as a [`Net`] and as a labelled transition system.

use super::Spawn;
use super::step::Choice;
use super::thread::{Atom, Kind, Operand, Thread};
use crate::base::limit::Limit;
use crate::base::name::{Fresh, Name, OrderedMap};
use crate::base::text::joined;
use crate::semantics::flat::{Flat, FlatSpace, Piece, Table};
use crate::semantics::lts::flat::Labelled;
use crate::semantics::lts::{self, Action};
use crate::semantics::space::States;
use crate::semantics::{Firing, Net, Port, Rule, Wait};

impl Spawn {
    /// Port 0 is for silent steps. A channel has four: to send and to receive, with no name or with one.
    fn port(&self, wait: Option<Wait>) -> Port {
        let index = |channel: Name| {
            if channel.is_private() {
                self.symbols.len() as u64 + channel.serial()
            } else {
                channel.0
            }
        };
        Port(wait.map_or(0, |wait| {
            2 + 4 * index(wait.channel) + 2 * wait.arity as u64 + u64::from(!wait.sends)
        }))
    }

    /// A thread's choices, where the names that they would make do not matter.
    pub(super) fn offered(&self, thread: &Thread) -> impl Iterator<Item = Option<Wait>> {
        self.choices(thread, &mut Fresh::default()).into_iter().map(|choice| choice.wait)
    }
}

impl Net for Spawn {
    type Token = Thread;

    const HAS_CHANNELS: bool = true;

    fn initial(&self, fresh: &mut Fresh) -> Option<Vec<Thread>> {
        Some(self.start(0, fresh))
    }

    fn offers(&self, token: &Thread, mut each: impl FnMut(Port, u32)) {
        let mut ways = OrderedMap::<Port, u32>::default();
        self.offered(token).for_each(|wait| *ways.entry(self.port(wait)).or_default() += 1);
        ways.into_iter().for_each(|(port, count)| each(port, count));
    }

    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        each(Rule::of_channel(port));
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = (Port, u64)> {
        rule.channel_ends()
    }

    fn dense(&self) -> usize {
        2 + 4 * self.symbols.len()
    }

    fn fire(
        &self,
        rule: Rule,
        inputs: &[(&Thread, u32)],
        fresh: &mut Fresh,
        out: &mut Firing<Thread>,
    ) -> bool {
        let choose = |(&(thread, way), (port, _)): (&(&Thread, u32), _)| {
            self.choices(thread, fresh)
                .into_iter()
                .filter(|choice| self.port(choice.wait) == port)
                .nth(way as usize)
        };
        if let Some(choice) =
            inputs.iter().zip(self.needs(rule)).filter_map(choose).reduce(Choice::meet)
        {
            out.label = choice.label.clone();
            out.made = choice.done(None);
        }
        true
    }
}

fn pieces(net: &Spawn, atoms: &[Atom], each: &mut dyn FnMut(Piece)) {
    each(Piece::Tag(atoms.len() as u64));
    for atom in atoms {
        let kinds = [
            Kind::Zero,
            Kind::Tau,
            Kind::Send,
            Kind::Receive,
            Kind::Match,
            Kind::Substitution,
            Kind::Spawn,
            Kind::Sum,
        ];
        let kind = if let Kind::Call(index) = atom.kind {
            kinds.len() + net.definitions[index].class
        } else {
            kinds.iter().take_while(|&&kind| kind != atom.kind).count()
        };
        each(Piece::Tag(
            (kind as u64) << 40
                | (atom.uses.len() as u64) << 20
                | (atom.assigns.len() + atom.parts.len()) as u64,
        ));
        for operand in &atom.uses {
            each(Piece::Tag(operand.is_variable.into()));
            each(Piece::Name(operand.name));
        }
        atom.assigns.iter().for_each(|&variable| each(Piece::Name(variable)));
        atom.parts.iter().for_each(|part| pieces(net, part, each));
    }
}

fn renamed(atoms: &[Atom], rename: &mut dyn FnMut(Name) -> Name) -> Vec<Atom> {
    let atom = |atom: &Atom| Atom {
        uses: atom
            .uses
            .iter()
            .map(|operand| Operand { name: rename(operand.name), ..*operand })
            .collect(),
        assigns: atom.assigns.iter().map(|&variable| rename(variable)).collect(),
        parts: atom.parts.iter().map(|part| renamed(part, rename)).collect(),
        ..*atom
    };
    atoms.iter().map(atom).collect()
}

impl Flat for Spawn {
    fn table(&self) -> &Table<Thread> {
        &self.table
    }

    fn pieces(&self, token: &Thread, each: &mut dyn FnMut(Piece)) {
        each(Piece::Tag(token.residual.is_some().into()));
        pieces(self, &token.atoms, each);
        token
            .residual
            .iter()
            .flatten()
            .flat_map(|&(variable, value)| [variable, value])
            .for_each(|name| each(Piece::Name(name)));
    }

    fn renamed(&self, token: &Thread, rename: &mut dyn FnMut(Name) -> Name) -> Thread {
        let residual = token.residual.as_ref().map(|residual| {
            residual.iter().map(|&(variable, value)| (variable, rename(value))).collect()
        });
        Thread { atoms: renamed(&token.atoms, rename), residual }
    }
}

impl States for Spawn {
    type Space<'a> = FlatSpace<'a, Spawn>;

    fn space(&self) -> Self::Space<'_> {
        FlatSpace(self)
    }

    fn persistent(&self, tokens: &[&Thread]) -> Option<Vec<bool>> {
        crate::semantics::persistent::by_names(self, tokens)
    }
}

/// The start of the label that marks termination.
pub const TERMINATED: &str = "✓";

fn written(text: &str, names: impl IntoIterator<Item = Name>) -> Action {
    Action { kind: lts::Kind::Written(text.into()), names: names.into_iter().collect(), binds: 0 }
}

impl Labelled for Spawn {
    /// No name is ever put in for a variable: definition 13 compares labels as they are. Termination is a loop.
    fn transitions(
        &self,
        tokens: &[Thread],
        fresh: &Fresh,
        each: &mut dyn FnMut(Action, Vec<Thread>) -> Result<(), Limit>,
    ) -> Result<(), Limit> {
        let mut fresh = fresh.clone();
        for choice in self.together(tokens, &mut fresh) {
            // A restricted variable comes to stand for a name that is new to everyone.
            let received = choice.variable.map(|variable| {
                if variable.is_private() { fresh.name(variable.symbol()) } else { variable }
            });
            let passed = choice.label.sent.first().copied().or(received);
            let action = match choice.wait {
                None => Action::SILENT,
                Some(wait) if wait.channel.is_restricted() => continue,
                Some(wait) => {
                    let object =
                        passed.map_or("", |name| if name.is_restricted() { "(\0)" } else { "\0" });
                    written(
                        &format!("\0{}{object}", if wait.sends { '!' } else { '?' }),
                        [wait.channel].into_iter().chain(passed),
                    )
                }
            };
            each(action, choice.done(received))?;
        }
        let main = tokens.iter().find(|thread| thread.residual.is_some());
        if main.is_some_and(|main| !main.atoms.is_empty()) {
            return Ok(());
        }
        let residual = main.and_then(|main| main.residual.as_deref()).unwrap_or_default();
        let pairs = joined(
            residual
                .iter()
                .map(|(_, value)| if value.is_restricted() { "\0 <- (\0)" } else { "\0 <- \0" }),
            ", ",
        );
        let text = if residual.is_empty() {
            TERMINATED.into()
        } else {
            format!("{TERMINATED}{{{pairs}}}")
        };
        each(
            written(&text, residual.iter().flat_map(|&(variable, value)| [variable, value])),
            tokens.to_vec(),
        )
    }
}
