//! Scopes, sampling, ids and the executable.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use artifact::Artifact;
use artifact::mutants::{Mutant, Mutants};
use slicerank_mutate::{Operator, Options, Scope};

use crate::{Project, only};

const TILL: &str = "class Till {
    static int net(int price) {
        return price - 1;                           // 3
    }
    static int gross(int price) {
        int tax = price / 5;                        // 6
        return net(price) + tax;                    // 7
    }
    static void each(java.util.List<Integer> all) {
        all.subList(0, all.size() - 1).forEach(one -> {  // 10
            System.out.println(one * 2);            // 11
        });
    }
}";
const APART: &str = "class Apart {\n int twice(int n) { return n * 2; }\n}";

fn project(till: &str) -> Project {
    Project::new(&[("Till.java", till), ("Apart.java", APART)])
}

fn saved(project: &Project) -> &Path {
    let folder = project.folder.path();
    project.extraction.dictionary.save(&folder.join("dictionary.bin")).unwrap();
    project.extraction.eoosdg.save(&folder.join("eoosdg.bin")).unwrap();
    folder
}

fn slice(old: &Project, new: &Project) -> artifact::asg::Asg {
    let load = |project| slicer::Extraction::load(saved(project)).unwrap();
    slicer::between(&load(old), &load(new))
}

fn lines(project: &Project, scope: Scope) -> Vec<u32> {
    let mut options = only(Operator::Aor);
    options.scope = scope;
    project.mutants(&options).iter().map(|mutant| mutant.line).collect::<BTreeSet<_>>().into_iter().collect()
}

fn ids(mutants: &[Mutant]) -> Vec<&str> {
    mutants.iter().map(|mutant| mutant.id.as_str()).collect()
}

#[test]
fn scopes_are_the_change_its_slice_and_the_program() {
    let new = project(TILL);
    let asg = slice(&project(&TILL.replace("price - 1", "price")), &new);
    assert_eq!(lines(&new, Scope::Change(&asg)), [3]);
    assert_eq!(lines(&new, Scope::Slice(&asg)), [3, 6, 7]);
    assert_eq!(lines(&new, Scope::Program), [2, 3, 6, 7, 10, 11]);
}

#[test]
fn a_changed_call_does_not_bring_in_the_body_of_its_lambda() {
    let new = project(TILL);
    let asg = slice(&project(&TILL.replace("subList(0", "subList(1")), &new);
    assert_eq!(lines(&new, Scope::Change(&asg)), [10]);
}

#[test]
fn what_only_stands_in_for_deleted_code_is_outside_the_change() {
    let source = "class Till {
        int total = 1 + 1;                  // 2: the deleted statement wrote it
        int add(int price) {
            if (price + 1 > 0) {            // 4: held the deleted statement
                /* gone */
            }
            return price - 2;               // 7: edited
        }
    }";
    // Gives the lines from which the slice starts.
    let check = |old: &str| {
        let new = project(source);
        let mut asg = slice(&project(&old.replace("price - 2", "price")), &new);
        assert_eq!(lines(&new, Scope::Change(&asg)), [7]);
        asg.edited = asg.criterion.clone();
        lines(&new, Scope::Change(&asg))
    };
    assert_eq!(check(&source.replace("/* gone */", "total = price;")), [2, 7]);
    assert_eq!(check(&source.replace("/* gone */", "int unused = price;")), [4, 7]);
}

#[test]
fn tests_are_not_mutated() {
    let test = "class ATest { @org.junit.Test public void adds() { int n = 1 + 2; } }";
    let mutants = Project::new(&[("ATest.java", test), ("Apart.java", APART)]).mutants(&only(Operator::Aor));
    assert_eq!(mutants.iter().map(|mutant| mutant.file.as_str()).collect::<Vec<_>>(), ["Apart.java"; 4]);
}

#[test]
fn a_sample_takes_from_each_operator_in_turn_and_depends_on_the_seed_alone() {
    let source = format!("class A {{ boolean f(boolean b) {{ return b && 0 < 1{}; }} }}", " + 1".repeat(50));
    let project = Project::new(&[("A.java", source)]);
    let draw = |count, seed| {
        let mut options = Options::default();
        (options.count, options.seed) = (count, seed);
        project.mutants(&options)
    };
    // 200 of AOR, 5 of ROR, and one each of LCR and UOI.
    assert_eq!(draw(None, 0).len(), 207);
    let mut operators: Vec<_> = draw(Some(8), 0).into_iter().map(|mutant| mutant.operator).collect();
    operators.sort();
    assert_eq!(operators, ["AOR", "AOR", "AOR", "LCR", "ROR", "ROR", "ROR", "UOI"]);
    assert_eq!(draw(Some(8), 0), draw(Some(20), 0)[..8]);
    assert_ne!(ids(&draw(Some(8), 0)), ids(&draw(Some(8), 1)));
}

#[test]
fn an_id_outlasts_edits_to_other_files() {
    let of_apart = |project: Project| -> BTreeSet<String> {
        let mutants = project.mutants(&Options::default()).into_iter();
        mutants.filter(|mutant| mutant.file == "Apart.java").map(|mutant| mutant.id).collect()
    };
    let before = of_apart(project(TILL));
    // Four of AOR, and two each of ABS and UOI.
    assert_eq!(before.len(), 8);
    assert_eq!(before, of_apart(project("class Till {}")));
}

#[test]
fn only_constants_and_declarations_reach_other_files() {
    let source = "class A {\n static final int N = 1 + 2;\n static final int M = f() + 2;\n \
                  static int f() { return 1 + 2; }\n public int hashCode() { return 0; }\n}";
    let mutants = Project::new(&[("A.java", source)]).mutants(&Options::default());
    let reaching = mutants.iter().filter(|mutant| mutant.reaches_other_files).map(|mutant| mutant.line);
    assert_eq!(reaching.collect::<BTreeSet<_>>(), [2, 5].into());
}

fn run(project: &Project, arguments: &str) -> (Option<i32>, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_slicerank-mutate"));
    command.args(arguments.split(' ')).args(["--dictionary", "dictionary.bin", "-o", "mutants.bin"]);
    let output = command.current_dir(saved(project)).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_executable_writes_the_sample_even_if_it_is_empty() {
    let new = project(TILL);
    let written = || Mutants::load(&new.folder.path().join("mutants.bin")).unwrap().mutants.len();
    assert_eq!(run(&new, ". --operators aor,ROR --count 3"), (Some(0), "3 of 24 mutants: AOR 3\n".into()));
    assert_eq!(written(), 3);
    slice(&new, &new).save(&new.folder.path().join("asg.bin")).unwrap();
    assert_eq!(run(&new, ". --asg asg.bin").0, Some(0));
    assert_eq!(written(), 0);
}

#[test]
fn inputs_that_do_not_belong_together_are_refused() {
    let new = project(TILL);
    let refuses = |arguments, message: &str| {
        let (code, printed) = run(&new, arguments);
        assert!(code == Some(2) && printed.contains(message), "{printed}");
    };
    slice(&new, &project("class Till {}")).save(&new.folder.path().join("asg.bin")).unwrap();
    fs::create_dir(new.folder.path().join("empty")).unwrap();
    refuses(". --asg asg.bin", "different extractions");
    refuses(". --scope change", "--asg");
    refuses(". --operators XYZ", "XYZ");
    refuses("Till.java", "is not a folder");
    refuses("empty", "no main source");
    fs::write(new.folder.path().join("Apart.java"), "class Apart {}").unwrap();
    refuses(".", "Apart.java is not the version");
    assert!(!new.folder.path().join("mutants.bin").exists());
}
