//! The order of events in time.

use ltlf_io::ErrorKind::{Ambiguous, Malformed};
use ltlf_io::{DateOrder, Reader};
use proptest::prelude::*;
use proptest::sample::select;

use crate::outline::{described, read, read_with, refused, refused_with};
use crate::strategies::seeded;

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
        ("999", "1 000"),
        ("999.5", "1,000.25"),
        ("999,5", "1.000,25"),
        ("Wed Jan 31 10:15:00 CET 2024", "Wed Jan 31 09:30:00 UTC 2024"),
        ("Sun Dec 31 11:59:59 PM UTC 2023", "Mon Jan  1 12:00:00 AM UTC 2024"),
        ("Sun Dec 04 04:47:44 2005", "Mon Jan 02 03:00:00 2006"),
        ("Wed Jan 31 10:15:00 2024 +0100", "Wed Jan 31 10:00:00 +0000 2024"),
        ("Sun Nov 05 01:30:00 CDT 2023", "Sun Nov 05 01:10:00 CST 2023"),
        ("2024-01-31 10:15:00.5 +0530 IST m=+0.01", "2024-01-31 02:00:00 -0300 -03"),
        ("Wed Jan 31 2024 10:15:00 GMT+0100 (Central European Standard Time)", "2024-01-31T10:00Z"),
        ("January 31, 2024 at 9:15 a.m.", "Jan 31, 2024, 1:15:00 PM"),
        ("2005-06-03-15.42.50.675872", "2005-06-03-15.42.53.276129"),
        ("20171223-22:15:29:96", "20171223-22:15:29:606"),
        ("Jan 31 23:00:00", "Feb  1 01:00:00"),
        ("31/01/24", "01/02/24"),
        ("31012024", "01022024"),
        ("[31/Jan/2024:10:15:00 +0000]", "[01/Feb/2024:09:00:00 +0000]"),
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
    refused(&file, Ambiguous, "`DateOrder::DayFirst` or `DateOrder::MonthFirst`");
    assert_eq!(read_with(&reader(DateOrder::DayFirst), &file), "?1: y x");
    assert_eq!(read_with(&reader(DateOrder::MonthFirst), &file), "?1: x y");
    assert_eq!(read(format!("{file}2;z;13/01/2024\n")), "?1: y x / ?2: z");
    assert_eq!(read(format!("{file}2;z;01/13/2024\n")), "?1: x y / ?2: z");
    assert_eq!(read(log("01/02/2024 10:00", "01/02/2024 09:00")), "?1: y x");
    refused(log("13/01/2024", "01/13/2024"), Malformed, "line 3");
    refused_with(&reader(DateOrder::MonthFirst), log("13/01/2024", "14/01/2024"), Malformed, "month first");
}

#[test]
fn a_time_is_joined_with_its_date() {
    let spellings = [
        ("date,time", "2024-01-31,17:00", "2024-02-01,09:00"),
        ("date,time", "20240131,17:00:00", "20240201,09:00:00"),
        ("date,time", "2024-01-31,170000", "2024-02-01,90000"),
        ("Date,Time", "081109,235950", "081110,000010"),
        ("date,time", "991231,1700", "000101,900"),
        ("date,time", "45322,0.75", "45323,0.25"),
        ("date,time", "31012024,17:00", "01022024,09:00"),
        ("date,time", "03-17,16:13:38.811", "03-18,01:00:00.000"),
        ("date,time", "2024-01-31 00:00:00,1899-12-30 17:00:00", "2024-02-01 00:00:00,1899-12-30 09:00:00"),
        ("date,time", "2024-01-31,09:00", "2024-01-31,17:00"),
        ("date,hour", "2024-01-31,9", "2024-01-31,17"),
        ("day,time", "9,17:00", "10,09:00"),
        ("Month,Date,Time", "Jun,30,15:16:01", "Jul,1,04:00:00"),
        ("Date,Day,Time", "Nov,30,15:16:01", "Dec,1,04:00:00"),
        ("year,month,day,time", "2023,12,31,17:00", "2024,1,1,09:00"),
        ("year,month,date", "2023,12,31", "2024,1,1"),
        ("start date,start time,due date", "20240131,17:00,20240301", "20240201,09:00,20240202"),
        ("when,time", "20240131,17:00", "20240201,09:00"),
    ];
    for (names, earlier, later) in spellings {
        let file = |first, second| format!("case,activity,{names}\n1,x,{first}\n1,y,{second}\n");
        assert_eq!(read(file(earlier, later)), "?1: x y", "{earlier}");
        assert_eq!(read(file(later, earlier)), "?1: y x", "{earlier}");
    }
    let file = "case,activity,date,time\n1,x,2024-02-01,09:00\n1,y,2024-01-31,17:00\n1,z,2024-01-31,08:00\n";
    assert_eq!(read("case,activity,time,date\n1,x,5,\n1,y,3,2024-01-01\n1,z,9,2024-01-01\n"), "?1: y x z");
    for column in ["date", "time"] {
        assert_eq!(read_with(&Reader::new().with_timestamp(column), file), "?1: z y x");
    }
}

#[test]
fn a_guess_that_would_reorder_rows_is_doubted() {
    let new = Reader::new;
    let doubts = [
        ("24/01/31 10:00", "24/02/01 10:00", "YearFirst", new().with_date_order(DateOrder::YearFirst)),
        ("24-01-31", "24-02-01", "YearFirst", new().with_date_order(DateOrder::YearFirst)),
        ("999", "1,000", "with_decimal_comma(false)", new().with_decimal_comma(false)),
        ("999", "1.000", "with_decimal_comma(true)", new().with_decimal_comma(true)),
        ("15:41.0", "07:12.0", "no hour", new().without_timestamp()),
        ("17:00", "09:00", "no day", new().without_timestamp()),
        ("235950", "000010", "no day", new().without_timestamp()),
        ("Dec 31 23:00:00", "Jan  1 01:00:00", "no year", new().without_timestamp()),
    ];
    for (earlier, later, words, settled) in doubts {
        refused(log(earlier, later), Ambiguous, words);
        assert_eq!(read_with(&settled, log(earlier, later)), "?1: x y", "{earlier}");
    }
    for (name, first, second) in [("day", "Mon", "Tue"), ("fecha", "45322", "45323"), ("day", "31", "1")] {
        let file = format!("case,activity,{name},time\n1,x,{first},17:00\n1,y,{second},16:30\n");
        refused(file, Ambiguous, "may be in order");
    }
    refused(log("24/02/01", "24/01/31"), Ambiguous, "YearFirst");
    refused("case,activity,date\n1,x,310124\n1,y,010224\n", Ambiguous, "DayFirst");
    assert_eq!(read_with(&new().with_timestamp("timestamp"), log("17:00", "09:00")), "?1: y x");
    assert!(described(&new(), &log("01/02/24", "31/01/24")).contains("with the day first"));
}

#[test]
fn what_is_no_time_is_refused() {
    for odd in ["", "soon", "2024-02-30", "2024-01-02 25:00", "Jan 2 10:00:00", "17", "2024-01-02T10:00Z"] {
        let file = log("2024-03-01", odd);
        refused(&file, Malformed, "`without_timestamp`");
        assert_eq!(read_with(&Reader::new().without_timestamp(), file), "?1: x y");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Slashes and a fraction keep a timestamp from the fast paths. Only equal times never change places.
    #[test]
    fn the_commonest_spellings_read_as_the_others(
        (year, month, day) in (1900..2100, 1..13, 1..29),
        (hour, minute) in (0..24, 0..60),
        end in select(&["", ":07", ":59.25", "Z", ":00-03:30", " PST"][..]),
        count in any::<u64>(),
    ) {
        let iso = format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}{end}");
        for (fast, plain) in [(iso.clone(), iso.replacen('-', "/", 2)), (count.to_string(), format!("{count}.0"))] {
            prop_assert_eq!(read(log(&fast, &plain)), "?1: x y");
            prop_assert_eq!(read(log(&plain, &fast)), "?1: x y");
        }
    }
}

#[test]
fn a_count_that_starts_again_each_day_does_not_sort_the_days_together() {
    let log = |last: usize| {
        format!("case,activity,date,step\n1,a,2024-01-30,1\n1,b,2024-01-30,3\n1,c,2024-01-31,{last}\n")
    };
    refused(log(1), Ambiguous, "have no day");
    assert_eq!(read(log(2)), read_with(&Reader::new().with_timestamp("step"), log(1)));
}
