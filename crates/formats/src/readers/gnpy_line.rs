//! Follows one of GNPy's lines from a ROADM to the next, and finds its spans as GNPy's own design would.

use contraflow_core::model::{Length, OpticalLine, Spans, limits};

/// GNPy's defaults: the loss of a fibre in dB/km, and that of a splice in dB.
const USUAL_LOSS: f64 = 0.2;
pub(super) const SPLICE_DB: f64 = 1.0;
/// GNPy cuts a fibre of the first length or more into spans of about the second.
const LONGEST_KM: f64 = 150.0;
const USUAL_KM: f64 = 90.0;

pub(super) const NOTE: &str = "A span's loss includes its connectors and splices. Where a link is one fibre with no amplifier, the setting of the span places the amplifiers; on other links a fibre of 150 km or more is cut into spans of about 90 km, as GNPy does.";

/// The title of the links that have [uncounted](Line::has_uncounted_loss) loss.
pub(super) const UNCOUNTED: &str = "Links with a span of under 5 km that loses over 2 dB/km, as by an attenuator, whose loss beyond that is not counted";
/// A span shorter than this may lose more for each km than any fibre does.
const SHORT_KM: f64 = 5.0;
/// Up to this many dB, such a loss adds too little noise to speak of.
const SLIGHT_DB: f64 = 3.0;

#[derive(Clone, Default)]
pub(super) struct Line {
    /// The spans that an amplifier has ended, each with its km and its loss in dB.
    spans: Vec<[f64; 2]>,
    open: [f64; 2],
    pub km: f64,
    ends_in_fibre: bool,
    /// Whether the file says anything of where amplifiers stand, and of the loss.
    has_sites: bool,
    has_loss: bool,
    /// The most dB that any ended span loses beyond what is counted.
    uncounted_db: f64,
}

impl Line {
    /// Adds a fibre, with its loss in dB/km and that of its connectors in dB.
    pub fn fibre(&mut self, km: f64, loss: Option<f64>, connectors: f64) {
        // GNPy puts an amplifier between two fibres that are not spliced.
        if self.ends_in_fibre {
            self.amplifier();
        }
        let parts = if km < LONGEST_KM { 1.0 } else { (km / USUAL_KM).round() };
        let db = km * loss.unwrap_or(USUAL_LOSS) + connectors;
        for part in 0..(parts as usize).min(limits::SPANS + 1) {
            if part > 0 {
                self.end_span();
            }
            self.open = [self.open[0] + km / parts, self.open[1] + db / parts];
        }
        self.km += km;
        self.ends_in_fibre = true;
        self.has_loss |= loss.is_some() || connectors > 0.0;
    }

    pub fn splice(&mut self, db: f64) {
        self.open[1] += db;
        self.has_loss |= db > 0.0;
        (self.ends_in_fibre, self.has_sites) = (false, true);
    }

    pub fn amplifier(&mut self) {
        self.end_span();
        (self.ends_in_fibre, self.has_sites) = (false, true);
    }

    /// A booster ends no span. One span too many is enough for the link to be refused.
    fn end_span(&mut self) {
        let span = std::mem::take(&mut self.open);
        self.uncounted_db = self.uncounted_db.max(uncounted_db(span));
        self.spans.extend((span[0] > 0.0 && self.spans.len() <= limits::SPANS).then_some(span));
    }

    pub fn has_uncounted_loss(&self) -> bool {
        self.uncounted_db.max(uncounted_db(self.open)) > SLIGHT_DB
    }

    pub fn finish(mut self) -> OpticalLine {
        self.end_span();
        let per_km =
            |&span @ [km, db]: &[f64; 2]| (1e6 * (db - uncounted_db(span)) / km).round() / 1e6;
        let mut loss = Vec::from_iter(self.spans.iter().filter(|_| self.has_loss).map(per_km));
        if !self.has_sites || loss.windows(2).all(|pair| pair[0] == pair[1]) {
            loss.truncate(1);
        }
        let lengths = Vec::from_iter(self.spans.iter().map(|&[km, _]| Length::from_km(km)));
        let spans =
            if self.has_sites && !lengths.is_empty() { Spans::of(lengths) } else { Spans::Usual };
        OpticalLine { loss, spans }
    }
}

/// The loss of a short span that no figure in dB/km can stand for, as its connectors outweigh its fibre.
fn uncounted_db([km, db]: [f64; 2]) -> f64 {
    if km < SHORT_KM { (db - km * limits::LOSS_DB_PER_KM.1).max(0.0) } else { 0.0 }
}
