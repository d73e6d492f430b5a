package scopes;

import static java.lang.Math.*;
import static java.util.Map.entry;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.*;
import java.util.Map.Entry;

class Base {
    int inherited;
    private int secret;
    static class Node { void fromBase() {} }
    private static class Item {}
}

class List { void own() {} }

class A {
    int x, secret;
    String text;
    static class Item { void fromA() {} }
    static class Node { void fromA() {} }
    void f(int x) {}
    static int abs(String text) { return 0; }

    class Inner extends Base {
        int x;

        void g(Node node, Item item) {
            x++;                                          //= A$Inner.x
            A.this.x++;                                   //= A.x
            secret++;                                     //= A.secret
            node.fromBase();                              //= Base$Node.fromBase()
            item.fromA();                                 //= A$Item.fromA()
            f(1);                                         //= A.f(int)
        }
    }

    void imports(List list, java.util.List<Entry<String, A>> entries) {
        list.own();                                       //= List.own()
        max(1, PI);                                       //= Math.max(double,double) Math.PI
        abs("");                                          //= A.abs(String)
        entry("", this).getValue().f(0);                  //= Map.entry(Object,Object) A.f(int)
        SECONDS.toMillis(java.lang.Integer.MAX_VALUE);    //= TimeUnit.SECONDS Integer Integer.MAX_VALUE
    }

    <Node extends Runnable> void locals(long inherited, long captured, Node node) {
        node.run();                                       //= Runnable.run()
        { double x = 0; x++; }                            //= x<double
        x++;                                              //= A.x
        var base = new Base() {
            long sum() { return inherited + captured; }   //= Base.inherited captured<long
        };
        base.sum();                                       //= A$1.sum()
        new Item().fromA();                               //= A$Item.fromA()
        class Item { Item next; Item self() { return next; } class Part {} }
        new Item().self().new Part();                     //= A$1Item.self() A$1Item$Part.<init>()
        switch (x) { case 0: char x; case 1: x = 'a'; }   //= x<char A.x
        String String = "";
        String.trim();                                    //= String<String
    }

    boolean patterns(Object o) {
        if (o instanceof Integer text && text > 0) text.intValue();   //= text<Integer !A.text
        else text.trim();                                             //= A.text
        if (o instanceof Long text || text.isEmpty()) {}              //= A.text !text<Long
        boolean either = !(o instanceof Long text) || text > 0;       //= text<Long
        int length = o instanceof Byte text ? text : text.length();   //= text<Byte A.text
        { if (!(o instanceof Short text)) o = null; text.trim(); }    //= A.text
        { while (!(o instanceof Float text)) o = null; text.isNaN(); } //= text<Float
        { while (!(o instanceof Float text)) break; text.trim(); }    //= A.text
        if (!(o instanceof Double text)) { if (either) return false; else throw new Error(); }
        return text.isNaN();                                          //= text<Double
    }
}
