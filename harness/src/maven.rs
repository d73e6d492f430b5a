//! Starts the user's own Maven, with our extension inside it.

use std::path::Path;
use std::process::{Command, ExitStatus};

use artifact::{Error, Result};

use crate::places::{self, Places};
use crate::process::{self, Process};
use crate::rows::Rows;
use crate::session::Session;
use crate::setup::Module;
use crate::{Harness, jars};

pub const DEPENDENCY_PLUGIN: &str = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1";

/// Maven in this folder: its own wrapper, if it has one.
pub fn command(folder: &Path) -> Result<Command> {
    places::find_jdk()?;
    let suffix = if cfg!(windows) { ".cmd" } else { "" };
    let wrapper = folder.join(format!("mvnw{suffix}"));
    let program = (wrapper.is_file() && folder.join(".mvn/wrapper").is_dir())
        .then_some(wrapper)
        .or_else(|| places::on_path(&format!("mvn{suffix}")))
        .ok_or_else(|| Error::new("Maven was not found", "install it, and put mvn on PATH"))?;
    let mut command = Command::new(program);
    command.current_dir(folder).args(["--batch-mode", "-Dstyle.color=never"]);
    Ok(command)
}

/// `request` says what the extension is to do, besides reporting each module.
pub fn start(
    harness: &Harness,
    session: &Session,
    request: &Rows,
    arguments: &[String],
    phase: &str,
) -> Result<Process> {
    let names_pom = arguments.iter().any(|argument| argument == "-f" || argument.starts_with("--file"));
    if !harness.project.join("pom.xml").is_file() && !names_pom {
        return Err(Error::new(
            format_args!("{} has no pom.xml", harness.project.display()),
            "use a Maven project's folder, or give the command that runs the tests after --",
        ));
    }
    let mut maven = command(&harness.project)?;
    let file = session.file("request");
    request.write(&file)?;
    maven
        .arg(format!("-Dmaven.ext.class.path={}", jars::MAVEN_EXTENSION.install(&harness.work)?.display()))
        .arg(format!("-Dslicerank.request={}", file.display()))
        .args(arguments)
        .arg(phase);
    process::clear(&harness.build_output())?;
    Process::start(&mut maven, &harness.build_output())
}

pub fn check(harness: &Harness, status: ExitStatus) -> Result<()> {
    if status.success() {
        return Ok(());
    }
    let explanation = process::explanation(&harness.build_output());
    Err(Error::new(
        format_args!("the build of {} failed:{explanation}", harness.project.display()),
        "mend the build and try again",
    ))
}

/// The modules that the extension reported, in the order in which they were finished.
pub fn modules(harness: &Harness, session: &Session) -> Result<(Vec<Module>, Places)> {
    session.check()?;
    let reports = session.files("module")?.iter().map(|file| Rows::read(file)).collect::<Result<Vec<_>>>()?;
    let places = Places::new(&harness.project, reports.first().map(|report| report.text("repository")))?;
    Ok((reports.iter().map(|report| Module::new(report, &places)).collect(), places))
}

pub fn describe(harness: &Harness, arguments: &[String]) -> Result<(Vec<Module>, Places)> {
    let session = Session::new(harness)?;
    // The steps that add source roots and resolve libraries still run.
    let skips = ["-Dmaven.main.skip", "-Dmaven.test.skip", "-Dmaven.resources.skip"].map(String::from);
    let maven = start(harness, &session, &Rows::default(), &[arguments, &skips].concat(), "test-compile")?;
    check(harness, maven.wait()?)?;
    modules(harness, &session)
}
