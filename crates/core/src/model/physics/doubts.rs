//! Notes on settings of noise that are allowed, but may not be what the user means.

use super::noise::SLOT_GHZ;
use super::{LineSystem, Physics};
use crate::model::settings::{CHANNELS, SLOTS, SNR_NEEDED};
use crate::model::{Cure, Diagnostic, Project};

impl Project {
    pub fn doubts_about_noise(&self) -> Vec<Diagnostic> {
        if !self.rules.is_by_noise(&self.scenario.settings) {
            return Vec::new();
        }
        let line = LineSystem { physics: &self.scenario.settings.physics, rules: &self.rules };
        let doubts = [
            line.guessed_snr(),
            line.inverted_snr(),
            line.narrow_band(self.scenario.settings.slots),
        ];
        doubts.into_iter().flatten().collect()
    }
}

impl LineSystem<'_> {
    fn guessed_snr(&self) -> Option<Diagnostic> {
        let are_own = self.physics.modulations != Physics::default().modulations;
        (are_own && self.rules.snr_needed.is_none()).then(|| {
            let needs = (0..self.physics.modulations.len()).map(|it| format!("{:.1}", self.snr_needed(it)));
            let cause = format!(
                "Noise takes only the rates from the table of formats, and by those they need an SNR of {} dB.",
                Vec::from_iter(needs).join(", ")
            );
            Diagnostic::new(cause, [Cure::Choose(&SNR_NEEDED, "your own figures".into())]).about(&SNR_NEEDED)
        })
    }

    fn inverted_snr(&self) -> Option<Diagnostic> {
        let formats =
            || self.physics.modulations.iter().zip(self.rules.snr_needed.iter().flatten());
        let (dense, sparse) = formats().find_map(|(format, needed)| {
            let (other, _) = formats()
                .find(|(other, its)| other.gbps_per_slot < format.gbps_per_slot && *its > needed)?;
            Some((&format.name, &other.name))
        })?;
        let cause =
            format!("{dense} is said to need less SNR than {sparse}, though it carries more.");
        let cure = Cure::Choose(&SNR_NEEDED, "figures in the order of the formats".into());
        Some(Diagnostic::new(cause, [cure]).about(&SNR_NEEDED))
    }

    fn narrow_band(&self, slots: u32) -> Option<Diagnostic> {
        let needed = (f64::from(slots) * SLOT_GHZ / self.rules.spacing).ceil();
        let cause = format!(
            "The slots of a core span {needed} channels, but nonlinear noise is worked out for {}, so it comes out too low.",
            self.rules.channels
        );
        let cures = [Cure::RaiseTo(&CHANNELS, needed as u64), Cure::Lower(&SLOTS)];
        (needed > self.rules.channels.into())
            .then(|| Diagnostic::new(cause, cures).about(&CHANNELS))
    }
}
