package overloads;

import java.io.Serializable;
import java.util.*;

class A {
    static final int SMALL = 3;

    void f(int x) {}
    void f(long x) {}
    void f(char x) {}
    void f(Integer x) {}
    void f(Object x) {}
    void f(String x) {}
    void f(int... x) {}

    void g(double x) {}
    void g(Integer x) {}

    void h(long x) {}
    void h(Object... x) {}

    void v(Object... x) {}
    void v(String... x) {}
    void v(String first, int second, Object... x) {}

    void n(Object x) {}
    void n(Serializable x) {}
    void n(int[] x) {}

    <T> void t(T x) {}
    <T extends Number> void t(T x) {}
    <T> void t(List<T> x) {}

    <T> T any() { return null; }

    void phases(byte b, Integer boxed, Short little, Character c, boolean flag, String[] words, List<Integer> list) {
        f(b);                          //= A.f(int)
        f('c');                        //= A.f(char)
        f('c' + 1);                    //= A.f(int)
        f(1 << 2L);                    //= A.f(int)
        f(1 + 2L);                     //= A.f(long)
        f(1 + 2 + "");                 //= A.f(String)
        f(boxed);                      //= A.f(Integer)
        f(-boxed);                     //= A.f(int)
        f(boxed++);                    //= A.f(Integer)
        f(b += 1);                     //= A.f(int)
        f(little);                     //= A.f(Object)
        f(1.5);                        //= A.f(Object)
        f();                           //= A.f(int[])...
        f(1, b);                       //= A.f(int[])...
        f(new int[0]);                 //= A.f(int[]) !A.f(int[])...
        g(1);                          //= A.g(double)
        h(boxed);                      //= A.h(long)
        h(words);                      //= A.h(Object[]) !A.h(Object[])...
        h(new int[0]);                 //= A.h(Object[])...
        v();                           //= A.v(String[])...
        v("a", "b");                   //= A.v(String[])...
        v("a", 1.5);                   //= A.v(Object[])...
        n(null);                       //= A.n(int[])
        n(words);                      //= A.n(Serializable)
        n(any());                      //= A.n(int[])
        t(1);                          //= A.t(Number)
        t("");                         //= A.t(Object)
        t(new ArrayList<>());          //= A.t(List)
        list.remove(b);                //= List.remove(int)
        list.remove(boxed);            //= List.remove(Object)
    }

    void conditionals(boolean flag, char c, int i, Integer boxed, Long wide) {
        f(flag ? c : 0);               //= A.f(char)
        f(flag ? c : SMALL);           //= A.f(char)
        f(flag ? c : i);               //= A.f(int)
        f(flag ? c : -1);              //= A.f(int)
        f(flag ? c : 70000);           //= A.f(int)
        f(flag ? boxed : wide);        //= A.f(long)
        f(flag ? boxed : boxed);       //= A.f(Integer)
        f(flag ? boxed : 0);           //= A.f(int)
        f(flag ? "" : null);           //= A.f(String)
        f(flag ? "" : boxed);          //= A.f(Object)
        f(switch (i) { case 0 -> "a"; default -> { yield "b"; } }); //= A.f(String)
        var mixed = flag ? 1 : null;   //= mixed:Integer
        var sum = switch (i) { case 0 -> 1; default -> 2.0; };      //= sum:double
        var shared = flag ? new ArrayList<String>() : new LinkedList<String>(); //= shared:AbstractList
        shared.get(0).trim();          //= String.trim()
    }
}

class Access {
    private void f(String x) {}
    void f(Object x) {}

    class Inside { void g() { f(""); } }  //= =Access.f(String)
}

class Outside {
    void g(Access access) { access.f(""); } //= Access.f(Object) !=Access.f(Object)
}
