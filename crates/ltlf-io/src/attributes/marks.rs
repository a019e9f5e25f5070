//! The numbers of one attribute, with the decimal mark that fits them all.

use crate::error::{ErrorKind, ReadError, Result};
use crate::escape::Quoted;
use crate::number::{self, Fit};
use crate::options::Options;
use crate::setting::{DECIMAL_COMMA, DECIMAL_POINT};
use crate::time;

/// What the values so far say of a decimal point and of a decimal comma.
#[derive(Clone)]
pub(crate) struct Marks {
    fits: [Fit; 2],
    /// The first value on which the two differ.
    two_way: Option<String>,
    is_noted: bool,
    /// The first duration, and whether a note has said what it is counted in.
    duration: Option<(String, f64, bool)>,
}

impl Default for Marks {
    fn default() -> Self {
        Self { fits: [Fit::Usual; 2], two_way: None, is_noted: false, duration: None }
    }
}

impl Marks {
    /// The number in `text` under each mark.
    pub(super) fn read(&mut self, text: &str) -> Option<[f64; 2]> {
        // Infinity is beyond every threshold, and so is the largest number.
        if let Some(infinite) = str::parse(text).ok().filter(|number: &f64| number.is_infinite()) {
            return Some([infinite.clamp(f64::MIN, f64::MAX); 2]);
        }
        let readings: [(Option<f64>, Fit); 2] =
            match number::readings(text.trim_matches(['$', '€', '£', '¥', '%', ' '])) {
                Some(readings) => readings.map(|(plain, fit)| (plain.parse().ok(), fit)),
                None => {
                    let readings: [(f64, Fit); 2] = time::duration(text)?;
                    if readings[0].0 == readings[1].0 || readings[0].1 != readings[1].1 {
                        let seconds: f64 = readings[usize::from(readings[1].1 > readings[0].1)].0;
                        self.duration.get_or_insert_with(|| (text.to_owned(), seconds, false));
                    }
                    readings.map(|(seconds, fit)| (Some(seconds), fit))
                }
            };
        let [point, comma] = [0, 1].map(|mark| {
            self.fits[mark] = self.fits[mark].min(readings[mark].1);
            // Adding zero turns -0 into 0.
            readings[mark].0.filter(|number| number.is_finite()).map(|number| number + 0.0)
        });
        if point != comma {
            self.two_way.get_or_insert_with(|| text.to_owned());
        }
        Some([point?, comma?])
    }

    /// Which of the two readings to take under the column `name`.
    pub(super) fn choose(&mut self, name: &str, options: &Options, notes: &mut Vec<String>) -> Result<usize> {
        if let Some((text, seconds, is_noted @ false)) = &mut self.duration {
            let (text, name) = (Quoted(text), Quoted(name));
            notes.push(format!("durations under {name} are in seconds, so that {text} is {seconds}"));
            *is_noted = true;
        }
        if let (Some(text), None) = (self.two_way.take(), options.decimal_comma) {
            let (text, name) = (Quoted(&text), Quoted(name));
            if self.fits[0] == self.fits[1] {
                let cause = format!(
                    "in {text} under {name}, the mark may start a fraction or group thousands; use {DECIMAL_POINT} or {DECIMAL_COMMA}"
                );
                return Err(ReadError::new(ErrorKind::Ambiguous, cause));
            } else if self.fits == [Fit::Usual, Fit::Rare] && !std::mem::replace(&mut self.is_noted, true) {
                notes.push(format!("{text} under {name} has a decimal point ({DECIMAL_COMMA} overrides)"));
            }
        }
        Ok(usize::from(options.decimal_comma.unwrap_or(self.fits[1] > self.fits[0])))
    }

    /// The number in `text`, by the mark that fits it and the values before it.
    pub(crate) fn number(
        &mut self,
        text: &str,
        name: &str,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<Option<f64>> {
        let both: Option<[f64; 2]> = self.read(text);
        let mark: usize = self.choose(name, options, notes)?;
        Ok(both.map(|both| both[mark]))
    }
}
