//! How the subject's own build compiles and tests, as Maven's debug output tells it.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

/// Stands for the project's folder, so that the log serves any copy, and a space in that path splits nothing.
const PROJECT: &str = "{project}";

#[derive(Default, Serialize, Deserialize)]
pub struct BuildLog {
    /// For the main sources, then the tests.
    javac: Vec<String>,
    class_path: Vec<String>,
    jvm_options: Vec<String>,
    /// In the order in which they ran.
    pub test_classes: Vec<String>,
}

/// Failing tests do not fail it.
pub fn command(project: &Path) -> Command {
    let mut maven = Command::new("mvn");
    maven.current_dir(project).args(["--batch-mode", "-Dstyle.color=never", "-Dmaven.test.failure.ignore"]);
    maven
}

/// The command must succeed. All that it prints goes to `log`, and is returned.
pub fn logged(command: &mut Command, log: &Path) -> Result<String> {
    let file = File::create(log)?;
    let status = command.stdin(Stdio::null()).stdout(file.try_clone()?).stderr(file).status();
    let status = status.with_context(|| format!("cannot start {command:?}"))?;
    ensure!(status.success(), "{command:?} failed (see {})", log.display());
    Ok(String::from_utf8_lossy(&fs::read(log)?).into_owned())
}

impl BuildLog {
    pub fn of(project: &Path, phase: &str) -> Result<Self> {
        let log = logged(command(project).args(["--debug", phase]), &project.with_extension("log"))?;
        Ok(Self::parse(&log.replace(&project.display().to_string(), PROJECT)))
    }

    fn parse(text: &str) -> Self {
        let mut log = Self::default();
        let mut lines = text.lines().map(|line| line.split_once("] ").map_or(line, |(_level, message)| message));
        while let Some(line) = lines.next() {
            if line == "Command line options:" {
                log.javac.extend(lines.next().map(String::from));
            } else if let Some(entries) = line.strip_prefix("boot classpath:") {
                log.class_path = entries.split_whitespace().map(String::from).collect();
            } else if let Some(property) = line.strip_prefix("Setting system property [") {
                log.jvm_options.push(format!("-D{}", property.trim_end_matches(']').replacen("]=[", "=", 1)));
            } else if line.starts_with("Forking command line:") {
                let words = line.split('\'').skip(1).step_by(2).skip_while(|word| !word.ends_with("java")).skip(1);
                log.jvm_options.extend(words.take_while(|word| *word != "-jar").map(String::from));
            } else if line.trim() == "(s) enableAssertions = true" {
                log.jvm_options.push("-ea".into());
            } else if let Some(class) = line.strip_prefix("Running ").filter(|class| !class.contains(' ')) {
                log.test_classes.push(class.into());
            }
        }
        log
    }

    pub fn javac_options(&self, project: &Path) -> Result<[Vec<String>; 2]> {
        let options: Vec<_> = self.javac.iter().map(|line| located(line.split_whitespace(), project)).collect();
        options.try_into().ok().context("Maven did not compile just once for the sources and once for the tests")
    }

    pub fn class_path(&self, project: &Path) -> String {
        located(&self.class_path, project).join(":")
    }

    pub fn jvm_options(&self, project: &Path) -> Vec<String> {
        located(&self.jvm_options, project)
    }
}

fn located(words: impl IntoIterator<Item = impl AsRef<str>>, project: &Path) -> Vec<String> {
    words.into_iter().map(|word| word.as_ref().replace(PROJECT, &project.display().to_string())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arguments_of_the_build_move_to_another_copy() {
        let log = BuildLog::parse(
            "[DEBUG] Command line options:\n[DEBUG] -d {project}/classes -g\n\
             [DEBUG] Command line options:\n[DEBUG] -d {project}/tests\n\
             [DEBUG]   (s) enableAssertions = true\n\
             [DEBUG] Setting system property [basedir]=[{project}]\n\
             [DEBUG] boot classpath:  {project}/tests  /a.jar\n\
             [DEBUG] Forking command line: /bin/sh -c cd '{project}' && '/jdk/bin/java' '-Xmx1g' '-jar' 'booter.jar'\n\
             [INFO] Running p.ATest\n",
        );
        let copy = Path::new("/a copy");
        assert_eq!(log.javac_options(copy).unwrap(), [&["-d", "/a copy/classes", "-g"][..], &["-d", "/a copy/tests"]]);
        assert_eq!(log.class_path(copy), "/a copy/tests:/a.jar");
        assert_eq!(log.jvm_options(copy), ["-ea", "-Dbasedir=/a copy", "-Xmx1g"]);
        assert_eq!(log.test_classes, ["p.ATest"]);
    }
}
