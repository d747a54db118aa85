//! The checks of a benchmark can fail, and its reports say what was measured.

use std::convert::identity;
use std::{env, fs, process};

use super::results::{Entry, Point, RowResult};
use super::*;

/// Times for `heap`, which is linear, and for `list`, which is exponential.
fn points() -> Vec<Point> {
    let point = |size: usize| {
        let timed = |name, seconds| Entry { seconds: Some(seconds), ..Entry::named(name) };
        let peer = Entry { skipped: Some("not installed".into()), ..Entry::named("peer") };
        let (heap, list) = (size as f64, f64::from(1 << size));
        Point {
            size,
            data: Vec::new(),
            entries: vec![timed("heap", heap), timed("list", list), peer],
        }
    };
    [4, 8, 12].map(point).into()
}

fn row(name: &str, target: &Target) -> RowResult {
    RowResult {
        name: name.into(),
        unit: "letters",
        points: points(),
        targets: target.judge(&points()).unwrap(),
        error: None,
    }
}

#[test]
fn targets_are_judged_wherever_they_have_a_value() {
    let judged = |target: Target| -> Vec<_> {
        let verdicts = target.judge(&points()).unwrap();
        verdicts.iter().map(|v| (v.size, v.met)).collect()
    };
    let (met, missed) = (Some(true), Some(false));
    let lead = time("list").over(time("heap")).at_least(32.0);
    assert_eq!(judged(lead.clone()), [(4, missed), (8, met), (12, met)]);
    assert_eq!(judged(lead.at_size(8)), [(8, met)]);
    let growth = time("heap").growth().at_most(1.5);
    assert_eq!(judged(growth), [(8, missed), (12, met)]);
    assert_eq!(judged(time("peer").at_most(1.0).at_size(4)), [(4, None)]);
}

#[test]
fn a_target_that_applies_nowhere_is_an_error() {
    for target in [
        time("haep").at_most(1.0),
        time("heap").at_most(1.0).at_size(5),
        time("heap").growth().at_most(1.0).at_size(4),
    ] {
        assert!(target.judge(&points()).is_err(), "{target}");
    }
}

#[test]
fn the_table_shows_ratios_growth_skips_and_misses() {
    let table = table::render(&[row("count", &time("heap").growth().at_most(1.5))]);
    let words = table.split_whitespace().collect::<Vec<_>>().join(" ");
    for expected in [
        "8 letters heap 8 s 1x 2x MISSED: growth in heap <= 1.5 (2)",
        "list 256 s 32x 16x peer (not installed) skipped",
        "targets: 1 met, 1 missed, 0 not measured",
    ] {
        assert!(words.contains(expected), "no `{expected}` in\n{table}");
    }
}

#[test]
fn a_plot_names_its_series_and_keeps_text_as_text() {
    let folder = env::temp_dir().join(format!("xtask-plot-{}", process::id()));
    fs::create_dir_all(&folder).unwrap();
    plot::draw(&row("a/<b>", &time("heap").at_most(1.0)), &folder).unwrap();
    let svg = fs::read_to_string(folder.join("a--b-.svg")).unwrap();
    fs::remove_dir_all(folder).unwrap();
    for expected in ["a/&lt;b&gt;", "heap", "list", "letters\n"] {
        assert!(svg.contains(expected), "no `{expected}`");
    }
}

// One test, because counts of the heap cannot overlap.
#[test]
fn a_race_checks_answers_and_counts_memory() {
    const MB: usize = 1_000_000;
    let run = |race: Race<'_, usize>| {
        let mut bench = Bench {
            point: Point::default(),
            data: None,
            lua: Vec::new(),
            scratch: env::temp_dir(),
            timed: false,
        };
        let result = race.run(&mut bench).map_err(|error| error.to_string());
        result.map(|()| bench.point.entries)
    };
    let one = || Race::new().enter("one", || 1, identity);
    let error = run(one().enter("two", || 2, identity)).unwrap_err();
    assert_eq!(error, "two disagrees with one: 2 against 1");
    assert!(run(one().expect(2)).is_err());
    assert!(run(one()).is_err());

    let absent = Program::new("./not-installed");
    let entries = run(one().program("peer", absent, <[u8]>::len)).unwrap();
    assert_eq!(entries[1].skipped.as_deref(), Some("not installed"));

    // The blocks are large, so that what other tests allocate meanwhile is lost in the rounding.
    let megabytes = |bytes: usize| (bytes + 5 * MB) / (10 * MB) * 10;
    let (_block, used) = heap_use(|| {
        drop(std::hint::black_box(vec![0u8; 50 * MB]));
        let mut block = Vec::<u8>::with_capacity(10 * MB);
        block.reserve_exact(30 * MB);
        block
    });
    assert_eq!((megabytes(used.peak), megabytes(used.kept)), (50, 30));
    assert!(used.allocations >= 3);
}

#[cfg(unix)]
#[test]
fn a_program_that_times_itself_is_told_how_often_to_work() {
    let program = |script| Program::new("sh").arg("-c").arg(script).timing_itself();
    assert_eq!(program("echo $(($0 * 5))").own_time(3).unwrap().as_nanos(), 15);
    assert!(program("echo soon").own_time(3).is_err());
}
