//! No command destroys a file.

use std::fs;

use crate::sandbox::{EASY, NOISY, Sandbox};

#[test]
fn an_output_is_never_an_input() {
    let sandbox = Sandbox::new();
    sandbox.write("rule.dot", "F b");
    sandbox.write("folder/labels.svg", NOISY);
    for line in [
        "rules noisy.csv --decl noisy.csv",
        "rules --positive noisy.csv --dot ./folder/../noisy.csv",
        "rules easy.trace --test noisy.csv --dot noisy.csv",
        "convert easy.trace -o easy.trace",
        "learn noisy.csv --labels folder/labels.svg --plot folder/labels.svg",
        "automaton @rule.dot -o rule.dot",
        "compare @rule.dot 'F a' --witness rule.dot",
        "generate formula @rule.dot --to json -o rule.dot",
        "bench report folder/labels.svg --plot folder/labels.svg",
    ] {
        sandbox.refuses(line, "is the same file as the input");
    }
    assert_eq!(["easy.trace", "noisy.csv", "rule.dot"].map(|name| sandbox.read(name)), [EASY, NOISY, "F b"]);
}

#[test]
fn two_outputs_are_never_one_file() {
    let sandbox = Sandbox::new();
    sandbox.refuses("rules noisy.csv --decl out --dot ./out", "--dot is the same file as --decl");
    sandbox.refuses("generate subword -o a.json --test ./a.json", "--test is the same file as --output");
    sandbox.refuses("bench . -o a.svg --plot a.svg", "--plot is the same file as --output");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}

#[test]
fn a_file_of_another_kind_is_kept() {
    let sandbox = Sandbox::new();
    sandbox.write("rules.json", sandbox.succeeds("rules easy.trace --json --no-learned").stdout);
    sandbox.write("syslog", "open read close\n");
    sandbox.write("task.json", sandbox.succeeds("convert easy.trace").stdout);
    sandbox.write("notes.yaml", "---\nname: orders\n");
    sandbox.write("checker.trace", "-> State: 1.1 <-\n  req = TRUE\n");
    for line in [
        "convert easy.trace --to trace -o notes.yaml",
        "convert easy.trace -o checker.trace",
        "compare a b --witness easy.trace",
        "rules --dot noisy.csv easy.trace",
        "rules --decl syslog noisy.csv",
        "convert easy.trace -o rules.json",
        "convert easy.trace -o syslog",
        "generate process -o noisy.csv",
        "compare a b --witness rules.json",
        "automaton a -o task.json",
    ] {
        sandbox.refuses(line, "would be replaced");
    }
    assert_eq!(sandbox.read("noisy.csv"), NOISY);
}

#[test]
fn each_output_replaces_its_own_kind_under_any_name() {
    let sandbox = Sandbox::new();
    sandbox.write("log.txt", "a b\na c b\n");
    for (index, line) in [
        "rules log.txt --decl",
        "rules log.txt --dot",
        "convert easy.trace -o",
        "convert easy.trace --to trace -o",
        "automaton a --to hoa -o",
        "automaton a --json -o",
        "automaton a --stats -o",
    ]
    .into_iter()
    .enumerate()
    {
        sandbox.write(&format!("out{index}"), "");
        (0..2).for_each(|_| _ = sandbox.succeeds(&format!("{line} out{index}")));
    }
    sandbox.write("old.json", "to do");
    sandbox.succeeds("convert easy.trace -o old.json");
    assert_eq!(sandbox.read("old.json"), sandbox.read("out2"));
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_input_is_read() {
    let sandbox = Sandbox::new();
    sandbox.refuses("rules missing.csv --dot nowhere/a.dot", "its folder does not exist");
    sandbox.refuses("rules missing.csv --dot .", "directory");
}

#[cfg(unix)]
#[test]
fn links_are_followed() {
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink("easy.trace", sandbox.path("soft.trace")).unwrap();
    fs::hard_link(sandbox.path("easy.trace"), sandbox.path("hard.trace")).unwrap();
    sandbox.refuses("convert easy.trace -o soft.trace", "the input easy.trace");
    sandbox.refuses("convert soft.trace -o hard.trace", "the input soft.trace");
    std::os::unix::fs::symlink("new.dot", sandbox.path("ahead")).unwrap();
    sandbox.refuses("rules noisy.csv --decl ahead --dot new.dot", "the same file as --decl");
    sandbox.succeeds("automaton a -o ahead");
    assert!(sandbox.path("ahead").is_symlink() && sandbox.read("new.dot").starts_with("digraph"));
}

#[cfg(target_os = "linux")]
#[test]
fn what_the_shell_opened_is_added_to_and_is_no_input() {
    let sandbox = Sandbox::new();
    let shell = |script: &str| sandbox.shell(script);
    let size = "3 states, 1 accepting; 1 proposition, as sets\n";
    for (path, descriptor) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3)] {
        shell(&format!(
            "{{ echo first >&{descriptor}; bolt automaton a --stats -o {path}; }} {descriptor}>out"
        ))
        .exits(0);
        assert_eq!(sandbox.read("out"), format!("first\n{size}"));
    }
    shell("bolt convert - -o easy.trace < easy.trace").exits(2).says("standard input");
    shell("bolt convert easy.trace >> easy.trace").exits(2).says("standard output");
    shell("bolt rules noisy.csv --dot out.dot > out.dot").exits(2).says("standard output");
    shell("bolt rules noisy.csv --json --dot /dev/stdout").exits(2).says("only one");
    assert_eq!(sandbox.read("easy.trace"), EASY);
}
