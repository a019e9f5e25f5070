//! Rows stored so that one vector holds the same word of several rows.

/// Rows handled at once.
pub(crate) const LANES: usize = 8;

/// One word of `LANES` rows.
pub(crate) type Column = [u64; LANES];

/// Blocks of `LANES` rows, each block a column per word. Unused lanes hold all ones.
#[derive(Debug)]
pub(crate) struct Columns {
    words: usize,
    len: usize,
    columns: Vec<Column>,
}

impl Columns {
    pub(crate) fn new(words: usize) -> Self {
        Self { words, len: 0, columns: Vec::new() }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(crate) fn block_count(&self) -> usize {
        self.len.div_ceil(LANES)
    }

    #[inline(always)]
    pub(crate) fn block(&self, block: usize) -> &[Column] {
        &self.columns[block * self.words..][..self.words]
    }

    pub(crate) fn push(&mut self, row: &[u64]) {
        let (block, lane) = (self.len / LANES, self.len % LANES);
        self.columns.resize((block + 1) * self.words, [u64::MAX; LANES]);
        for (column, &word) in self.columns[block * self.words..].iter_mut().zip(row) {
            column[lane] = word;
        }
        self.len += 1;
    }

    /// Removes a row by moving the last one into its place.
    pub(crate) fn swap_remove(&mut self, index: usize) {
        self.len -= 1;
        let [to, from] = [index, self.len].map(|row| row / LANES * self.words);
        for word in 0..self.words {
            self.columns[to + word][index % LANES] = self.columns[from + word][self.len % LANES];
            self.columns[from + word][self.len % LANES] = u64::MAX;
        }
    }
}
