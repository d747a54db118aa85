//! A row's results against its sizes, as SVG.

use std::ops::Range;
use std::path::Path;

use anyhow::Result;
use plotters::coord::ranged1d::{AsRangedCoord, ValueFormatter};
use plotters::prelude::*;

use super::results::{Entry, RowResult};
use super::units;

/// Okabe and Ito's palette, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const FONT: &str = "sans-serif";
const FEWEST_SIZES: usize = 3;

struct Plot<'r> {
    row: &'r RowResult,
    series: Vec<Series<'r>>,
    y_title: &'static str,
    y_label: fn(f64) -> String,
}

type Series<'r> = (&'r str, Vec<(f64, f64)>);

/// Plots the row's times, or if it has none, its figures.
pub(super) fn draw(row: &RowResult, folder: &Path) -> Result<()> {
    let mut plot = Plot {
        row,
        series: series(row, |entry| entry.seconds),
        y_title: "time (log scale)",
        y_label: units::seconds,
    };
    if plot.series.is_empty() {
        plot.series = series(row, |entry| entry.figure);
        (plot.y_title, plot.y_label) = ("amount (log scale)", units::number);
    }
    if row.points.len() < FEWEST_SIZES || plot.series.is_empty() {
        return Ok(());
    }
    let file = folder.join(row.name.replace(|c: char| !c.is_alphanumeric(), "-") + ".svg");
    let sizes: Vec<_> = row.points.iter().map(|point| point.size as f64).collect();
    let Range { start, end } = span(sizes.iter().copied());
    // Sizes that multiply get a logarithmic axis, on which a power is a straight line. Sizes that
    // add get a linear one, on which an exponential is.
    let (first_step, last_step) = (sizes[1] - start, end - sizes[sizes.len() - 2]);
    if start > 0.0 && last_step >= 2.0 * first_step {
        let axis = (start / 1.2..end * 1.2).log_scale();
        plot.write(axis.with_key_points(sizes), " (log scale)", &file)
    } else {
        let margin = (end - start) / 30.0;

        plot.write(start - margin..end + margin, "", &file)
    }
}

/// Each name's positive values, which are all that a logarithmic axis can show.
fn series(row: &RowResult, read: fn(&Entry) -> Option<f64>) -> Vec<Series<'_>> {
    let mut all: Vec<Series<'_>> = Vec::new();
    for point in &row.points {
        for entry in &point.entries {
            let Some(value) = read(entry).filter(|&value| value > 0.0) else {
                continue;
            };
            let place = (point.size as f64, value);
            match all.iter_mut().find(|(name, _)| *name == entry.name) {
                Some((_, places)) => places.push(place),
                None => all.push((&entry.name, vec![place])),
            }
        }
    }
    all
}

fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    values.fold(f64::MAX..f64::MIN, |span, value| span.start.min(value)..span.end.max(value))
}

impl Plot<'_> {
    fn write<X>(&self, x_axis: X, x_scale: &str, file: &Path) -> Result<()>
    where
        X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    {
        let places = self.series.iter().flat_map(|(_, places)| places);
        let values = span(places.map(|&(_, value)| value));
        let y_axis = (values.start / 2.0..values.end * 4.0).log_scale();
        let area = SVGBackend::new(file, (760, 460)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .caption(&self.row.name, (FONT, 24))
            .margin(16)
            .margin_right(36)
            .x_label_area_size(52)
            .y_label_area_size(90)
            .build_cartesian_2d(x_axis, y_axis)?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(BLACK.mix(0.1))
            .label_style((FONT, 16))
            .x_desc(format!("{}{x_scale}", self.row.unit))
            .y_desc(self.y_title)
            .x_label_formatter(&|&size| units::number(size))
            .y_label_formatter(&|&value| (self.y_label)(value))
            .draw()?;
        for ((name, places), colour) in self.series.iter().zip(COLOURS.into_iter().cycle()) {
            let style = colour.filled().stroke_width(2);
            chart
                .draw_series(LineSeries::new(places.iter().copied(), style).point_size(3))?
                .label(*name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font((FONT, 16))
            .background_style(WHITE.mix(0.8))
            .draw()?;
        Ok(area.present()?)
    }
}
