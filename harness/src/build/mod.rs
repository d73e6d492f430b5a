//! Builds without testing, by the shortest way that leaves no stale class.

mod direct;
mod state;

use std::fs;

use artifact::{Error, Result};

use crate::places::{self, Places};
use crate::process::Process;
use crate::rows::Rows;
use crate::session::Session;
use crate::setup::Module;
use crate::snapshot::Snapshot;
use crate::{Harness, Setup, Tool, maven};
use state::State;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Readiness {
    /// Nothing had changed.
    UpToDate,
    /// By plain javac.
    Compiled,
    /// By the project's own build.
    Built,
    /// Nothing was built, for this reason. Only [`Harness::record`] can run the tests.
    NeedsRecording(String),
}

impl Harness {
    /// Brings the classes up to date for [`Harness::run`]. Code that does not compile is an error.
    ///
    /// `is_data` tells the files that the build at most copies as resources, so that a README does not start Maven.
    pub fn build(&self, setup: &Setup, is_data: &dyn Fn(&str) -> bool) -> Result<Readiness> {
        let Tool::Maven(arguments) = &setup.tool else {
            return Ok(Readiness::NeedsRecording("only the recorded command can build this project".into()));
        };
        let files = Snapshot::of(self);
        let places = self.places()?;
        let obstacle = setup.obstacle().map(str::to_owned);
        if let Some(reason) = obstacle.or(self.changes(setup)?.into_iter().next()).or_else(|| setup.first_tests(&files))
        {
            return Ok(Readiness::NeedsRecording(reason));
        }

        let session = Session::new(self)?;
        if let Some(state) = State::load(self).filter(|state| state.serves(self, &setup.tool, &places))
            && setup.environment.missing(&places).is_empty()
            && let Some(readiness) = direct::build(self, &session, &state, &files, &places, is_data)?
        {
            self.remember_build(setup, state.modules, files, &places)?;
            return Ok(readiness);
        }

        let rebuild = Rebuild::prepare(self, &setup.tool, &files)?;
        maven::check(self, maven::start(self, &session, &rebuild.request(), arguments, "test-compile")?.wait()?)?;
        let (modules, places) = maven::modules(self, &session)?;
        let modules = rebuild.complete(modules);
        self.download_missing(setup, &places)?;
        // A version range, a snapshot or a profile can bring other libraries with no change to any file.
        let class_paths =
            |modules: &[Module]| modules.iter().map(|module| module.test.class_path.clone()).collect::<Vec<_>>();
        let moved = (class_paths(&modules) != class_paths(&setup.modules)).then(|| "the class path changed".to_owned());
        if let Some(reason) = moved.or(setup.environment.changes(self, &places).into_iter().next()) {
            return Ok(Readiness::NeedsRecording(reason));
        }
        self.remember_build(setup, modules, files, &places)?;
        Ok(Readiness::Built)
    }

    /// Fetches what only Surefire would: the launcher, on a machine that has not run the tests yet.
    fn download_missing(&self, setup: &Setup, places: &Places) -> Result<()> {
        for path in setup.environment.missing(places).into_iter().filter_map(places::in_repository) {
            if let [group @ .., name, version, _] = &path.split('/').collect::<Vec<_>>()[..] {
                let mut command = maven::command(&self.project)?;
                let artifact = format!("-Dartifact={}:{name}:{version}", group.join("."));
                command.args([
                    "--non-recursive",
                    &format!("{}:get", maven::DEPENDENCY_PLUGIN),
                    "-Dtransitive=false",
                    &artifact,
                ]);
                command.arg(format!("-Dmaven.repo.local={}", places.repository.display()));
                maven::check(self, Process::start(&mut command, &self.build_output())?.wait()?)?;
            }
        }
        Ok(())
    }
}

/// A real build that is about to start, and the modules that it need not compile again.
pub struct Rebuild {
    fresh: Vec<Module>,
    fresh_folders: Vec<String>,
}

impl Rebuild {
    /// Removes the copies of deleted resources, which Maven would leave on the class path.
    pub fn prepare(harness: &Harness, tool: &Tool, files: &Snapshot) -> Result<Self> {
        let places = harness.places()?;
        let Some(state) = State::load(harness) else {
            return Ok(Self { fresh: Vec::new(), fresh_folders: Vec::new() });
        };
        let changed = files.differences(&state.files);
        for path in changed.iter().filter(|path| !files.0.contains_key(**path)) {
            let usual = state.modules.is_empty().then(|| usual_copy(path)).flatten();
            let copies = state.copies(path).map(|(copy, _)| copy).chain(usual);
            for copy in copies.map(|copy| harness.project.join(copy)).filter(|copy| copy.is_file()) {
                fs::remove_file(&copy).map_err(|cause| Error::writing(&copy, cause))?;
            }
        }
        let fresh = if state.has_same_environment(harness, tool, &places) {
            state.fresh_modules(&changed, &places)
        } else {
            Vec::new()
        };
        Ok(Self { fresh_folders: fresh.iter().map(|module| places.local(&module.folder)).collect(), fresh })
    }

    /// Asks our Maven extension to clear the classes of all other modules.
    pub fn request(&self) -> Rows {
        let mut request = Rows::default();
        request.add("clear", [true]).add("fresh", &self.fresh_folders);
        request
    }

    /// A module that had nothing to do did not show what its plugins do to classes, so the earlier report stands.
    pub fn complete(&self, mut modules: Vec<Module>) -> Vec<Module> {
        for module in &mut modules {
            let earlier = self.fresh.iter().find(|fresh| fresh.folder == module.folder);
            if let Some(earlier) = earlier.filter(|earlier| earlier.test.class_path == module.test.class_path) {
                *module = earlier.clone();
            }
        }
        modules
    }
}

/// Where Maven copies a resource, for a command, which does not tell.
fn usual_copy(path: &str) -> Option<String> {
    let folders = [("src/main/resources/", "target/classes/"), ("src/test/resources/", "target/test-classes/")];
    folders.iter().find_map(|(from, to)| {
        let (module, rest) = path.split_once(from)?;
        (module.is_empty() || module.ends_with('/')).then(|| format!("{module}{to}{rest}"))
    })
}
