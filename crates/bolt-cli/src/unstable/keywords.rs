//! Python's keyword arguments as the command's flags, so that both have the same names, defaults and checks.

use std::error::Error as _;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, ArgAction, Args, Command};

use super::Error;
use crate::caller::Caller;
use crate::text::{printable, suggestions};

/// What was given for an option.
#[derive(Clone, Debug)]
pub enum Value {
    /// Nothing: the option keeps its default.
    Default,
    /// A Boolean.
    Switch(bool),
    /// A value as it would be typed after the flag.
    Text(String),
    /// The values of a repeatable option.
    List(Vec<String>),
}

/// Options by their keywords, such as `max_errors`.
pub type Keywords = [(String, Value)];

/// Two groups of flags.
#[derive(Args)]
pub(super) struct Both<A: Args, B: Args> {
    #[command(flatten)]
    pub(super) first: A,
    #[command(flatten)]
    pub(super) second: B,
}

/// The flags `A` of the Python function `function`.
pub(super) fn parse<A: Args>(function: &'static str, keywords: &Keywords) -> Result<A, Error> {
    let command = A::augment_args(Command::new(function).no_binary_name(true).disable_help_flag(true));
    let mut arguments: Vec<String> = Vec::new();
    for (name, value) in keywords {
        arguments.extend(spell(&command, name, value)?);
    }
    let matches = command.try_get_matches_from(arguments).map_err(|error| restate(&error))?;
    A::from_arg_matches(&matches).map_err(|error| restate(&error))
}

/// The arguments that give the option `name` its `value`.
fn spell(command: &Command, name: &str, value: &Value) -> Result<Vec<String>, Error> {
    let find = |name: &str| command.get_arguments().find(|option| option.get_id() == name);
    let option: &Arg = find(name).ok_or_else(|| unknown(command, name))?;
    let (flag, opposite) = (Caller::Shell.option(name), format!("no_{name}"));
    let refuse =
        |expected: &str| Err(Error::Type(format!("{} takes {expected}", Caller::Python.option(name))));
    // With `=`, a value may be empty or start with a hyphen.
    let with = |text: &str| format!("{flag}={text}");
    match (value, option.get_action()) {
        (Value::Default, _) => Ok(Vec::new()),
        // `header=False` must not leave the header to detection.
        (Value::Switch(false), _) if find(&opposite).is_some() => Ok(vec![Caller::Shell.option(&opposite)]),
        (Value::Switch(is_on), ArgAction::SetTrue) => Ok(is_on.then(|| flag.clone()).into_iter().collect()),
        (_, ArgAction::SetTrue) => refuse("True or False"),
        // A column of labels may be Boolean.
        (Value::Switch(is_on), _) => Ok(vec![with(if *is_on { "True" } else { "False" })]),
        (Value::Text(text), _) => Ok(vec![with(text)]),
        (Value::List(texts), ArgAction::Append) => Ok(texts.iter().map(|text| with(text)).collect()),
        (Value::List(_), _) => refuse("one value, not a list"),
    }
}

fn unknown(command: &Command, name: &str) -> Error {
    let names: Vec<&str> = command.get_arguments().map(|option| option.get_id().as_str()).collect();
    let hint = match suggestions(name, names.iter()) {
        near if near.is_empty() => format!("; its options are {}", names.join(", ")),
        near => near,
    };
    Error::Type(format!("{} has no option {name:?}{hint}", Caller::Python.command(command.get_name())))
}

/// The parser's own text names flags, so the message is made again from its parts.
fn restate(error: &clap::Error) -> Error {
    let part = |kind| match error.get(kind) {
        Some(ContextValue::String(text)) => vec![text.clone()],
        Some(ContextValue::Strings(texts)) => texts.clone(),
        _ => Vec::new(),
    };
    let options = |kind| {
        // A flag comes with its placeholder, as in `--max-errors <N>`.
        let keyword = |flag: &String| {
            let name = flag.trim_start_matches('-').split(' ').next().unwrap_or_default();
            Caller::Python.option(&name.replace('-', "_"))
        };
        part(kind).iter().map(keyword).collect::<Vec<_>>().join(" or ")
    };
    let option = options(ContextKind::InvalidArg);
    if error.kind() == ErrorKind::ArgumentConflict {
        return Error::Value(format!("{option} does not go with {}", options(ContextKind::PriorArg)));
    }
    let cause = match (error.source(), part(ContextKind::ValidValue)) {
        (Some(cause), _) => cause.to_string(),
        (None, choices) if choices.is_empty() => error.kind().to_string(),
        (None, choices) => format!("expected one of {}", choices.join(", ")),
    };
    let value = part(ContextKind::InvalidValue).concat();
    Error::Value(printable(&format!("invalid value {value:?} for {option}: {cause}")))
}
