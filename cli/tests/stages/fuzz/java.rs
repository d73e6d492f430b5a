//! Java sources through extraction, slicing and mutation, and class files through resolution.

use std::fs;
use std::process::Command;

use artifact::Artifact;

use super::{Target, damage, samples, scratch};

fn with_jdk() -> extract::Options {
    let mut options = extract::Options::default();
    options.jdk = extract::find_jdk();
    options
}

fn sliceable(extraction: extract::Extraction) -> slicer::Extraction {
    assert!(extraction.dictionary.is_consistent() && extraction.eoosdg.is_consistent());
    slicer::Extraction { dictionary: extraction.dictionary, graph: extraction.eoosdg.graph }
}

#[test]
#[ignore = "fuzzing"]
fn sources() {
    let folders = ["extract/src/resolve/tests/java17", "extract/src/resolve/tests/java25", "extract/tests/extract"];
    let mut all: Vec<_> = folders.iter().flat_map(|folder| samples(folder, ".java")).collect();
    all.push(samples("mutate/tests/mutate/operators", ".java")[9..18].concat());
    let (options, previous) = (with_jdk(), std::cell::RefCell::new(slicer::Extraction::default()));
    Target { file: "java/Case.java", samples: all, cases: 100 }.fuzz(damage::java, |path| {
        let roots = [path.parent().unwrap().to_owned()];
        let new = sliceable(extract::extract(&roots, &options).unwrap());
        assert!(slicer::between(&previous.borrow(), &new).is_consistent());
        if let Ok(mutation) = mutate::mutate(&roots, &new.dictionary, &mutate::Options::default()) {
            assert!(mutation.drawn.is_consistent());
        }
        let is_understood = new.dictionary.files[0].problem.is_none();
        previous.replace(new);
        is_understood
    });
}

const LIBRARY: &str = "
import java.util.*;
public abstract class Library<T extends Comparable<? super T>, U> extends ArrayList<T> implements Runnable {
    public static final long LIMIT = 1;
    public Map<T, ? extends U[]> table;
    public class Inner<V> {}
    public <V extends T> Library(V first, int... more) {}
    public abstract <V, E extends Exception> Library<T, V>.Inner<U> map(java.util.function.Function<T, V> f) throws E;
    public static <A extends Number & Comparable<A>> Library<A, ?> of(A[][] all) { return null; }
}";
const USER: &str = "
class User extends Library<String, Integer> {
    User() { super(\"\", 1, 2); }
    public void run() {
        var inner = map(text -> text.length() + LIMIT);
        for (var each : Library.of(new Long[0][])) each.compareTo(table.get(\"\")[0].longValue());
        Runnable self = inner::hashCode;
        forEach(String::trim);
    }
}";

#[test]
#[ignore = "fuzzing"]
fn class_files() {
    let folder = scratch().join("class");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("Library.java"), LIBRARY).unwrap();
    assert!(Command::new("javac").arg("Library.java").current_dir(&folder).status().unwrap().success());
    let mut options = with_jdk();
    options.class_path = vec![folder.clone()];
    let samples = vec![fs::read(folder.join("Library.class")).unwrap()];
    Target { file: "class/Library.class", samples, cases: 200 }.fuzz(damage::bytes, |_| {
        let extraction = extract::extract_files(&[("User.java", USER.as_bytes())], &options).unwrap();
        assert!(extraction.eoosdg.is_consistent());
        extraction.warnings.is_empty()
    });
}
