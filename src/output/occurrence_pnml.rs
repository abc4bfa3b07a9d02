//! An occurrence net as PNML. A source is a place that no transition takes from, and its copies are
//! places of their own. So is the order that a test gives two events.

use crate::analysis::shared::occurrence::OccurrenceNet;
use crate::base::source::Offset;
use crate::models::petri::{self, Builder, PlaceId, TransitionId};
use crate::output::pictures::net::full_sketch;
use std::io::{self, Write};

pub fn write(net: &OccurrenceNet, title: &str, out: &mut dyn Write) -> io::Result<()> {
    // Transition `i` is event `i`, and place `i` is condition `i`.
    let mut builder = Builder::default();
    for (id, event) in net.events.iter_enumerated() {
        let caption = net.caption(event);
        let transition = builder.transition(&format!("e{id}"), Some(&caption), Offset::default());
        if net.channel(event).is_some_and(|channel| channel.is_silent) {
            builder.silence(transition);
        }
        for condition in &event.preset {
            builder.input_arc(PlaceId::new(condition.index()), transition, 1);
        }
    }

    for (id, condition) in net.conditions.iter_enumerated() {
        let tokens = u64::from(condition.producer.is_none());
        let place = builder.place(&format!("c{id}"), Some(&net.molecule(id).text), tokens);
        if let Some(event) = condition.producer {
            builder.output_arc(TransitionId::new(event.index()), place, 1);
        }
    }

    for pair in &net.precedences {
        let place = builder.place(&format!("e{}_before_e{}", pair.earlier, pair.later), None, 0);
        builder.output_arc(TransitionId::new(pair.earlier.index()), place, 1);
        builder.input_arc(place, TransitionId::new(pair.later.index()), 1);
    }

    let plain = builder.finish().map_err(|fault| io::Error::other(fault.message))?;
    petri::write::pnml(&plain, &full_sketch(&plain), title, out)
}
