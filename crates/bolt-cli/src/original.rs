//! The command line of the paper's own tool, translated into a call of `bolt learn`.

use std::ffi::OsString;

use clap::{Command, Parser, ValueEnum};

use crate::failure::Result;

#[derive(Parser)]
#[command(
    name = "bolt",
    disable_help_flag = true,
    override_usage = "bolt FILE SWITCH_SIZE DOMINATION beam-search WIDTH SPLIT_WEIGHT
       bolt FILE SWITCH_SIZE DOMINATION enum MAX_WEIGHT K
       bolt FILE SWITCH_SIZE DOMINATION set-cover MAX_FORMULAS IGNORED"
)]
struct Call {
    file: OsString,
    switch_size: usize,
    domination: usize,
    method: Method,
    first: usize,
    second: usize,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    BeamSearch,
    Enum,
    SetCover,
}

/// Whether the arguments start with a file and a number, as no subcommand's do.
pub(crate) fn is_meant(arguments: &[OsString], tree: &Command) -> bool {
    let [_, file, size, ..] = arguments else { return false };
    size.to_str().is_some_and(|size| size.parse::<usize>().is_ok()) && tree.find_subcommand(file).is_none()
}

pub(crate) fn translate(arguments: Vec<OsString>) -> Result<Vec<OsString>> {
    let Call { file, switch_size, domination, method, first, second } = Call::try_parse_from(arguments)?;
    let settings = match method {
        Method::BeamSearch => {
            format!("--domination={domination} --beam-width={first} --split-weight={second}")
        }
        Method::Enum => format!("--solver=exhaustive --domination={second} --split-weight={first}"),
        Method::SetCover => {
            // Each formula of the cover brings one connective.
            let weight = first.saturating_mul(switch_size.saturating_add(1));
            format!("--solver=greedy --domination={domination} --split-weight={weight}")
        }
    };
    let call = format!("bolt learn --algorithm=paper --switch-size={switch_size} {settings} --");
    Ok(call.split(' ').map(OsString::from).chain([file]).collect())
}

#[test]
fn each_method_sets_its_own_flags() {
    for (method, settings) in [
        ("beam-search 100 70", "--domination=10 --beam-width=100 --split-weight=70"),
        ("enum 20 3", "--solver=exhaustive --domination=3 --split-weight=20"),
        ("set-cover 5 0", "--solver=greedy --domination=10 --split-weight=45"),
    ] {
        let call =
            translate(format!("bolt f 8 10 {method}").split(' ').map(OsString::from).collect()).unwrap();
        let expected = format!("bolt learn --algorithm=paper --switch-size=8 {settings} -- f");
        assert_eq!(call, expected.split(' ').collect::<Vec<_>>());
    }
}
