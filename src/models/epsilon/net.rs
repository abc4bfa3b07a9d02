//! πε as a [`Net`], and its states.
//!
//! A port is the sending or receiving end for one number of names, whatever the channel: which
//! names are equal depends on the marking. The inputs of a move are the sender, the receiver, and
//! then the records that it reads. A record is a source, so reading does not use it up.

use super::model::Epsilon;
use super::particle::{Particle, ParticleKind, Supply};
use super::ties::Ties;
use crate::base::name::{Fresh, Name};
use crate::semantics::flat::{Flat, FlatSpace, Piece, StateTable};
use crate::semantics::net::{
    Firing, Halt, Input, Loan, Move, Need, Net, Port, Rule, RuleShape, TokenIndex, Tokens, Way,
    WayCount,
};
use crate::semantics::space::States;

// Positions among the inputs of a move.
const SENDER: usize = 0;
const RECEIVER: usize = 1;
const FIRST_RECORD: usize = 2;

/// Whether a move can fire. If so, it is given the records that it reads.
fn admit(ties: &Ties, chosen: &mut Move<TokenIndex>) -> bool {
    let sender = chosen.inputs[SENDER].token;
    let receiver = chosen.inputs[RECEIVER].token;
    let Some(records) = ties.needed_records(sender, receiver) else { return false };
    chosen.inputs.extend(records.into_iter().map(|token| Input { token, way: Way::FIRST }));
    true
}

impl Net for Epsilon {
    type Token = Particle;

    const RULES: RuleShape = RuleShape::Contextual;

    fn initial(&self, fresh: &mut Fresh) -> Result<Vec<Particle>, Halt> {
        *fresh = Fresh::after(self.last_serial);
        Ok(self.start(0).to_vec())
    }

    fn is_source(&self, token: &Particle) -> bool {
        token.is_record()
    }

    fn offers(&self, token: &Particle, mut each: impl FnMut(Port, WayCount)) {
        if let Some(direction) = token.direction() {
            // The channel is counted too, so this is never the rule of what acts alone.
            let rule = Rule(token.names.len() as u64);
            each(rule.port(direction), 1);
        }
    }

    fn rules(&self, port: Port, mut each: impl FnMut(Rule)) {
        each(port.channel_rule());
    }

    fn needs(&self, rule: Rule) -> impl Iterator<Item = Need> {
        rule.channel_ends()
    }

    fn dense(&self) -> usize {
        0
    }

    fn admitter<'a>(
        &self,
        tokens: &'a Tokens<'a, Particle>,
    ) -> impl Fn(&mut Move<TokenIndex>) -> bool {
        let ties = Ties::new(&tokens.raw);
        move |chosen| admit(&ties, chosen)
    }

    fn fire(
        &self,
        _rule: Rule,
        inputs: &[Input<&Particle>],
        _fresh: &mut Fresh,
        out: &mut Firing<Particle>,
    ) -> Result<(), Halt> {
        let sender = inputs[SENDER].token;
        let receiver = inputs[RECEIVER].token;
        let records: Vec<_> = inputs[FIRST_RECORD..].iter().map(|input| input.token).collect();

        let ties = Ties::new(&records);
        out.label.channel = Some(ties.value(sender.channel()));
        out.label.sent.extend(sender.objects().iter().map(|&name| ties.value(name)));
        out.label.origins.extend([sender.origin, receiver.origin]);
        for (lender, &record) in (FIRST_RECORD..).zip(&records) {
            out.drawn.push(Loan { lender, token: record.clone() });
        }

        // The names of a bound output stay private to those who have them.
        for &name in sender.bound() {
            out.made.push(Particle::new(ParticleKind::New, &[name], receiver.origin));
        }
        if receiver.is_awaited {
            for (&variable, &value) in receiver.bound().iter().zip(sender.objects()) {
                let supply = Supply { channel: receiver.channel(), variable, value };
                out.made.push(Particle::record(supply, receiver.origin));
            }
        }
        Ok(())
    }
}

impl Flat for Epsilon {
    fn table(&self) -> &StateTable<Particle> {
        &self.table
    }

    fn pieces(&self, token: &Particle, each: &mut dyn FnMut(Piece)) {
        each(Piece::Tag(token.kind as u64));
        for &name in &token.names {
            each(Piece::Name(name));
        }
    }

    fn renamed(&self, token: &Particle, rename: &mut dyn FnMut(Name) -> Name) -> Particle {
        token.renamed(rename)
    }
}

impl States for Epsilon {
    type Space<'a> = FlatSpace<'a, Epsilon>;

    fn space(&self) -> Self::Space<'_> {
        FlatSpace::new(self)
    }
}
