//! A small formula, evaluated on a short trace with one integer for each subformula.

use ltlf_core::{Formula, Node, Operator};

/// The most steps in a trace.
pub(crate) const MAX_LENGTH: usize = u128::BITS as usize;

/// The steps at which something holds. The last step is bit 0, and earlier ones are higher.
pub(super) type Steps = u128;

/// A formula over the propositions that [`letter`](crate::families::notation::letter) names.
#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) formula: Formula,
    pub(super) propositions: Vec<usize>,
    postfix: Vec<Instruction>,
}

#[derive(Clone, Copy, Debug)]
enum Instruction {
    Proposition(usize),
    Operator(Operator),
}

impl Rule {
    pub(super) fn new(formula: Formula) -> Self {
        let index = |name: &str| name[1..].parse::<usize>().expect("a letter and its index");
        let mut postfix: Vec<Instruction> = Vec::new();
        formula.fold(|node| {
            postfix.push(match node {
                Node::Proposition(name) => Instruction::Proposition(index(name)),
                Node::Unary(operator, ()) | Node::Binary(operator, (), ()) => Instruction::Operator(operator),
                _ => unreachable!("rules have no constants"),
            });
        });
        Self {
            propositions: formula.propositions().iter().map(|name| index(name)).collect(),
            formula,
            postfix,
        }
    }

    /// The verdict on a trace of `length` steps with these columns. `stack` is scratch space.
    pub(super) fn holds(&self, length: usize, columns: &[Steps], stack: &mut Vec<Steps>) -> bool {
        let all: Steps = Steps::MAX >> (MAX_LENGTH - length);
        let not = |steps: Steps| all & !steps;
        // The carry of an addition runs from each goal up through the steps before it that allow it.
        let until = |allowed: Steps, goal: Steps| allowed & !(allowed | goal).wrapping_add(goal) | goal;
        let release = |left: Steps, right: Steps| not(until(not(left), not(right)));
        stack.clear();
        let mut top: Steps = 0;
        for &instruction in &self.postfix {
            let operator: Operator = match instruction {
                Instruction::Proposition(index) => {
                    stack.push(std::mem::replace(&mut top, columns[index]));
                    continue;
                }
                Instruction::Operator(operator) => operator,
            };
            let left: Steps =
                if operator.arity() == 2 { stack.pop().expect("operands come first") } else { 0 };
            top = match operator {
                Operator::Not => not(top),
                Operator::Eventually => until(all, top),
                Operator::Always => release(0, top),
                Operator::StrongNext => all & top << 1,
                Operator::WeakNext => all & top << 1 | 1,
                Operator::And => left & top,
                Operator::Or => left | top,
                Operator::Implies => not(left) | top,
                Operator::Iff => not(left ^ top),
                Operator::Until => until(left, top),
                Operator::Release => release(left, top),
                _ => unreachable!("rules have no {operator}"),
            };
        }
        top >> (length - 1) == 1
    }
}

#[cfg(test)]
mod tests {
    use ltlf_core::NamedTemplate;

    use super::*;
    use crate::families::notation::letter;
    use crate::random::{Purpose, Random};

    #[test]
    fn the_catalogue_has_the_verdicts_of_the_reference_semantics() {
        let mut random = Random::new(0, Purpose::Traces);
        for entry in NamedTemplate::all() {
            let letters =
                Vec::from_iter((0..entry.template().holes().len()).map(|p| Formula::proposition(letter(p))));
            let rule = Rule::new(entry.template().fill(&letters).unwrap());
            for length in [1, 2, 3, 5, 8, 13, 64, 65, 127, 128].repeat(10) {
                let rarity = 2 + random.below(length);
                let steps = Vec::from_iter((0..length).map(|_| [(); 4].map(|()| random.below(rarity) == 0)));
                let columns =
                    [0, 1, 2, 3].map(|p| steps.iter().fold(0, |all, step| all << 1 | Steps::from(step[p])));
                let names = steps.iter().map(|step| (0..4).filter(|&p| step[p]).map(letter));
                let verdict = rule.holds(length, &columns, &mut Vec::new());
                assert_eq!(Some(verdict), rule.formula.holds_on_steps(names), "{}", entry.name());
            }
        }
    }
}
