//! Numbers as people read them.

/// `4,225,200`.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let groups = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy);
    Vec::from_iter(groups).join(",")
}

/// `1 fibre`, `1,200 fibres`.
pub fn counted(count: impl TryInto<u64>, noun: &str) -> String {
    let count = count.try_into().unwrap_or_default();
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Three or four significant digits, and no trailing zeros.
pub fn rounded(number: f64) -> String {
    let decimals = match number.abs() {
        0.0 => 0,
        1000.0.. => {
            let sign = if number < 0.0 { "−" } else { "" };
            return format!("{sign}{}", grouped(number.abs().round() as u64));
        }
        10.0.. => 1,
        0.1.. => 2,
        0.001.. => 4,
        _ => return format!("{number:.1e}").replace(".0e", "e").replace('-', "−"),
    };
    let text = format!("{number:.decimals$}").replace('-', "−");
    if decimals == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

/// A name cut to fit a drawing.
pub(crate) fn shortened(name: &str, most: usize) -> String {
    if name.chars().nth(most).is_none() {
        name.into()
    } else {
        name.chars().take(most - 1).chain(['…']).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_well() {
        assert_eq!([counted(1, "fibre"), counted(1200, "slot")], ["1 fibre", "1,200 slots"]);
        let texts = [0.0, 20.0, 211.26, -0.5, 4225200.4, 1e-10].map(rounded);
        assert_eq!(texts, ["0", "20", "211.3", "−0.5", "4,225,200", "1e−10"]);
    }
}
