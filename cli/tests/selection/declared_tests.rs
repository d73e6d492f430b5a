//! The tests that sources declare, found without a class path.

use std::process::Command;

use crate::versions::{Version, extract, files, write};

#[track_caller]
fn check(source: &str, expected: &[&str]) {
    let files = extract(source, Version::New).dictionary.files;
    assert_eq!(files.iter().flat_map(|file| file.outline.tests()).collect::<Vec<_>>(), expected);
}

#[test]
fn jupiter_tests_are_inherited_nested_and_composed() {
    check(
        "import org.junit.jupiter.api.*;
         import org.junit.jupiter.params.ParameterizedTest;
         @Test @interface Fast {}
         @Fast @interface Faster {}
         interface Contract { @Test default void fromInterface() {} }
         abstract class Base { @Test void inherited() {} @Test void silenced() {} }
         class A extends Base implements Contract {
             @Override void silenced() {}
             @Faster void composed() {}
             @ParameterizedTest void rows(int n) {}
             @TestFactory Object factory() { return null; }
             @Test private void hidden() {}
             @BeforeEach void setUp() {}
             @Nested class Inner { @RepeatedTest(2) void nested() {} }
             class Helper { @Test void unreachable() {} }
         }",
        &["A#composed", "A#factory", "A#fromInterface", "A#inherited", "A#rows", "A$Inner#nested"],
    );
}

#[test]
fn junit_4_keeps_an_overridden_test_and_junit_3_goes_by_name() {
    check(
        "import junit.framework.TestCase;
         abstract class Base { @org.junit.Test public void kept() {} }
         class Four extends Base { @Override public void kept() {} }
         abstract class Fixture extends TestCase { public void testInherited() {} }
         class Three extends Fixture { public void testOwn() {} public void helper() {} void testHidden() {} }",
        &["Four#kept", "Three#testInherited", "Three#testOwn"],
    );
}

#[test]
fn testng_marks_the_public_methods_of_a_marked_class() {
    check(
        "import org.testng.annotations.*;
         @Test class A { public void plain() {} @BeforeTest public void setUp() {} void helper() {} }
         class B { @Test void marked() {} public void plain() {} }",
        &["A#plain", "B#marked"],
    );
}

#[test]
fn tests_are_inherited_from_a_library() {
    let library = tempfile::tempdir().unwrap();
    let sources = "
=== Test.java
package org.junit.jupiter.api;
@java.lang.annotation.Retention(java.lang.annotation.RetentionPolicy.RUNTIME) public @interface Test {}
=== Contract.java
package kit;
import java.lang.annotation.*;
import org.junit.jupiter.api.Test;
@Retention(RetentionPolicy.RUNTIME) @interface Note { Retention[] nested(); Class<?> type(); }
public abstract class Contract {
    @Note(nested = @Retention(RetentionPolicy.CLASS), type = int.class) @Test protected void inherited() {}
    @Test protected void silenced() {}
    public void testHelper() {}
}";
    write(&files(sources, Version::New), library.path());
    let javac = Command::new("javac").args(["-d", ".", "Test.java", "Contract.java"]).current_dir(&library).status();
    assert!(javac.unwrap().success());

    let mut options = extract::Options::default();
    options.class_path = vec![library.path().into()];
    let source = b"class A extends kit.Contract { @Override protected void silenced() {} }";
    let files = extract::outline_files(&[("A.java", source)], &options).unwrap().dictionary.files;
    assert_eq!(Vec::from_iter(files[0].outline.tests()), ["A#inherited"]);
}
