//! `bolt completions`: a script for the user's shell.

use clap::{Args, Command};
use clap_complete::Shell;

use crate::failure::Result;
use crate::output;

#[derive(Args)]
#[command(after_help = "Examples:
  bolt completions bash > ~/.local/share/bash-completion/completions/bolt
  bolt completions fish > ~/.config/fish/completions/bolt.fish")]
pub(crate) struct Completions {
    /// The shell to write a script for
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self, mut tree: Command) -> Result {
        // The generator panics if a write fails, so it writes to memory.
        let mut script: Vec<u8> = Vec::new();
        clap_complete::generate(self.shell, &mut tree, "bolt", &mut script);
        output::print(&String::from_utf8_lossy(&script))
    }
}
