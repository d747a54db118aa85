//! Bounds on what a row measures.

use std::fmt;

use anyhow::{Result, ensure};

use super::results::{Point, Verdict, ratio};
use super::units;

/// Something that has a value at each size of a row.
#[derive(Clone, Debug)]
#[must_use]
pub struct Quantity(Formula);

#[derive(Clone, Debug)]
enum Formula {
    Read(Measure, String),
    Ratio(Box<Formula>, Box<Formula>),
    Growth(Box<Formula>),
}

#[derive(Clone, Copy, Debug)]
enum Measure {
    Time,
    Peak,
    Allocations,
    Figure,
}

/// A contestant's time, in seconds.
pub fn time(contestant: &str) -> Quantity {
    Quantity(Formula::Read(Measure::Time, contestant.into()))
}

/// A contestant's peak memory, in bytes.
pub fn peak(contestant: &str) -> Quantity {
    Quantity(Formula::Read(Measure::Peak, contestant.into()))
}

/// A contestant's number of allocations.
pub fn allocations(contestant: &str) -> Quantity {
    Quantity(Formula::Read(Measure::Allocations, contestant.into()))
}

/// A [figure](super::Bench::figure) that the row records.
pub fn figure(name: &str) -> Quantity {
    Quantity(Formula::Read(Measure::Figure, name.into()))
}

impl Quantity {
    /// This divided by `other`.
    pub fn over(self, other: Self) -> Self {
        Self(Formula::Ratio(Box::new(self.0), Box::new(other.0)))
    }

    /// This divided by its value at the size before.
    pub fn growth(self) -> Self {
        Self(Formula::Growth(Box::new(self.0)))
    }

    /// The target of not going above `bound`.
    pub fn at_most(self, bound: f64) -> Target {
        self.bounded(Side::AtMost, bound)
    }

    /// The target of not going below `bound`.
    pub fn at_least(self, bound: f64) -> Target {
        self.bounded(Side::AtLeast, bound)
    }

    fn bounded(self, side: Side, bound: f64) -> Target {
        Target { formula: self.0, side, bound, size: None }
    }
}

impl Formula {
    /// The value at the last of `points`. The outer `None` means that the formula names something
    /// absent there, and the inner one that it is there but was not measured.
    fn value(&self, points: &[Point]) -> Option<Option<f64>> {
        let (last, earlier) = points.split_last()?;
        Some(match self {
            Self::Read(measure, name) => {
                let entry = last.entry(name)?;
                match measure {
                    Measure::Time => entry.seconds,
                    Measure::Peak => entry.peak_bytes,
                    Measure::Allocations => entry.allocations,
                    Measure::Figure => entry.figure,
                }
            }
            Self::Ratio(a, b) => ratio(a.value(points)?, b.value(points)?),
            Self::Growth(of) => ratio(of.value(points)?, of.value(earlier)?),
        })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Read(Measure::Time | Measure::Figure, name) => f.write_str(name),
            Self::Read(Measure::Peak, name) => write!(f, "peak of {name}"),
            Self::Read(Measure::Allocations, name) => write!(f, "allocations of {name}"),
            Self::Ratio(a, b) => write!(f, "{a} / {b}"),
            Self::Growth(of) => write!(f, "growth in {of}"),
        }
    }
}

/// A bound on a [`Quantity`], at every size where it has a value.
#[derive(Clone, Debug)]
#[must_use]
pub struct Target {
    formula: Formula,
    side: Side,
    bound: f64,
    size: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
enum Side {
    AtMost,
    AtLeast,
}

impl Target {
    /// Applies the target at one size only.
    pub fn at_size(mut self, size: usize) -> Self {
        self.size = Some(size);
        self
    }

    /// It fails if the target applies nowhere, so that a misspelt name cannot hide a miss.
    pub(super) fn judge(&self, points: &[Point]) -> Result<Vec<Verdict>> {
        let verdicts: Vec<_> = (points.iter().enumerate())
            .filter(|(_, point)| self.size.is_none_or(|size| size == point.size))
            .filter_map(|(index, point)| {
                let value = self.formula.value(&points[..=index])?;
                Some(Verdict {
                    size: point.size,
                    target: self.to_string(),
                    value,
                    met: value.map(|value| match self.side {
                        Side::AtMost => value <= self.bound,
                        Side::AtLeast => value >= self.bound,
                    }),
                })
            })
            .collect();
        ensure!(!verdicts.is_empty(), "nothing is measured for `{self}`");
        Ok(verdicts)
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.side {
            Side::AtMost => "<=",
            Side::AtLeast => ">=",
        };
        write!(f, "{} {sign} {}", self.formula, units::number(self.bound))
    }
}
