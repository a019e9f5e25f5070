//! The word-at-a-time readers against plain ones.

use ltlf_core::{Label, Sample};
use ltlf_io::{Format, Reader, Writer};
use proptest::prelude::*;
use serde_json::Value;

use crate::strategies::{edited, edits, plain_names, sample, seeded};

fn written(writer: &Writer, sample: &Sample) -> String {
    let mut file = Vec::new();
    writer.write(sample, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

/// `None` if the file is JSON but no valid sample.
fn plain_json(task: &Value) -> Option<Sample> {
    let names: Vec<_> =
        task["atomic_propositions"].as_array()?.iter().map(Value::as_str).collect::<Option<_>>()?;
    let mut sample = Sample::new(&names).ok()?;
    for (label, key) in [(Label::Positive, "positive_traces"), (Label::Negative, "negative_traces")] {
        for trace in task[key].as_array()? {
            let columns: Vec<_> = names.iter().map(|&name| trace[name].as_array()).collect::<Option<_>>()?;
            let length = columns.first()?.len();
            (trace.as_object()?.len() == names.len() && columns.iter().all(|c| c.len() == length))
                .then_some(())?;
            let bit = |value: &Value| {
                value.as_bool().or(value.as_f64().filter(|n| [0.0, 1.0].contains(n)).map(|n| n == 1.0))
            };
            let step =
                |step: usize| columns.iter().map(|column| bit(&column[step])).collect::<Option<Vec<_>>>();
            sample.push_steps(label, (0..length).map(step).collect::<Option<Vec<_>>>()?).ok()?;
        }
    }
    Some(sample)
}

fn plain_trace(line: &str) -> Option<Vec<Vec<bool>>> {
    let bit =
        |value: &str| ["0", "1"].iter().position(|&digit| digit == value.trim()).map(|digit| digit == 1);
    let line = line.trim();
    line.strip_suffix(';').unwrap_or(line).split(';').map(|step| step.split(',').map(bit).collect()).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn json_reads_the_same_however_it_is_spaced(sample in sample(plain_names())) {
        let compact = written(&Writer::json(), &sample);
        let value: Value = serde_json::from_str(&compact).unwrap();
        prop_assert_eq!(&plain_json(&value).unwrap(), &sample);
        let spellings = [
            compact.replace(',', ", "),
            compact.replace("1,0,", "true,false,"),
            compact.replace("0,1,1,", "0 ,1.0,\r\n1,"),
            serde_json::to_string_pretty(&value).unwrap(),
            compact,
        ];
        for file in spellings {
            prop_assert_eq!(&Reader::new().read_bytes(file).unwrap().into_sample(), &sample);
        }
    }

    #[test]
    fn trace_reads_the_same_however_it_is_spaced(sample in sample(plain_names())) {
        let compact = written(&Writer::trace(), &sample);
        for file in [compact.replace(';', " ; "), compact.replace('\n', " \r\n\r\n"), compact] {
            prop_assert_eq!(&Reader::new().read_bytes(file).unwrap().into_sample(), &sample);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn damaged_json_is_judged_as_serde_json_does(
        sample in sample(plain_names()),
        spaced: bool,
        edits in edits(&["", "0", "1", "2", ",", "-", "0,", ",1", "]", " ", "true", "\"", "a"]),
    ) {
        let file = written(&Writer::json(), &sample).replace(',', if spaced { ", " } else { "," });
        let (traces, rest) = file.split_at(file.find("\"atomic_propositions").unwrap());
        let file = [&edited(traces.into(), &edits[..1]), rest.as_bytes()].concat();
        let read = Reader::new().with_format(Format::Json).read_bytes(&file).ok().map(Sample::from);
        match serde_json::from_slice::<Value>(&file) {
            Ok(value) if value.get("atomic_propositions").is_some() => {
                prop_assert_eq!(read, plain_json(&value).filter(|sample| !sample.is_empty()));
            }
            // Only leniency on numbers such as `01` may let more through, and it changes no value.
            _ => prop_assert!(read.is_none_or(|read| read.propositions() == sample.propositions())),
        }
    }

    #[test]
    fn a_damaged_trace_line_is_judged_as_a_plain_split_does(
        sample in sample(plain_names()),
        edits in edits(&["", "0", "1", "2", ",", ";", ":", "-", " ", "0,", ";1"]),
    ) {
        let file = written(&Writer::trace(), &sample);
        let line = file.lines().find(|line| *line != "---").unwrap();
        let Ok(damaged) = String::from_utf8(edited(line.into(), &edits)) else { return Ok(()) };
        prop_assume!(damaged.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !damaged.trim().is_empty());
        let file = format!("{line}\n---\n{damaged}");
        let read = Reader::new().with_format(Format::Trace).read_bytes(file).ok();
        let mut expected = Sample::new(sample.propositions()).unwrap();
        let is_valid = plain_trace(&damaged).is_some_and(|steps| expected.push_steps(Label::Negative, steps).is_ok());
        prop_assert_eq!(read.as_ref().map(|read| &read.sample().traces()[1..]), is_valid.then(|| expected.traces()));
    }
}
