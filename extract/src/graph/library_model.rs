//! What we assume of code that we cannot see. Whatever is not listed here is taken to change its operands.
//!
//! A name that ends in `*` stands for all names that start so.

const IMMUTABLE_PACKAGES: &[&str] = &["java.lang.reflect", "java.math", "java.time", "java.util.function"];

const IMMUTABLE_CLASSES: &[&str] = &[
    "java.io.File",
    "java.io.Serializable",
    "java.net.URI",
    "java.net.URL",
    "java.nio.charset.Charset",
    "java.nio.file.Path",
    "java.util.Comparator",
    "java.util.Locale",
    "java.util.UUID",
    "java.util.regex.Pattern",
];

/// Nearly all of `java.lang` is values.
const MUTABLE_IN_JAVA_LANG: &[&str] = &[
    "Appendable",
    "AutoCloseable",
    "InheritableThreadLocal",
    "Iterable",
    "Process*",
    "Readable",
    "StringBuffer",
    "StringBuilder",
    "Thread*",
];

#[rustfmt::skip]
const READS_RECEIVER: &[&str] = &[
    "capacity", "ceiling*", "charAt", "clone", "codePoint*", "compareTo", "contains*", "doubleValue", "element",
    "entrySet", "equals", "first", "firstKey", "floatValue", "floor*", "forEach", "get*", "group*", "has*", "head*",
    "higher*", "indexOf", "intValue", "is*", "iterator", "keySet", "last", "lastIndexOf", "lastKey", "length",
    "listIterator", "longValue", "lower*", "parallelStream", "peek*", "remaining", "size", "spliterator", "stream",
    "sub*", "tail*", "to*", "values",
];

/// Exceptions to `READS_RECEIVER`.
const CHANGES_RECEIVER: &[&str] = &["getAnd*", "submit", "subscribe", "subtract", "toggle"];

#[rustfmt::skip]
const READS_ARGUMENTS: &[&str] = &[
    "<init>", "add*", "append", "asList", "assert*", "binarySearch", "compare*", "contains*", "copyOf*", "debug",
    "deep*", "disjoint", "equals", "error", "format*", "frequency", "get", "getOrDefault", "hash*", "indexOf", "info",
    "insert", "is*", "join", "log", "max", "min", "mismatch", "nonNull", "of*", "offer*", "print*", "push", "put*",
    "remove*", "requireNonNull*", "retainAll", "set", "singleton*", "stream", "synchronized*", "toString", "trace",
    "unmodifiable*", "valueOf", "warn*", "wrap", "write",
];

const KEEPS_ARGUMENTS: &[&str] = &["add", "addFirst", "addLast", "offer*", "push", "put", "putIfAbsent", "set"];

const COPIES: &[&str] = &["clone", "collect", "copyOf*", "getBytes", "split", "to*"];

fn is_among(name: &str, patterns: &[&str]) -> bool {
    patterns.iter().any(|pattern| pattern.strip_suffix('*').map_or(name == *pattern, |start| name.starts_with(start)))
}

pub fn is_mutable(class: &str) -> bool {
    match class.rsplit_once('.') {
        Some((_, "Logger" | "Log")) => false,
        Some(("java.lang", name)) => is_among(name, MUTABLE_IN_JAVA_LANG),
        Some((package, _)) => !IMMUTABLE_PACKAGES.contains(&package) && !IMMUTABLE_CLASSES.contains(&class),
        None => true,
    }
}

/// Whether a subclass keeps data in this class, as in `ArrayList` and unlike in `Runnable`.
pub fn is_container(class: &str) -> bool {
    is_mutable(class) && !class.ends_with("able") && !class.ends_with("Exception") && !class.ends_with("Listener")
}

/// `class` is empty where the method was not found.
pub fn changes_receiver(class: &str, method: &str) -> bool {
    if (class.starts_with("java.util.stream.") && !class.ends_with("Builder"))
        || class.starts_with("java.util.Optional")
    {
        return false;
    }
    let moves_position = class.starts_with("java.nio.") && class.ends_with("Buffer") && method.starts_with("get");
    moves_position || !is_among(method, READS_RECEIVER) || is_among(method, CHANGES_RECEIVER)
}

pub fn changes_argument(class: &str, method: &str, position: usize) -> bool {
    match (class, method) {
        (_, "arraycopy") => position == 2,
        (_, "printStackTrace") => true,
        (_, "format") if class.starts_with("java.text.") => position > 0,
        (_, "orElse" | "concat") => false,
        ("java.util.Collections", "addAll" | "copy") | ("java.lang.reflect.Array", "set") => position == 0,
        (_, "get" | "put" | "write") if class.starts_with("java.nio.") => true,
        _ => !is_among(method, READS_ARGUMENTS),
    }
}

/// Whether an argument becomes part of the receiver: `map.put(key, list)`.
pub fn keeps_arguments(method: &str) -> bool {
    is_among(method, KEEPS_ARGUMENTS)
}

/// Whether a lambda may be called later through its interface: `tasks.add(() -> …)`, `f.andThen(x -> …)`.
pub fn keeps_functions(method: &str) -> bool {
    keeps_arguments(method)
        || is_among(method, &["and*", "asList", "compose", "of*", "or", "requireNonNull*", "singleton*"])
}

/// Whether the result may be one of the arguments, although the call has a receiver.
pub fn returns_argument(method: &str) -> bool {
    is_among(method, &["getOrDefault", "orElse"])
}

/// Whether the result may share state with an operand: `list.iterator()`, `new PrintWriter(writer)`.
pub fn returns_view(class: &str, method: &str) -> bool {
    match method {
        "<init>" => !["List", "Set", "Map", "Deque", "Queue", "Vector"].iter().any(|end| class.ends_with(end)),
        _ => !is_among(method, COPIES),
    }
}
