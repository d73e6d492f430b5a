package patterns;

sealed interface Tree<T> {}
record Leaf<T>(T value) implements Tree<T> {}
record Fork<T>(Tree<T> left, Tree<T> right) implements Tree<T> {}
enum Empty implements Tree<String> { NONE }

class A {
    String value = "";

    A(int size) {}

    A(String text) {
        var size = text.length();
        this(size);                                       //= A.<init>(int)
    }

    int f(Tree<String> tree, Object any) {
        if (any instanceof Leaf(Integer value) && value > 0) {}       //= value<Integer +Leaf.value()
        switch (any) {
            case Long value when value > 0: value.intValue(); break;  //= value<Long !A.value
            case null, default: value.trim();                         //= A.value
        }
        return switch (tree) {                                        //= +Fork.left() +Fork.right() +Leaf.value()
            case Empty.NONE -> 0;                                     //= Empty.NONE
            case Leaf(var text) -> text.length();                     //= text:String
            case Fork(Leaf(var text), _) when text.isEmpty() -> 1;    //= text:String
            case Fork<String> fork -> f(fork.left(), any);            //= A.f(Tree,Object)
        };
    }
}
