package inheritance;

import java.util.*;

interface Sized { int size(); default boolean isEmpty() { return size() == 0; } static void helper() {} }
interface Counted extends Sized { default boolean isEmpty() { return Sized.super.isEmpty(); } } //= =Sized.isEmpty() ^Sized.isEmpty()

class Base {
    int kept, hidden;
    private int secret;
    Base() {}
    Base(int size) {}
    public int size() { return 0; }
    Object make() { return null; }
    private void own() {}
    static void shared() {}
}

class Derived extends Base implements Counted { //= Sized.size()~Base.size() has:Base.kept !has:Base.hidden !has:Base.secret
    int hidden;
    Derived() {}                                          //= Base.<init>()
    Derived(int size) { super(size); }                    //= =Base.<init>(int)
    @Override String make() { super.make(); return ""; }  //= ^Base.make() =Base.make()
    void own() {}                                         //= !^Base.own()
    static void shared() {}                               //= !^Base.shared()

    void use(Counted counted) {
        size();                                           //= Base.size()
        isEmpty();                                        //= Counted.isEmpty()
        make().trim();                                    //= Derived.make()
        super.hidden = hidden;                            //= Base.hidden Derived.hidden
        counted.toString();                               //= Object.toString()
        new Base(1) {};                                   //= Base.<init>(int) <:Base
    }
}

class Leaf extends Derived {} //= has:Derived.make() !has:Base.make() has:Counted.isEmpty() !has:Sized.isEmpty() !has:Sized.helper()

class Last extends Leaf { String make() { return ""; } }  //= ^Derived.make() !^Base.make() <:Sized <:Object !<:?

abstract class Store<T> { abstract void put(T item); abstract <S extends T> void save(S item); }

class Names extends Store<String> {
    void put(String item) {}                              //= ^Store.put(Object)
    void put(Integer item) {}                             //= !^Store.put(Object)
    <S extends String> void save(S item) {}               //= ^Store.save(Object)
}

abstract class Row extends AbstractList<String> {
    public boolean add(String item) { return true; }      //= ^AbstractList.add(Object) ^List.add(Object) ^Collection.add(Object)
}

enum Level {                                              //= <:Enum <:Comparable
    LOW(1),                                               //= Level.<init>(int)
    HIGH("") { int weight() { return 2; } };              //= Level.<init>(String) ^Level.weight()
    Level(int weight) {}
    Level(String name) {}
    int weight() { return values()[0].compareTo(valueOf("")); } //= Level.values() Level.valueOf(String) Enum.compareTo(Enum)
}

sealed interface Figure permits Point {}

record Point(int x, List<String> tags) implements Figure { //= <:Record <:Figure ^Record.toString()
    Point { tags.get(x); }                                //= tags<List x<int
    String first() { return tags().get(this.x); }         //= Point.tags() Point.x
}
