//! How the process behaves: help, pipes and signals.

use crate::sandbox::{Run, Sandbox};

#[test]
fn every_command_has_plain_help_with_examples() {
    let bolt = Sandbox::new();
    for command in ["", "learn", "check", "explain", "convert", "generate", "bench", "completions"] {
        let help = bolt.succeeds(&format!("{command} --help")).stdout;
        assert!(help.contains(&format!("Examples:\n  bolt {command}")) && !help.contains('\u{1b}'), "{help}");
    }
    bolt.succeeds("--version").prints(&format!("bolt {}\n", env!("CARGO_PKG_VERSION")));
    bolt.refuses("", "Usage:");
    bolt.refuses("easy.trace", "try bolt learn FILE");
    bolt.refuses("lern", "'learn'");
}

#[test]
fn completions_know_the_flags_of_subcommands() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = Sandbox::new().succeeds(&format!("completions {shell}")).stdout;
        assert!(script.contains("stop-at-size") && script.contains("heaps"), "{shell}");
    }
}

#[test]
fn a_closed_pipe_changes_no_status_and_prints_no_error() {
    let bolt = Sandbox::new();
    let closed = || std::io::pipe().unwrap().1;
    for line in
        ["learn easy.trace -q", "convert easy.trace -q", "generate subword", "completions zsh", "--help"]
    {
        let run = Run::from(bolt.command(line).stdout(closed()).output().unwrap());
        assert_eq!(run.exits(0).stderr, "");
    }
    for (line, status) in
        [("learn easy.trace", 0), ("check easy.trace a", 1), ("learn absent", 2), ("lern", 2)]
    {
        Run::from(bolt.command(line).stdout(closed()).stderr(closed()).output().unwrap()).exits(status);
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::{self, File};
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, Command, Stdio};

    use crate::sandbox::{MAKE_HARD, Run, Sandbox};

    fn signal(name: &str, child: &Child) {
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -{name} {}", child.id())])
                .status()
                .unwrap()
                .success()
        );
    }

    /// Whether a process's `status` file lists Ctrl-C among the signals of `field`.
    fn has_interrupt(status: &str, field: &str) -> bool {
        fs::read_to_string(status).unwrap().lines().any(|line| {
            line.strip_prefix(field)
                .is_some_and(|mask| u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0)
        })
    }

    #[test]
    fn a_full_disk_is_an_error() {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let output = Sandbox::new().command("learn easy.trace").stdout(full).output().unwrap();
        Run::from(output).exits(2).says("cannot write to standard output");
    }

    /// Starts `command`, and waits until it has `count` threads.
    fn with_threads(command: &mut Command, count: usize) -> Child {
        let mut child = command.spawn().unwrap();
        let threads = format!("/proc/{}/task", child.id());
        while child.try_wait().unwrap().is_none() && fs::read_dir(&threads).unwrap().count() < count {
            std::thread::yield_now();
        }
        child
    }

    /// One thread waits for Ctrl-C, so a third shows that the search, and so the handler, is in place.
    const SEARCHING: usize = 3;
    const ENDLESS: &str = "learn hard.json --effort max --threads 2 --timeout 60 --json";

    #[test]
    fn an_interrupt_gives_the_best_answer_so_far_even_if_it_comes_twice_at_once() {
        let bolt = Sandbox::new();
        bolt.succeeds(MAKE_HARD);
        for times in [1, 2] {
            let child = with_threads(&mut bolt.command(ENDLESS), SEARCHING);
            // The child is not reaped yet, so it can be signalled even if it has ended.
            let script = format!("kill -INT {};", child.id()).repeat(times);
            assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
            let report = Run::from(child.wait_with_output().unwrap()).exits(0).json();
            assert_eq!((&report["stop_reason"], &report["fits"]), (&"cancelled".into(), &true.into()));
        }
    }

    #[test]
    fn an_interrupt_stops_mining() {
        let bolt = Sandbox::new();
        bolt.write(
            "wide.txt",
            (0..1400).map(|event| format!("e{event} ")).collect::<String>().trim().to_owned() + "\n",
        );
        let line =
            "rules wide.txt --format sequences --template 'F[0:200] ?x & X[300] ?y' --timeout 60 --json";
        let mut child = bolt.command(line).spawn().unwrap();
        let status = format!("/proc/{}/status", child.id());
        while child.try_wait().unwrap().is_none() && !has_interrupt(&status, "SigCgt:") {
            std::thread::yield_now();
        }
        signal("INT", &child);
        let run = Run::from(child.wait_with_output().unwrap()).exits(0).says("mining was cancelled");
        assert_eq!(run.json()["stop_reason"], "cancelled");
    }

    #[test]
    fn a_later_interrupt_ends_the_process() {
        let bolt = Sandbox::new();
        bolt.succeeds(MAKE_HARD);
        // The answer cannot be written to a full socket, so only a signal can end the process.
        let (mut full, _unread) = UnixStream::pair().unwrap();
        full.set_nonblocking(true).unwrap();
        while std::io::Write::write(&mut full, &[0]).is_ok() {}
        full.set_nonblocking(false).unwrap();
        let mut child = with_threads(bolt.command(ENDLESS).stdout(OwnedFd::from(full)), SEARCHING);
        while child.try_wait().unwrap().is_none() {
            signal("INT", &child);
        }
        assert_eq!(child.wait().unwrap().signal(), Some(2));
    }

    #[test]
    fn a_task_ends_with_its_bench() {
        let bolt = Sandbox::new();
        bolt.succeeds(MAKE_HARD);
        bolt.write("tasks/hard.json", bolt.read("hard.json"));
        let mut bench = bolt.command("bench tasks --effort max --threads 1 --timeout 300").spawn().unwrap();
        let stat = |process: &str| {
            let stat = fs::read_to_string(format!("/proc/{process}/stat")).ok()?;
            Some(stat.rsplit_once(") ")?.1.split(' ').map(str::to_owned).collect::<Vec<_>>())
        };
        let task = loop {
            assert!(bench.try_wait().unwrap().is_none());
            let mut processes =
                fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().into_string().ok());
            if let Some(task) = processes
                .find(|process| stat(process).is_some_and(|fields| fields[1] == bench.id().to_string()))
            {
                break task;
            }
        };
        signal("TERM", &bench);
        bench.wait().unwrap();
        let is_running = || stat(&task).is_some_and(|fields| fields[0] != "Z");
        // Far longer than ending takes, and far shorter than the timeout.
        let has_ended = (0..6000).any(|_| {
            std::thread::sleep(std::time::Duration::from_millis(10));
            !is_running()
        });
        assert!(has_ended);
    }

    #[test]
    fn too_many_traces_for_capped_memory_are_refused() {
        let bolt = Sandbox::new();
        bolt.write("many.trace", "1\n".repeat(3 << 20));
        let line = format!(
            "ulimit -v 200000 && exec '{}' convert --format trace \"$0\"",
            env!("CARGO_BIN_EXE_bolt")
        );
        let output = Command::new("sh").args(["-c", &line]).arg(bolt.path("many.trace")).output().unwrap();
        Run::from(output).exits(2).says("past the limit of this process's memory");
    }

    #[test]
    fn an_interrupt_while_reading_ends_the_process() {
        let bolt = Sandbox::new();
        let mut child = bolt.command("learn -").stdin(Stdio::piped()).spawn().unwrap();
        // More than a pipe holds, so that the write returns only once the child is reading.
        std::io::Write::write_all(child.stdin.as_mut().unwrap(), &vec![b'\n'; 1 << 20]).unwrap();
        signal("INT", &child);
        let status = child.wait().unwrap();
        // A shell starts background jobs with the signal ignored. The child then refuses the empty input.
        let is_ignored = has_interrupt("/proc/self/status", "SigIgn:");
        assert_eq!(status.signal(), (!is_ignored).then_some(2));
    }
}
