//! The graph builder without automata: measuring 4 litres with jugs of 3 and 5.
//!
//! Most moves can be undone, so the positions form a graph full of cycles.

use std::io::{self, Write};

use determinize::Graph;

const SMALL: u32 = 3;
const LARGE: u32 = 5;
const WANTED: u32 = 4;

fn main() -> io::Result<()> {
    let positions = Graph::build([(0, 0)], |&(small, large), moves| {
        let (up, down) = (small.min(LARGE - large), large.min(SMALL - small));
        moves.edge("fill the small jug", (SMALL, large));
        moves.edge("fill the large jug", (small, LARGE));
        moves.edge("empty the small jug", (0, large));
        moves.edge("empty the large jug", (small, 0));
        moves.edge("pour small into large", (small - up, large + up));
        moves.edge("pour large into small", (small + down, large - down));
        large == WANTED
    });

    // Nodes come breadth first, so the first move into each ends a shortest way there.
    let mut last_moves = vec![None; positions.len()];
    for (source, ..) in positions.iter() {
        for &(action, target) in positions.edges(source) {
            if target > source {
                last_moves[target as usize].get_or_insert((source, action));
            }
        }
    }
    let solved = positions.iter().find(|&(.., &is_solved)| is_solved);
    let (mut position, ..) = solved.expect("3 and 5 are coprime");
    let mut steps = Vec::new();
    while let Some((source, action)) = last_moves[position as usize] {
        steps.push(format!("{action}: {:?}", positions.key(position)));
        position = source;
    }
    steps.reverse();

    match writeln!(io::stdout(), "{positions}\n{}", steps.join("\n")) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}
