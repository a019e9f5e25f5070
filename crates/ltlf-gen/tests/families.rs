//! Each family's formulas, traces and parameter checks.

use std::collections::HashSet;

use ltlf_core::{Formula, Label, Sample, Trace};
use ltlf_gen::Parameter::{Bits, Distance, Heaps, Length, Negatives, Positives, Propositions, Size, Tokens};
use ltlf_gen::{Family, GenerateError, Parameter, Pattern, Sampler, Suite, Task, TaskSpec};

fn generate(family: Family, settings: &[(Parameter, usize)]) -> Result<Task, GenerateError> {
    settings
        .iter()
        .fold(TaskSpec::new(family), |spec, &(parameter, value)| spec.with(parameter, value))
        .generate()
}

fn assert_sound(task: &Task) {
    let (spec, sample) = (task.spec(), task.sample());
    assert_eq!(sample.count(Label::Positive), spec.get(Positives).unwrap_or(1), "{spec:?}");
    assert_eq!(Some(sample.count(Label::Negative)), spec.get(Negatives), "{spec:?}");
    assert_eq!(sample.traces().iter().collect::<HashSet<_>>().len(), sample.len(), "{spec:?}");
    assert!(sample.traces().iter().all(|trace| Some(trace.len()) == spec.get(Length)), "{spec:?}");
    assert!(spec.get(Propositions).is_none_or(|count| count == sample.propositions().len()), "{spec:?}");
    match task.formula() {
        Some(formula) => assert_eq!(formula.confusion(sample).unwrap().errors(), 0, "{spec:?}"),
        None => assert_eq!(spec.family(), Some(Family::Hamming)),
    }
}

fn cells(trace: &Trace, propositions: usize) -> impl Iterator<Item = bool> {
    (0..trace.len()).flat_map(move |step| (0..propositions).map(move |index| trace.holds(step, index)))
}

#[test]
fn every_task_of_a_small_suite_agrees_with_its_formula() {
    Suite::small(0).for_each(|spec| assert_sound(&spec.generate().unwrap()));
}

#[test]
fn tasks_spread_over_the_full_suite_agree_with_their_formulas() {
    Suite::full(0).step_by(150).for_each(|spec| assert_sound(&spec.generate().unwrap()));
}

#[test]
fn suites_cover_every_family_and_share_no_stem() {
    let specs: Vec<_> = Suite::full(1).chain(Suite::small(2)).collect();
    assert_eq!(specs.len(), 15_595 + 120);
    assert_eq!(specs.iter().map(TaskSpec::stem).collect::<HashSet<_>>().len(), specs.len());
    let families: HashSet<_> = Suite::small(2).filter_map(|spec| spec.family()).collect();
    assert_eq!(families, Family::ALL.iter().copied().collect());
    assert_eq!(Suite::full(1).nth(9000).as_ref(), specs.get(9000));
}

#[test]
fn defaults_generate_on_traces_of_one_word_and_of_three() {
    for &family in Family::ALL {
        assert_sound(&generate(family, &[]).unwrap());
        assert_sound(&generate(family, &[(Length, 130)]).unwrap());
    }
    for &pattern in Pattern::ALL {
        assert_sound(&TaskSpec::new(Family::Fixed).with_pattern(pattern).generate().unwrap());
    }
}

/// A changed digest means that published tasks can no longer be made again from their seeds.
#[test]
fn a_seed_gives_the_same_task_everywhere() {
    let digest = |family: &Family| {
        let sample = TaskSpec::new(*family).with_seed(7).generate().unwrap().into_sample();
        let bits = sample.traces().iter().flat_map(|trace| cells(trace, sample.propositions().len()));
        bits.fold(0x811c_9dc5_u32, |hash, bit| {
            (hash ^ u32::from(bit)).wrapping_mul(0x0100_0193).rotate_left(5)
        })
    };
    let digests: Vec<u32> = Family::ALL.iter().map(digest).collect();
    assert_eq!(
        digests,
        [
            1336991293, 1527981949, 852114381, 2538372022, 1456040956, 1064106035, 1933880339, 1261334563,
            1430613146, 2262546703
        ]
    );
}

#[test]
fn extreme_parameters_give_a_sound_task_or_an_error() {
    for &family in Family::ALL {
        let mut generated = 0;
        for &parameter in Parameter::ALL {
            for value in [0, 1, 2, 3, usize::MAX] {
                if let Ok(task) = generate(family, &[(parameter, value)]) {
                    assert_sound(&task);
                    generated += 1;
                }
            }
        }
        assert!(generated >= 8, "{family}: {generated}");
    }
}

#[test]
fn bad_settings_are_named() {
    let message = |family, settings: &[_]| generate(family, settings).unwrap_err().to_string();
    assert_eq!(message(Family::Subset, &[(Size, 7)]), "size must be from 1 to 6 here, not 7");
    assert_eq!(message(Family::Nim, &[(Bits, 2)]), "nim tasks have no bits parameter");
    let patterned = TaskSpec::new(Family::Nim).with_pattern(Pattern::Absence2).generate();
    assert!(matches!(patterned, Err(GenerateError::Inapplicable { setting: "pattern", .. })));
    for noise in [-0.1, 1.5, f64::NAN] {
        let noisy = TaskSpec::new(Family::Fixed).with_noise(noise).generate();
        assert!(matches!(noisy, Err(GenerateError::InvalidNoise(_))));
    }
    let contradictory = generate(Family::RandomConjuncts, &[(Propositions, 3), (Size, 60)]);
    assert!(matches!(contradictory, Err(GenerateError::NoUsableConjunction { .. })));
}

#[test]
fn names_parse_back() {
    assert!(Family::ALL.iter().all(|family| family.to_string().parse() == Ok(*family)));
    assert!(Pattern::ALL.iter().all(|pattern| pattern.to_string().parse() == Ok(*pattern)));
    assert!(Parameter::ALL.iter().all(|parameter| parameter.to_string().parse() == Ok(*parameter)));
    let error = "nym".parse::<Family>().unwrap_err().to_string();
    assert!(error.starts_with(r#"unknown family "nym"; expected one of fixed, hamming, "#), "{error}");
}

#[test]
fn stems_spell_the_settings() {
    assert_eq!(TaskSpec::new(Family::Hamming).stem(), "len16_ap3_neg20_delta2_s0");
    assert_eq!(TaskSpec::new(Family::Nim).with_seed(3).stem(), "len16_n20_heaps1_tokens2_s3");
    let lopsided = TaskSpec::new(Family::Fixed).with(Positives, 10).with_noise(0.1);
    assert_eq!(lopsided.stem(), "absence1_len16_ap3_pos10_neg20_flip3_s0");
}

#[test]
fn hamming_negatives_can_fill_the_ball_around_the_positive() {
    let ball =
        |negatives| generate(Family::Hamming, &[(Length, 4), (Propositions, 2), (Negatives, negatives)]);
    let task = ball(8 + 28).unwrap();
    assert_sound(&task);
    let [centre, negatives @ ..] = task.sample().traces() else { panic!("no trace") };
    for trace in negatives {
        let distance = cells(centre, 2).zip(cells(trace, 2)).filter(|(a, b)| a != b).count();
        assert!((1..=task.spec().get(Distance).unwrap()).contains(&distance));
    }
    assert!(matches!(ball(37), Err(GenerateError::NotEnoughTraces { available: 36, .. })));
    assert_eq!(task.fresh_sample(1, 1, 0), Err(GenerateError::NoFormula));
}

#[test]
fn positives_that_planting_cannot_reach_are_still_drawn() {
    let settings = |positives| [(Length, 3), (Propositions, 3), (Size, 4), (Positives, positives)];
    let task = generate(Family::OrderedSequence, &settings(1)).unwrap();
    let sampler =
        Sampler::builder(task.formula().unwrap(), 3).with_propositions(task.sample().propositions());
    let all = sampler.build().unwrap().accepted().to_u128().unwrap() as usize;
    assert_sound(&generate(Family::OrderedSequence, &settings(all)).unwrap());
    let one_more = generate(Family::OrderedSequence, &settings(all + 1));
    assert!(matches!(one_more, Err(GenerateError::NotEnoughTraces { .. })));
}

#[test]
fn larger_games_generate() {
    assert_sound(&generate(Family::SingleCounter, &[(Bits, 6), (Length, 64)]).unwrap());
    assert_sound(&generate(Family::DoubleCounter, &[(Bits, 3), (Length, 64)]).unwrap());
    assert_sound(&generate(Family::Nim, &[(Heaps, 3), (Tokens, 2), (Length, 64)]).unwrap());
}

/// The verdict on one trace whose steps list the propositions that hold.
fn holds(formula: &Formula, steps: &[&str]) -> bool {
    let mut sample = Sample::new(formula.propositions()).unwrap();
    let values = |step: &&str| -> Vec<bool> {
        formula.propositions().iter().map(|name| step.split(' ').any(|word| word == name)).collect()
    };
    sample.push_steps(Label::Unlabelled, steps.iter().map(values)).unwrap();
    formula.verdicts(&sample).unwrap()[0]
}

#[test]
fn a_single_counter_must_count_up_to_zero() {
    let task = generate(Family::SingleCounter, &[(Bits, 2)]).unwrap();
    let (formula, start) = (task.formula().unwrap(), "init_counter_1 inc");
    let three = "counter_0 counter_1 carry_0 inc";
    assert!(holds(formula, &[start, "counter_1 inc", three, "carry_0 carry_1 inc"]));
    assert!(!holds(formula, &[start, "counter_1 inc", "carry_0 carry_1 inc"]), "skips three");
    assert!(!holds(formula, &[start, "counter_1 inc", three]), "stops short of zero");
}

#[test]
fn the_system_counter_must_catch_up() {
    let task = generate(Family::DoubleCounter, &[(Bits, 1)]).unwrap();
    let (formula, start) = (task.formula().unwrap(), "init_counter_0");
    assert!(holds(formula, &[start, "counter_env_0", "counter_env_0 counter_sys_0 carry_sys_0 inc_sys"]));
    assert!(!holds(formula, &[start, "counter_env_0", "counter_env_0 counter_sys_0"]), "jumps");
    assert!(!holds(formula, &[start, "counter_env_0", "counter_env_0"]), "stays behind");
}

#[test]
fn the_system_must_leave_the_last_token_in_nim() {
    let task = generate(Family::Nim, &[(Heaps, 1), (Tokens, 2)]).unwrap();
    let (formula, takes_the_last) = (task.formula().unwrap(), "turn_env select_env_0 change_env_0 heap_0_0");
    assert!(holds(formula, &["turn_sys select_sys_0 change_sys_1 heap_0_1", takes_the_last]));
    assert!(!holds(formula, &["turn_sys select_sys_0 change_sys_0 heap_0_0", takes_the_last]));
}

#[test]
fn noise_flips_the_listed_labels_and_keeps_the_traces() {
    let spec = TaskSpec::new(Family::Subset);
    let (clean, noisy) = (spec.generate().unwrap(), spec.with_noise(0.25).generate().unwrap());
    assert_eq!(clean.sample().traces(), noisy.sample().traces());
    let changed = |&index: &usize| clean.sample().labels()[index] != noisy.sample().labels()[index];
    assert_eq!((0..40).filter(changed).collect::<Vec<_>>(), noisy.flipped());
    assert_eq!(noisy.flipped().len(), 10);
}

#[test]
fn fresh_traces_are_unseen_and_free_of_noise() {
    // 175 of the 256 traces are positive.
    let formula: Formula = "F(a0 & b)".parse().unwrap();
    let task = TaskSpec::from_formula(formula.clone()).with(Length, 4).with_noise(0.2).generate().unwrap();
    let fresh = task.fresh_sample(175 - 20, 81 - 20, 1).unwrap();
    assert_eq!(formula.confusion(&fresh).unwrap().errors(), 0);
    assert_eq!(fresh.traces().iter().chain(task.sample().traces()).collect::<HashSet<_>>().len(), 256);
    assert!(matches!(
        task.fresh_sample(156, 0, 1),
        Err(GenerateError::NotEnoughTraces { available: 155, .. })
    ));
}

#[test]
fn spare_propositions_avoid_the_names_in_a_formula() {
    let task = TaskSpec::from_formula("x U a1".parse().unwrap()).with(Propositions, 4).generate().unwrap();
    assert_sound(&task);
    assert_eq!(task.sample().propositions(), ["x", "a1", "a0", "a2"]);
}
