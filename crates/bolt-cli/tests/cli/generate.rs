//! `bolt generate`.

use bolt::generate::Family;
use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

#[test]
fn every_family_is_labelled_by_its_formula() {
    let bolt = Sandbox::new();
    for family in Family::ALL.iter().chain(Family::RULE_BASED).filter(|&&family| family != Family::Hamming) {
        let run = bolt.succeeds(&format!("generate {family} --positives 3 --negatives 4"));
        assert_eq!(run.json()["negative_traces"].as_array().unwrap().len(), 4);
        bolt.write("task.json", &run.stdout);
        bolt.write("formula", run.json()["generating_formula"].as_str().unwrap());
        bolt.succeeds("check task.json @formula");
    }
}

#[test]
fn parameters_and_seed_decide_the_task() {
    let bolt = Sandbox::new();
    let task = |seed: u64| {
        bolt.succeeds(&format!("generate fixed --pattern existence1 --length 5 --seed {seed}")).json()
    };
    assert_has(&task(7), json!({"generating_formula": "F var0", "name": "existence1_len5_ap3_n20_s7"}));
    assert_eq!(task(7), task(7));
    assert_ne!(task(7)["positive_traces"], task(8)["positive_traces"]);
}

#[test]
fn noise_flips_labels() {
    let bolt = Sandbox::new();
    for noise in ["10%", "0.1"] {
        bolt.succeeds(&format!("generate formula 'a U b' --noise {noise} -o task.json"));
        assert_eq!(bolt.run("check task.json 'a U b' --json").json()["errors"], 4);
    }
}

#[test]
fn a_test_file_has_clean_traces_of_the_same_formula() {
    let bolt = Sandbox::new();
    let run =
        bolt.succeeds("generate process --positives 5 --negatives 95 --noise 10% -o a.csv --test b.csv");
    bolt.write("formula", &run.stdout);
    assert_eq!(bolt.run("check a.csv @formula --json").json()["errors"], 10);
    bolt.succeeds("check b.csv @formula");
    assert_eq!(std::fs::read_to_string(bolt.path("b.csv")).unwrap().lines().count(), 1001);

    bolt.succeeds("generate formula 'a U b' --noise 10% -o a.json --test b.json --test-size 30");
    bolt.succeeds("check b.json 'a U b'");
    assert_eq!(bolt.succeeds("convert b.json").json()["positive_traces"].as_array().unwrap().len(), 30);
}

#[test]
fn the_suite_has_a_folder_for_each_family() {
    let bolt = Sandbox::new();
    bolt.succeeds("generate suite tasks").says("wrote 120 tasks");
    let tasks = |family: &Family| bolt.path("tasks").join(family.name()).read_dir().unwrap().count();
    assert_eq!(Family::ALL.iter().map(tasks).sum::<usize>(), 120);
}

#[test]
fn impossible_requests_are_refused() {
    let bolt = Sandbox::new();
    for (request, cause) in [
        ("subwrd", "subword"),
        ("subword --bits 2", "no bits parameter"),
        ("subword --length 0", "length must be"),
        ("subword --noise 5", "0% to 100%"),
        ("subword --full", "--full is for"),
        ("subword task.json", "-o names the file"),
        ("nim --max-nodes 5", "--max-nodes"),
        ("specification -o task.csv", "not .csv"),
        ("process -o task.csv --test task.csv", "the same file as --output"),
        ("process -o task.csv --test test.json", "the extension"),
        ("hamming --test test.json", "no generating formula"),
        ("suite tasks --test test.json", "--test is for a single task"),
        ("formula", "give the formula"),
        ("formula 'G a'", "only 1 can be drawn"),
        ("suite", "give the folder"),
        ("suite tasks --size 3", "--size is for a single task"),
        ("suite easy.trace", "cannot create"),
    ] {
        bolt.refuses(&format!("generate {request}"), cause);
    }
}
