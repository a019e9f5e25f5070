//! Durations, as attributes and as times.

use ltlf_io::ErrorKind::{Ambiguous, Malformed};
use ltlf_io::Reader;

use crate::outline::{noted, read, read_with, refused, refused_with};

fn log(column: &str, values: &[&str]) -> String {
    let rows = values.iter().zip('a'..).map(|(value, event)| format!("1;{event};{value}\n"));
    format!("case;activity;{column}\n{}", rows.collect::<String>())
}

#[test]
fn a_duration_is_its_number_of_seconds() {
    let durations = [
        ("70ms", 0.07),
        ("1.5 s", 1.5),
        ("1,5 s", 1.5),
        ("250µs", 0.00025),
        ("12ns", 1.2e-8),
        ("1h30m", 5400.0),
        ("2 Hours, 5 mins", 7500.0),
        ("-1m30s", -90.0),
        ("00:01:10", 70.0),
        ("26:00:00.5", 93600.5),
        ("1:30", 5400.0),
        ("1:30.5", 90.5),
        ("0 days 00:00:05", 5.0),
        ("1 day, 0:00:01", 86401.0),
        ("-1 days +23:59:58", -2.0),
        ("1.02:00:00", 93600.0),
        ("PT1M10S", 70.0),
        ("P1DT1H", 90000.0),
        ("P0Y0M0DT0H0M2.5S", 2.5),
    ];
    for (text, seconds) in durations {
        let reader = Reader::new()
            .with_proposition(format!("x >= {seconds}"))
            .with_proposition(format!("x <= {seconds}"));
        assert_eq!(read_with(&reader, log("x", &[text])).matches('&').count(), 2, "{text}");
    }
    for text in ["5M", "2km", "P1M", "3 months", "1s2h", "1:75", "s", "P", "-", "1h x", "1e300h"] {
        assert_eq!(
            read_with(&Reader::new().with_proposition("x > -1"), log("x", &[text])),
            "?1: a",
            "{text}"
        );
    }
}

#[test]
fn durations_give_thresholds_in_seconds() {
    let (reader, file) = (Reader::new().with_attribute("took"), log("took", &["900ms", "2s", "0"]));
    let sample = reader.read_bytes(&file).unwrap().with_attribute_propositions([0]).into_sample();
    assert_eq!(sample.propositions()[3..], ["took > 0", "took > 1"]);
    noted(&reader, &file, "\"900ms\" is 0.9");
    refused_with(&reader, log("took", &["1,500 ms"]), Ambiguous, "with_decimal_comma");
}

#[test]
fn durations_order_steps() {
    assert_eq!(read(log("time", &["10 days 00:00:00", "2 days 00:00:00", "0 days 01:00:00"])), "?1: c b a");
    assert_eq!(read(log("time", &["0", "1s", "70ms"])), "?1: a c b");
    assert_eq!(read(log("time", &["23:00:00", "1 day, 0:00:00", "0:00:05", "25:00:00"])), "?1: c a b d");
    refused(log("time", &["5", "70ms"]), Malformed, "line 3");
}
