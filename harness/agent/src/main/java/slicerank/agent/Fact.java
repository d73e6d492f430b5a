package slicerank.agent;

/** What reaching a probe says beyond its lines. In the log, a fact is its letter and then a name. */
enum Fact {
    /** A use that initializes the class. */
    USES('U'),
    /** A use that does not: a cast, a catch, a load. */
    MENTIONS('M'),
    /** A search for a class by name, which may find none. */
    SEEKS('Q'),
    CONSTRUCTS('N'),
    RUNS_INSTANCE_METHOD('I'),
    REFLECTS('R'),
    READS_BYTECODE('B'),
    /** A look at state that is filled on first use. */
    CONSULTS('S'),
    FILE('F'),
    LISTS('L'),
    RESOURCE('P'),
    /** A resource that a library reads of its own accord, such as its settings, and probably once only. */
    LIBRARY_RESOURCE('G');

    private final char letter;

    Fact(char letter) {
        this.letter = letter;
    }

    String about(String name) {
        return letter + name;
    }

    boolean states(String fact) {
        return fact.charAt(0) == letter;
    }
}
