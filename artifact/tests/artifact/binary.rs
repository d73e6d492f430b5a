use slicerank_artifact::acc::Acc;
use slicerank_artifact::asg::{Asg, OldLines};
use slicerank_artifact::binary::{Kind, encode};
use slicerank_artifact::changes::Touch;
use slicerank_artifact::graph::{Edge, EdgeKind, Eoosdg, Graph, Node, NodeKind};
use slicerank_artifact::{Artifact, Digest};

use crate::{assert_refused, read, written};

fn sample() -> Eoosdg {
    let node = Node {
        kind: NodeKind::Package,
        name: 0.into(),
        file: None,
        line: 0,
        end_line: 0,
        parent: None,
        implicit: false,
    };
    let edges = vec![Edge { from: 0.into(), to: 0.into(), kind: EdgeKind::Data }];
    let graph = Graph { names: vec!["p".to_owned()].into(), nodes: vec![node].into(), edges, ..Graph::default() };
    Eoosdg { origin: Digest([7; 16]), graph }
}

fn sample_bytes() -> Vec<u8> {
    written(|path| sample().save(path))
}

/// As another release would write it: with a right checksum.
fn envelope(kind: u8, version: u8, payload: &[u8]) -> Vec<u8> {
    let header = [b"SLICERNK", &[kind, 0, version, 0][..], &[7; 16], &(payload.len() as u64).to_le_bytes()].concat();
    [&header, &Digest::of_parts([&header, payload]).0[..], payload].concat()
}

#[test]
fn a_graph_is_laid_out_as_documented_and_read_back() {
    let bytes = sample_bytes();
    assert_eq!(bytes, envelope(2, Eoosdg::VERSION as u8, &bytes[52..]));
    assert_eq!(read(&bytes, Kind::of_file), Ok(Some(Kind::Eoosdg)));
    assert_eq!(read(&bytes, Eoosdg::load), Ok(sample()));
}

#[test]
fn a_file_cut_at_any_byte_is_refused() {
    let bytes = sample_bytes();
    assert_refused(read([], Eoosdg::load), "input is empty (run slicerank-extract");
    for length in 1..bytes.len() {
        assert_refused(read(&bytes[..length], Eoosdg::load), "input is cut off (run slicerank-extract");
    }
}

#[test]
fn a_change_to_any_byte_or_one_more_byte_is_noticed() {
    for index in 0..sample_bytes().len() {
        let mut bytes = sample_bytes();
        bytes[index] ^= 0x10;
        assert_refused(read(bytes, Eoosdg::load), "input is ");
    }
    assert_refused(read([sample_bytes(), vec![0]].concat(), Eoosdg::load), "input is damaged");
}

#[test]
fn another_kind_or_version_is_named() {
    assert_refused(
        read(sample_bytes(), Acc::load),
        "input is a dependence graph, but a set of coupling values is needed",
    );
    assert_refused(read(envelope(2, 99, &[]), Eoosdg::load), "input has format version 99");
    assert_refused(read(envelope(99, 1, &[]), Kind::of_file), "input is of a kind that this release does not know");
    assert_refused(read("node,weight\n", Acc::load), "input is not a binary slicerank artifact");
}

#[test]
fn a_huge_length_or_a_dangling_index_under_a_right_checksum_is_damage() {
    let endless_list = [&[7; 16][..], &[253], &(1u64 << 60).to_le_bytes()].concat();
    assert_refused(read(envelope(2, Eoosdg::VERSION as u8, &endless_list), Eoosdg::load), "input is damaged");
    let mut dangling = sample();
    dangling.graph.edges[0].to = 1.into();
    assert_refused(read(written(|path| dangling.save(path)), Eoosdg::load), "input is damaged");
}

#[test]
fn an_index_beyond_32_bits_is_damage() {
    let one_edge = [&[7; 16][..], &[0, 0, 0, 1, 253], &u64::MAX.to_le_bytes(), &[0, 0]].concat();
    assert_refused(read(envelope(2, Eoosdg::VERSION as u8, &one_edge), Eoosdg::load), "input is damaged");
}

fn slice_with(touch: Touch) -> Asg {
    let mut asg = Asg::default();
    asg.changes.changed_classes.push(touch);
    asg
}

#[test]
fn conditions_that_nest_without_end_are_damage() {
    let used = || Box::new(Touch::Used("p.A".into()));
    let (inner, plain) = (encode(&used()), encode(&slice_with(*used())));
    let position = |bytes: &[u8]| bytes.windows(inner.len()).position(|window| window == inner).unwrap();
    let never = || Box::new(Touch::NEVER);
    for around in [
        Touch::Not(used()),
        Touch::Any(vec![*used()]),
        Touch::All(vec![*used()]),
        Touch::Leftover { writer: used(), reader: never() },
        Touch::Leftover { writer: never(), reader: used() },
    ] {
        let around = encode(&around);
        let (opening, closing) = (&around[..position(&around)], &around[position(&around) + inner.len()..]);
        let (before, after) = (&plain[..position(&plain)], &plain[position(&plain) + inner.len()..]);
        let load = |depth| {
            let payload = [before, &opening.repeat(depth), &inner, &closing.repeat(depth), after].concat();
            read(envelope(3, Asg::VERSION as u8, &payload), Asg::load)
        };
        assert_refused(load(100_000), "input is damaged");
        assert!(load(100).is_ok());
    }
}

#[test]
fn a_dangling_file_inside_any_condition_is_damage() {
    let reader = Box::new(Touch::Ran(vec![OldLines { file: 0.into(), first: 1, last: 1 }]));
    let asg = slice_with(Touch::Leftover { writer: Box::new(Touch::NEVER), reader });
    assert_refused(read(written(|path| asg.save(path)), Asg::load), "input is damaged");
}
