//! Columns of text.

use crate::base::text::printable;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Writes indented rows with their cells lined up. The rows are made twice, so that a long table is never held whole.
/// A column that is empty below its heading is left out.
pub fn write<R: AsRef<[String]>>(
    out: &mut dyn Write,
    heading: &[&str],
    rows: impl Iterator<Item = R> + Clone,
) -> io::Result<()> {
    let mut widths = Vec::new();
    for row in rows.clone() {
        widths.resize(widths.len().max(row.as_ref().len()), 0);
        row.as_ref()
            .iter()
            .zip(&mut widths)
            .for_each(|(cell, width)| *width = printable(cell).width().max(*width));
    }
    heading
        .iter()
        .zip(&mut widths)
        .filter(|(_, width)| **width > 0)
        .for_each(|(title, width)| *width = title.width().max(*width));
    let mut line = String::new();
    let mut write_row = |cells: &mut dyn Iterator<Item = &str>| {
        line.clear();
        for (cell, width) in cells.map(printable).zip(&widths).filter(|(_, width)| **width > 0) {
            line.extend(["  ", &cell]);
            line.extend(std::iter::repeat_n(' ', width - cell.width()));
        }
        writeln!(out, "{}", line.trim_end())
    };
    if !heading.is_empty() && !widths.is_empty() {
        write_row(&mut heading.iter().copied())?;
    }
    rows.into_iter().try_for_each(|row| write_row(&mut row.as_ref().iter().map(String::as_str)))
}
