//! An automaton as text: Graphviz's DOT, the Hanoi Omega-Automata format, and JSON.

use ltlf_core::unstable::{Symbol, term};
use ltlf_core::{Formula, Operator};

use crate::budget::{BYTES_PER_NODE, Budget};
use crate::encoding::Variable;
use crate::{Automaton, Edge, State, Undecided, Verdict};

impl Automaton {
    /// The automaton for Graphviz. Accepting states have a double border. The states whose verdict is certain
    /// are green and red.
    ///
    /// # Errors
    ///
    /// If the text passes a limit of the [`Reasoner`](crate::Reasoner).
    pub fn to_dot(&self) -> Result<String, Undecided> {
        let head: &str =
            "digraph {\n  rankdir=LR\n  node [shape=circle]\n  start [shape=point]\n  start -> 0\n";
        let text: String = self.write(head.to_owned(), |state, edges| {
            let shape: &str = if self.is_accepting(state) { "doublecircle" } else { "circle" };
            let colour: &str = match self.verdict(state) {
                Verdict::Satisfied => ", style=filled, fillcolor=palegreen",
                Verdict::Violated => ", style=filled, fillcolor=lightpink",
                Verdict::Holds | Verdict::Pending => "",
            };
            // Graphviz reads `&lt;` in a label as a character.
            let label =
                |edge: &Edge| quoted(&edge.guard().to_string().replace('&', "&amp;").replace("&amp; ", "& "));
            let arrows =
                edges.iter().map(|edge| format!("  {state} -> {} [label={}]\n", edge.target(), label(edge)));
            format!("  {state} [shape={shape}{colour}]\n{}", arrows.collect::<String>())
        })?;
        Ok(text + "}\n")
    }

    /// The automaton in the HOA format, which Spot reads. That format is made for infinite words, so the
    /// accepting states are marked as a Büchi automaton's are: a finite trace is accepted if it ends in one.
    /// A set of names that is not a step of the alphabet has no edge.
    ///
    /// # Errors
    ///
    /// As [`Automaton::to_dot`].
    pub fn to_hoa(&self) -> Result<String, Undecided> {
        let names: String = self.propositions().iter().map(|name| format!(" {}", quoted(name))).collect();
        let shared = self.encoding.variables.iter().filter(|variable| variable.names.len() > 1);
        let constraints: Vec<String> =
            shared.map(|variable| self.hoa_values(variable)).collect::<Result<_, _>>()?;
        let (alias, complete, condition): (String, &str, &str) = match constraints[..] {
            [] => (String::new(), " complete", ""),
            _ => (format!("Alias: @step {}\n", constraints.join(" & ")), "", "@step & "),
        };
        let head: String = format!(
            "HOA: v1\nStates: {}\nStart: 0\nAP: {}{names}\n{alias}acc-name: Buchi\nAcceptance: 1 Inf(0)\n\
             properties: trans-labels explicit-labels state-acc deterministic{complete}\n--BODY--\n",
            self.states().len(),
            self.propositions().len(),
        );
        let text: String = self.write(head, |state, edges| {
            let lines = edges
                .iter()
                .map(|edge| format!("[{condition}{}] {}\n", self.hoa_label(edge.guard()), edge.target()));
            format!(
                "State: {state}{}\n{}",
                if self.is_accepting(state) { " {0}" } else { "" },
                lines.collect::<String>()
            )
        })?;
        Ok(text + "--END--\n")
    }

    /// The automaton as one JSON object. It has the `alphabet` (`sets` or `events`), the `propositions`, the
    /// number of `states`, the `initial` one, the `accepting` ones, the [`Verdict`] of each in `verdicts`, and
    /// the `edges`, each with `from`, `to` and its `guard` as a formula.
    ///
    /// # Errors
    ///
    /// As [`Automaton::to_dot`].
    pub fn to_json(&self) -> Result<String, Undecided> {
        let list = |items: &mut dyn Iterator<Item = String>| items.collect::<Vec<String>>().join(",");
        let head: String = format!(
            r#"{{"alphabet":"{}","propositions":[{}],"states":{},"initial":0,"accepting":[{}],"verdicts":[{}],"edges":["#,
            if self.encoding.is_events { "events" } else { "sets" },
            list(&mut self.propositions().iter().map(|name| json_string(name))),
            self.states().len(),
            list(&mut self.states().filter(|&state| self.is_accepting(state)).map(|state| state.to_string())),
            list(&mut self.states().map(|state| quoted(self.verdict(state).name()))),
        );
        let mut text: String = self.write(head, |state, edges| {
            let guard = |edge: &Edge| json_string(&edge.guard().to_string());
            edges
                .iter()
                .map(|edge| format!(r#"{{"from":{state},"to":{},"guard":{}}},"#, edge.target(), guard(edge)))
                .collect()
        })?;
        // Every state has an edge, so there is a last comma.
        text.pop();
        Ok(text + "]}\n")
    }

    /// Adds to `text` what `describe` says of each state.
    fn write(
        &self,
        mut text: String,
        describe: impl Fn(State, &[Edge]) -> String,
    ) -> Result<String, Undecided> {
        let budget: Budget = self.limits.start();
        for state in self.states() {
            text += &describe(state, &self.edges_within(state, &budget)?);
            budget.spend(1)?;
            budget.fit(2 * text.len() / BYTES_PER_NODE)?;
        }
        Ok(text)
    }

    fn hoa_label(&self, guard: &Formula) -> String {
        term::fold(&self.encoding.term(guard), |symbol, operands: Vec<String>| match symbol {
            Symbol::Proposition(name) => name.to_string(),
            Symbol::Operator(Operator::Not) => format!("!{}", operands[0]),
            Symbol::Operator(Operator::And) => operands.join(" & "),
            Symbol::Operator(Operator::Or) => format!("({})", operands.join(" | ")),
            Symbol::Operator(_) => "t".to_owned(),
        })
    }

    /// A label that holds where the names of `variable` are those of one of its values.
    fn hoa_values(&self, variable: &Variable) -> Result<String, Undecided> {
        // A literal takes some eight characters.
        self.limits.start().fit(8 * variable.values().len() * variable.names.len() / BYTES_PER_NODE)?;
        let cube = |value: usize| {
            let sign = |name: usize| if self.encoding.range(name).contains(&value) { "" } else { "!" };
            variable
                .names
                .iter()
                .map(|&name| format!("{}{name}", sign(name)))
                .collect::<Vec<String>>()
                .join("&")
        };
        Ok(format!("({})", variable.values().map(cube).collect::<Vec<String>>().join(" | ")))
    }
}

/// A string of DOT or HOA.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

fn json_string(text: &str) -> String {
    let escape = |c: char| if c.is_control() { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    quoted(text).chars().map(escape).collect()
}
