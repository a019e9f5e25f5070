//! Tables of aligned columns.

use std::fmt;

use unicode_width::UnicodeWidthStr;

use crate::text::printable;

/// A header and rows. Cells are escaped, and align to the right except in the column of text.
pub(crate) struct Table {
    rows: Vec<Vec<String>>,
    text_column: usize,
}

impl Table {
    pub(crate) fn new(header: &[&str], text_column: usize) -> Self {
        Self { rows: vec![header.iter().map(|title| printable(title)).collect()], text_column }
    }

    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        self.rows.push(cells.into_iter().map(|cell| printable(&cell)).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column| {
            self.rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.width()).max()
        };
        let widths: Vec<usize> = (0..).map_while(width).collect();
        for row in &self.rows {
            let cells = row.iter().zip(&widths).enumerate().map(|(column, (cell, width))| {
                let padding = " ".repeat(width - cell.width());
                if column == self.text_column { format!("{cell}{padding}") } else { padding + cell }
            });
            writeln!(f, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }
}
