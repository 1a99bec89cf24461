//! A link's own loss and spans as text, which tables and graphs name and write alike.

use contraflow_core::model::{Catalogue, Length, Link, Network, OpticalLine, Spans};

use crate::input::blanks::is_blank;

/// Words that add nothing to a heading, the longer of two that overlap first.
const FILLERS: [&str; 10] =
    ["fibre", "fiber", "link", "number", "count", "num", "no", "of", "in", "per"];

/// A count of this many spans, each shorter than this, is more likely a length.
const MANY_SPANS: f64 = 20.0;
const SHORT_SPAN_KM: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LineField {
    /// In dB/km.
    Loss,
    /// In dB over the whole link.
    TotalLoss,
    Spans,
}

impl LineField {
    /// The fields that are written.
    pub const ALL: [Self; 2] = [Self::Loss, Self::Spans];

    pub fn name(self) -> &'static str {
        match self {
            Self::Loss | Self::TotalLoss => "loss",
            Self::Spans => "spans",
        }
    }

    /// The field that a heading names, ignoring case and punctuation.
    pub(crate) fn named(heading: &str) -> Option<Self> {
        let heading = heading.get(..heading.len().min(60))?.to_lowercase();
        let name = heading.replace(|mark: char| !mark.is_alphanumeric(), "");
        if name == "spancount" {
            return Some(Self::Spans);
        }
        let name = name.replace("attenuation", "loss").replace("coefficient", "coef");
        if !name.contains("loss") && !name.contains("spans") || heading.contains('%') {
            return None;
        }
        Some(match FILLERS.iter().fold(name, |name, word| name.replace(word, "")).as_str() {
            "loss" | "lossdbkm" | "losskm" | "losscoef" | "losscoefdbkm" => Self::Loss,
            "lossdb" | "totalloss" | "totallossdb" => Self::TotalLoss,
            "spans" | "nspans" => Self::Spans,
            _ => return None,
        })
    }

    /// Reads a figure, or a list of one for each span. A blank or 0 gives nothing. `km` is the
    /// link's length. The error ends a sentence about the link.
    pub fn read(self, text: &str, km: Option<f64>, line: &mut OpticalLine) -> Result<(), String> {
        let unreadable =
            |wanted| format!("has the {} \"{text:.40}\", and needs {wanted}", self.name());
        match (self, figures(text).as_deref()) {
            (_, Some([] | [0.0])) => {}
            (Self::Loss, Some(losses)) => line.loss = losses.into(),
            (Self::TotalLoss, Some([db])) => {
                let km = km.ok_or("has a loss in dB, but no length")?;
                line.loss = vec![(1e6 * db / km).round() / 1e6];
            }
            // The link's own length lists its only span.
            (Self::Spans, Some(&[span])) if span > 4.0 && km == Some(span) => {
                line.spans = Spans::Equal(1)
            }
            (Self::Spans, Some(&[count]))
                if count >= MANY_SPANS && km.is_some_and(|km| km < SHORT_SPAN_KM * count) =>
            {
                return Err(format!(
                    "has the spans \"{text:.40}\", which are too many for its length; give their number, or their km as in 80;65;92"
                ));
            }
            (Self::Spans, Some(&[count])) if f64::from(count as u32) == count => {
                line.spans = Spans::Equal(count as u32);
            }
            (Self::Spans, Some(spans @ [_, _, ..])) if spans.iter().all(|&km| km >= 0.0) => {
                line.spans = Spans::Listed(spans.iter().copied().map(Length::from_km).collect());
            }
            (Self::Loss, _) => return Err(unreadable("a figure in dB/km, such as 0.22")),
            (Self::TotalLoss, _) => return Err(unreadable("one figure in dB")),
            (Self::Spans, _) => return Err(unreadable("their number, or their km as in 80;65;92")),
        }
        Ok(())
    }

    /// The field as text that [`Self::read`] accepts, if the line has a value.
    pub fn text(self, line: &OpticalLine) -> Option<String> {
        let figures = match (self, &line.spans) {
            (Self::Loss | Self::TotalLoss, _) => line.loss.clone(),
            (Self::Spans, Spans::Listed(lengths)) if lengths.len() > 1 => {
                lengths.iter().map(|length| length.km()).collect()
            }
            (Self::Spans, spans) => Vec::from_iter(spans.count().map(|count| count as f64)),
        };
        (!figures.is_empty()).then(|| Vec::from_iter(figures.iter().map(f64::to_string)).join(";"))
    }

    /// The fields that at least one link has.
    pub(crate) fn given_in(network: &Network) -> Vec<Self> {
        let is_given = |field: &Self| network.links.iter().any(|it| field.text(&it.line).is_some());
        Self::ALL.into_iter().filter(is_given).collect()
    }
}

/// Splits `80;65`, `80 + 65 km`, `0,2; 0,25` or a list as JSON writes it.
fn figures(text: &str) -> Option<Vec<f64>> {
    if is_blank(text.trim()) {
        return Some(Vec::new());
    }
    let text =
        ["db/km", "db", "km"].iter().fold(text.to_lowercase(), |text, unit| text.replace(unit, ""));
    // A lone comma is a decimal mark, as are all beside another separator.
    let has_commas_between = !text.contains([';', '|', '+'])
        && (text.contains(['[', '.']) || text.contains(", ") || text.matches(',').count() > 1);
    let text = text.replace(',', if has_commas_between { ";" } else { "." });
    let figures = text.split([';', '|', '+', ' ', '[', ']']).filter(|figure| !figure.is_empty());
    figures.map(|figure| figure.parse().ok()).collect()
}

/// Of two entries for one link, as its two directions, gives the line that loses more. One that says
/// nothing gives way.
pub(crate) fn worse(one: OpticalLine, other: OpticalLine, length: Length) -> OpticalLine {
    let [one, other] = [one, other].map(|line| line.scaled_to(length));
    let rank = |line: &OpticalLine| {
        let is_sound = line.fault(length).is_none();
        let link = Link { line: line.clone(), ..Link::new(0, 1, length) };
        // A faulty line goes first, so that it is refused.
        let gain =
            if is_sound { Catalogue::default().amplifier_gain(&link) } else { f64::INFINITY };
        (*line != OpticalLine::default(), gain)
    };
    if rank(&other) > rank(&one) { other } else { one }
}

/// Whether two entries for one link both give a line, and disagree in more than its direction.
pub(crate) fn differ(one: &OpticalLine, other: &OpticalLine) -> bool {
    let mut turned = other.clone();
    turned.loss.reverse();
    if let Spans::Listed(lengths) = &mut turned.spans {
        lengths.reverse();
    }
    ![other, &turned, &OpticalLine::default()].contains(&one) && *other != OpticalLine::default()
}
