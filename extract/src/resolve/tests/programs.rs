//! Several files together.

use super::{WITH_JDK, check, parse, resolve};
use crate::bindings::Element;
use crate::resolve::{Program, declarations_digest};
use crate::syntax::{self, ast::ExprKind};

#[test]
fn access_across_packages_decides_overloads_and_overrides() {
    check(&[
        "package p; public class Base {
            protected Base(String text) {} public Base(Object any) {}
            void local(String text) {} public void local(Object any) {}
            protected void guarded(String text) {} public void guarded(Object any) {}
            public static class Nested { public static int count; public static void reset() {} }
        }",
        "package p; class String {}",
        r#"package q; import p.*; import static p.Base.Nested.*;
        class A extends Base {
            A() { super(null); }                          //= Base.<init>(String)
            void local(p.String text) {}                  //= !^Base.local(String)
            void f(Base other, String text) {
                other.local(null);                        //= Base.local(Object)
                guarded(null);                            //= Base.guarded(String)
                other.guarded(null);                      //= Base.guarded(Object)
                new Base(null);                           //= Base.<init>(Object)
                new Base(null) {};                        //= Base.<init>(String)
                text.trim();                              //= String.trim()
                reset(); count++;                         //= Base$Nested.reset() Base$Nested.count
            }
        }"#,
    ]);
}

#[test]
fn a_class_that_is_not_inherited_hides_one_that_would_be() {
    check(&["class Entry { void own() {} }
        class A extends java.util.WeakHashMap<A, A> { void f(Entry entry) { entry.own(); } } //= Entry.own()"]);
}

#[test]
fn sources_win_over_libraries_and_a_files_own_class_over_the_first() {
    check(&[
        "package java.util; public class Random { public void first() {} }",
        "package java.util; class Random { void second(java.util.Random own) { own.second(this); } } //= Random.second(Random)",
        "class A { void f(java.util.Random random) { random.first(); } } //= Random.first()",
    ]);
}

#[test]
fn a_module_of_the_sources_can_be_imported() {
    check(&[
        "module shapes { requires transitive java.sql; exports p.q; exports hidden to other; }",
        "package p.q; public class Shape { public void draw() {} }",
        "import module shapes;
        class A { void f(Shape shape, Connection c) { shape.draw(); c.hashCode(); } } //= Shape.draw() c:Connection",
    ]);
}

#[test]
fn bindings_do_not_depend_on_the_order_of_resolution() {
    let units = [
        "class A extends B.FromC { static class FromA { void a() {} } void f() { a(); b(); c(); } }",
        "class B extends C.FromA { static class FromB { void b() {} } void f() { a(); b(); c(); } }",
        "class C extends A.FromB { static class FromC { void c() {} } void f() { a(); b(); c(); } }",
        "class D { void f() { class Local { class Part { Local up; } } new Local().new Part().up.toString(); } }",
    ]
    .map(parse);
    let forwards = resolve(&units, &WITH_JDK);
    let program = Program::new(&units.each_ref(), &WITH_JDK);
    for index in [3, 3, 2, 1, 0, 3] {
        assert_eq!(format!("{:?}", program.resolve(index)), format!("{:?}", forwards[index]));
    }
}

#[test]
fn every_expression_variable_and_written_type_gets_a_type() {
    for file in std::fs::read_dir(super::sample("java17")).unwrap() {
        let units = [parse(&std::fs::read_to_string(file.unwrap().path()).unwrap())];
        let (unit, bindings) = (&units[0], &resolve(&units, &WITH_JDK)[0]);
        let is_package = |name: &str| ["java", "lang", "util", "io"].contains(&name);
        for (expr, ty) in unit.exprs.iter().zip(&bindings.expr_types) {
            let is_exempt =
                matches!(expr.kind, ExprKind::Name(name) | ExprKind::Select { name, .. } if is_package(&name));
            assert_eq!(ty.element == Element::Unknown, is_exempt, "{expr:?}");
        }
        for (written, ty) in unit.types.iter().zip(&bindings.types) {
            let is_exempt = matches!(written, syntax::ast::Type::Named { name, .. } if is_package(name));
            assert_eq!(ty.element == Element::Unknown, is_exempt, "{written:?}");
        }
        assert!(bindings.local_types.iter().all(|ty| ty.element != Element::Unknown));
    }
}

#[test]
fn the_digest_of_declarations_changes_only_with_what_other_files_see() {
    let text =
        "package p; import q.B; class A<T> extends B { int x = 1; T f(int n) throws E { return g(); } class C {} }";
    let changes =
        |from, to| declarations_digest(&parse(text)) != declarations_digest(&parse(&text.replacen(from, to, 1)));
    for (from, to) in
        [("= 1", "= 2"), ("g()", "new B() { void h() {} }"), ("int n", "int m"), ("T f", "\n@Tag T f"), (" = 1", "")]
    {
        assert!(!changes(from, to), "{to}");
    }
    for (from, to) in [
        ("p;", "r;"),
        ("q.B", "r.B"),
        ("<T>", "<T extends B>"),
        ("extends B", "extends B<T>"),
        ("int x", "long x"),
        ("int x", "static int x"),
        ("T f", "B f"),
        ("T f", "private T f"),
        ("int n", "int... n"),
        ("throws E", ""),
        ("class C", "interface C"),
    ] {
        assert!(changes(from, to), "{to}");
    }
}
