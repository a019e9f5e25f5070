//! The usual names of columns, folded. Each role has tiers: a name in an earlier tier wins, and two
//! in the same tier are ambiguous.

use crate::Role;

type Tiers = &'static [&'static [&'static str]];

const CASE: Tiers = &[
    &["caseconceptname"],
    &["caseid", "traceid"],
    &["case", "casename", "casenumber", "caseno", "casekey", "trace"],
    &["sessionid", "session", "blockid", "runid", "run", "sequenceid", "seqid", "episode", "instanceid"],
    &["id"],
];
const ACTIVITY: Tiers = &[
    &["conceptname"],
    &["activity", "activityname"],
    &["event", "eventname", "eventtype", "action", "task"],
    &["activityid", "eventid"],
];
const TIMESTAMP: Tiers = &[
    &["timetimestamp"],
    &["completetimestamp"],
    &["timestamp"],
    &["endtimestamp", "completetime", "endtime"],
    &["datetime", "eventtime", "eventtimestamp"],
    &["starttimestamp", "starttime"],
    &["time", "ts"],
    STEP,
    &["date", "eventdate"],
    &["t"],
];
const SEQUENCE: Tiers =
    &[&["sequence", "eventsequence"], &["events", "activities", "seq", "word", "features"], &["trace"]];
const LABEL: Tiers = &[&["caselabel"], &["label"], &["casepdcispos", "pdcispos"], &["class"]];
/// A name from the second tier counts only if the column holds transitions.
const LIFECYCLE: Tiers = &[
    &["lifecycletransition", "lifecycle", "lifecycleid"],
    &["transition", "eventtype", "registrationtype", "status", "type"],
];

const TIE_BREAK: Tiers = &[
    &["sorting", "sortkey", "sortorder", "sortindex", "tiebreak", "tiebreaker"],
    &["eventorder", "eventindex", "eventnumber", "eventno", "eventnr", "eventseq", "activityorder"],
    &["seq", "seqno", "seqnr", "seqnum", "sequenceno", "sequencenumber", "ordinal"],
    STEP,
];
const COUNT: Tiers = &[
    &["count", "frequency", "freq", "cases", "traces", "occurrences", "multiplicity"],
    &["casecount", "tracecount", "variantcount", "numcases", "ncases", "numberofcases", "absolutefrequency"],
];

/// Names of the case that are as good for a proposition.
pub(super) const LOOSE_CASE: &[&str] = &["case", "trace", "session", "run", "episode", "id"];
pub(super) const STEP: &[&str] = &["step", "timestep", "stepindex", "stepnumber", "position"];
pub(super) const YEAR: &[&str] = &["year", "yr", "yyyy"];
pub(super) const MONTH: &[&str] = &["month", "mon"];
pub(super) const DAY: &[&str] =
    &["date", "eventdate", "logdate", "day", "dayofmonth", "dayofyear", "dt", "datum"];
pub(super) const TIME_OF_DAY: &[&str] =
    &["time", "timeofday", "clock", "hour", "uhrzeit", "zeit", "heure", "hora"];
/// The column in which a pattern looks for ids.
pub(super) const MESSAGE: &[&str] = &["content", "message", "msg"];

/// Words in the names of times, besides those that have `time` or `date` in them.
pub(super) const TIME_WORDS: &[&str] =
    &["ts", "at", "when", "epoch", "clock", "tick", "millis", "created", "elapsed", "start"];
/// Words in the names of columns that may give the order of a trace's rows.
pub(super) const ORDINAL_WORDS: &[&str] =
    &["order", "seq", "sequence", "sort", "index", "idx", "rank", "step"];
/// Words in the names of columns that may at least tell apart rows of one time.
pub(super) const SERIAL_WORDS: &[&str] = &[
    "id", "no", "nr", "num", "number", "pos", "position", "line", "row", "offset", "counter", "serial",
    "version", "ms", "us", "ns", "nanos", "micros",
];
/// Words in the names of columns that may say how often a trace occurred.
pub(super) const COUNT_WORDS: &[&str] = &[
    "count",
    "counts",
    "cnt",
    "n",
    "frequency",
    "freq",
    "weight",
    "support",
    "cases",
    "traces",
    "occurrences",
    "times",
];
/// What is often numbered anew for each of the [`OWNERS`].
pub(super) const SESSIONS: &[&str] = &["session", "visit", "run", "episode", "trial", "attempt"];
pub(super) const OWNERS: &[&str] = &[
    "user",
    "visitor",
    "customer",
    "client",
    "account",
    "subject",
    "participant",
    "patient",
    "student",
    "device",
    "host",
];

/// The places of the trace's id, the name and the start among `names`, which are folded, if they are those of spans,
/// as OpenTelemetry, Jaeger and Zipkin write them. Alone, `name` could be that of anything.
pub(super) fn span(names: &[String]) -> Option<(usize, usize, Option<usize>)> {
    let first =
        |wanted: &[&str]| wanted.iter().find_map(|wanted| names.iter().position(|name| name == wanted));
    let trace: usize = first(&["traceid", "contexttraceid", "spancontexttraceid"])?;
    let name: usize = first(&["operationname", "spanname", "name"])?;
    let start: Option<usize> = first(&["starttimeunixnano", "starttime", "starttimestamp", "timestamp"]);
    let has_id: bool = names.iter().any(|name| name.ends_with("spanid") || name == "id" && start.is_some());
    let has_events: bool = names.iter().any(|name| is_usual(Role::Activity, name) || name == "sequence");
    (has_id && !has_events).then_some((trace, name, start))
}

/// Whether `cell` is one of the commoner transitions of the XES lifecycle.
pub(super) fn is_transition(cell: &str) -> bool {
    ["start", "complete", "schedule", "suspend", "resume"].iter().any(|name| name.eq_ignore_ascii_case(cell))
}

pub(super) fn tiers(role: Role) -> Tiers {
    match role {
        Role::Case => CASE,
        Role::Activity => ACTIVITY,
        Role::Timestamp => TIMESTAMP,
        Role::Sequence => SEQUENCE,
        Role::Label => LABEL,
        Role::Lifecycle => LIFECYCLE,
        Role::TieBreak => TIE_BREAK,
        Role::Count => COUNT,
        Role::Attribute => &[],
    }
}

/// The place of the tier that has the name `folded`.
pub(super) fn tier(role: Role, folded: &str) -> Option<usize> {
    tiers(role).iter().position(|tier| tier.contains(&folded))
}

pub(super) fn is_usual(role: Role, folded: &str) -> bool {
    tier(role, folded).is_some()
}
