//! Each file in `operators/` lists what its program returns, and all mutants of its operator with what they return.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use clap::ValueEnum;
use slicerank_mutate::{Operator, Options};
use tempfile::TempDir;

use crate::Project;

const RUNNER: &str = r#"
class Runner {
    public static void main(String[] packages) throws Exception {
        for (String name : packages) {
            var run = Class.forName(name + ".Main").getDeclaredMethod("run");
            run.setAccessible(true);
            try {
                System.out.println(run.invoke(null));
            } catch (java.lang.reflect.InvocationTargetException failure) {
                System.out.println(failure.getCause().getClass().getSimpleName());
            }
        }
    }
}"#;

#[test]
fn every_operator_makes_the_listed_mutants_and_they_behave_differently() {
    let folder = TempDir::new().unwrap();
    let (mut packages, mut runs, mut expected) = (Vec::new(), Vec::new(), BTreeMap::new());
    for operator in Operator::value_variants() {
        let name = operator.to_possible_value().unwrap().get_name().to_owned();
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/mutate/operators/{name}.java"));
        let source = fs::read_to_string(path).unwrap();
        let listed: BTreeMap<_, _> =
            source.lines().filter_map(|line| line.strip_prefix("// ")?.rsplit_once(" => ")).collect();
        assert!(listed.values().any(|result| *result != listed["original"]), "no mutant of {name} differs");
        expected.extend(listed.iter().map(|(mutant, result)| (format!("{name}: {mutant}"), result.to_string())));

        let mut add = |text: &[u8]| {
            let package = format!("p{}", packages.len());
            let file = folder.path().join(format!("{package}.java"));
            fs::write(file, [format!("package {package};").as_bytes(), text].concat()).unwrap();
            packages.push(package.clone());
            package
        };
        runs.push((format!("{name}: original"), add(source.as_bytes())));
        // The mutants of the other operators are not run, but must compile too.
        for mutant in Project::new(&[("Main.java", &source)]).mutants(&Options::default()) {
            let mutated = mutant.apply(source.as_bytes()).unwrap();
            assert_eq!(str::from_utf8(&mutated).unwrap().lines().count(), source.lines().count(), "{mutant:?}");
            let package = add(&mutated);
            runs.extend((mutant.operator == name).then(|| (format!("{name}: {}", mutant.description), package)));
        }
    }
    assert_eq!(Operator::value_variants().len(), 28);

    fs::write(folder.path().join("Runner.java"), RUNNER).unwrap();
    let files = packages.iter().map(|package| format!("{package}.java"));
    output(Command::new("javac").args(["-J-XX:TieredStopAtLevel=1", "-d", ".", "Runner.java"]).args(files), &folder);
    let printed =
        output(Command::new("java").args(["-cp", ".", "Runner"]).args(runs.iter().map(|run| &run.1)), &folder);
    let found: BTreeMap<_, _> = runs.iter().map(|run| run.0.clone()).zip(printed.lines().map(String::from)).collect();
    let lacking = |one: &BTreeMap<String, String>, other: &BTreeMap<String, String>| -> Vec<String> {
        let differing = one.iter().filter(|&(mutant, result)| other.get(mutant) != Some(result));
        differing.map(|(mutant, result)| format!("{mutant} => {result}")).collect()
    };
    assert!(
        found == expected,
        "not found: {:#?}\nnot listed: {:#?}",
        lacking(&expected, &found),
        lacking(&found, &expected)
    );
    assert_eq!(runs.len(), expected.len(), "two mutants have one description");
}

fn output(command: &mut Command, folder: &TempDir) -> String {
    let output = command.current_dir(folder.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}
