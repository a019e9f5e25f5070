//! Attributes as propositions.

use ltlf_core::{Label, Sample};
use ltlf_io::ErrorKind::{Ambiguous, NotFound, Options};
use ltlf_io::{Input, Reader};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::outline::{outline, read_with, refused_with};
use crate::strategies::seeded;

fn chosen(reader: &Reader, file: &str) -> Sample {
    let dataset = reader.read_bytes(file).unwrap();
    let count = dataset.sample().len();
    dataset.with_attribute_propositions(0..count).into_sample()
}

fn naming(names: &[impl AsRef<str>]) -> Reader {
    names.iter().map(AsRef::as_ref).fold(Reader::new(), Reader::with_proposition)
}

#[test]
fn categories_and_numbers_give_propositions() {
    let file = "case;activity;time;who;CRP\n1;b;2;desk;131,5\n1;a;1;NA;\n2;b;1;lab;118\n2;b;2;lab;<5\n";
    let sample = chosen(&Reader::new().with_attribute("who").with_attribute("crp"), file);
    assert_eq!(sample.propositions()[2..], ["who = desk", "who = lab", "CRP > 0", "CRP > 120", "CRP = <5"]);
    let steps = "?1: a b&who=desk&CRP>0&CRP>120 / ?2: b&who=lab&CRP>0 b&who=lab&CRP=<5";
    assert_eq!(outline(&sample).replace('·', ""), steps);
}

#[test]
fn signals_need_no_activity() {
    let file = "trace,position,on\n1,3,1\n1,1,0\n2,1,0\n";
    assert_eq!(
        outline(&chosen(&Reader::new().with_attribute("position"), file)),
        "?1: on&position·>·2 _ / ?2: _"
    );
    assert_eq!(read_with(&naming(&["x <= 1.5"]), "trace,x\n1,3\n1,1.5\n1,\n1,nan\n"), "?1: _ x·<=·1.5 _ _");
}

#[test]
fn numbers_are_read_as_people_write_them() {
    for number in ["1,200.5", "1 200", "$1,200.00", "1.2e3", "１２００", "inf", "1.200,5"] {
        let file = format!("trace;x\n1;{number}\n1;999\n1;#DIV/0!\n");
        assert_eq!(
            read_with(&naming(&["x > 1000", "x < 1000"]), file),
            "?1: x·>·1000 x·<·1000 _",
            "{number}"
        );
    }
}

#[test]
fn an_attribute_of_a_case_holds_throughout() {
    let reader = naming(&["age >= 65", "smoker = true"]).with_label_event("z");
    let file = "id,age,smoker,sequence\n1,65,FALSE,a b z a\n2,64,TRUE,b\n";
    assert_eq!(read_with(&reader, file), "+1: a&age·>=·65 b&age·>=·65 / -2: b&smoker·=·true");
}

#[test]
fn values_stay_with_their_steps_across_files_and_cuts() {
    let reader = naming(&["n > 5"]).with_label_event("z").with_drop_empty(true);
    let files = ["a a\n", "case,activity,n\n1,z,9\n2,a,1\n2,a,9\n2,z,9\n", "case,activity,N\n3,a,7\n"];
    let sample = reader.read(files.iter().map(Input::bytes)).unwrap().into_sample();
    assert_eq!(outline(&sample), "-a a / +2: a a&n·>·5 / -3: a&n·>·5");
}

#[test]
fn names_may_hold_the_signs_of_comparisons() {
    assert_eq!(read_with(&naming(&["n= = a>b"]), "case,activity,n=\n1,a,a>b\n"), "?1: a&n=·=·a>b");
    assert_eq!(
        read_with(&naming(&["n > 5", "n != 9"]), "case,activity,n\n1,n > 5,1\n1,a,9\n"),
        "?1: n·>·5 a"
    );
}

#[test]
fn what_cannot_be_an_attribute_is_refused() {
    let file = "case;activity;cost;end\n1;a;1,000;1\n2;a;20;0\n";
    refused_with(&Reader::new().with_attribute("price"), file, NotFound, "no column \"price\"");
    refused_with(&Reader::new().with_attribute("end").with_label("end"), file, Options, "is the label");
    refused_with(&Reader::new().with_attribute("cost"), file, Ambiguous, "\"1,000\" under \"cost\"");
    assert_eq!(read_with(&naming(&["cost > 50"]).with_decimal_comma(false), file), "?1: a&cost·>·50 / ?2: a");
}

/// Each trace's values in hundredths. It is positive if one is above `bound`.
fn signals(traces: &[Vec<i32>], bound: i32) -> String {
    let rows = traces.iter().enumerate().flat_map(|(id, values)| {
        let label = values.iter().any(|&value| value > bound);
        values.iter().map(move |value| format!("t{id},{},{label}\n", f64::from(*value) / 100.0))
    });
    format!("trace,x,label\n{}", rows.collect::<String>())
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_name_is_its_definition(traces in vec(vec(-9000..9000, 2..70), 4..30), bound in 7000..9000) {
        let file = signals(&traces, bound);
        let sample = chosen(&Reader::new().with_attribute("x"), &file);
        prop_assert_eq!(&naming(sample.propositions()).read_bytes(&file).unwrap().into_sample(), &sample);
        for (index, name) in sample.propositions().iter().enumerate() {
            let threshold: f64 = name["x > ".len()..].parse().unwrap();
            for (trace, values) in sample.traces().iter().zip(&traces) {
                for (step, &value) in values.iter().enumerate() {
                    prop_assert_eq!(trace.holds(step, index), f64::from(value) / 100.0 > threshold);
                }
            }
        }
    }

    #[test]
    fn a_planted_threshold_is_found(traces in vec(vec(-9000..9000, 5..20), 60), bound in 7000..8000) {
        let sample = chosen(&Reader::new().with_attribute("x"), &signals(&traces, bound));
        let separates = |index| sample.iter().all(|(label, trace)| (0..trace.len()).any(|step| trace.holds(step, index)) == (label == Label::Positive));
        prop_assert!((0..sample.propositions().len()).any(separates), "{:?}", sample.propositions());
    }

    #[test]
    fn traces_held_out_have_no_say(traces in vec(vec(-9000..9000, 2..20), 30)) {
        let reader = Reader::new().with_attribute("x");
        let whole = reader.read_bytes(signals(&traces, 7000)).unwrap().with_attribute_propositions(0..20);
        let part = chosen(&reader, &signals(&traces[..20], 7000));
        prop_assert_eq!(whole.sample().propositions(), part.propositions());
    }
}
