//! Text in aligned columns.

/// Lays out `lines` under `header`. A heading that starts with `>` aligns its column to the right.
pub(crate) fn columns<const N: usize>(header: [&str; N], lines: &[[String; N]]) -> String {
    let headings = header.map(|heading| heading.trim_start_matches('>').to_string());
    let widths: [usize; N] = std::array::from_fn(|column| {
        let cells = lines.iter().chain([&headings]).map(|line| &line[column]);
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    });
    let rule = widths.map(|width| "-".repeat(width));
    let mut text = String::new();
    for line in [&headings, &rule].into_iter().chain(lines) {
        let mut padded = String::new();
        for ((cell, width), heading) in line.iter().zip(widths).zip(header) {
            padded += &if heading.starts_with('>') {
                format!("{cell:>width$}  ")
            } else {
                format!("{cell:width$}  ")
            };
        }
        text += padded.trim_end();
        text.push('\n');
    }
    text
}
