//! The settings that decide what the traces of a log are, in a form that can be stored beside what was learned.

use crate::assemble::part::Context;
use crate::error::Result;
use crate::escape::Quoted;
use crate::options::{Choice, Options};
use crate::setting::{
    ACTIVITY, ATTRIBUTE, CASE, CASE_PATTERN, CLASSIFIER, IGNORE_EVENT, LIFECYCLE, LINE_PATTERN, MASK,
    NO_TIMESTAMP, Setting, TIE_BREAK, TIMESTAMP,
};
use crate::{Format, Reader, UnknownName};

const SETTINGS: [Setting; 12] = [
    LINE_PATTERN,
    CASE,
    CASE_PATTERN,
    ACTIVITY,
    CLASSIFIER,
    MASK,
    LIFECYCLE,
    IGNORE_EVENT,
    TIMESTAMP,
    NO_TIMESTAMP,
    TIE_BREAK,
    ATTRIBUTE,
];
/// The value of a setting that is only on or off.
const ON: &str = "true";

impl Reader {
    /// The settings that decide which traces a log gives, each as its name and a value. Store them with what is
    /// learned, and [`Reader::with_remembered`] reads a later log alike.
    ///
    /// They are `line_pattern`, `case`, `case_pattern`, `activity`, `classifier`, `mask`, `lifecycle`, `ignore_event`,
    /// `timestamp`, `no_timestamp`, `tie_break` and `attribute`, where they were given. Labels, the spelling of the
    /// file, and columns that were given by number belong to one file, and are left out.
    ///
    /// ```
    /// use ltlf_io::Reader;
    ///
    /// let settings = Reader::new().with_lifecycle("complete").with_label("outcome").to_remember();
    /// assert_eq!(settings, [("lifecycle", "complete".to_owned())]);
    /// let log = "case,activity,lifecycle\n1,pay,start\n1,pay,complete\n";
    /// let sample = Reader::new().with_remembered(settings)?.read_bytes(log)?.into_sample();
    /// assert_eq!(sample.traces()[0].len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_remember(&self) -> Vec<(&'static str, String)> {
        let values =
            |setting: Setting| self.options.values(setting).into_iter().map(move |value| (setting, value));
        let is_number = |(setting, value): &(Setting, &str)| {
            [CASE, ACTIVITY, TIMESTAMP, TIE_BREAK, ATTRIBUTE].contains(setting)
                && value.parse::<usize>().is_ok()
        };
        let settings = SETTINGS.into_iter().flat_map(values).filter(|pair| !is_number(pair));
        settings.map(|(setting, value)| (setting.name(), value.to_owned())).collect()
    }

    /// Adds the `settings` of [`Reader::to_remember`], except where this reader has its own. One that does not fit
    /// an input, since that lacks its column, say, is left out with a note. An attribute gets no new propositions:
    /// [`Reader::with_proposition`] names those that were learned.
    ///
    /// # Errors
    ///
    /// If a name is not that of such a setting.
    pub fn with_remembered(
        mut self,
        settings: impl IntoIterator<Item = (impl AsRef<str>, impl Into<String>)>,
    ) -> std::result::Result<Self, UnknownName> {
        let own: Options = self.options.clone();
        for (name, value) in settings {
            let setting: Setting =
                SETTINGS.into_iter().find(|setting| setting.name() == name.as_ref()).ok_or_else(|| {
                    UnknownName::new(
                        "setting",
                        name.as_ref(),
                        "one that decides which traces a log gives, such as lifecycle",
                    )
                })?;
            if !own.overrides(setting) {
                self.options.set(setting, Some(value.into()));
                if !self.options.remembered.contains(&setting) {
                    self.options.remembered.push(setting);
                }
            }
        }
        Ok(self)
    }
}

impl Options {
    fn values(&self, setting: Setting) -> Vec<&str> {
        let (one, many): (Option<&str>, &[String]) = match setting {
            LINE_PATTERN => (self.line_pattern.as_deref(), &[]),
            CASE => (self.case.name(), &[]),
            CASE_PATTERN => (self.case_pattern.as_deref(), &[]),
            ACTIVITY => (self.activity.name(), &[]),
            CLASSIFIER => (self.classifier.as_deref(), &[]),
            MASK => (self.mask.then_some(ON), &[]),
            LIFECYCLE => (None, &self.lifecycle),
            IGNORE_EVENT => (None, &self.ignored_events),
            TIMESTAMP => (self.timestamp.name(), &[]),
            NO_TIMESTAMP => ((self.timestamp == Choice::Unused).then_some(ON), &[]),
            TIE_BREAK => (self.tie_break.name(), &[]),
            _ => (None, &self.attributes),
        };
        one.into_iter().chain(many.iter().map(String::as_str)).collect()
    }

    /// Gives `setting` a value, or one more. With none, it is as if it had never been given.
    fn set(&mut self, setting: Setting, value: Option<String>) {
        let choice = |value: Option<String>| value.map_or(Choice::Detect, Choice::Named);
        let add = |values: &mut Vec<String>, value: Option<String>| match value {
            Some(value) => values.push(value),
            None => values.clear(),
        };
        let is_on: bool = value.as_deref() == Some(ON);
        match setting {
            LINE_PATTERN => self.line_pattern = value,
            CASE => self.case = choice(value),
            CASE_PATTERN => self.case_pattern = value,
            ACTIVITY => self.activity = choice(value),
            CLASSIFIER => self.classifier = value,
            MASK => self.mask = is_on,
            LIFECYCLE => add(&mut self.lifecycle, value),
            IGNORE_EVENT => add(&mut self.ignored_events, value),
            TIMESTAMP => self.timestamp = choice(value),
            NO_TIMESTAMP => self.timestamp = if is_on { Choice::Unused } else { Choice::Detect },
            TIE_BREAK => self.tie_break = choice(value),
            _ => add(&mut self.remembered_attributes, value),
        }
    }

    /// Whether the caller has said something else about what `setting` decides.
    fn overrides(&self, setting: Setting) -> bool {
        let has = |settings: &[Setting]| settings.iter().any(|&setting| !self.values(setting).is_empty());
        match setting {
            ACTIVITY | CLASSIFIER => {
                has(&[ACTIVITY, CLASSIFIER]) || self.sequence.name().is_some() || self.step_columns.is_some()
            }
            TIMESTAMP | NO_TIMESTAMP => has(&[TIMESTAMP, NO_TIMESTAMP]),
            LINE_PATTERN => {
                has(&[LINE_PATTERN])
                    || self.delimiter.is_some()
                    || self.format.is_some_and(|format| format != Format::LogLines)
            }
            ATTRIBUTE => false,
            _ => has(&[setting]),
        }
    }
}

/// What `read` makes of an input, without each remembered setting that it refuses.
pub(crate) fn leniently<T>(context: &mut Context, read: impl Fn(&mut Context) -> Result<T>) -> Result<T> {
    if context.options.remembered.is_empty() {
        return read(context);
    }
    let (mut options, mut notes): (Options, Vec<String>) = (context.options.clone(), Vec::new());
    loop {
        let mut own: Context =
            Context { is_stream: context.is_stream, ..Context::new(&options, context.class) };
        let error = match read(&mut own) {
            Ok(found) => {
                context
                    .notes
                    .extend(spelled(&options).map(|settings| format!("read with the remembered {settings}")));
                context.notes.extend(notes.into_iter().chain(own.notes));
                (context.columns, context.dropped) = (own.columns, own.dropped);
                return Ok(found);
            }
            Err(error) => error,
        };
        // A refusal of a setting starts with its name.
        let Some(place) =
            options.remembered.iter().position(|setting| error.reason().starts_with(&setting.to_string()))
        else {
            return Err(spelled(&options).into_iter().fold(error, |error, settings| {
                error.with_remark(&format!("this is with the remembered {settings}"))
            }));
        };
        notes.push(format!(
            "a remembered setting is left out, so the traces may be unlike those learned from: {}",
            error.reason()
        ));
        let setting: Setting = options.remembered.remove(place);
        options.set(setting, None);
    }
}

/// The remembered settings that change the traces, with their values, if there are any.
fn spelled(options: &Options) -> Option<String> {
    let spell = |&setting: &Setting| {
        options.values(setting).into_iter().map(move |value| match setting {
            MASK | NO_TIMESTAMP => setting.to_string(),
            _ => format!("{setting} {}", Quoted(value)),
        })
    };
    let settings: Vec<String> =
        options.remembered.iter().filter(|&&setting| setting != ATTRIBUTE).flat_map(spell).collect();
    (!settings.is_empty()).then(|| settings.join(", "))
}
