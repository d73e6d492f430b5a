//! Holds all bindings of the samples, annotated or not, against the compiler's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use super::{JDK, check_with, describe, on_large_stack, parse, resolve, sample};
use crate::bindings::Binding;
use crate::library::Libraries;

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

struct Comparison {
    compared: usize,
    differences: Vec<String>,
    open_calls: usize,
}

/// Compares the bindings that `is_wanted` picks, of all sources under `root`.
fn compare(root: &Path, javac_options: &[&str], is_wanted: fn(&str) -> bool) -> Comparison {
    let mut java = Command::new(JDK.join("bin/java"));
    let rows = run(java.arg("-XX:TieredStopAtLevel=1").arg(sample("PrintBindings.java")).arg(root).args(javac_options));
    let found = ignore::WalkBuilder::new(root).standard_filters(false).build().map(|file| file.unwrap().into_path());
    let files: Vec<_> = found.filter(|file| file.extension().is_some_and(|extension| extension == "java")).collect();
    let units: Vec<_> = files.iter().map(|file| parse(&fs::read_to_string(file).unwrap())).collect();
    let class_path = javac_options.iter().skip_while(|&&option| option != "-cp").nth(1).unwrap_or(&"");
    let bindings =
        resolve(&units, &Libraries::open(Some(&JDK), &Vec::from_iter(env::split_paths(class_path))).unwrap());
    let facts: BTreeMap<_, _> =
        files.iter().zip(units.iter().zip(&bindings).map(|(unit, bound)| describe::facts(unit, bound))).collect();
    let differs = |row: &&str| {
        let [file, line, word] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        !facts[&PathBuf::from(file)].get(&line.parse().unwrap()).is_some_and(|words| words.contains(word))
    };
    let wanted = rows.lines().filter(|row| is_wanted(row));
    let is_open = |binding: &&Binding| matches!(binding, Binding::Call(call) if call.is_open);
    Comparison {
        compared: wanted.clone().count(),
        differences: wanted.filter(differs).map(String::from).collect(),
        open_calls: bindings.iter().flat_map(|bindings| &bindings.exprs).filter(is_open).count(),
    }
}

/// The samples that the JDK is too old for are left out.
#[test]
fn javac_binds_the_samples_as_we_do() {
    let release = fs::read_to_string(JDK.join("release")).unwrap();
    let version = release.split_once("JAVA_VERSION=\"").unwrap().1.split(['.', '"', '-']).next().unwrap();
    for needed in [17, 25].into_iter().filter(|&needed| needed == 17 || needed <= version.parse().unwrap()) {
        let Comparison { compared, differences, open_calls } =
            compare(&sample(&format!("java{needed}")), &[], |_| true);
        assert!(compared > 0 && open_calls == 0 && differences.is_empty(), "{}", differences.join("\n"));
    }
}

#[test]
#[ignore = "meant for a real tree, in SOURCES: see docs/resolution.md"]
fn javac_binds_a_source_tree_as_we_do() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../data/shapes/new/src/main/java");
    let root = env::var("SOURCES").unwrap_or(example.into());
    let options = env::var("JAVAC_OPTIONS").unwrap_or_default();
    on_large_stack(move || {
        let options: Vec<_> = options.split_whitespace().collect();
        let Comparison { compared, differences, open_calls } =
            compare(Path::new(&root), &options, |row| row.ends_with(')'));
        println!("{}\n{compared} calls, {} differ, {open_calls} open", differences.join("\n"), differences.len());
        assert!(differences.len() * 200 < compared);
    });
}

#[test]
fn compiled_classes_serve_from_a_folder_and_from_a_jar() {
    let folder = tempfile::tempdir().unwrap();
    let [source, module, classes, jar] =
        ["Box.java", "module-info.java", "classes", "box.jar"].map(|name| folder.path().join(name));
    let library = "package lib;
        public class Box<T> implements Comparable<Box<T>> {
            public T \\ud835\\udc00;
            public class Lid { public Lid(int size) {} public T under() { return null; } }
            public record Pair<A>(A left, int right) {}
            public static <E extends Exception> void all(String... names) throws java.io.IOException, E {}
            public int compareTo(Box<T> other) { return 0; }
            void hidden(String text) {}
            public void hidden(Object any) {}
        }";
    fs::write(&source, library).unwrap();
    fs::write(&module, "module boxes { exports lib; requires transitive java.sql; }").unwrap();
    run(Command::new(JDK.join("bin/javac")).arg("-d").args([&classes, &source, &module]));
    run(Command::new(JDK.join("bin/jar")).arg("cf").arg(&jar).arg("-C").arg(&classes).arg("."));
    let user = r#"import module boxes;                       //= IOException<Exception<Throwable<Object
        class A { void f(Box<String> box, Box.Pair<Long> pair, Connection connection) throws Exception {
            var inside = box.new Lid(1).under();             //= Box$Lid.<init>(int) inside:String
            var letter = box.𝐀;                              //= letter:String
            Box.all("a", "b");                               //= Box.all(String[])...
            box.compareTo(null);                             //= Box.compareTo(Box)
            box.hidden("");                                  //= Box.hidden(Object)
            connection.commit();                             //= Connection.commit()
            if (pair instanceof Box.Pair(var l, var r)) {}   //= l:Long r:int +Box$Pair.left()
        } }"#;
    for entry in [classes, jar] {
        check_with(&Libraries::open(Some(&JDK), &[entry]).unwrap(), &[user]);
    }
}
