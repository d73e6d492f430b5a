//! What a user meets at the prompt: help, completions, and text that must not drive the terminal.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{assert_refused, printed, run};

fn help(command: &str) -> String {
    printed(run(Path::new("."), &format!("{command} --help")))
}

/// The command and all beneath it.
fn commands(command: String) -> Vec<String> {
    let help = help(&command);
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help");
    let beneath: Vec<_> = names.flat_map(|name| commands(format!("{command} {name}"))).collect();
    [vec![command], beneath].concat()
}

#[test]
fn the_help_of_every_command_has_an_example_whose_options_exist() {
    let crates = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap().map(Result::unwrap);
    let executables = crates
        .filter(|folder| folder.path().join("src/main.rs").exists())
        .map(|folder| format!("slicerank-{}", folder.file_name().display()).trim_end_matches("-cli").to_owned());
    let all: Vec<_> = executables.flat_map(commands).collect();
    assert!(["slicerank inspect", "slicerank-harness fetch"].iter().all(|known| all.iter().any(|one| one == known)));
    for command in &all {
        let text = help(command);
        let examples = text.lines().skip_while(|line| !line.starts_with("Example")).map(str::trim);
        let examples: Vec<_> = examples.filter(|line| line.starts_with(command)).collect();
        assert!(!examples.is_empty(), "`{command} --help` has no example");
        for example in examples {
            let own = all.iter().filter(|name| example.starts_with(*name)).max_by_key(|name| name.len()).unwrap();
            let usage = help(own);
            let usage = usage.split("\nExample").next().unwrap();
            let words = example.split([' ', '=']).take_while(|word| !matches!(*word, "--" | "|" | "#"));
            for option in words.filter(|word| word.starts_with("--")) {
                assert!(usage.split_whitespace().any(|word| word == option), "{example}: {option} does not exist");
            }
        }
    }
}

#[test]
#[cfg(unix)]
fn bash_completes_commands_and_the_values_of_options() {
    let script = printed(run(Path::new("."), "slicerank completions bash"));
    let completed = |words: &str| {
        let typing = format!(
            "COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _slicerank slicerank ${{COMP_WORDS[COMP_CWORD]}} ${{COMP_WORDS[COMP_CWORD - 1]}}; echo ${{COMPREPLY[*]}}"
        );
        printed(Command::new("bash").arg("-c").arg(format!("{script}\n{typing}")).output().unwrap())
    };
    assert_eq!(completed("slicerank insp"), "inspect\n");
    assert_eq!(completed("slicerank select --format sure"), "surefire\n");
}

#[test]
#[cfg(unix)]
fn a_file_name_in_a_warning_or_an_error_cannot_drive_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    assert_refused(run(folder.path(), "slicerank inspect \x1b[2J.bin"), &[r"\u{1b}[2J.bin"]);
    for (version, text) in [("old", "class A {}"), ("new", "class A { int }")] {
        fs::create_dir(folder.path().join(version)).unwrap();
        fs::write(folder.path().join(version).join("\x1b[2J.java"), text).unwrap();
    }
    printed(run(folder.path(), "slicerank-extract old -o old"));
    for stage in ["slicerank-extract new -o new", "slicerank-slicer new --old old -o asg.bin"] {
        let said = String::from_utf8(run(folder.path(), stage).stderr).unwrap();
        assert!(said.contains(r"\u{1b}[2J.java") && !said.contains('\x1b'), "{said}");
    }
}
