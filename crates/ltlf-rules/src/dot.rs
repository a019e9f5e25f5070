//! Drawing rules with Graphviz.

use ltlf_core::{Formula, NamedTemplate};

use crate::{Join, Rule, RuleSet};

/// Longer lines of a note are broken.
const NOTE_WIDTH: usize = 32;

const STYLE: &str = r##"  graph [rankdir=LR, fontname="Helvetica", labelloc=t, nodesep=0.3, ranksep=0.4];
  node [shape=box, style="rounded,filled", fillcolor="#eaf1f8", color="#48688a", fontname="Helvetica", fontsize=12];
  edge [color="#48688a", fontcolor="#333333", fontname="Helvetica", fontsize=10, arrowsize=0.8];
"##;

/// `text` for the inside of an HTML-like label. Graphviz reads a backslash as an escape there too.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '[' | ']' => format!("&#{};", u32::from(c)),
        '\\' => r"\\".to_owned(),
        _ if c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}') =>
        {
            format!(r"\{}", c.escape_unicode())
        }
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn wrapped(text: &str) -> String {
    let (mut label, mut width) = (String::new(), 0);
    for word in text.split_inclusive(' ') {
        if width > 0 && width + word.len() > NOTE_WIDTH {
            (label, width) = (label + "<br/>", 0);
        }
        (label, width) = (label + &escaped(word), width + word.len());
    }
    label
}

#[derive(Default)]
struct Drawing<'a> {
    /// Each event's name, and the rules about it alone.
    events: Vec<(&'a str, Vec<String>)>,
    statements: Vec<String>,
}

impl<'a> Drawing<'a> {
    fn event(&mut self, name: &'a str) -> usize {
        self.events.iter().position(|event| event.0 == name).unwrap_or_else(|| {
            self.events.push((name, Vec::new()));
            self.events.len() - 1
        })
    }

    /// The node at one end of an arrow: an event, or an "or" that is tied to the events of a branch.
    fn end(&mut self, argument: &'a Formula, is_source: bool) -> String {
        let events: Vec<String> =
            argument.propositions().iter().map(|name| format!("e{}", self.event(name))).collect();
        if let [only] = &events[..] {
            return only.clone();
        }
        let or: String = format!("or{}", self.statements.len());
        self.statements.push(format!(
            "{or} [label=or, shape=circle, fontsize=9, width=0.28, fixedsize=true, fillcolor=white]"
        ));
        for event in &events {
            let (from, to) = if is_source { (event, &or) } else { (&or, event) };
            self.statements.push(format!("{from} -> {to} [arrowhead=none]"));
        }
        or
    }

    fn arrow(&mut self, entry: &NamedTemplate, a: &'a Formula, b: &'a Formula) {
        let (from, to, label) =
            (self.end(a, true), self.end(b, false), entry.name().replace('-', " ").replace("co e", "co-e"));
        let is_negative: bool = label.starts_with("not") || label.starts_with("exclusive");
        let colour: &str =
            if is_negative { r##", color="#b5443c", fontcolor="#b5443c", style=dashed"## } else { "" };
        let head: &str = if entry.is_symmetric() { ", dir=none" } else { "" };
        self.statements.push(format!("{from} -> {to} [label=\"{label}\"{colour}{head}]"));
    }

    fn note(&mut self, rule: &'a Rule) {
        let (note, label) = (format!("note{}", self.statements.len()), wrapped(&rule.text));
        self.statements.push(format!(
            r##"{note} [label=<{label}>, shape=note, style=filled, fontsize=10, fillcolor="#fdf6dd"]"##
        ));
        for name in rule.formula.propositions() {
            let event: usize = self.event(name);
            self.statements.push(format!("{note} -> e{event} [style=dotted, arrowhead=none]"));
        }
    }
}

impl RuleSet {
    /// A drawing of the rules, in Graphviz's DOT language.
    ///
    /// An event is a box, which lists the rules about it alone. One of Declare's rules about two
    /// events is an arrow, red if it forbids. Any other rule is a note, tied to its events.
    pub fn to_dot(&self) -> String {
        let mut drawing = Drawing::default();
        for rule in &self.rules {
            // A negated proposition is no event to point at.
            let is_choice = |argument: &Formula| argument.size() + 1 == 2 * argument.propositions().len();
            match (rule.declare_entry().filter(|_| rule.arguments.iter().all(is_choice)), &rule.arguments[..])
            {
                (Some(entry), [a, b]) => drawing.arrow(entry, a, b),
                (Some(entry), [a]) if a.size() == 1 => {
                    let event: usize = drawing.event(&a.propositions()[0]);
                    // The box has the name, so the sentence does without it.
                    let words: &str =
                        match rule.text.strip_prefix(&format!("{a} ")).filter(|rest| rest.contains("occurs"))
                        {
                            _ if entry.name() == "init" => "comes first",
                            Some(rest) => rest,
                            None => "comes last",
                        };
                    drawing.events[event].1.push(escaped(words));
                }
                _ => drawing.note(rule),
            }
        }
        let mut text: String = format!("digraph rules {{\n{STYLE}");
        if self.join == Join::Any {
            text += "  label=\"any of these rules\";\n";
        }
        for (index, (name, facts)) in drawing.events.iter().enumerate() {
            let facts: String =
                facts.iter().map(|fact| format!(r#"<br/><font point-size="9">{fact}</font>"#)).collect();
            // Graphviz refuses an empty label with markup.
            text += &format!(
                "  e{index} [label=<{}{facts}>];\n",
                if name.is_empty() { " ".to_owned() } else { escaped(name) }
            );
        }
        text.extend(drawing.statements.iter().map(|statement| format!("  {statement};\n")));
        text + "}\n"
    }
}
