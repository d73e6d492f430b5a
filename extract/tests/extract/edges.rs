//! Which nodes each kind of edge joins.

use std::collections::BTreeSet;

use artifact::graph::{EdgeKind, NodeKind};

use crate::{edges, extract, extract_path, folder_with};

const PROGRAM: &str = "package shop.till;
class Item {
    int price;
    int cost(int count) {
        return price * count;
    }
    static int tax() { return 1; }
}
class Gift extends Item {
    @Override
    int cost(int count) { return 0; }
}
class Box<T> {
    Item label;
    T swap(T content) { return content; }
    int total(Item item, Box<String> box) {
        int count = Item.tax();
        if (count > 0)
            label = new Gift();
        String old = box.swap(\"x\");
        return item.cost(count);
    }
}";

#[test]
fn every_kind_of_the_paper_joins_what_it_should() {
    let expected = [
        "package_membership: package shop@0 -> package till@0",
        "package_membership: package till@0 -> class Item@2",
        "membership: class Item@2 -> field price@3",
        "inheritance: class Item@2 -> class Gift@9",
        "inherited_membership: class Gift@9 -> field price@3",
        "method_overridden: method cost@4 -> method cost@11",
        "has: class Item@2 -> field label@14",
        "type: class Item@2 -> formal_in item@16",
        "instantiation: class Gift@9 -> call Gift@19",
        "control: statement if@18 -> statement expression@19",
        "data: statement count@17 -> statement if@18",
        "read_write: statement expression@19 -> field label@14",
        "read_write: field price@3 -> statement return@5",
        "call: call tax@17 -> method tax@7",
        "polymorphic_call: call cost@21 -> method cost@4",
        "polymorphic_call: method cost@4 -> method cost@11",
        "parameter_in: actual_in count@21 -> formal_in count@4",
        "parameter_out: formal_out result@4 -> actual_out result@21",
        "generic_in: actual_in argument@20 -> formal_in content@15",
        "generic_out: formal_out result@15 -> actual_out result@20",
        "summary: actual_in count@21 -> actual_out result@21",
    ];
    let found = edges(&extract(PROGRAM).eoosdg.graph);
    let missing: Vec<_> = expected.iter().filter(|edge| !found.contains(&edge.to_string())).collect();
    assert!(missing.is_empty(), "missing {missing:#?} from {found:#?}");
    let kinds: BTreeSet<_> = expected.iter().filter_map(|edge| edge.split(':').next()).collect();
    assert_eq!(kinds.len(), EdgeKind::ALL.len());
}

#[test]
fn what_the_compiler_adds_is_implicit() {
    let graph = extract("class A {\n A a = new A();\n int n = \"\".length();\n}").eoosdg.graph;
    let listed =
        graph.nodes.iter_enumerated().filter(|(_, node)| matches!(node.kind, NodeKind::Method | NodeKind::Call));
    let found: BTreeSet<_> = listed.map(|(id, node)| (node.kind.name(), graph.name(id), node.implicit)).collect();
    let expected = [
        ("call", "A", false),
        ("call", "length", false),
        ("call", "Object", true),
        ("call", "<fields>", true),
        ("method", "A", true),
        ("method", "Object", true),
        ("method", "length", true),
        ("method", "<fields>", true),
    ];
    assert_eq!(found, expected.into());
}

#[test]
fn the_dictionary_lists_dependences_between_declarations() {
    let extraction = extract(PROGRAM);
    let (graph, calls) = (&extraction.eoosdg.graph, &extraction.dictionary.dependences[EdgeKind::Call as usize]);
    let pairs: BTreeSet<_> = calls.declarations.iter().map(|&(from, to)| (graph.name(from), graph.name(to))).collect();
    assert_eq!(pairs, [("Gift", "Item"), ("total", "Gift"), ("total", "swap"), ("total", "tax")].into());
}

#[test]
fn dispatch_grows_with_calls_plus_overrides() {
    let count = |size: usize| {
        let classes = (0..size).map(|n| format!("class C{n} {{ public String toString() {{ return \"{n}\"; }} }}"));
        let java = format!(
            "{} class A {{ void f(Object o) {{ {} }} }}",
            classes.collect::<String>(),
            "o.toString();".repeat(size)
        );
        extract(java).eoosdg.graph.edges.len()
    };
    assert!(count(200) <= 2 * count(100));
}

#[test]
fn a_subtraction_after_parentheses_is_no_cast() {
    let found = edges(&extract("class A { int x;\n int f(A a) {\n return (a.x) - 1; } }").eoosdg.graph);
    assert!(found.contains(&"read_write: field x@1 -> statement return@3".into()), "{found:#?}");
}

#[test]
fn a_duplicate_class_calls_its_own_methods() {
    let java = "class A { void f() { g(); } void g() {} }";
    let graph = extract_path(folder_with(&[("one/A.java", java), ("two/A.java", java)]).path()).eoosdg.graph;
    let calls = graph.edges.iter().filter(|edge| edge.kind == EdgeKind::Call && graph.name(edge.to) == "g");
    let files: Vec<_> = calls.map(|edge| (graph.file(edge.from).unwrap(), graph.file(edge.to).unwrap())).collect();
    assert_eq!(files, [("one/A.java", "one/A.java"), ("two/A.java", "two/A.java")]);
}
