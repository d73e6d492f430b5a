package generics;

import java.util.*;

class Shape { double area() { return 0; } }
class Square extends Shape implements Runnable { public void run() {} }
class Circle extends Shape implements Runnable { public void run() {} }

class Box<T> {
    T value;
    Box() {}
    Box(T value) {}
    <U extends Collection<T>> Box(U values, int count) {}
    class Lid { T under() { return value; } }
}

class SquareBox extends Box<Square> {
    void f(Lid lid) { var under = lid.under(); }  //= under:Square
}

abstract class Builder<B extends Builder<B>> { abstract B named(); }
abstract class CarBuilder<B extends CarBuilder<B>> extends Builder<B> { abstract B wheels(); }

class A {
    static <T> T pick(T a, T b) { return a; }
    static <T extends Shape> T make() { return null; }
    static <T> T first(Iterable<? extends T> all) { return null; }
    static <K, V extends List<K>> K key(V list) { return null; }
    void take(Shape shape) {}
    void take(Object any) {}

    <T extends Shape & Comparable<T>> void bounds(T both, List<? extends Square> squares, List<? super Square> sink, Box<?> any) {
        both.area();                                      //= Shape.area()
        both.compareTo(both);                             //= Comparable.compareTo(Object)
        squares.get(0).run();                             //= Square.run()
        take(sink.get(0));                                //= A.take(Object)
        sink.add(new Square());                           //= List.add(Object)
        var captured = squares.iterator();
        var next = captured.next();                       //= next:Square
        take(any.value);                                  //= A.take(Object)
    }

    void inference(Map<String, List<Square[]>> nested, CarBuilder<?> builder, List<List<? extends Circle>> rings) {
        nested.get("").get(0)[0].area();                  //= Shape.area()
        pick(new Square(), new Circle()).run();           //= Runnable.run()
        var either = pick(new Square(), new Circle());    //= either:Shape
        var number = pick(1, 2.0);                        //= number:Number
        var made = make();                                //= made:Shape
        var given = A.<Circle>make();                     //= given:Circle
        var inner = first(first(List.of(Set.of(""))));   //= inner:String
        var ring = first(rings.get(0));                   //= ring:Circle
        var through = key(new ArrayList<Circle>());       //= through:Circle
        var none = pick(null, null);                      //= none:Object
        long widened = pick(1, 2);                        //= A.pick(Object,Object)
        builder.named().wheels().named();                 //= CarBuilder.wheels()
        var constant = Enum.valueOf(Thread.State.class, ""); //= constant:Thread$State
        var same = new Square().getClass().cast(null);    //= same:Square
    }

    void diamonds(List<Circle> circles) {
        var value = new Box<>(new Square()).value;        //= value:Square Box.<init>(Object)
        var from = new Box<>(circles, 1).value;           //= from:Circle
        var copy = new ArrayList<>(circles).get(0);       //= copy:Circle ArrayList.<init>(Collection)
        var under = new Box<>("").new Lid().under();      //= under:String
        Box<Circle> box = new Box<>() { { value.run(); } };  //= Circle.run() Box.<init>()
        Comparable<Circle> order = new Comparable<>() {
            public int compareTo(Circle other) { return 0; }          //= ^Comparable.compareTo(Object)
        };
    }

    @SuppressWarnings({"rawtypes", "unchecked"})
    void raw(List list, Box box, List<Shape> shapes) {
        take(list.get(0));                                //= A.take(Object)
        var erased = box.value;                           //= erased:Object
        var unchecked = Collections.max(list);            //= Collections.max(Collection)
        shapes.addAll(list);                              //= List.addAll(Collection)
    }

    void arrays(Square[][] grid, int[] numbers) {
        var row = grid.clone()[0].clone();                //= row:Square[]
        var count = numbers.length;                       //= count:int
        var wrapped = Arrays.asList(numbers).get(0);      //= wrapped:int[]
        var spread = Arrays.asList(grid).get(0);          //= spread:Square[]
        Runnable[][] tasks = {{() -> {}}};                //= ->Runnable.run()
    }
}
