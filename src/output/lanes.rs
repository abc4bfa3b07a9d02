//! A small causal order drawn in the terminal: a row for each event, and a lane for each cause that is still needed.

use crate::algo::order::Order;

const MAX_EVENTS: usize = 300;
const MAX_LANES: usize = 14;

/// The drawing's row for each event, or `None` if it would be too large to help.
pub fn draw(order: &Order) -> Option<Vec<String>> {
    let order = (order.len() <= MAX_EVENTS).then(|| order.reduced())?;
    // For each lane, the event that it leads to.
    let mut lanes: [Option<u32>; MAX_LANES] = [None; MAX_LANES];
    let mut rows = Vec::new();
    let mut ended = [false; MAX_LANES];
    for event in 0..order.len() as u32 {
        let before = lanes;
        let is_free = |lane: &usize| before[*lane].is_none();
        // An event with no cause keeps clear of a lane that has just ended, lest it seem to go on from there.
        let own = (0..MAX_LANES).find(|&lane| before[lane] == Some(event));
        let own = own.or_else(|| (0..MAX_LANES).filter(is_free).find(|&lane| !ended[lane]))?;
        let mut marks = before.map(|lane| if lane.is_some() { '│' } else { ' ' });
        for lane in (0..MAX_LANES).filter(|&lane| before[lane] == Some(event)) {
            (lanes[lane], marks[lane]) = (None, '╯');
        }
        let mut free =
            std::iter::once(own).chain((0..MAX_LANES).filter(|lane| is_free(lane) && *lane != own));
        for &effect in order.effects[event as usize].iter().rev() {
            let lane = free.next()?;
            (lanes[lane], marks[lane]) = (Some(effect), if lane < own { '╭' } else { '╮' });
        }
        marks[own] = '●';
        ended = std::array::from_fn(|lane| marks[lane] != ' ' && lanes[lane].is_none());
        rows.push(row(&marks));
    }
    Some(rows)
}

/// Joins the marks of one event with a line.
fn row(marks: &[char]) -> String {
    let is_own = |mark: &char| !matches!(mark, ' ' | '│');
    let span =
        marks.iter().position(is_own).unwrap_or(0)..marks.iter().rposition(is_own).unwrap_or(0);
    let mut row = String::new();
    for (lane, &mark) in marks.iter().enumerate() {
        let is_inside = span.contains(&lane) && lane != span.start;
        row.push(match mark {
            ' ' if is_inside => '─',
            '╯' if is_inside => '┴',
            '╮' | '╭' if is_inside => '┬',
            mark => mark,
        });
        row.push(if span.contains(&lane) { '─' } else { ' ' });
    }
    row.trim_end().to_owned()
}
