//! A local search for any trace that many machines accept.
//!
//! It starts from a trace that some of them accept, and makes the edit that helps most: it inserts, changes or
//! deletes one step. A machine's *fault* is the number of steps that it still lacks at the end of the trace, and
//! the search lowers the weighted sum of the faults. Where no edit does that, the broken machines gain weight,
//! until mending them is worth breaking others. It proves nothing when it fails.

use ltlf_core::unstable::hash_words;

use crate::Undecided;
use crate::budget::{BYTES_PER_NODE, Budget};
use crate::encoding::{Code, Encoding};
use crate::machine::{Link, Machine};

/// The greatest fault, which is also that of a machine that can no longer accept. More gives a slope towards
/// rules that need several edits; less lets the search pass through traces that break a rule for good.
const WORST_FAULT: u8 = 3;

/// The edits after which the search starts afresh. More finds longer traces; fewer escapes bad starts sooner.
const EDITS_PER_START: u64 = 1000;

/// Table entries that are read in the time of one visit to a node.
const ENTRIES_PER_VISIT: usize = 16;

/// A trace that all `machines` accept, made by editing `start`. It ends only when one is found or the budget
/// runs out. Each `seed` breaks ties in another way.
pub(crate) fn common_word(
    machines: &[&Machine],
    start: &[Code],
    seed: u64,
    encoding: &Encoding,
    budget: &Budget,
) -> Result<Vec<Code>, Undecided> {
    let letters: Vec<Code> = letters(encoding, start);
    let states: usize = machines.iter().map(|machine| machine.states()).sum();
    let table_bytes: usize = 2 * states * letters.len() * size_of::<u32>();
    budget.fit(table_bytes / BYTES_PER_NODE)?;
    budget.spend(states * letters.len() / 2)?;
    let tables: Vec<Table> = machines.iter().map(|machine| Table::new(machine, &letters)).collect();
    let start: Vec<usize> = start.iter().filter_map(|step| letters.binary_search(step).ok()).collect();
    let (mut word, mut weights): (Vec<usize>, Vec<i64>) = (Vec::new(), Vec::new());
    let mut edits: u64 = 0;
    loop {
        if edits.is_multiple_of(EDITS_PER_START) {
            (word, weights) = (start.clone(), vec![1; machines.len()]);
        }
        edits += 1;
        let entries: usize = (word.len() + 1) * (states + 6 * machines.len() + 2 * letters.len());
        budget.spend(1 + entries / ENTRIES_PER_VISIT)?;
        budget.fit((table_bytes + entries * size_of::<i64>()) / BYTES_PER_NODE)?;
        let mut scores: Scores = Scores::new(word.len(), letters.len());
        let faults: Vec<i64> =
            tables.iter().zip(&weights).map(|(table, &weight)| scores.add(table, weight, &word)).collect();
        let now: i64 = faults.iter().sum();
        if now == 0 {
            return Ok(word.iter().map(|&letter| letters[letter].clone()).collect());
        }
        let (score, edit, place, letter): (i64, Edit, usize, usize) = scores.best(&word, [seed, edits]);
        if score >= now {
            weights.iter_mut().zip(faults).for_each(|(weight, fault)| *weight += i64::from(fault > 0));
        }
        match edit {
            _ if score > now => {}
            Edit::Delete => _ = word.remove(place),
            Edit::Change => word[place] = letter,
            Edit::Insert => word.insert(place, letter),
        }
    }
}

/// The steps worth trying, in order: those at which one variable has a value, and those of `hint`.
fn letters(encoding: &Encoding, hint: &[Code]) -> Vec<Code> {
    let mut letters: Vec<Code> = hint.to_vec();
    for variable in &encoding.variables {
        for value in variable.values() {
            let mut letter: Code = encoding.blank();
            variable.write(value, &mut letter);
            letters.push(letter);
        }
    }
    letters.sort_unstable();
    letters.dedup();
    letters
}

/// A machine over a list of letters. Its leaves go by their indices.
struct Table {
    initial: usize,
    /// For each state, a row with the leaf after each letter.
    next: Vec<u32>,
    /// For each state, the letters that lead elsewhere than the first one does. A rule has few.
    unusual: Vec<Vec<u32>>,
    /// The fault of a trace that ends in each leaf.
    faults: Vec<u8>,
}

impl Table {
    fn new(machine: &Machine, letters: &[Code]) -> Self {
        let row = |leaf: Link| letters.iter().map(move |letter| machine.next(leaf, letter).index() as u32);
        let next: Vec<u32> = machine.leaves().step_by(2).flat_map(row).collect();
        let mut faults: Vec<u8> =
            machine.leaves().map(|leaf| if leaf.accepts() { 0 } else { WORST_FAULT }).collect();
        for _ in 1..WORST_FAULT {
            for (state, row) in next.chunks(letters.len()).enumerate() {
                faults[2 * state] =
                    row.iter().map(|&leaf| faults[leaf as usize] + 1).fold(WORST_FAULT, u8::min);
            }
        }
        let unusual =
            |row: &[u32]| (0..row.len() as u32).filter(|&letter| row[letter as usize] != row[0]).collect();
        let unusual: Vec<Vec<u32>> = next.chunks(letters.len()).map(unusual).collect();
        Self { initial: machine.initial.index(), next, unusual, faults }
    }
}

/// Of two edits with the same score, the one that leaves the shorter trace is made.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Edit {
    Delete,
    Change,
    Insert,
}

/// The weighted sum of the faults after each edit of one trace.
struct Scores {
    /// The number of letters.
    width: usize,
    /// For each place and each kind of edit, the score with the first letter.
    usual: Vec<[i64; 3]>,
    /// For each place and each letter, what it adds to that when it is written over the step, or before it.
    extra: Vec<[i64; 2]>,
    /// For each number of last steps, the fault of one machine if it reads them from each of its leaves.
    ahead: Vec<u8>,
}

impl Scores {
    fn new(steps: usize, width: usize) -> Self {
        Self {
            width,
            usual: vec![[0; 3]; steps + 1],
            extra: vec![[0; 2]; (steps + 1) * width],
            ahead: Vec::new(),
        }
    }

    /// Counts one more machine in, and returns its weighted fault on `word` itself.
    fn add(&mut self, table: &Table, weight: i64, word: &[usize]) -> i64 {
        let Self { width, usual, extra, ahead } = self;
        let leaves: usize = table.faults.len();
        ahead.clone_from(&table.faults);
        for (later, &letter) in word.iter().rev().enumerate() {
            for row in table.next.chunks_exact(*width) {
                let fault: u8 = ahead[later * leaves + row[letter] as usize];
                ahead.extend([fault; 2]);
            }
        }
        let cost = |leaf: u32, later: usize| weight * i64::from(ahead[later * leaves + leaf as usize]);
        let mut leaf: u32 = table.initial as u32;
        for (place, (usual, extra)) in usual.iter_mut().zip(extra.chunks_exact_mut(*width)).enumerate() {
            let row: &[u32] = &table.next[leaf as usize / 2 * *width..][..*width];
            let (from_here, after): (usize, usize) =
                (word.len() - place, word.len().saturating_sub(place + 1));
            let costs = |letter: usize| [cost(row[letter], after), cost(row[letter], from_here)];
            let [changed, inserted]: [i64; 2] = costs(0);
            *usual = [usual[0] + cost(leaf, after), usual[1] + changed, usual[2] + inserted];
            for &letter in &table.unusual[leaf as usize / 2] {
                let (sums, own): (&mut [i64; 2], [i64; 2]) =
                    (&mut extra[letter as usize], costs(letter as usize));
                *sums = [sums[0] + own[0] - changed, sums[1] + own[1] - inserted];
            }
            leaf = word.get(place).map_or(leaf, |&letter| row[letter]);
        }
        cost(leaf, 0)
    }

    /// The score, kind, place and letter of the best edit.
    fn best(&self, word: &[usize], seed: [u64; 2]) -> (i64, Edit, usize, usize) {
        let mut best: (i64, Edit, u64, usize, usize) = (i64::MAX, Edit::Insert, 0, 0, 0);
        for (place, (usual, extra)) in self.usual.iter().zip(self.extra.chunks_exact(self.width)).enumerate()
        {
            let mut offer = |score: i64, edit: Edit, letter: usize| {
                if score <= best.0 {
                    let dice: u64 = hash_words([seed[0], seed[1], place as u64, letter as u64]);
                    best = best.min((score, edit, dice, place, letter));
                }
            };
            for (letter, &[changed, inserted]) in extra.iter().enumerate() {
                offer(usual[2] + inserted, Edit::Insert, letter);
                match word.get(place) {
                    Some(&old) if old == letter => offer(usual[0], Edit::Delete, letter),
                    Some(_) => offer(usual[1] + changed, Edit::Change, letter),
                    None => {}
                }
            }
        }
        (best.0, best.1, best.3, best.4)
    }
}
