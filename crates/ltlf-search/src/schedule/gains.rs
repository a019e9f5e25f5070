//! Which stages are gaining, so that they get the work.

use super::answers::Answers;
use crate::Stage;

/// A stage that has gained nothing for this many rounds, while another has, is lagging.
const MEMORY: usize = 6;
/// A lagging stage gets the usual work divided by this.
pub(super) const LAGGING_DIVISOR: u64 = 4;

#[derive(Debug, Default)]
pub(super) struct Gains {
    /// Each stage that has gained, with the last round in which it did.
    latest: Vec<(Stage, usize)>,
}

impl Gains {
    /// Credits `stage` if the shortest description is now shorter than `before`. Making a memorised answer
    /// smaller is no gain: that can go on for ever.
    pub(super) fn note(&mut self, stage: Stage, round: usize, before: f64, answers: &Answers) {
        if answers.likeliest().1 < before {
            self.latest.retain(|&(other, _)| other != stage);
            self.latest.push((stage, round));
        }
    }

    pub(super) fn is_lagging(&self, stage: Stage, round: usize) -> bool {
        let mut gaining = self.latest.iter().filter(|&&(_, latest)| latest + MEMORY > round).peekable();
        gaining.peek().is_some() && gaining.all(|&(other, _)| other != stage)
    }
}
