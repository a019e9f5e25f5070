//! Implication between lists of formulas, whose product would be far too large to build.
//!
//! Each goal is a question of its own: does some trace keep every premise and break the goal? The questions
//! take turns, which grow longer in each round, so that a hard one cannot starve the others. In its turn, a
//! question tries the traces that answered other questions, then [refinement](crate::refinement), which finds
//! proofs and short traces, and then [repair](crate::repair), which edits refinement's last trace into a long one.

use ltlf_core::Formula;

use crate::budget::{Budget, Limits};
use crate::encoding::{Code, Encoding};
use crate::machine::Machine;
use crate::refinement::{FIRST_TURN, Finding, Premise, Refinement, TURN_GROWTH};
use crate::translate::Junction;
use crate::{Reasoner, Undecided, Witness, repair};

/// The default limit on the work on one list. More decides more of the hardest members; less answers sooner.
const LIST_WORK: u64 = 40_000_000;

/// The work of one try to do without a premise. More gives shorter reasons; less answers sooner.
const TRIMMING_TURN: u64 = 1 << 15;

/// Whether a goal follows from a list of premises, from [`Reasoner::entail`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entailment {
    /// It follows from the premises at these indices, which ascend. With none, it holds on every trace.
    Implied(Vec<usize>),
    /// This trace keeps every premise and breaks the goal. There may be a shorter one.
    Refuted(Witness),
    /// A limit was reached first.
    Undecided(Undecided),
}

impl Reasoner {
    /// Whether each of `goals` follows from all `premises` together. Dozens of premises are fine.
    ///
    /// A reason is a single premise if one suffices, and is otherwise cut down as far as a little work allows.
    ///
    /// ```
    /// use ltlf_automata::{Entailment, Formula, Reasoner};
    ///
    /// let parse = |text: &str| text.split(';').map(str::parse).collect::<Result<Vec<Formula>, _>>();
    /// let premises = parse("G(order -> F pay); G !fail; G(pay -> F ship)")?;
    /// let answers = Reasoner::new().entail(&premises, &parse("G(order -> F ship); F ship")?);
    /// assert_eq!(answers[0], Entailment::Implied(vec![0, 2]));
    /// assert!(matches!(answers[1], Entailment::Refuted(_)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn entail(&self, premises: &[Formula], goals: &[Formula]) -> Vec<Entailment> {
        let encoding: Encoding = Encoding::of(premises.iter().chain(goals), &self.alphabet);
        let budget: Budget = self.list_budget();
        let conjuncts: Vec<Conjuncts> = translate(premises, &encoding, &budget);
        let goals: Vec<Conjuncts> = translate(goals, &encoding, &budget);
        Theory::new(&conjuncts, &encoding, &budget).settle(&goals, false)
    }

    pub(crate) fn list_budget(&self) -> Budget {
        let default: Option<u64> = self.limits.timeout.is_none().then_some(LIST_WORK);
        Limits { work: self.limits.work.or(default), ..self.limits.clone() }.start()
    }
}

/// The machines of one member of a list.
pub(crate) type Conjuncts = Result<Vec<Machine>, Undecided>;

pub(crate) fn translate(formulas: &[Formula], encoding: &Encoding, budget: &Budget) -> Vec<Conjuncts> {
    // One member that is too large must leave work for the others.
    let share = || budget.left() / 2;
    let conjuncts = |formula: &Formula| Junction::of(formula, encoding, budget)?.conjuncts(budget);
    formulas.iter().map(|formula| budget.turn(share(), || conjuncts(formula))).collect()
}

/// Whether some trace keeps the premises and breaks one conjunct of a goal.
struct Question<'a> {
    goal: usize,
    broken: Machine,
    refinement: Refinement<'a>,
    /// Whether the memory limit has not ended it.
    has_room: bool,
}

/// A list of premises, and the traces that have been found so far.
pub(crate) struct Theory<'a> {
    members: &'a [Conjuncts],
    /// Each conjunct, with the index of its member.
    conjuncts: Vec<(usize, &'a Machine)>,
    /// The members that are still premises.
    pub(crate) is_kept: Vec<bool>,
    words: Vec<Vec<Code>>,
    encoding: &'a Encoding,
    budget: &'a Budget,
}

impl<'a> Theory<'a> {
    pub(crate) fn new(members: &'a [Conjuncts], encoding: &'a Encoding, budget: &'a Budget) -> Self {
        let of_member = |(member, conjuncts): (usize, &'a Conjuncts)| {
            conjuncts.iter().flatten().map(move |machine| (member, machine))
        };
        let conjuncts: Vec<(usize, &Machine)> = members.iter().enumerate().flat_map(of_member).collect();
        Self { members, conjuncts, is_kept: vec![true; members.len()], words: Vec::new(), encoding, budget }
    }

    /// Decides each of `goals`. If they `are_members`, each is asked of the others, and stops being a premise
    /// once it is implied, so that no two members make each other redundant.
    pub(crate) fn settle(&mut self, goals: &[Conjuncts], are_members: bool) -> Vec<Entailment> {
        let unproved = |conjuncts: &Conjuncts| match conjuncts {
            Ok(_) => Entailment::Implied(Vec::new()),
            Err(limit) => Entailment::Undecided(*limit),
        };
        let mut answers: Vec<Entailment> = goals.iter().map(unproved).collect();
        let asked = (0..goals.len()).filter(|&goal| !are_members || self.is_kept[goal]);
        let mut open: Vec<Question> = asked.flat_map(|goal| self.questions(goal, &goals[goal])).collect();
        // Of two members that say the same, the later one goes.
        open.reverse();
        let mut work: u64 = FIRST_TURN;
        while open.iter().any(|question| question.has_room) && self.budget.look().is_ok() {
            let mut index: usize = 0;
            while let Some(question) = open.get_mut(index) {
                let goal: usize = question.goal;
                let Some(finding) = self.take_turn(question, are_members.then_some(goal), work) else {
                    index += 1;
                    continue;
                };
                open.remove(index);
                match (finding, &mut answers[goal]) {
                    (Finding::Reason(members), Entailment::Implied(reason)) => {
                        reason.extend(members);
                        reason.sort_unstable();
                        reason.dedup();
                        if are_members && open.iter().all(|other| other.goal != goal) {
                            // A member that proved an earlier conjunct may since have gone, for this one's sake.
                            if reason.iter().all(|&member| self.is_kept[member]) {
                                self.is_kept[goal] = false;
                            } else {
                                reason.clear();
                                open.extend(self.questions(goal, &goals[goal]));
                            }
                        }
                    }
                    (Finding::Reason(_), _) => {}
                    (Finding::Word(word), answer) => {
                        *answer = self.refutation(&word, are_members.then_some(goal));
                        self.words.push(word);
                        index -= open[..index].iter().filter(|other| other.goal == goal).count();
                        open.retain(|other| other.goal != goal);
                    }
                }
            }
            work = work
                .saturating_mul(TURN_GROWTH)
                .min(self.budget.left() / open.len().max(1) as u64 + FIRST_TURN);
        }
        for Question { goal, has_room, .. } in open {
            answers[goal] = Entailment::Undecided(
                self.budget.look().err().filter(|_| has_room).unwrap_or(Undecided::MemoryLimit),
            );
        }
        answers
    }

    fn questions(&self, goal: usize, conjuncts: &Conjuncts) -> Vec<Question<'a>> {
        let question = |conjunct: &Machine| {
            let broken: Machine = conjunct.clone().complement();
            Question {
                goal,
                refinement: Refinement::new(broken.clone(), self.budget),
                broken,
                has_room: true,
            }
        };
        conjuncts.iter().flatten().map(question).collect()
    }

    /// A trace refutes nothing while a premise that it might break has no machine.
    fn refutation(&self, word: &[Code], except: Option<usize>) -> Entailment {
        let mut premises = (0..self.members.len()).filter(|&member| self.is_premise(member, except));
        match premises.find_map(|member| self.members[member].as_ref().err()) {
            Some(&limit) => Entailment::Undecided(limit),
            None => Entailment::Refuted(Witness::new(word, self.encoding)),
        }
    }

    fn is_premise(&self, member: usize, except: Option<usize>) -> bool {
        self.is_kept[member] && Some(member) != except
    }

    /// A reason that it finds is a list of members.
    fn take_turn(&self, question: &mut Question<'a>, except: Option<usize>, work: u64) -> Option<Finding> {
        let Question { broken, refinement, has_room, .. } = question;
        let premises: Vec<Premise> = (self.conjuncts.iter().enumerate())
            .filter(|(_, (member, _))| self.is_premise(*member, except))
            .map(|(number, &(_, machine))| (number, machine))
            .collect();
        let is_witness =
            |word: &[Code]| broken.accepts(word) && premises.iter().all(|(_, premise)| premise.accepts(word));
        if refinement.used.iter().any(|&number| !self.is_kept[self.conjuncts[number].0]) {
            *refinement = Refinement::new(broken.clone(), self.budget);
        }
        if let Some(word) = self.words.iter().find(|word| is_witness(word)) {
            return Some(Finding::Word(self.shortened(word.clone(), is_witness)));
        }
        match self.budget.turn(work, || refinement.run(&premises, &self.encoding.blank())) {
            Ok(Finding::Reason(used)) => return Some(Finding::Reason(self.trimmed(broken, used))),
            Ok(word) => return Some(word),
            Err(limit) => *has_room = limit != Undecided::MemoryLimit,
        }
        let machines: Vec<&Machine> = premises.iter().map(|premise| premise.1).chain([&*broken]).collect();
        let repair = || repair::common_word(&machines, &refinement.word, work, self.encoding, self.budget);
        let word: Vec<Code> = self.budget.turn(work, repair).ok()?;
        Some(Finding::Word(self.shortened(word, is_witness)))
    }

    /// `word` less the steps that it can lose one at a time and stay a witness.
    fn shortened(&self, mut word: Vec<Code>, is_witness: impl Fn(&[Code]) -> bool) -> Vec<Code> {
        for step in (0..word.len()).rev() {
            if self.budget.spend(word.len()).is_err() {
                break;
            }
            let removed: Code = word.remove(step);
            if !is_witness(&word) {
                word.insert(step, removed);
            }
        }
        word
    }

    /// The members of the conjuncts `used` in a proof, less those that a quick second proof does without.
    fn trimmed(&self, broken: &Machine, mut used: Vec<usize>) -> Vec<usize> {
        // The last one ended the proof, so the others do not suffice.
        let doubtful: Vec<usize> = used[..used.len().saturating_sub(1)].to_vec();
        used.sort_unstable();
        for number in doubtful {
            let others = used.iter().filter(|&&other| other != number);
            let premises: Vec<Premise> = others.map(|&other| (other, self.conjuncts[other].1)).collect();
            let prove =
                || Refinement::new(broken.clone(), self.budget).run(&premises, &self.encoding.blank());
            if premises.len() < used.len()
                && let Ok(Finding::Reason(fewer)) = self.budget.turn(TRIMMING_TURN, prove)
            {
                used.retain(|number| fewer.contains(number));
            }
        }
        used.into_iter().map(|number| self.conjuncts[number].0).collect()
    }
}
