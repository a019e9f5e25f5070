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
        Role::Attribute => &[],
    }
}

pub(super) fn is_usual(role: Role, folded: &str) -> bool {
    tiers(role).iter().any(|tier| tier.contains(&folded))
}
