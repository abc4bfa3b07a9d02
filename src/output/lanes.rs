//! A small causal order drawn in the terminal.
//!
//! Each event has a row. Each edge of the Hasse diagram has a lane, from the row of its cause to
//! that of its effect. An event stands in the first lane that leads to it, ends the others, and
//! opens one for each of its effects.

use crate::algo::order::Order;
use crate::base::id::{EventId, IndexVec};

/// A larger drawing would not help.
const MAX_EVENTS: usize = 300;
const MAX_LANES: usize = 14;

#[derive(Default)]
struct Lanes {
    /// For each lane, the event that it leads to.
    targets: [Option<EventId>; MAX_LANES],
    /// Whether it ended in the last row.
    has_just_ended: [bool; MAX_LANES],
}

impl Lanes {
    /// The marks of an event's row, unless that needs too many lanes.
    fn advance(&mut self, event: EventId, effects: &[EventId]) -> Option<[char; MAX_LANES]> {
        let before = self.targets;
        let incoming = (0..MAX_LANES).filter(|&lane| before[lane] == Some(event));
        let free = (0..MAX_LANES).filter(|&lane| before[lane].is_none());
        // An event with no cause keeps clear of a lane that has just ended, lest it seem to go on
        // from there.
        let own = incoming
            .clone()
            .chain(free.clone().filter(|&lane| !self.has_just_ended[lane]))
            .next()?;

        let mut marks = before.map(|target| if target.is_some() { '│' } else { ' ' });
        for lane in incoming {
            self.targets[lane] = None;
            marks[lane] = '╯';
        }
        let mut outgoing = std::iter::once(own).chain(free.filter(|&lane| lane != own));
        for &effect in effects.iter().rev() {
            let lane = outgoing.next()?;
            self.targets[lane] = Some(effect);
            marks[lane] = if lane < own { '╭' } else { '╮' };
        }
        marks[own] = '●';

        self.has_just_ended =
            std::array::from_fn(|lane| marks[lane] != ' ' && self.targets[lane].is_none());
        Some(marks)
    }
}

/// The drawing's row for each event, or `None` if it would be too large.
pub fn draw(order: &Order) -> Option<IndexVec<EventId, String>> {
    if order.len() > MAX_EVENTS {
        return None;
    }
    let mut lanes = Lanes::default();
    let mut rows = IndexVec::new();
    for (event, effects) in order.reduced().effects.iter_enumerated() {
        rows.push(row(&lanes.advance(event, effects)?));
    }
    Some(rows)
}

/// Joins the marks of one event with a line.
fn row(marks: &[char]) -> String {
    let is_own = |mark: &char| !matches!(mark, ' ' | '│');
    let first = marks.iter().position(is_own).unwrap_or(0);
    let last = marks.iter().rposition(is_own).unwrap_or(0);

    let mut row = String::new();
    for (lane, &mark) in marks.iter().enumerate() {
        let is_inside = first < lane && lane < last;
        row.push(match mark {
            ' ' if is_inside => '─',
            '╯' if is_inside => '┴',
            '╮' | '╭' if is_inside => '┬',
            _ => mark,
        });
        row.push(if (first..last).contains(&lane) { '─' } else { ' ' });
    }
    row.trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diamond_opens_a_lane_and_ends_it() {
        let causes: [&[usize]; 4] = [&[], &[0], &[0], &[1, 2]];
        let causes = causes.map(|causes| causes.iter().copied().map(EventId::new).collect());
        let rows = draw(&Order::new(causes.into_iter().collect())).unwrap();
        assert_eq!(rows.raw, ["●─╮", "│ ●", "● │", "●─╯"]);
    }
}
