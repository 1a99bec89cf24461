//! The loss and the amplifier sites that a link may have of its own.

use serde::{Deserialize, Serialize};

use super::{Catalogue, Length, Link, limits};

/// What is known of the fibre and the amplifiers along a link. The catalogue supplies the rest.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OpticalLine {
    /// The loss in dB/km: no figure, one for the whole link, or one for each span.
    pub loss: Vec<f64>,
    pub spans: Spans,
}

/// How amplifiers divide a link.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Spans {
    /// Into the fewest equal spans that the catalogue's longest allows.
    #[default]
    Usual,
    /// Into this many equal spans.
    Equal(u32),
    /// Into spans of these lengths.
    Listed(Vec<Length>),
}

/// Adjacent spans of one length and loss.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct EqualSpans {
    pub count: f64,
    /// The length of all of them together.
    pub metres: f64,
    pub loss_db_per_km: f64,
}

impl Spans {
    /// Spans of these lengths, by their count if they are all equal.
    pub fn of(lengths: Vec<Length>) -> Self {
        match lengths.windows(2).all(|pair| pair[0] == pair[1]) {
            true => Self::Equal(lengths.len() as u32),
            false => Self::Listed(lengths),
        }
    }

    pub fn count(&self) -> Option<usize> {
        match self {
            Self::Usual => None,
            Self::Equal(count) => Some(*count as usize),
            Self::Listed(lengths) => Some(lengths.len()),
        }
    }
}

impl OpticalLine {
    /// The line of a link that has changed to this length. Its spans keep their proportions.
    pub fn scaled_to(mut self, length: Length) -> Self {
        if let Spans::Listed(lengths) = &mut self.spans {
            let factor = length.km() / lengths.iter().map(|span| span.km()).sum::<f64>().max(1e-3);
            lengths.iter_mut().for_each(|span| *span = Length::from_km(span.km() * factor));
        }
        self
    }

    /// What is wrong with the line of a link of this length, as the end of a sentence about the link.
    pub fn fault(&self, length: Length) -> Option<String> {
        let (least, most) = limits::LOSS_DB_PER_KM;
        if let Some(loss) = self.loss.iter().find(|loss| !(least..=most).contains(loss)) {
            return Some(format!(
                "has a loss of {loss:?} dB/km, outside the range from {least} to {most}"
            ));
        }
        if self.loss.len() > 1 && self.spans.count() != Some(self.loss.len()) {
            return Some(format!("has {} losses, but not as many spans", self.loss.len()));
        }
        let (count, km) = (self.spans.count()?, length.km());
        if !(1..=limits::SPANS).contains(&count) {
            return Some(format!(
                "has {count} spans, outside the range from 1 to {}",
                limits::SPANS
            ));
        }
        let (longest, sum) = match &self.spans {
            Spans::Listed(lengths) => lengths
                .iter()
                .fold((0.0, 0.0), |(most, sum), it| (it.km().max(most), sum + it.km())),
            _ => (km / count as f64, km),
        };
        if longest > limits::SPAN_KM {
            return Some(format!("has a span of over {} km", limits::SPAN_KM));
        }
        // Each span may be rounded.
        ((sum - km).abs() > 0.01 * km + 0.001 * count as f64).then(|| {
            format!("is {km} km long, but its spans add up to {} km", Length::from_km(sum).km())
        })
    }
}

impl Catalogue {
    /// The number of spans of a link. An amplifier stands between each two.
    pub fn spans(&self, link: &Link) -> f64 {
        let usual = || (link.length.km() / self.line.span_km).ceil().max(1.0);
        link.line.spans.count().map_or_else(usual, |count| count as f64)
    }

    /// All spans of a link, in as few groups as its line allows.
    pub(crate) fn span_groups(&self, link: &Link) -> impl Iterator<Item = EqualSpans> {
        let OpticalLine { loss, spans } = &link.line;
        let (count, metres) = (self.spans(link), link.length.metres() as f64);
        let are_equal = loss.len() <= 1 && !matches!(spans, Spans::Listed(_));
        let groups = if are_equal { 1.0 } else { count };
        (0..groups as usize).map(move |place| EqualSpans {
            count: count / groups,
            metres: match spans {
                Spans::Listed(lengths) => lengths[place].metres() as f64,
                _ => metres / groups,
            },
            loss_db_per_km: *loss.get(place).or(loss.first()).unwrap_or(&self.fibre.loss_db_per_km),
        })
    }

    /// The gains of a link's amplifiers, summed as ratios. Their noise grows with that sum.
    pub fn amplifier_gain(&self, link: &Link) -> f64 {
        let gain = |spans: EqualSpans| {
            spans.count * libm::exp10(spans.loss_db_per_km * spans.metres / spans.count / 1e4)
        };
        self.span_groups(link).map(gain).sum()
    }

    /// Whether a link's own loss or spans differ from those that it would get without them.
    pub fn differs_on(&self, link: &Link) -> bool {
        !self.span_groups(link).eq(self.span_groups(&Link::new(link.a, link.b, link.length)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn link(km: f64, loss: &[f64], spans: Spans) -> Link {
        Link {
            line: OpticalLine { loss: loss.into(), spans },
            ..Link::new(0, 1, Length::from_km(km))
        }
    }

    fn listed(km: &[f64]) -> Spans {
        Spans::Listed(km.iter().copied().map(Length::from_km).collect())
    }

    #[test]
    fn noise_and_crosstalk_add_up_span_by_span() {
        let figures = |catalogue: &Catalogue, link: &Link| {
            let (noise, [same, opposite]) = (catalogue.link_noise(link), catalogue.leaks(link));
            [noise.amplifiers, noise.nonlinearity, same, opposite]
        };
        let alone = |km, loss| {
            let mut catalogue = Catalogue::default();
            (catalogue.line.span_km, catalogue.fibre.loss_db_per_km) = (300.0, loss);
            figures(&catalogue, &link(km, &[], Spans::Usual))
        };
        for (spans, [first, second]) in
            [(listed(&[40.0, 120.0]), [40.0, 120.0]), (Spans::Equal(2), [80.0; 2])]
        {
            let whole = figures(&Catalogue::default(), &link(160.0, &[0.3, 0.22], spans));
            for ((whole, one), other) in
                whole.into_iter().zip(alone(first, 0.3)).zip(alone(second, 0.22))
            {
                assert!((whole / (one + other) - 1.0).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn a_line_that_repeats_the_catalogue_does_not_differ() {
        let differs = |loss, spans| Catalogue::default().differs_on(&link(160.0, loss, spans));
        assert!(!differs(&[0.2], Spans::Equal(2)));
        assert!(differs(&[0.21], Spans::Usual) && differs(&[], Spans::Equal(1)));
    }

    #[test]
    fn an_impossible_line_is_named() {
        for (loss, spans, words) in [
            (&[-0.2][..], Spans::Usual, "loss of -0.2"),
            (&[f64::NAN], Spans::Usual, "loss of NaN"),
            (&[0.2, 0.2], Spans::Equal(3), "2 losses"),
            (&[], Spans::Equal(0), "0 spans"),
            (&[], Spans::Equal(1), "over 1000 km"),
            (&[], listed(&[900.0, 800.0]), "add up to 1700"),
        ] {
            let Link { line, length, .. } = link(1500.0, loss, spans);
            assert!(line.fault(length).is_some_and(|fault| fault.contains(words)), "{words}");
        }
    }
}
