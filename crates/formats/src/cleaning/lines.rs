//! Gives links the loss and spans that a file states.

use contraflow_core::model::{Catalogue, Length, Link, OpticalLine, Spans};

use crate::input::{Choices, LengthUnit, Result};
use crate::sketch::notes::tally;
use crate::sketch::{LineField, LinkEntry};

/// Reads the texts of each field. A field of which no value makes sense means something else, such as
/// the loss of packets, and is only named.
pub(crate) fn read(
    links: &mut [LinkEntry],
    choices: &Choices,
    notes: &mut Vec<String>,
) -> Result<()> {
    let mut converted = Vec::new();
    for field in [LineField::Spans, LineField::Loss, LineField::TotalLoss] {
        let (mut first_fault, mut is_meant) = (None, false);
        for link in links.iter_mut() {
            let Some((_, text)) = link.line_texts.iter().find(|(own, _)| *own == field) else {
                continue;
            };
            match with_field(link, field, text) {
                Ok(Read { line, km, unit }) => {
                    converted
                        .extend(unit.map(|unit| format!("{}, in {}", link.place, unit.name())));
                    is_meant |= line != link.line;
                    (link.line, link.km) = (line, if choices.as_released { link.km } else { km });
                }
                Err(fault) => {
                    is_meant |= text.starts_with('-');
                    let mut fault = format!("The link {:.80}–{:.80} {fault}.", link.a, link.b);
                    if field == LineField::Loss
                        && with_field(link, LineField::TotalLoss, text).is_ok()
                    {
                        fault += " If that is the loss of the whole link, head it \"loss (dB)\".";
                    }
                    first_fault.get_or_insert((link.clone(), fault));
                }
            }
        }
        match first_fault {
            Some((link, fault)) if is_meant && !choices.as_released => {
                let cure = "Correct it or leave it empty, or rename the column if it means something else.";
                return Err(link.error(format!("{fault} {cure}")));
            }
            Some((link, fault)) => {
                notes.push(format!(
                    "Not used: the links' {} (see {}). {fault}",
                    field.name(),
                    link.place
                ));
            }
            None => {}
        }
    }
    if choices.as_released {
        leave_out(links, notes);
    } else {
        tally(
            notes,
            "Spans that add up to their link's length in another unit than km, read in that",
            &converted,
        );
    }
    Ok(())
}

struct Read {
    line: OpticalLine,
    /// The link's length, which listed spans give if nothing else does.
    km: Option<f64>,
    /// The unit of listed spans, if it is not km.
    unit: Option<LengthUnit>,
}

/// The link's line with one more field.
fn with_field(link: &LinkEntry, field: LineField, text: &str) -> Result<Read, String> {
    let (mut line, mut km, mut unit) = (link.line.clone(), link.km, None);
    if field == LineField::TotalLoss && !line.loss.is_empty() {
        return Ok(Read { line, km, unit });
    }
    field.read(text, km, &mut line)?;
    if let Spans::Listed(lengths) = &mut line.spans {
        let sum: f64 = lengths.iter().map(|span| span.km()).sum();
        match km.filter(|_| km != link.route_km) {
            None => km = Some(sum),
            Some(km) => {
                let adds_up = |unit: &LengthUnit| (unit.to_km(sum) - km).abs() < 0.01 * km;
                unit = [LengthUnit::Metres, LengthUnit::Miles].into_iter().find(adds_up);
                for span in lengths {
                    *span = unit.map_or(*span, |unit| Length::from_km(unit.to_km(span.km())));
                }
            }
        }
    }
    line.fault(Length::from_km(km.unwrap_or(0.0))).map_or(Ok(Read { line, km, unit }), Err)
}

fn leave_out(links: &mut [LinkEntry], notes: &mut Vec<String>) {
    let mut would_matter = false;
    for link in links {
        let bare = Link::new(0, 1, Length::from_km(link.km.unwrap_or(0.0)));
        would_matter |=
            Catalogue::default().differs_on(&Link { line: std::mem::take(&mut link.line), ..bare });
    }
    notes.extend(would_matter.then(|| {
        "Not used: the links' own loss and spans, as the file is read the way that an earlier release read it. Open it anew to use them.".into()
    }));
}
