//! Without the JDK, the class path or generated code.

use super::{check, check_with};
use crate::library::Libraries;

const SHAPES: &str = "
    class Square { int side; double area() { return 0; } double area(int scale) { return 0; } }
    class Circle { double area() { return 0; } }
    class Secret { private double area() { return 0; } }";

#[test]
fn without_a_jdk_the_sources_still_bind_and_the_rest_is_open() {
    let user = r#"import java.util.*;
        class A {
            void f(int x) {} void f(String x) {} void f(Square x) {} void only(Square x) {}
            public String toString() { return ""; }       //= ^Object.toString()
            void g(List<Square> squares, Square square, Integer boxed) {
                square.area();                            //= Square.area()
                f("" + square);                           //= A.f(String) +Object.toString()
                f(boxed);                                 //= A.f(int)
                squares.get(0).area();                    //= ?get ?Square.area() ?Circle.area() !?Square.area(int) !?Secret.area()
                f(squares.get(0));                        //= ?A.f(int) ?A.f(String) ?A.f(Square)
                only(squares.get(0));                     //= A.only(Square)
                squares.get(0).side++;                    //= ?Square.side
                squares.forEach(each -> each.area(1));    //= each:? ?Square.area(int)
                squares.forEach(Square::area);            //= ?Square.area() ?Square.area(int)
                squares.get(0).later();                   //= ?A$1.later()
                new Object() { void later() {} };
            }
        }"#;
    check_with(&Libraries::open(None, &[]).unwrap(), &[SHAPES, user]);
}

#[test]
fn what_is_inferred_from_an_unknown_type_is_unknown() {
    let user = "import lib.Gone;
        class A {
            void f(Object x) {} void f(Square x) {}
            static <T> T first(java.util.List<T> all) { return null; }
            static <T> T inside(Gone<T> gone) { return null; }
            void g(Gone gone, boolean flag, Square square) {
                f(inside(gone));                          //= ?A.f(Object) ?A.f(Square)
                f(first(gone.all()));                     //= ?A.f(Object) ?A.f(Square)
                f(first(gone));                           //= ?A.f(Object) ?A.f(Square)
                f(gone);                                  //= ?A.f(Object) ?A.f(Square)
                var either = flag ? gone : square;        //= either:?
                var sum = gone.size() + 1;                //= sum:?
                switch (gone) { case RED: }               //= ?Color.RED
            }
        }
        enum Color { RED }";
    check(&[SHAPES, user]);
}

#[test]
fn a_missing_superclass_may_declare_anything() {
    let user = r#"import lib.Gone;
        class Outer {
            void report(String text) {}
            class A extends Gone {                        //= <:? <:Gone
                A() { super(1); }                         //= ?<init>
                void f(Object any) {} void f(int number) {}
                void g() {
                    f(1);                                 //= Outer$A.f(int)
                    f("");                                //= ?Outer$A.f(Object)
                    report("");                           //= ?Outer.report(String)
                    inherited.area();                     //= ?inherited ?Square.area()
                }
            }
        }"#;
    check(&[SHAPES, user]);
}

#[test]
fn members_that_lombok_would_generate_are_open() {
    let user = r#"import lombok.*;
        @Data @AllArgsConstructor @Slf4j class Room {
            Square floor;
            Room(String name) {}
            void setFloor(int side) {}
            void f(Room room) {
                room.getFloor().area();                   //= ?getFloor ?Square.area() ?Hall.getFloor() !?Yard.getFloor()
                room.setFloor(floor);                     //= ?setFloor
                room.setFloor(1);                         //= Room.setFloor(int)
                new Room(floor).f(room);                  //= ?<init> Room.f(Room)
                log.info("{}", floor.area());             //= ?log ?info Square.area()
                Room.builder().build();                   //= ?builder ?build
            }
        }
        class Hall extends Room { Square getFloor() { return null; } }
        class Yard { Square getFloor() { return null; } }"#;
    let inferred = "import lombok.val;
        class B { void f() { val square = new Square(); square.area(); } } //= square:Square Square.area()";
    let on_demand = "import lombok.*; class C { void f() { val square = new Square(); } } //= square:Square";
    check(&[SHAPES, user, inferred, on_demand]);
}

#[test]
fn a_missing_class_is_the_same_however_it_is_imported() {
    check(&[
        "import lib.Gone; class Base { void f(Gone gone) {} }",
        "import lib.*; class A extends Base { void f(Gone gone) { super.f(gone); } } //= ^Base.f(Gone) Base.f(Gone)",
    ]);
}
