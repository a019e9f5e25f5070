//! Formulas and rules as people have them: other syntaxes, files, slips and sizes.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_has};

fn orders() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("orders.txt", "order pay ship\norder ship pay\n");
    sandbox
}

#[test]
fn what_learn_prints_in_a_syntax_check_reads_back() {
    let sandbox = Sandbox::new();
    sandbox.write("log.json", r#"[["x", "ER Triage"], ["ER Triage", "ER Triage"]]"#);
    sandbox.write("bad.json", r#"[["x"], ["ER Triage"], ["ER Triage", "x"], ["x", "x", "ER Triage"]]"#);
    let input = "--positive log.json --negative bad.json";
    for syntax in ["spot", "ltlf2dfa", "unicode", "latex"] {
        sandbox.write("answer", sandbox.succeeds(&format!("learn {input} --syntax {syntax}")).stdout);
        for given in ["@answer", "--rules answer"] {
            let report = sandbox.succeeds(&format!("check {input} {given} --syntax {syntax} --json")).json();
            assert_has(&report, json!({"formula": "X[!] \"ER Triage\""}));
        }
    }
    sandbox.write("twins.json", r#"[["a b", "a_b"]]"#);
    sandbox.refuses("check twins.json 'F(a_b)' --syntax ltlf2dfa", "may stand for");
}

#[test]
fn a_check_that_fails_by_its_weak_next_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("ask.txt", "+ ask reply\n+ idle\n- idle ask\n");
    sandbox.write("ask.ltl", "G(ask -> X reply)\ntrue\n");
    for given in ["'G(ask -> X reply)'", "'G(ask -> X reply) & F WX false'", "--rules ask.ltl"] {
        sandbox.run(&format!("check ask.txt {given}")).exits(1).says("would pass with the strong next");
    }
    assert!(!sandbox.run("check ask.txt 'X ask'").exits(1).stderr.contains("strong"));
}

#[test]
fn unlabelled_traces_count_only_if_the_formula_must_hold() {
    let sandbox = orders();
    sandbox.succeeds("check orders.txt 'G(pay -> F ship)'").says("1 unlabelled trace; with --must-hold");
    let report = sandbox.run("check orders.txt 'G(pay -> F ship)' --must-hold --json").exits(1).json();
    assert_has(&report, json!({"passed": false, "errors": 1, "confusion": null}));
    assert_eq!(report["misclassified"][0]["id"], "2");
    sandbox.succeeds("check orders.txt 'G(pay -> F ship)' --must-hold --max-errors 50%");
}

#[test]
fn rules_come_in_any_form_and_encoding() {
    let sandbox = orders();
    sandbox.write("good.txt", "order pay ship\n");
    let stored = sandbox.succeeds("rules good.txt --template precedence --all --json").stdout;
    let model = "activity order\r\nactivity pay\r\nInit[order] | |\r\nPrecedence[pay, ship] | | |\r\n";
    for text in [&stored, model, "# Règles\nG(order -> F pay)\npay R !ship\n", "pay R\n  !ship"] {
        let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        for bytes in [
            text.as_bytes().to_vec(),
            format!("\u{feff}{text}").into_bytes(),
            text.chars().map(|c| c as u8).collect(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
        ] {
            sandbox.write("rules", bytes);
            sandbox.run("check orders.txt --rules rules").exits(1).says("1 of 2 traces conform");
        }
    }
}

#[test]
fn a_file_that_is_no_list_of_rules_is_refused_with_its_place() {
    let sandbox = orders();
    for (content, cause) in [
        ("activity pay\nExistence[pay] |A.sum > 5 |\n", "rules: on line 2, Bolt cannot honour a condition"),
        ("F pay\n\nF (ship\n", "on line 3"),
        ("# To do\n", "no formula or rule"),
        ("INFO {\n  TITLE: \"lamp\"\n}\nMAIN {\n}\n", "TLSF"),
    ] {
        sandbox.write("rules", content);
        sandbox.refuses("check orders.txt --rules rules", cause);
    }
}

#[test]
fn a_missing_column_or_a_misspelt_name_is_told_even_when_quiet() {
    let sandbox = orders();
    sandbox.write("sums.csv", "case,activity,sum\n1,order,9\n1,pay,\n2,order,1\n2,ship,\n");
    let mine = "rules sums.csv --attribute sum --template 'G(?x -> F pay)' --all --json";
    sandbox.write("sums.json", sandbox.succeeds(mine).stdout);
    sandbox.succeeds("check orders.txt --rules sums.json -q").says("no column \"sum\"");
    assert_eq!(sandbox.succeeds("check orders.txt --rules sums.json -q --allow-unknown").stderr, "");
    let stored = sandbox.succeeds("rules orders.txt --template response --all --json").stdout;
    sandbox.write("edited.json", stored.replace("G(order ->", "G(ordre ->"));
    for command in ["check", "check --open", "explain --index 1"] {
        let run = sandbox.succeeds(&format!("{command} orders.txt --rules edited.json -q"));
        run.says("no proposition \"ordre\"; near names: \"order\"");
    }
    sandbox.write("live.csv", "case,activity\n1,order\n");
    sandbox.succeeds("monitor live.csv --rules edited.json -q").says("had no event \"ordre\"");
}

#[test]
fn advice_says_what_would_work() {
    let sandbox = orders();
    sandbox.refuses(r#"check orders.txt 'G "role != clerk"'"#, r#"write !"role = clerk""#);
    sandbox.refuses("check orders.txt 'F(pay & last)'", "X false");
    let run = sandbox.run("learn noisy.csv --max-errors 5%").exits(1).says("1 error unavoidable");
    assert!(!run.stderr.contains("operators"), "{run:?}");
    sandbox.run("learn noisy.csv --max-errors 1 --operators &").exits(1).says("operators");
}

#[test]
fn a_model_means_the_same_in_other_tools_or_is_not_written() {
    let sandbox = orders();
    sandbox.write("who.csv", "case,activity,who\n1,order,web\n1,pay,desk\n2,order,desk\n");
    sandbox.refuses("rules who.csv --attribute who --decl -", "mine without --attribute");
    sandbox.write("ends.txt", "order ship\norder pay ship\n");
    sandbox.succeeds("rules ends.txt --template end --decl - -q").says("RuM does not check End");
    sandbox.succeeds("rules ends.txt --ignore-event pay --decl - -q").says("as read with --ignore-event;");
}

#[test]
fn a_huge_formula_is_explained_by_its_outermost_parts() {
    let report = orders().succeeds("explain orders.txt 'F[0:300000] pay' --index 1 --json").json();
    assert_eq!((&report["holds"], report["subformulas"].as_array().unwrap().len()), (&json!(true), 2));
}

#[cfg(target_os = "linux")]
#[test]
fn little_memory_gives_a_refusal_or_an_answer() {
    let sandbox = orders();
    sandbox.write("wide.ltl", "pay|".repeat(4_000_000) + "pay");
    sandbox.shell("ulimit -v 200000; bolt check orders.txt @wide.ltl").exits(2).says("not enough memory");
    // A value for each operand and step would take 300 MB.
    sandbox.write("long.txt", "order ".repeat(30_000) + "pay");
    sandbox.shell("ulimit -v 200000; bolt check --positive long.txt 'F G[0:10000] order'").exits(0);
}
