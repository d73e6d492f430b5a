//! `slicerank completions`: a script that teaches a shell the commands and their options.

use std::io::Write;

use artifact::Result;
use clap_complete::Shell;

use crate::output::print;

/// Print a script that completes commands and options in your shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  slicerank completions bash > ~/.local/share/bash-completion/completions/slicerank
  slicerank completions zsh > ~/.zfunc/_slicerank
  slicerank completions fish > ~/.config/fish/completions/slicerank.fish")]
pub struct Arguments {
    #[arg(value_enum)]
    shell: Shell,
}

pub fn run(arguments: &Arguments, mut commands: clap::Command) -> Result<()> {
    // The generator panics if it cannot write, as into a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut commands, "slicerank", &mut script);
    print(|out| out.write_all(&script))
}
