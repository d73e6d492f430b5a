//! A test JVM as the build starts it, and the way to start one like it.

use std::collections::{BTreeMap, BTreeSet};
use std::env;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use artifact::{Error, Result};
use serde::{Deserialize, Serialize};

use crate::places::{self, Places};
use crate::rows::Rows;

/// They differ from one run to the next, or are ours.
const PASSING_PROPERTIES: [&str; 7] = [
    "java.class.path",
    "sun.java.command",
    "surefire.real.class.path",
    "slicerank.request",
    "maven.ext.class.path",
    "user.timezone",
    "org.gradle.test.worker",
];
/// JaCoCo's data would be of a few tests only, and spoil that of the real build.
const DROPPED_AGENTS: [&str; 2] = ["slicerank-agent.jar", "jacoco"];
/// Surefire's rules for picking tests, which the runner applies.
const RULES: [&str; 5] = ["includes", "excludes", "groups", "excludedGroups", "isolates"];

#[derive(Clone, Serialize, Deserialize)]
pub struct TestJvm {
    pub java_home: String,
    pub class_path: Vec<String>,
    /// The folder of test classes. Only Maven tells it.
    pub tests: String,
    /// Why only the build itself can run these tests, if that is so.
    pub obstacle: Option<String>,
    folder: String,
    /// With the module path, if there is one.
    arguments: Vec<String>,
    properties: BTreeMap<String, String>,
    variables: BTreeMap<String, String>,
    frameworks: BTreeSet<String>,
    rules: BTreeMap<String, Vec<String>>,
    /// Test classes, each with another class through which the build reached it.
    suites: BTreeSet<(String, String)>,
}

impl TestJvm {
    /// `settings` are Surefire's, if it started the JVM, and `seen` is what the agent found inside.
    pub fn new(settings: &Rows, seen: &Rows, places: &Places) -> Self {
        let pair = |(key, value): (&str, &str)| (key.to_owned(), places.portable(value));
        let is_dropped = |argument: &str| {
            argument.starts_with("-javaagent:") && DROPPED_AGENTS.iter().any(|agent| argument.contains(agent))
        };
        let assertions = (settings.text("assertions") == "true").then_some("-ea");
        let arguments = assertions.into_iter().chain(seen.cells("arguments").filter(|argument| !is_dropped(argument)));
        let is_surefires = |entry: &&str| entry.replace('\\', "/").contains("/org/apache/maven/surefire/");
        let class_path =
            seen.cells("classpath").filter(|entry| !is_surefires(entry) && !entry.ends_with(DROPPED_AGENTS[0]));
        let properties = seen.pairs("property").chain(settings.pairs("property"));
        Self {
            java_home: places.portable(seen.text("java")),
            class_path: class_path.map(|entry| places.portable(entry)).collect(),
            tests: places.portable(settings.text("tests")),
            obstacle: settings.cells("obstacle").next().map(str::to_owned),
            folder: places.portable(seen.text("folder")),
            arguments: arguments.map(|argument| places.portable(argument)).collect(),
            properties: properties.filter(|(key, _)| !PASSING_PROPERTIES.contains(key)).map(pair).collect(),
            variables: settings.pairs("environment").map(pair).collect(),
            frameworks: BTreeSet::new(),
            rules: RULES.iter().map(|&rule| (rule.into(), settings.cells(rule).map(str::to_owned).collect())).collect(),
            suites: BTreeSet::new(),
        }
    }

    /// Whether both are forks of one step of a command that tells us nothing of its steps.
    pub fn is_like(&self, other: &Self) -> bool {
        (&self.java_home, &self.class_path, &self.folder) == (&other.java_home, &other.class_path, &other.folder)
    }

    /// Adds what one fork ran.
    pub fn learn(&mut self, seen: &Rows, is_class: impl Fn(&str) -> bool) {
        self.frameworks.extend(seen.cells("framework").map(str::to_owned));
        for (class, entry) in seen.pairs("reached") {
            if !is_class(class) && !is_class(entry) {
                self.obstacle.get_or_insert_with(|| format!("the tests of {class} belong to no class of the project"));
            } else if class != entry && !class.starts_with(&format!("{entry}$")) {
                self.suites.insert((class.to_owned(), entry.to_owned()));
            }
        }
        let groups = ["groups", "excludedGroups"].into_iter().flat_map(|rule| &self.rules[rule]);
        let has_expression = groups.into_iter().any(|group| {
            group.contains(['&', '|', '!', '*', '(']) || group.contains(" AND ") || group.contains(" OR ")
        });
        if !self.frameworks.contains("platform") && (has_expression || self.frameworks.len() > 1) {
            self.obstacle.get_or_insert_with(|| "the build mixes test frameworks or combines their groups".into());
        }
    }

    /// Whether the class, or a suite that ran it, is among this JVM's test classes.
    pub fn may_run(&self, class: &str, places: &Places) -> bool {
        self.has(class, places) || self.suites.iter().any(|(member, _)| member == class)
    }

    /// Also knows of these test classes, each with a class through which the build may now reach it.
    pub fn with_hosts(&self, hosts: &[(String, String)], places: &Places) -> Self {
        let mut jvm = self.clone();
        jvm.suites.extend(hosts.iter().filter(|(_, host)| self.has(host, places)).cloned());
        jvm
    }

    fn has(&self, class: &str, places: &Places) -> bool {
        let file = class.replace('.', "/") + ".class";
        let folders = if self.tests.is_empty() { &self.class_path[..] } else { std::slice::from_ref(&self.tests) };
        folders.iter().any(|folder| places.path(folder).join(&file).is_file())
    }

    /// The rows that the runner needs besides the tests.
    pub fn plan(&self) -> Rows {
        let mut plan = Rows::default();
        plan.add("frameworks", &self.frameworks);
        for (rule, values) in &self.rules {
            plan.add(rule, values);
        }
        for (class, suite) in &self.suites {
            plan.add("suite", [class, suite]);
        }
        plan
    }

    /// All up to the main class.
    pub fn command(&self, agent_option: &str, runner: &Path, places: &Places) -> Result<Command> {
        let entries = self.class_path.iter().map(|entry| places.path(entry)).chain([runner.to_owned()]);
        let class_path: OsString = env::join_paths(entries)
            .map_err(|cause| Error::new(format_args!("cannot form a class path: {cause}"), "rename that folder"))?;
        let folder = places.path(&self.folder);
        std::fs::create_dir_all(&folder).map_err(|cause| Error::writing(&folder, cause))?;
        let mut command = Command::new(places::java(&places.path(&self.java_home)));
        command
            .current_dir(folder)
            .envs(self.variables.iter().map(|(key, value)| (key, places.local(value))))
            .args(self.arguments.iter().map(|argument| places.local(argument)))
            .args(self.properties.iter().map(|(key, value)| format!("-D{key}={}", places.local(value))))
            .arg(agent_option)
            .arg("-classpath")
            .arg(class_path);
        Ok(command)
    }
}
