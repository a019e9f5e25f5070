//! The order of events in time.

use ltlf_io::ErrorKind::{Ambiguous, Malformed};
use ltlf_io::{DateOrder, Reader};

use crate::outline::{read, read_with, refused, refused_with};

fn log(first: &str, second: &str) -> String {
    format!("case;activity;timestamp\n1;x;{first}\n1;y;{second}\n")
}

#[test]
fn usual_spellings_sort_at_full_precision() {
    let pairs = [
        ("2024-01-02T10:00:00.000000001Z", "2024-01-02 10:00:00.000000002+00:00"),
        ("2024-01-02T15:00:00+05:30", "2024-01-02T05:00:00-0500"),
        ("2024-10-27 02:30 CEST", "2024-10-27T02:10:00+01:00[Europe/Paris]"),
        ("2024/9/30 23:59:59,5", "2024/10/01"),
        ("31/12/2023", "01/02/2024"),
        ("1/31/24 12:30 AM", "1/31/24 1:00\u{202f}PM"),
        ("02.01.2024 10:00", "01.02.2024 09:00"),
        ("9 Sept 2024", "Tue, October 1, 2024 8:00"),
        ("30-Apr-24", "01/Aug/2024:10:00:00"),
        ("20240102T235900", "20240103T000000"),
        ("9:05", "10:00:01"),
        ("9", "10"),
        ("-1.5", "45292,25"),
        ("1704189600000000001", "1704189600000000002"),
        ("9.5E+2", "1e3"),
    ];
    for (earlier, later) in pairs {
        assert_eq!(read(log(earlier, later)), "?1: x y", "{earlier}");
        assert_eq!(read(log(later, earlier)), "?1: y x", "{earlier}");
    }
}

#[test]
fn equal_times_keep_the_order_of_the_file() {
    let rows: String = (0..60).map(|index| format!("1,e{index},{}\n", 1 - index % 2)).collect();
    let order = (1..60).step_by(2).chain((0..60).step_by(2)).map(|index| format!("e{index}"));
    assert_eq!(
        read(format!("case,activity,time\n{rows}")),
        format!("?1: {}", order.collect::<Vec<_>>().join(" "))
    );
}

#[test]
fn day_and_month_are_asked_for_only_if_it_matters() {
    let file = log("01/02/2024", "02/01/2024");
    let reader = |order| Reader::new().with_date_order(order);
    refused(&file, Ambiguous, "--day-first or --month-first");
    assert_eq!(read_with(&reader(DateOrder::DayFirst), &file), "?1: y x");
    assert_eq!(read_with(&reader(DateOrder::MonthFirst), &file), "?1: x y");
    assert_eq!(read(format!("{file}2;z;13/01/2024\n")), "?1: y x / ?2: z");
    assert_eq!(read(format!("{file}2;z;01/13/2024\n")), "?1: x y / ?2: z");
    assert_eq!(read(log("01/02/2024 10:00", "01/02/2024 09:00")), "?1: y x");
    refused(log("13/01/2024", "01/13/2024"), Malformed, "line 3");
    refused_with(&reader(DateOrder::MonthFirst), log("13/01/2024", "14/01/2024"), Malformed, "month first");
}

#[test]
fn a_date_and_a_time_column_are_joined() {
    assert_eq!(read("case,activity,date,time\n1,x,2024-01-02,08:00\n1,y,2024-01-01,09:00\n"), "?1: y x");
}

#[test]
fn what_is_no_time_is_refused() {
    for odd in [
        "",
        "soon",
        "2024-02-30",
        "2024-01-02 25:00",
        "24-01-02",
        "Jan 2 10:00:00",
        "17",
        "2024-01-02T10:00Z",
    ] {
        let file = log("2024-03-01", odd);
        refused(&file, Malformed, "--no-timestamp");
        assert_eq!(read_with(&Reader::new().without_timestamp(), file), "?1: x y");
    }
}
