//! πε as a [`Net`]. A port is the sending or receiving end for one number of names, whatever the channel: which names
//! are equal depends on the marking.

use super::ties::Ties;
use super::{Epsilon, Kind, Particle};
use crate::base::name::{Fresh, Name};
use crate::semantics::flat::{Flat, FlatSpace, Piece, Table};
use crate::semantics::space::States;
use crate::semantics::{Firing, Move, Net, Port, Rule};

impl Net for Epsilon {
    type Token = Particle;
    const IS_CONTEXTUAL: bool = true;

    fn initial(&self, fresh: &mut Fresh) -> Option<Vec<Particle>> {
        *fresh = Fresh::after(self.last_name);
        self.starts.first().cloned()
    }

    fn is_source(&self, token: &Particle) -> bool {
        token.kind == Kind::Supplied
    }

    fn offers(&self, token: &Particle, mut each: impl FnMut(Port, u32)) {
        if matches!(token.kind, Kind::Send | Kind::SendNew | Kind::Receive) {
            each(Port(2 * token.names.len() as u64 + u64::from(token.kind == Kind::Receive)), 1);
        }
    }

    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        each(Rule::of_channel(port));
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = (Port, u64)> {
        rule.channel_ends()
    }

    fn dense(&self) -> usize {
        0
    }

    fn admitter<'a>(&self, tokens: &'a [&'a Particle]) -> impl Fn(&mut Move) -> bool {
        let ties = Ties::new(tokens);
        move |chosen| {
            ties.needs(chosen.inputs[0].token as usize, chosen.inputs[1].token as usize)
                .map(|records| chosen.inputs.extend(records))
                .is_some()
        }
    }

    fn fire(
        &self,
        _: Rule,
        inputs: &[(&Particle, u32)],
        _: &mut Fresh,
        out: &mut Firing<Particle>,
    ) -> bool {
        let tokens: Vec<_> = inputs.iter().map(|(token, _)| *token).collect();
        let (ties, sender, receiver) = (Ties::new(&tokens[2..]), tokens[0], tokens[1]);
        out.label.channel = Some(ties.value(sender.names[0]));
        out.label.sent.extend(sender.names[1..].iter().map(|&name| ties.value(name)));
        out.label.origins.extend([sender.origin, receiver.origin]);
        out.drawn.extend((2..).zip(tokens[2..].iter().map(|&record| record.clone())));
        let made = |kind, names: &[Name]| Particle {
            kind,
            names: names.into(),
            origin: receiver.origin,
            is_awaited: false,
        };
        out.made.extend(sender.bound().chunks(1).map(|name| made(Kind::New, name)));
        let supplied =
            receiver.bound().iter().zip(&sender.names[1..]).filter(|_| receiver.is_awaited);
        out.made.extend(supplied.map(|(&variable, &value)| {
            made(Kind::Supplied, &[receiver.names[0], variable, value])
        }));
        true
    }
}

impl Flat for Epsilon {
    fn table(&self) -> &Table<Particle> {
        &self.table
    }

    fn pieces(&self, token: &Particle, each: &mut dyn FnMut(Piece)) {
        each(Piece::Tag(token.kind as u64));
        token.names.iter().for_each(|&name| each(Piece::Name(name)));
    }

    fn renamed(&self, token: &Particle, rename: &mut dyn FnMut(Name) -> Name) -> Particle {
        Particle { names: token.names.iter().map(|&name| rename(name)).collect(), ..*token }
    }
}

impl States for Epsilon {
    type Space<'a> = FlatSpace<'a, Epsilon>;

    fn space(&self) -> Self::Space<'_> {
        FlatSpace(self)
    }
}
