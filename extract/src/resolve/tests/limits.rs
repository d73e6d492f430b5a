//! Code that no compiler takes, or that a naive resolver would take for ever over.

use super::{WITH_JDK, check, on_large_stack};
use crate::resolve::Program;
use crate::syntax;

/// `body` lies in a method of a class with generic helpers, and must leave a `String` in `result`.
fn check_result(body: String) {
    let text = format!(
        "import java.util.*; import java.util.function.*;
        class A {{
            static <T> T id(T x) {{ return x; }} static int id(int x) {{ return x; }}
            static <T> T get(Supplier<T> x) {{ return null; }} static void get(Runnable x) {{}}
            static <T, R> R map(T x, Function<T, R> f) {{ return null; }}
            static <T> Map<T, T> twice(T x) {{ return null; }}
            void f(String s) {{ {body}
                result.trim(); //= String.trim()
        }} }}"
    );
    on_large_stack(move || check(&[&text]));
}

fn nested(depth: usize, open: impl Fn(usize) -> String) -> String {
    format!("var result = {}s{};", (0..depth).map(open).collect::<String>(), ")".repeat(depth))
}

#[test]
fn nested_calls_and_lambdas_are_resolved_once() {
    check_result(nested(300, |_| "id(".into()));
    check_result(nested(100, |_| "get(() -> ".into()));
    check_result(nested(100, |level| format!("map(s, x{level} -> ")));
}

#[test]
fn a_type_that_doubles_with_each_call_is_given_up() {
    check_result(format!("var huge = {}s{}; var result = s;", "twice(".repeat(100), ")".repeat(100)));
}

#[test]
fn a_method_may_have_twenty_thousand_variables() {
    let chain: String = (1..20_000).map(|index| format!("var v{index} = v{};", index - 1)).collect();
    check_result(format!("var v0 = s; {chain} var result = v19999;"));
}

#[test]
fn a_call_may_have_a_thousand_generic_arguments() {
    check_result(format!("var result = Map.ofEntries({}).get(0);", vec!["Map.entry(1, s)"; 1000].join(",")));
}

#[test]
fn a_capture_may_be_bounded_by_itself() {
    check(&["class A<E extends Enum<E> & Runnable> { E value; void f(A<?> a) {
        var constant = a.value; constant.run(); //= constant:Enum Runnable.run()
    } }"]);
}

#[test]
fn a_return_or_yield_out_of_place_does_no_harm() {
    check_result(
        "get(() -> { int n = switch (s) { default -> { return id(s); } }; return s; }); var result = s;".into(),
    );
    check_result("int n = switch (s) { default -> { get(() -> { yield id(s); }); yield 1; } }; var result = s;".into());
}

#[test]
fn cycles_of_classes_and_bounds_end() {
    check(&["class A extends B { void a() { b(); } }      //= ?B.b() <:?
        class B extends A implements I { void b() {} }
        interface I extends I, J {} interface J extends I {}
        class C extends C.D { static class D extends C {} }
        class E<T extends U, U extends T, V extends V[]> { void f(T t, V v) { t.hashCode(); v.hashCode(); } } //= Object.hashCode()
        interface N<Z> {} class X<Y> implements N<N<? super X<X<Y>>>> {
            void take(N<? super X<Y>> n) { take(this); }  //= X.take(N)
        }"]);
}

#[test]
fn code_with_any_one_word_left_out_is_resolved() {
    let text = std::fs::read_to_string(super::sample("java25/Patterns.java")).unwrap();
    let words: Vec<_> = text.lines().flat_map(|line| line.split("//").next()).flat_map(str::split_whitespace).collect();
    for left_out in 0..words.len() {
        let unit = syntax::parse(&[&words[..left_out], &words[left_out + 1..]].concat().join(" "), "A").unit;
        let bindings = Program::new(&[&unit], &WITH_JDK).resolve(0);
        assert!(bindings.classes.iter().all(|class| !class.supertypes.is_empty()), "without word {left_out}");
    }
}
