//! A program that depends on one crate can name what that crate's signatures take and give.
//!
//! The lint `unnameable_types` sees to each crate's own types. These are the ones that come from another.

use bolt::ltlf_enum::{self, Enumerator};
use bolt::{Formula, Sample, boolset, ltlf_search};

fn sample() -> Sample {
    Sample::from_events([["a", "b"]], [["a", "a"]]).unwrap()
}

#[test]
fn the_stages_work_together_through_bolt_alone() {
    let sample: ltlf_enum::ltlf_core::Sample = sample();
    let collapse: ltlf_enum::Collapse = Enumerator::new().with_max_size(2).collapse(&sample);
    let instance: &ltlf_enum::boolset::Instance<_> = collapse.instance();
    assert_eq!(boolset::Cover::new().solve(instance).weight(), 2);

    let outcome: bolt::Outcome = ltlf_search::Search::new().learn(&sample).unwrap();
    let formula: Option<&ltlf_search::ltlf_core::Formula> = outcome.formula();
    assert_eq!(formula.map(Formula::size), Some(2));
}

#[test]
#[cfg(all(feature = "io", feature = "generate", feature = "rules"))]
fn each_optional_crate_names_its_samples() {
    let task = bolt::generate::TaskSpec::new(bolt::generate::Family::Subword).generate().unwrap();
    let generated: &bolt::generate::ltlf_core::Sample = task.sample();
    let mut file: Vec<u8> = Vec::new();
    bolt::io::Writer::json().write(generated, &mut file).unwrap();
    let read: bolt::io::ltlf_core::Sample = bolt::io::Reader::new().read_bytes(&file).unwrap().into_sample();
    assert_eq!(read.traces(), generated.traces());

    let mined: ltlf_rules::ltlf_core::Sample = sample();
    let interrupted: Option<bolt::rules::Interrupted> =
        ltlf_rules::Miner::new().mine(&mined).unwrap().interrupted();
    assert_eq!(interrupted, None::<ltlf_rules::Interrupted>);
}
