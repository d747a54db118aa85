//! What one spelling, or one line, does to the time of a long parse.

mod pairs;

use xtask::bench::{Race, Row, time};

pub(super) fn rows() -> Vec<Row> {
    let row = |pairs::Pair { name, sides }| {
        let bound = if name == "label" { 1.2 } else { 4.0 };
        let row = Row::new(format!("cliff/{name}"), move |bench| {
            let [hard, easy] = sides(bench.size() * 1000);
            let mut race = Race::new().expect(true);
            for (name, side) in [("neighbour", &easy), ("cliff", &hard)] {
                race = race.enter(name, &side.parse, |parse| {
                    parse.map_err(|error| error.offset()) == side.expected
                });
            }
            race.run(bench)
        });
        row.sizes("kB", [1000]).target(time("cliff").over(time("neighbour")).at_most(bound))
    };
    pairs::all().into_iter().map(row).collect()
}
