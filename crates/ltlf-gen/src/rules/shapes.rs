//! One random rule of each family.

use ltlf_core::{Formula, NamedTemplate};

use crate::Family;
use crate::families::notation::{letter, parse};
use crate::random::Random;

/// The most propositions in a rule, and so the fewest that a task may have.
pub(crate) const MAX_ARITY: usize = 4;

/// The steps that an anchored motif spans.
pub(crate) const MOTIF_STEPS: usize = 3;

/// Entries appended to the catalogue are left out, or they would change the task of every seed.
const CATALOGUE_ENTRIES: usize = 54;

/// Larger templates of Declare are conjunctions of smaller ones, or count to three and beyond.
const MAX_CONSTRAINT_SIZE: usize = 9;

/// Smaller specification patterns are too plain to be worth a task.
const MIN_PATTERN_SIZE: usize = 6;

/// `offset` is that of an anchored motif.
pub(super) fn random_rule(
    family: Family,
    propositions: usize,
    offset: usize,
    random: &mut Random,
) -> Formula {
    let mut letters: Vec<String> = random.distinct(MAX_ARITY, propositions).into_iter().map(letter).collect();
    match family {
        Family::Process => constraint(&letters, 1, random),
        Family::Wide => constraint(&letters, 2, random),
        Family::Specification => {
            let fits =
                |entry: &NamedTemplate| !entry.is_declare() && entry.template().size() >= MIN_PATTERN_SIZE;
            fill(pick_template(fits, random), &letters)
        }
        Family::Episodes => {
            letters.truncate(2 + random.below(MAX_ARITY - 1));
            let link = |rest: String, first: String| {
                format!("{first} & {}({rest})", random.pick(&["F", "F", "X[!]"]))
            };
            parse(&format!("F({})", letters.into_iter().reduce(link).unwrap_or_default()))
        }
        Family::Anchored => {
            let [first, second, third] = [(); MOTIF_STEPS].map(|()| step_test(propositions, random));
            let rest: String = match random.below(2) {
                0 => format!("X[!] {third}"),
                _ => format!("{second} & X[!] {third}"),
            };
            parse(&format!("{}({first} & X[!]({rest}))", "X[!] ".repeat(offset)))
        }
        _ => {
            let body: String = random_text(4 + random.below(4), &mut letters, random);
            parse(&format!("{}({body})", random.pick(&["G", "G", "F"])))
        }
    }
}

fn pick_template(fits: impl Fn(&NamedTemplate) -> bool, random: &mut Random) -> &'static NamedTemplate {
    random.pick(&Vec::from_iter(
        NamedTemplate::all().iter().take(CATALOGUE_ENTRIES).filter(|entry| fits(entry)),
    ))
}

fn fill(entry: &NamedTemplate, fillings: &[String]) -> Formula {
    let fillings: Vec<Formula> =
        fillings[..entry.template().holes().len()].iter().map(|text| parse(text)).collect();
    entry.template().fill(&fillings).expect("one formula for each hole")
}

/// A constraint of Declare with at least `arity` holes. One in five that can branch does.
fn constraint(letters: &[String], arity: usize, random: &mut Random) -> Formula {
    let fits = |entry: &NamedTemplate| {
        entry.is_declare()
            && entry.template().size() <= MAX_CONSTRAINT_SIZE
            && entry.template().holes().len() >= arity
    };
    let entry: &NamedTemplate = pick_template(fits, random);
    let mut fillings: Vec<String> = letters.to_vec();
    if let Some(hole) = entry.branching_hole().filter(|_| random.below(5) == 0) {
        fillings[hole] = format!("{} | {}", letters[hole], letters[MAX_ARITY - 1]);
    }
    fill(entry, &fillings)
}

/// An event, a choice of two, or any but one.
fn step_test(propositions: usize, random: &mut Random) -> String {
    let events: Vec<String> = random.distinct(2, propositions).into_iter().map(letter).collect();
    match random.below(4) {
        0 => format!("({} | {})", events[0], events[1]),
        1 => format!("!{}", events[0]),
        _ => events[0].clone(),
    }
}

/// A formula of `size` nodes, at most 7, which takes a different letter for each leaf.
fn random_text(size: usize, letters: &mut Vec<String>, random: &mut Random) -> String {
    let mut operand = |size: usize, random: &mut Random| random_text(size, letters, random);
    match size {
        1 => letters.pop().expect("seven nodes have at most four leaves"),
        2 => format!("{}({})", random.pick(&["!", "!", "X[!]", "X", "F", "G"]), operand(1, random)),
        _ if size > 3 && random.below(3) == 0 => {
            format!("{}({})", random.pick(&["X[!]", "X", "F", "G"]), operand(size - 1, random))
        }
        _ => {
            let left_size: usize = 1 + random.below(size - 2);
            let (left, right) = (operand(left_size, random), operand(size - 1 - left_size, random));
            format!("({left}) {} ({right})", random.pick(&["&", "|", "->", "->", "U", "R"]))
        }
    }
}
