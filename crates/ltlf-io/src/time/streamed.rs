//! Timestamps that are taken one at a time, and never sorted.

use super::seconds;
use super::stamp::Kind;
use super::timeline::Timeline;
use crate::escape::Quoted;
use crate::setting::{DAY_FIRST, DECIMAL_COMMA, DECIMAL_POINT, MONTH_FIRST, Setting};

impl Timeline<'_> {
    /// Forgets the timestamp that was just pushed, and returns it in seconds if the best readings agree on it.
    #[inline]
    pub(crate) fn take_seconds(&mut self, notes: &mut Vec<String>) -> Option<f64> {
        let Some((text, _)) = self.two_way.take() else { return self.keys[0].pop().map(seconds) };
        let best: usize = self.best();
        let keys: [Option<i128>; 3] = self.keys.each_mut().map(|keys| keys.drain(..).next_back());
        if (0..3).all(|reading| self.fits[reading] != self.fits[best] || keys[reading] == keys[best]) {
            return keys[best].map(seconds);
        }
        const DOUBT: &str = "a timestamp that can be read in two ways is not used";
        if !notes.iter().any(|note| note.starts_with(DOUBT)) {
            let [one, other]: [Setting; 2] = match self.first {
                Some((Kind::Number, ..)) => [DECIMAL_POINT, DECIMAL_COMMA],
                _ => [DAY_FIRST, MONTH_FIRST],
            };
            notes.push(format!("{DOUBT}, such as {}; {one} or {other} settles it", Quoted(&text)));
        }
        None
    }
}
