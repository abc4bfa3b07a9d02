//! Columns of text.

use crate::base::text::{grouped, printable};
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
            *width = printable(cell).width().max(*width);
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

fn fill<'a>(line: &'a mut String, cells: &[impl AsRef<str>], widths: &[usize]) -> &'a str {
    line.clear();
    for (cell, &width) in cells.iter().zip(widths) {
        if width > 0 {
            let cell = printable(cell.as_ref());
            line.extend(["  ", &cell]);
            line.extend(std::iter::repeat_n(' ', width - cell.width()));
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
