//! Two small tables: modulation formats, and the coordinates of a fibre's cores.

use contraflow_core::Modulation;

use crate::ReadError;

const MODULATION_HEAD: &str = "format,gbps_per_slot,reach_km,threshold_db";
const REACH: &[&str] = &["reach"];

/// One line that is not blank or a comment.
struct Line<'a> {
    number: usize,
    cells: Vec<&'a str>,
}

fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text
        .split_terminator('\n')
        .flat_map(|line| line.trim_end_matches('\r').split('\r'))
        .zip(1..);
    lines.filter(|(text, _)| !text.trim_start().starts_with('#')).filter_map(|(text, number)| {
        let separator =
            [';', '\t', ','].into_iter().find(|&separator| text.contains(separator)).unwrap_or(' ');
        let cells = Vec::from_iter(
            text.split(separator)
                .map(|cell| cell.trim().trim_matches('"'))
                .filter(|cell| !cell.is_empty()),
        );
        (!cells.is_empty()).then_some(Line { number, cells })
    })
}

fn number(cell: &str) -> Option<f64> {
    let plain = cell.replace(',', ".").replace('−', "-").replace(['\u{a0}', '\u{202f}'], "");
    plain.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Whether it looks like 4,000 or 1.200, which as a reach is hardly meant as a fraction.
fn has_thousands(cell: &str) -> bool {
    cell.split_once([',', '.'])
        .is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3 && rest.ends_with('0'))
}

/// The rows of a table, each with the numbers of the columns that `words` name. The header may put
/// them in any order; without one they are the last columns.
fn rows<'a, const N: usize>(
    file: &str,
    text: &'a str,
    words: [&[&str]; N],
    example: &str,
) -> Result<Vec<(&'a str, [f64; N])>, ReadError> {
    let (mut columns, mut named, mut rows) = (None, [None; N], Vec::new());
    for Line { number: line, cells } in lines(text) {
        if rows.is_empty() && columns.is_none() && cells.iter().all(|cell| number(cell).is_none()) {
            let find = |words: &[&str]| {
                cells.iter().position(|cell| words.iter().any(|word| is_named(cell, word)))
            };
            named = words.map(find).map(|place| place.filter(|_| cells.len() >= N));
            columns =
                named.into_iter().collect::<Option<Vec<_>>>().map(|columns| (columns, cells.len()));
            continue;
        }
        let fail = |fault: String| {
            ReadError::at(
                file,
                format!("line {line}"),
                format!("{fault}. Write each row as in \"{example}\"."),
            )
        };
        let width = columns.as_ref().map_or(N..=N + 1, |&(_, width)| width..=width);
        if !width.contains(&cells.len()) {
            return Err(fail(format!("\"{:.60}\" has {} cells", cells.join(","), cells.len())));
        }
        let places: [usize; N] = std::array::from_fn(|field| {
            columns.as_ref().map_or(cells.len() - N + field, |(columns, _)| columns[field])
        });
        if named.iter().zip(places).any(|(named, place)| named.is_some_and(|named| named != place))
            && let Some(field) = named.iter().position(Option::is_none)
        {
            return Err(fail(format!("The header has no column \"{}\"", words[field][0])));
        }
        let mut values = [0.0; N];
        for ((value, place), words) in values.iter_mut().zip(places).zip(words) {
            if words == REACH && has_thousands(cells[place]) {
                return Err(fail(format!(
                    "\"{:.60}\" may have a thousands separator",
                    cells[place]
                )));
            }
            *value = number(cells[place])
                .ok_or_else(|| fail(format!("\"{:.60}\" is not a number", cells[place])))?;
        }
        rows.push((
            (0..cells.len()).find(|place| !places.contains(place)).map_or("", |place| cells[place]),
            values,
        ));
    }
    if rows.is_empty() {
        Err(ReadError::new(file, format!("There are no rows. Write each as in \"{example}\".")))
    } else {
        Ok(rows)
    }
}

fn is_named(cell: &str, word: &str) -> bool {
    cell.to_lowercase().split(|c: char| !c.is_alphanumeric()).any(|part| part == word)
}

fn header_has(text: &str, word: &str) -> bool {
    lines(text)
        .take(5)
        .any(|line| line.cells.len() > 1 && line.cells.iter().any(|cell| is_named(cell, word)))
}

pub(crate) fn holds_modulations(text: &str) -> bool {
    header_has(text, "reach")
        && (header_has(text, "format") || header_has(text, "modulation"))
        && !text.trim_start().starts_with(['{', '<'])
}

/// A list of nodes has coordinates too, so a layout must say `core`, or have nothing but `x` and `y`.
pub(crate) fn holds_layout(text: &str) -> bool {
    let is_header = |Line { cells, .. }: Line| {
        let has = |word| cells.iter().any(|cell| is_named(cell, word));
        has("x") && has("y") && (cells.len() == 2 || cells.len() == 3 && has("core"))
    };
    lines(text).find(|line| line.cells.len() > 1).is_some_and(is_header)
}

pub fn read_modulations(file: &str, text: &str) -> Result<Vec<Modulation>, ReadError> {
    let rows = rows(
        file,
        text,
        [&["gbps", "gb", "rate"], REACH, &["threshold", "crosstalk", "db"]],
        "QPSK,25,2000,-18.5",
    )?;
    let modulation =
        |((name, [gbps_per_slot, reach_km, threshold_db]), number): ((&str, [f64; 3]), u32)| {
            let name = if name.is_empty() { format!("format {number}") } else { name.into() };
            Modulation { name, gbps_per_slot, reach_km, threshold_db }
        };
    Ok(rows.into_iter().zip(1..).map(modulation).collect())
}

pub fn write_modulations(formats: &[Modulation]) -> String {
    let row = |Modulation { name, gbps_per_slot, reach_km, threshold_db }: &Modulation| {
        let separator = if name.contains(',') { ';' } else { ',' };
        format!("\n{name}{separator}{gbps_per_slot}{separator}{reach_km}{separator}{threshold_db}")
    };
    format!("{MODULATION_HEAD}{}", String::from_iter(formats.iter().map(row)))
}

pub fn read_layout(file: &str, text: &str) -> Result<Vec<(f64, f64)>, ReadError> {
    Ok(rows(file, text, [&["x"], &["y"]], "40,0")?.into_iter().map(|(_, [x, y])| (x, y)).collect())
}

pub fn write_layout(layout: &[(f64, f64)]) -> String {
    format!("x,y{}", String::from_iter(layout.iter().map(|(x, y)| format!("\n{x},{y}"))))
}

#[cfg(test)]
mod tests {
    use contraflow_core::Physics;

    use super::*;

    #[test]
    fn tables_come_back_whole_and_in_any_dress() {
        let formats = Physics::default().modulations;
        assert_eq!(read_modulations("", &write_modulations(&formats)).unwrap(), formats);
        let dressed = "Our formats\r\nReach (km);Modulation;Crosstalk (dB);Gb/s\r\n\r\n2000; QPSK ;−18,5;25\r\n";
        assert!(holds_modulations(dressed));
        assert_eq!(read_modulations("", dressed).unwrap(), formats[1..2]);
        for text in ["core,y,x\n1,2,0.5", "0.5 2", "# µm\n1\t0,5\t2", &write_layout(&[(0.5, 2.0)])]
        {
            assert_eq!(read_layout("", text).unwrap(), [(0.5, 2.0)], "{text}");
        }
        assert!(holds_layout("core,x,y\n1,0,0") && !holds_layout("id,x,y\n1,0,0"));
    }

    #[test]
    fn a_bad_row_is_named() {
        assert!(
            read_layout("f", "x,y\n0,0\n1,east")
                .unwrap_err()
                .to_string()
                .starts_with("f, line 3: \"east\"")
        );
        assert!(read_layout("f", "x,y\n0,5,1,5").unwrap_err().to_string().contains("4 cells"));
        assert!(read_layout("f", "core,x\n1,0").unwrap_err().to_string().contains("column \"y\""));
        let grouped = read_modulations("f", "BPSK;12,5;4.000;-14").unwrap_err();
        assert!(grouped.to_string().contains("\"4.000\" may have a thousands"));
    }
}
