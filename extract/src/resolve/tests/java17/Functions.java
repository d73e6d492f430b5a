package functions;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.*;

import java.util.*;
import java.util.concurrent.*;
import java.util.function.*;
import java.util.stream.*;

record Person(String name, int age, List<Person> friends) {
    Person(String name) { this(name, 0, List.of()); }     //= Person.<init>(String,int,List)
    static Person parse(String text) { return null; }
    static Person parse(int id) { return null; }
    String describe() { return ""; }
    static String describe(Person a, Person b) { return ""; }
}

interface Named extends Supplier<String> { String get(); }
interface Task extends Runnable { default void twice() {} }

class A {
    void run(Runnable task) {}
    <T> void run(Supplier<T> task) {}
    void measure(ToIntFunction<Person> size) {}
    void measure(ToDoubleFunction<Person> size) {}
    void measure(Function<Person, Object> size) {}
    void each(Consumer<Person> action) {}
    void each(BiConsumer<Person, String> action) {}
    void nothing() {}
    static <X, Y, Z> Z chain(Function<Y, Z> second, Function<X, Y> first, X start) { return null; }

    void overloads(Person person) {
        run(() -> nothing());                             //= A.run(Runnable) ->Runnable.run()
        run(() -> person.age());                          //= A.run(Supplier) ->Supplier.get()
        run(() -> { person.age(); });                     //= A.run(Runnable)
        run(() -> { throw new Error(); });                //= A.run(Supplier)
        run(() -> { while (true) { break; } });           //= A.run(Runnable)
        run(this::nothing);                               //= A.run(Runnable) A.nothing()
        run(person::age);                                 //= A.run(Supplier)
        measure(Person::age);                             //= A.measure(ToIntFunction)
        measure(Person::name);                            //= A.measure(Function)
        measure((Person p) -> 0.5);                       //= A.measure(ToDoubleFunction)
        measure((Person p) -> Integer.valueOf(1));        //= A.measure(Function)
        each((p, text) -> p.age());                       //= A.each(BiConsumer) p:Person text:String
        each((var p) -> p.age());                         //= A.each(Consumer) p:Person
    }

    void streams(List<Person> people) {
        var friend = people.stream().flatMap(p -> p.friends().stream()).findAny().get();        //= friend:Person
        var group = people.stream().collect(groupingBy(Person::age, mapping(p -> p.name(), toList()))); //= p:Person
        group.forEach((age, names) -> names.get(0).trim());                                     //= age:Integer String.trim()
        people.sort(comparing(Person::name).thenComparing(p -> p.age()).reversed());            //= Person.age()
        people.sort(comparing(p -> p.name(), (a, b) -> a.compareTo(b)));                        //= a:String
        group.entrySet().stream().sorted(Map.Entry.comparingByKey()).map(Map.Entry::getValue).forEach(v -> {}); //= v:List
        var sorted = people.stream().collect(toCollection(TreeSet::new)).first();               //= sorted:Person TreeSet.<init>()
        var array = people.stream().toArray(Person[]::new);                                     //= array:Person[]
        var merged = people.stream().collect(toMap(p -> p.name(), p -> p, (a, b) -> a, TreeMap::new)); //= merged:TreeMap a:Person
        var size = people.stream().collect(collectingAndThen(toSet(), set -> set.size()));      //= size:Integer set:Set
        var total = people.stream().map(Person::age).reduce(0, Integer::sum);                   //= Integer.sum(int,int)
        IntStream.range(0, 1).mapToObj(Person::parse).map(Person::describe);                    //= Person.parse(int) Person.describe()
        Stream.of("").map(Person::parse).map(List::of).forEach(one -> one.get(0).age());        //= Person.parse(String) List.of(Object)
        Stream.of("").map(Person::new).map(String::valueOf);                                    //= Person.<init>(String) String.valueOf(Object)
    }

    void futures(ExecutorService pool) throws Exception {
        CompletableFuture.supplyAsync(() -> new Person(""))
            .thenCompose(p -> CompletableFuture.completedFuture(p.friends()))
            .thenCombine(CompletableFuture.completedFuture(1), (all, index) -> all.get(index))  //= List.get(int)
            .handle((p, error) -> { if (error != null) return null; return p.name(); })         //= error:Throwable
            .thenAccept(name -> name.trim());                                                   //= name:String
        pool.submit(() -> new Person("")).get().age();    //= ExecutorService.submit(Callable) Person.age()
    }

    Function<Person, Supplier<Predicate<String>>> targets(boolean flag) {
        var last = chain(name -> name.length(), p -> p.name(), new Person(""));                 //= last:Integer name:String
        Named named = () -> "";                           //= ->Named.get() ->Supplier.get()
        Object cast = (Task & java.io.Serializable) () -> {};                                   //= ->Runnable.run()
        Consumer<? super Person> either = flag ? p -> p.age() : Person::name;                   //= p:Person Person.name()
        BiFunction<Person, Person, String> both = Person::describe;                             //= Person.describe(Person,Person)
        Comparator<? super Person> written = (Person a, Person b) -> 0;                         //= ->Comparator.compare(Object,Object)
        Supplier<Byte> narrowed = () -> 1;
        Supplier<String> inherited = super::toString;     //= =Object.toString()
        return p -> () -> text -> text.equals(p.name());  //= text:String Person.name()
    }
}
