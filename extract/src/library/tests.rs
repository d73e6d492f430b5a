use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use super::{ClassFile, Libraries, find_jdk};
use crate::resolve::Program;
use crate::syntax;

const OPTIONAL: &str = "java/util/Optional.class";

fn jdk_class(file: &str) -> Vec<u8> {
    let libraries = Libraries::open(find_jdk().as_deref(), &[]).unwrap();
    libraries.store(&libraries.entries[0]).unwrap().read(&libraries.entries[0].path, file).unwrap().unwrap()
}

fn write_jar(path: &Path, file: &str, bytes: &[u8]) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    let mut jar = zip::ZipWriter::new(fs::File::create(path).unwrap());
    jar.start_file(file, zip::write::SimpleFileOptions::default()).unwrap();
    jar.write_all(bytes).unwrap();
    jar.finish().unwrap();
}

fn open(class_path: &[PathBuf]) -> Libraries {
    Libraries::open(None, class_path).unwrap()
}

#[test]
fn bridges_are_left_out() {
    let string = ClassFile::parse(&jdk_class("java/lang/String.class")).unwrap();
    let signatures = string.methods.iter().filter(|method| method.name == "compareTo").map(|method| &*method.signature);
    assert_eq!(signatures.collect::<Vec<_>>(), ["(Ljava/lang/String;)I"]);
}

#[test]
fn a_class_file_that_is_cut_off_anywhere_is_refused() {
    let bytes = jdk_class("java/util/function/Function.class");
    assert!(ClassFile::parse(&bytes).is_some());
    assert!((0..bytes.len()).all(|length| ClassFile::parse(&bytes[..length]).is_none()));
}

#[test]
fn a_class_file_with_a_byte_changed_leaves_the_rest_of_a_file_resolved() {
    let bytes = jdk_class("java/util/function/Function.class");
    let user = "class A { void f(java.util.function.Function<A, A> g) { g.andThen(x -> x).apply(this); f(x -> x); } }";
    let (unit, folder) = (syntax::parse(user, "A").unit, tempfile::tempdir().unwrap());
    fs::create_dir_all(folder.path().join("java/util/function")).unwrap();
    for at in (0..bytes.len()).step_by(3) {
        let mut changed = bytes.clone();
        changed[at] = [0, 0xFF, b'<', b';', b':', b'T', b'['][at % 7];
        fs::write(folder.path().join("java/util/function/Function.class"), changed).unwrap();
        let bindings = Program::new(&[&unit], &open(&[folder.path().into()])).resolve(0);
        assert_eq!(bindings.classes.raw[0].supertypes, ["java.lang.Object"]);
    }
}

#[test]
fn what_is_damaged_gets_a_warning_and_the_next_entry_serves() {
    let folder = tempfile::tempdir().unwrap();
    let class_path = ["absent.jar", "cut.jar", "bad-class.jar", "good.jar"].map(|name| folder.path().join(name));
    write_jar(&class_path[3], OPTIONAL, &jdk_class(OPTIONAL));
    write_jar(&class_path[2], OPTIONAL, b"text");
    fs::write(&class_path[1], &fs::read(&class_path[3]).unwrap()[..100]).unwrap();
    let libraries = open(&class_path);
    assert!(libraries.class("java.util.Optional".into()).is_some());
    let warnings = libraries.warnings();
    assert!(
        matches!(&warnings[..], [jar, class] if jar.contains("cut.jar") && class.contains("Optional.class in")),
        "{warnings:?}"
    );
}

#[test]
fn a_jdk_8_is_read_from_its_jars() {
    let home = tempfile::tempdir().unwrap();
    write_jar(&home.path().join("jre/lib/rt.jar"), OPTIONAL, &jdk_class(OPTIONAL));
    assert!(Libraries::open(Some(home.path()), &[]).unwrap().class("java.util.Optional".into()).is_some());
}

#[test]
fn a_folder_that_is_no_jdk_is_an_error_and_a_damaged_image_a_warning() {
    let home = tempfile::tempdir().unwrap();
    assert!(Libraries::open(Some(home.path()), &[]).is_err_and(|error| error.to_string().contains("is not a JDK")));
    fs::create_dir(home.path().join("lib")).unwrap();
    let start = [0xCAFE_DADA_u32, 1 << 16, 0, 1].map(u32::to_ne_bytes).concat();
    for image in [Vec::new(), [&start[..], &[0xFF; 99]].concat(), [&start[..], &[1, 0, 0, 0].repeat(9)].concat()] {
        fs::write(home.path().join("lib/modules"), image).unwrap();
        let libraries = Libraries::open(Some(home.path()), &[]).unwrap();
        assert!(libraries.class("java.util.Optional".into()).is_none());
        assert!(libraries.warnings()[0].contains("modules"));
    }
}

#[test]
fn the_digest_follows_class_files_and_the_order_of_entries() {
    let folder = tempfile::tempdir().unwrap();
    let [classes, jar] = ["classes", "a.jar"].map(|name| folder.path().join(name));
    write_jar(&jar, OPTIONAL, b"");
    fs::create_dir_all(classes.join("p")).unwrap();
    let digest = || open(&[classes.clone(), jar.clone()]).digest();
    let first = digest();
    fs::write(classes.join("notes.txt"), "").unwrap();
    assert_eq!(digest(), first);
    fs::write(classes.join("p/A.class"), "").unwrap();
    let second = digest();
    assert_ne!(second, first);
    assert_ne!(open(&[jar.clone(), classes.clone()]).digest(), second);
    write_jar(&jar, OPTIONAL, b"longer");
    assert_ne!(digest(), second);
}
