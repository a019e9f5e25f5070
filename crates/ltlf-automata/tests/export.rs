//! The three text forms of an automaton.

use ltlf_automata::{Alphabet, Automaton, Formula, Reasoner};
use serde_json::{Value, json};

fn automaton(formula: &str, alphabet: Alphabet) -> Automaton {
    Reasoner::new().with_alphabet(alphabet).automaton(&formula.parse().unwrap()).unwrap()
}

#[test]
fn json_has_every_state_and_edge() {
    let written: Value =
        serde_json::from_str(&automaton("a U b", Alphabet::sets()).to_json().unwrap()).unwrap();
    let edge = |from: u32, to: u32, guard: &str| json!({"from": from, "to": to, "guard": guard});
    let expected = json!({
        "alphabet": "sets", "propositions": ["a", "b"], "states": 3, "initial": 0, "accepting": [2],
        "verdicts": ["pending", "violated", "satisfied"],
        "edges": [edge(0, 0, "a & !b"), edge(0, 1, "!a & !b"), edge(0, 2, "b"), edge(1, 1, "true"), edge(2, 2, "true")],
    });
    assert_eq!(written, expected);
}

#[test]
fn hoa_has_no_edge_for_two_events_at_once() {
    let expected = "HOA: v1\nStates: 3\nStart: 0\nAP: 2 \"a\" \"b\"\nAlias: @step (!0&!1 | 0&!1 | !0&1)\n\
        acc-name: Buchi\nAcceptance: 1 Inf(0)\nproperties: trans-labels explicit-labels state-acc deterministic\n\
        --BODY--\nState: 0\n[@step & 0] 0\n[@step & !0 & !1] 1\n[@step & 1] 2\n\
        State: 1\n[@step & t] 1\nState: 2 {0}\n[@step & t] 2\n--END--\n";
    assert_eq!(automaton("a U b", Alphabet::events()).to_hoa().unwrap(), expected);
}

#[test]
fn a_guard_names_only_the_thresholds_that_matter() {
    let automaton = automaton(r#"F("x > 1" & "x > 3" & !"x > 5" & !"x > 7")"#, Alphabet::sets());
    let edges = automaton.edges(automaton.initial()).unwrap();
    assert_eq!(edges[1].guard().to_string(), r#""x > 3" & !"x > 5""#);
}

#[test]
fn names_stay_text() {
    let name = "say \"hi\"\\N &lt;\n";
    let automaton = Reasoner::new().automaton(&Formula::proposition(name).eventually()).unwrap();
    let written: Value = serde_json::from_str(&automaton.to_json().unwrap()).unwrap();
    assert_eq!(written["propositions"], json!([name]));
    assert_eq!(written["edges"][1]["guard"].as_str().unwrap().parse(), Ok(Formula::proposition(name)));
    assert!(automaton.to_hoa().unwrap().contains("AP: 1 \"say \\\"hi\\\"\\\\N &lt;\n\"\n"));
    let dot = automaton.to_dot().unwrap();
    assert!(dot.contains(r#"  0 -> 1 [label="\"say \\\"hi\\\"\\\\N &amp;lt;"#), "{dot}");
}
