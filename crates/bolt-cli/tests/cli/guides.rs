//! The guides show what their commands print.

use std::fs;
use std::path::Path;

use crate::sandbox::Sandbox;

/// Each command shows its standard output, and then the end of its standard error. What was read may come first.
fn replay(guide: &str) {
    let sandbox = Sandbox::new();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/data")).unwrap() {
        let file = file.unwrap();
        sandbox.write(file.file_name().to_str().unwrap(), fs::read(file.path()).unwrap());
    }
    let guide = guide
        .replace("\\\n", "")
        .replace("docs/data/", "")
        .replace("cargo run --release -p bolt-cli --", "bolt");
    let blocks = guide.split("```console\n").skip(1).map(|block| block.split("```").next().unwrap());
    let commands: Vec<&str> = blocks.flat_map(|block| block.split("$ ").skip(1)).collect();
    assert!(commands.len() > 1);
    for (line, shown) in commands.iter().map(|command| command.split_once('\n').unwrap()) {
        match line.split_once(' ').unwrap() {
            ("cat", file) => assert_eq!(sandbox.read(file), shown),
            ("head", rest) => assert!(sandbox.read(rest.split_once(' ').unwrap().1).starts_with(shown)),
            (_, line)
                if let Some((line, file)) =
                    line.rsplit_once(" > ").filter(|(_, file)| !file.contains('\'')) =>
            {
                sandbox.write(file, sandbox.succeeds(line).stdout);
            }
            (_, line) => {
                let run = sandbox.run(line);
                let parts = shown.split_once(&run.stdout).filter(|_| !run.stdout.is_empty());
                let matches = parts.is_some_and(|(before, after)| {
                    run.stderr.starts_with(before) && run.stderr.ends_with(after)
                });
                assert!(matches, "{line}\n{}{}", run.stdout, run.stderr);
            }
        }
    }
}

#[test]
fn readme() {
    replay(include_str!("../../../../README.md"));
}

#[test]
fn logs() {
    replay(include_str!("../../../../docs/logs.md"));
}

#[test]
fn reasoning() {
    replay(include_str!("../../../../docs/reasoning.md"));
}

#[test]
fn rules() {
    replay(include_str!("../../../../docs/rules.md"));
}

#[test]
fn sketches() {
    replay(include_str!("../../../../docs/sketches.md"));
}
