//! Numbers as people read them.

/// Three significant digits, or the whole part in groups of three if that has more.
pub(super) fn number(value: f64) -> String {
    if !value.is_normal() {
        return value.to_string();
    }
    let decimals = (2.0 - value.abs().log10().floor()).max(0.0) as usize;
    let mut text = format!("{value:.decimals$}");
    if decimals > 0 {
        return text.trim_end_matches('0').trim_end_matches('.').into();
    }
    let first_digit = usize::from(value < 0.0);
    for place in (first_digit + 1..text.len()).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    text
}

pub(super) fn seconds(value: f64) -> String {
    scaled(value * 1e9, ["ns", "µs", "ms", "s"])
}

pub(super) fn bytes(value: f64) -> String {
    scaled(value, ["B", "kB", "MB", "GB"])
}

fn scaled(mut value: f64, units: [&str; 4]) -> String {
    let mut unit = 0;
    while value >= 999.5 && unit + 1 < units.len() {
        value /= 1000.0;
        unit += 1;
    }
    format!("{} {}", number(value), units[unit])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_grouped_and_scaled() {
        let values = [0.0, 0.01234, 1.5, 10.0, 99.99, 100.0, -123.0, 1234567.0];
        let texts = ["0", "0.0123", "1.5", "10", "100", "100", "-123", "1,234,567"];
        assert_eq!(values.map(number), texts);
        assert_eq!([0.000_999_9, 1200.0].map(seconds), ["1 ms", "1,200 s"]);
        assert_eq!([12.0, 2_340_000.0].map(bytes), ["12 B", "2.34 MB"]);
    }
}
