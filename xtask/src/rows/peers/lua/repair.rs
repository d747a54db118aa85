//! Recovery on Lua with seeded mistakes: how many errors it reports, beside `full_moon`, and at what cost.

use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use fastrand::Rng;
use full_moon::LuaVersion;
use parser_core::Parser;
use xtask::bench::{Bench, Race, Row, figure, time};

use super::mistakes::Lexed;
use crate::rows::lua::{self, grammar::Spelling};

const FILES: &str = "files";
const REPAIRED: &str = "repaired by at most three edits, %";
const EXACT: &str = "as many errors as mistakes, %";
const PEER_EXACT: &str = "the same by full_moon, %";
const ERRORS: &str = "errors in all";
const PEER_ERRORS: &str = "errors by full_moon";
const RATIO: &str = "median time over the valid parse";

/// The fewest tokens between mistakes that are far apart.
const APART: usize = 50;

pub(super) fn rows() -> Vec<Row> {
    vec![
        Row::new("lua/repair-one", |bench| counts(bench, 1))
            .sizes(FILES, [1000])
            .target(figure(REPAIRED).at_least(98.0))
            .target(figure(EXACT).at_least(90.0)),
        Row::new("lua/repair-three", |bench| counts(bench, 3))
            .sizes(FILES, [500])
            .target(figure(EXACT).at_least(80.0)),
        Row::new("lua/repair-time", cost).sizes("kB", [50]).target(figure(RATIO).at_most(20.0)),
        Row::new("lua/repair-valid", valid)
            .sizes("kB", [50])
            .target(time("recover").over(time("parse")).at_most(1.05)),
        Row::new("lua/repair-noise", noise).sizes("kB", [10, 1000]),
    ]
}

/// The text with `count` mistakes far apart, each of which alone is a syntax error.
fn spoil(text: &str, count: usize, rng: &mut Rng) -> Result<Option<String>> {
    let lexed = Lexed::new(text);
    let (part, margin) = (lexed.tokens.len() / count, if count > 1 { APART / 2 } else { 0 });
    if part <= 2 * margin {
        return Ok(None);
    }
    let mut mistakes = Vec::new();
    for start in (0..count).map(|index| index * part) {
        // Many mistakes leave valid Lua, such as a name in place of another.
        let tries = Vec::from_iter(
            (0..12).map(|_| lexed.mistake(start + margin..start + part - margin, rng)),
        );
        let texts = Vec::from_iter(tries.iter().map(|it| lexed.with(std::slice::from_ref(it))));
        let parser = lua::parser(Spelling::Factored)?;
        let Some(index) = texts.iter().position(|text| parser.is_match(text) == Ok(false)) else {
            return Ok(None);
        };
        mistakes.push(tries[index].clone());
    }
    Ok(Some(lexed.with(&mistakes)))
}

/// Whether `luac5.4` takes the file, if it is installed.
fn luac_accepts(file: PathBuf) -> Option<bool> {
    Command::new("luac5.4").arg("-p").arg(file).output().ok().map(|it| it.status.success())
}

fn counts(bench: &mut Bench, count: usize) -> Result<()> {
    let (corpus, mut rng, mut texts) = (lua::corpus(bench)?, bench.rng(), Vec::new());
    for file in corpus.files.iter().cycle().take(10 * bench.size()) {
        if texts.len() < bench.size() && lua::parser(Spelling::Factored)?.is_match(file)? {
            texts.extend(spoil(file, count, &mut rng)?);
        }
    }
    let parser = lua::parser(Spelling::Manual)?;
    let [mut repaired, mut exact, mut peer_exact, mut errors, mut peer_errors] = [0; 5];
    for text in &texts {
        let verdict = luac_accepts(bench.write("spoilt.lua", text)?);
        ensure!(verdict != Some(true), "luac takes what we refuse:\n{text}");
        let recovered = parser.recover(text);
        let peer = full_moon::parse_fallible(text, LuaVersion::lua54()).errors().len();
        if let Some(mended) = recovered.repaired_text() {
            lua::parser(Spelling::Factored)?.validate(mended)?;
            let repairs = recovered.errors.iter().filter_map(|error| error.repair());
            repaired += usize::from(repairs.map(|it| it.edits().len()).sum::<usize>() <= 3 * count);
        }
        exact += usize::from(recovered.errors.len() == count);
        peer_exact += usize::from(peer == count);
        (errors, peer_errors) = (errors + recovered.errors.len(), peer_errors + peer);
    }
    let share = |part: usize| 100.0 * part as f64 / texts.len() as f64;
    if count == 1 {
        bench.figure(REPAIRED, share(repaired));
    }
    bench.figure(EXACT, share(exact));
    bench.figure(PEER_EXACT, share(peer_exact));
    bench.figure(ERRORS, errors as f64);
    bench.figure(PEER_ERRORS, peer_errors as f64);
    Ok(())
}

/// The median is over different mistakes, which a race cannot give.
fn cost(bench: &mut Bench) -> Result<()> {
    let (text, mut rng) = (lua::text(bench)?, bench.rng());
    let texts: Result<Vec<_>> = (0..101).map(|_| spoil(&text, 3, &mut rng)).collect();
    let texts = Vec::from_iter(texts?.into_iter().flatten());
    let parser = lua::parser(Spelling::Factored)?;
    let best = |work: &dyn Fn()| {
        let once = |_| {
            let start = Instant::now();
            work();
            start.elapsed().as_secs_f64()
        };
        (0..3).map(once).fold(f64::INFINITY, f64::min)
    };
    parser.parse(&text)?;
    let mut ratios = Vec::from_iter(texts.iter().map(|spoilt| {
        best(&|| drop(black_box(parser.recover(spoilt))))
            / best(&|| drop(black_box(parser.parse(&text))))
    }));
    ratios.sort_by(f64::total_cmp);
    bench.figure(RATIO, ratios[ratios.len() / 2]);
    bench.figure("the worst", ratios[ratios.len() - 1]);
    Ok(())
}

fn valid(bench: &mut Bench) -> Result<()> {
    let text = &*lua::text(bench)?;
    let parser = lua::parser(Spelling::Factored)?;
    Race::new()
        .enter("parse", || parser.parse(text), Result::ok)
        .enter("recover", || parser.recover(text), |recovered| recovered.value)
        .run(bench)
}

/// The grammar reads text, so the bytes are decoded as Latin-1.
fn noise(bench: &mut Bench) -> Result<()> {
    let mut rng = bench.rng();
    let text: String = (0..bench.size() * 1000).map(|_| char::from(rng.u8(..))).collect();
    let parser = lua::parser(Spelling::Factored)?;
    bench.figure(ERRORS, parser.recover(&text).errors.len() as f64);
    Race::new()
        .expect(false)
        .enter("recover", || parser.recover(&text), |recovered| recovered.errors.is_empty())
        .run(bench)
}
