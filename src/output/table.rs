//! Columns of text.

use crate::base::text::{grouped, printable};
use std::borrow::Cow;
use std::io::{self, Write};
use unicode_width::UnicodeWidthStr;

/// Writes indented rows with their cells lined up. The rows are made twice, so that a long table is
/// never held whole. A column that is empty below its heading is left out.
pub fn write<Row: AsRef<[String]>>(
    out: &mut dyn Write,
    headings: &[&str],
    rows: impl Iterator<Item = Row> + Clone,
) -> io::Result<()> {
    let mut widths = Vec::new();
    for row in rows.clone() {
        widths.resize(widths.len().max(row.as_ref().len()), 0);
        for (cell, width) in row.as_ref().iter().zip(&mut widths) {
            *width = shown(cell).1.max(*width);
        }
    }
    for (heading, width) in headings.iter().zip(&mut widths) {
        if *width > 0 {
            *width = heading.width().max(*width);
        }
    }

    let mut line = String::new();
    if !headings.is_empty() && !widths.is_empty() {
        writeln!(out, "{}", fill(&mut line, headings, &widths))?;
    }
    for row in rows {
        writeln!(out, "{}", fill(&mut line, row.as_ref(), &widths))?;
    }
    Ok(())
}

/// A cell as it is printed, and the columns that it takes.
fn shown(cell: &str) -> (Cow<'_, str>, usize) {
    // Most cells are plain, and a long table would spend its time on the general case.
    if cell.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
        return (cell.into(), cell.len());
    }
    let cell = printable(cell);
    let width = cell.width();
    (cell, width)
}

fn fill<'a>(line: &'a mut String, cells: &[impl AsRef<str>], widths: &[usize]) -> &'a str {
    line.clear();
    for (cell, &width) in cells.iter().zip(widths) {
        if width > 0 {
            let (cell, own_width) = shown(cell.as_ref());
            line.extend(["  ", &cell]);
            line.extend(std::iter::repeat_n(' ', width - own_width));
        }
    }
    line.trim_end()
}

/// Says how many of `count` rows were left out after the first `shown`, if any were.
pub fn rest_in_json(out: &mut dyn Write, count: usize, shown: usize) -> io::Result<()> {
    if count > shown {
        writeln!(out, "  and {} more; `--format json` has them all", grouped(count - shown))?;
    }
    Ok(())
}
