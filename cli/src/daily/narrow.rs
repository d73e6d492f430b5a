//! Turns a recorded Gradle or Maven command into one that runs only some tests.

use std::path::Path;

use artifact::{Result, atomic};

use crate::output::filters;
use crate::project::Store;
use crate::test_names::top_class;

/// Unlike `--tests`, this reaches every test task, and lets one pass in which nothing matches.
const GRADLE_SCRIPT: &str = "\
def patterns = new File(System.getProperty('slicerank.tests')).readLines('UTF-8')
allprojects { project ->
    project.tasks.withType(Test).all { task ->
        task.setTestNameIncludePatterns(patterns)
        task.filter.failOnNoMatchingTests = false
        task.outputs.upToDateWhen { false }
        task.outputs.cacheIf { false }
    }
}
";
/// Old and new versions of Surefire and Failsafe would fail a module in which nothing matches.
const MAVEN_SWITCHES: [&str; 4] = [
    "-DfailIfNoTests=false",
    "-Dsurefire.failIfNoSpecifiedTests=false",
    "-Dit.failIfNoSpecifiedTests=false",
    "-Dfailsafe.failIfNoSpecifiedTests=false",
];

/// `None` for another program, and for a command that has a filter of its own. `others` are the tests not selected.
pub fn command(recorded: &[String], selected: &[&str], others: &[&str], store: &Store) -> Result<Option<Vec<String>>> {
    let is_filter = |word: &String| ["--tests", "-Dtest=", "-Dit.test="].iter().any(|start| word.starts_with(start));
    let program = recorded.first().and_then(|program| Path::new(program).file_stem()?.to_str());
    let options = match program.filter(|_| !recorded.iter().any(is_filter)) {
        Some("mvn" | "mvnw") => {
            let (late, early): (Vec<&str>, Vec<&str>) = selected.iter().partition(|test| is_failsafes(test));
            let filters = [("test", early), ("it.test", late)];
            let filters = filters.map(|(key, tests)| format!("-D{key}={}", filters::surefire(&tests, others)));
            filters.into_iter().chain(MAVEN_SWITCHES.map(String::from)).collect()
        }
        Some("gradle" | "gradlew") => {
            let (script, patterns) = (store.path("work/select.gradle"), store.path("work/selected.txt"));
            atomic::write(&script, |file| file.write_all(GRADLE_SCRIPT.as_bytes()))?;
            atomic::write(&patterns, |file| {
                file.write_all(filters::gradle(selected, others).replace("--tests ", "").as_bytes())
            })?;
            vec![
                "--init-script".into(),
                script.display().to_string(),
                format!("-Dslicerank.tests={}", patterns.display()),
            ]
        }
        _ => return Ok(None),
    };
    Ok(Some([recorded, &options].concat()))
}

/// By its default includes. `-Dtest` would make Surefire run these, in the wrong phase.
fn is_failsafes(test: &str) -> bool {
    let class = top_class(test).rsplit('.').next().unwrap_or_default();
    class.starts_with("IT") || class.ends_with("IT") || class.ends_with("ITCase")
}
