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
    &["step", "timestep", "stepindex", "stepnumber", "position"],
    &["date", "eventdate"],
    &["t"],
];
const SEQUENCE: Tiers =
    &[&["sequence", "eventsequence"], &["events", "activities", "seq", "word", "features"], &["trace"]];
const LABEL: Tiers = &[&["caselabel"], &["label"], &["class"]];

pub(super) fn tiers(role: Role) -> Tiers {
    match role {
        Role::Case => CASE,
        Role::Activity => ACTIVITY,
        Role::Timestamp => TIMESTAMP,
        Role::Sequence => SEQUENCE,
        Role::Label => LABEL,
    }
}

pub(super) fn is_usual(role: Role, folded: &str) -> bool {
    tiers(role).iter().any(|tier| tier.contains(&folded))
}
