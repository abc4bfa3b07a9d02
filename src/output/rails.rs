//! A small causal order drawn in the terminal.
//!
//! Each event has a row. Each edge of the Hasse diagram has a rail, from the row of its cause to
//! that of its effect. An event stands in the first rail that leads to it, ends the others, and
//! opens one for each of its effects.

use crate::algo::order::Order;
use crate::base::id::{EventId, IndexVec};

/// A larger drawing would not help.
const MAX_EVENTS: usize = 300;
const MAX_RAILS: usize = 14;

#[derive(Default)]
struct Rails {
    /// For each rail, the event that it leads to.
    targets: [Option<EventId>; MAX_RAILS],
    /// Whether it ended in the last row.
    has_just_ended: [bool; MAX_RAILS],
}

impl Rails {
    /// The marks of an event's row, unless that needs too many rails.
    fn advance(&mut self, event: EventId, effects: &[EventId]) -> Option<[char; MAX_RAILS]> {
        let before = self.targets;
        let incoming = (0..MAX_RAILS).filter(|&rail| before[rail] == Some(event));
        let free = (0..MAX_RAILS).filter(|&rail| before[rail].is_none());
        // An event with no cause keeps clear of a rail that has just ended, lest it seem to go on
        // from there.
        let own = incoming
            .clone()
            .chain(free.clone().filter(|&rail| !self.has_just_ended[rail]))
            .next()?;

        let mut marks = before.map(|target| if target.is_some() { '│' } else { ' ' });
        for rail in incoming {
            self.targets[rail] = None;
            marks[rail] = '╯';
        }
        let mut outgoing = std::iter::once(own).chain(free.filter(|&rail| rail != own));
        for &effect in effects.iter().rev() {
            let rail = outgoing.next()?;
            self.targets[rail] = Some(effect);
            marks[rail] = if rail < own { '╭' } else { '╮' };
        }
        marks[own] = '●';

        self.has_just_ended =
            std::array::from_fn(|rail| marks[rail] != ' ' && self.targets[rail].is_none());
        Some(marks)
    }
}

/// The drawing's row for each event, or `None` if it would be too large.
pub fn draw(order: &Order) -> Option<IndexVec<EventId, String>> {
    if order.len() > MAX_EVENTS {
        return None;
    }
    let mut rails = Rails::default();
    let mut rows = IndexVec::new();
    for (event, effects) in order.reduced().effects.iter_enumerated() {
        rows.push(row(&rails.advance(event, effects)?));
    }
    Some(rows)
}

/// Joins the marks of one event with a line.
fn row(marks: &[char]) -> String {
    let is_own = |mark: &char| !matches!(mark, ' ' | '│');
    let first = marks.iter().position(is_own).unwrap_or(0);
    let last = marks.iter().rposition(is_own).unwrap_or(0);

    let mut row = String::new();
    for (rail, &mark) in marks.iter().enumerate() {
        let is_inside = first < rail && rail < last;
        row.push(match mark {
            ' ' if is_inside => '─',
            '╯' if is_inside => '┴',
            '╮' | '╭' if is_inside => '┬',
            _ => mark,
        });
        row.push(if (first..last).contains(&rail) { '─' } else { ' ' });
    }
    row.trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diamond_opens_a_rail_and_ends_it() {
        let causes: [&[usize]; 4] = [&[], &[0], &[0], &[1, 2]];
        let causes = causes.map(|causes| causes.iter().copied().map(EventId::new).collect());
        let rows = draw(&Order::new(causes.into_iter().collect())).unwrap();
        assert_eq!(rows.raw, ["●─╮", "│ ●", "● │", "●─╯"]);
    }
}
