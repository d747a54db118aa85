//! From AT&T text to the text of the minimal DFA: the example `fsm` beside OpenFst's commands.

use anyhow::Result;
use determinize::{Dfa, Limits, Nfa, equivalence_counterexample, read_att, write_att};
use fastrand::Rng;
use xtask::bench::{Bench, Program, Race, Row, time};
use xtask::cargo;

const OURS: &str = "fsm";
const PEER: &str = "OpenFst";

/// There are no epsilon edges to remove, and the states need no new numbers.
const PIPELINE: &str = "fstcompile --acceptor --keep_state_numbering \"$0\" \
    | fstdeterminize | fstminimize | fstprint --acceptor";

pub(super) fn rows() -> Vec<Row> {
    let blow_up = Row::new("att/blow-up", |bench| race(&nth_from_end(17), bench));
    let words = Row::new("att/words", |bench| race(&word_list(&mut bench.rng()), bench));
    let rows = [blow_up, words].map(|row| row.target(time(PEER).over(time(OURS)).at_least(10.0)));
    rows.into_iter().chain([equivalence()]).collect()
}

/// The words whose `n`th symbol from the end is 1. The symbol 0 would be epsilon to OpenFst.
fn nth_from_end(n: u32) -> Nfa<u8> {
    let mut nfa = Nfa::new();
    let states: Vec<_> = (0..=n).map(|_| nfa.add_state(())).collect();
    nfa.add_start(0);
    nfa.add_range(0, 1..=2, 0);
    nfa.add_edge(0, 1, 1);
    states[1..].windows(2).for_each(|pair| nfa.add_range(pair[0], 1..=2, pair[1]));
    nfa.set_accepting(n, ());
    nfa
}

fn word_list(rng: &mut Rng) -> Nfa<u8> {
    let word = |_| (0..rng.usize(3..12)).map(|_| rng.u8(1..=26)).collect::<Vec<_>>();
    Nfa::from_words((0..60_000).map(word))
}

fn race(nfa: &Nfa<u8>, bench: &mut Bench) -> Result<()> {
    let mut text = Vec::new();
    write_att(nfa, &mut text, |symbol| symbol)?;
    let input = bench.write("input.att", text)?;
    let ours =
        Program::new(cargo::build_example("determinize", "fsm")?).arg("minimize").arg(&input);
    let race = Race::new().program(OURS, ours, renumbered);
    if Program::new("fstcompile").is_installed() {
        race.program(PEER, Program::new("sh").arg("-c").arg(PIPELINE).arg(&input), renumbered)
    } else {
        race.skip(PEER, "not installed")
    }
    .run(bench)
}

/// The same DFA with its states numbered breadth first. It is not minimized again.
fn renumbered(text: &[u8]) -> Option<Dfa<u8>> {
    read_att(text, |label| label.parse().ok()).ok()?.determinize(Limits::default()).ok()
}

/// Two NFAs whose DFAs have 2^n states.
fn equivalence() -> Row {
    let row = Row::new("dfa/equivalence", |bench| {
        let nfa = nth_from_end(bench.size() as u32);
        let copy = nfa.reverse().reverse();
        let compare = || equivalence_counterexample(&nfa, &copy, Limits::default());
        Race::new().expect(Ok(None)).enter("determinize", compare, |word| word).run(bench)
    });
    row.sizes("symbols", [40, 400])
}
