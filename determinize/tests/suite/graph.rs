//! The graph builder on its own.

use determinize::Graph;

/// A diamond whose bottom leads back to its top.
fn diamond(built: &mut Vec<char>) -> Graph<char, u32, usize> {
    Graph::build(['a', 'a'], |&key, builder| {
        built.push(key);
        let successors = match key {
            'a' => "bc",
            'd' => "ad",
            _ => "d",
        };
        for (place, next) in successors.chars().enumerate() {
            builder.edge(place, next);
        }
        u32::from(key)
    })
}

#[test]
fn each_key_is_built_once_and_breadth_first() {
    let mut built = Vec::new();
    let graph = diamond(&mut built);
    assert_eq!(built, ['a', 'b', 'c', 'd']);
    assert_eq!(graph.starts(), [0, 0]);
    assert_eq!(graph.edges(3), [(0, 0), (1, 3)]);
    assert_eq!((graph.id(&'c'), graph.id(&'z')), (Some(2), None));
}

#[test]
fn cycles_are_mapped_walked_and_printed_once() {
    let graph = diamond(&mut Vec::new()).map(|_, code| code - 97).map_edges(|place| place > 0);
    assert!(graph.depth_first(graph.starts()).eq([0, 1, 3, 2]));
    assert_eq!(graph.edges(0), [(false, 1), (true, 2)]);
    assert_eq!(
        graph.to_string(),
        "'a': 0 -> ['b', 'c']\n'b': 1 -> ['d']\n'c': 2 -> ['d']\n'd': 3 -> ['a', 'd']\n"
    );
}

#[test]
fn an_error_stops_an_endless_graph() {
    let result = Graph::try_build([0u64], |&n, builder| {
        builder.edge((), n + 1);
        if builder.key_count() > 10 { Err(n) } else { Ok(()) }
    });
    assert_eq!(result.unwrap_err(), 9);
}

#[test]
fn a_chain_of_a_million_nodes_needs_no_stack() {
    let graph = Graph::build([0u32], |&n, builder| builder.edge((), (n + 1) % 1_000_000));
    assert_eq!(graph.depth_first(&[0]).count(), 1_000_000);
    assert_eq!(graph.node(999_999), &0);
}
