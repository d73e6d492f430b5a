//! Holds all bindings of the samples, annotated or not, against the compiler's.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use super::{JDK, WITH_JDK, check_with, describe, parse, resolve, sample};
use crate::library::Libraries;

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The samples that the JDK is too old for are left out.
#[test]
fn javac_binds_the_samples_as_we_do() {
    let mut java = Command::new(JDK.join("bin/java"));
    let rows = run(java.arg("-XX:TieredStopAtLevel=1").arg(sample("PrintBindings.java")).arg(sample("")));
    let mut files = BTreeMap::new();
    let differs = |row: &&str| {
        let [file, line, word] = row.split('\t').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let facts = files.entry(file.to_owned()).or_insert_with(|| {
            let units = [parse(&fs::read_to_string(file).unwrap())];
            describe::facts(&units[0], &resolve(&units, &WITH_JDK)[0])
        });
        !facts.get(&line.parse().unwrap()).is_some_and(|words| words.contains(word))
    };
    let differences: Vec<_> = rows.lines().filter(differs).collect();
    assert!(files.len() >= 6 && differences.is_empty(), "{}", differences.join("\n"));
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
        check_with(&Libraries::open(Some(&JDK), &[entry], None).unwrap(), &[user]);
    }
}
