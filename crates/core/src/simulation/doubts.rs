//! What a user should know about a simulation's runs, beside their counts.

use super::{Cause, Sample, Simulation};
use crate::model::settings::live::{FIBRES, LOAD};
use crate::model::settings::{REACH, SKIP_UNREACHABLE};
use crate::model::{Cure, Diagnostic, Reach};

/// At this load a request almost always meets an empty network.
const IDLE_LOAD: f64 = 1e-4;

impl Simulation {
    /// The doubts that some runs raise. Each is about a setting of its own.
    pub fn doubts(&self, samples: &[Sample]) -> Vec<Diagnostic> {
        let most = |share: &dyn Fn(&Sample) -> f64| samples.iter().map(share).fold(0.0, f64::max);
        let skipped =
            most(&|sample| 1.0 - sample.counts.requests as f64 / self.live.requests as f64);
        let when_idle = |sample: &Sample| {
            let share = sample.counts.blocking(&[Cause::Spectrum, Cause::Crosstalk]);
            if sample.load < IDLE_LOAD { share } else { 0.0 }
        };
        let doubts = [
            self.live.short_warm_up(samples.iter().map(|sample| sample.load)),
            self.out_of_reach(most(&|sample| sample.counts.blocking(&[Cause::Reach]))),
            self.overfull_ducts(),
            (skipped > 0.0).then(|| left_out(skipped)),
            (most(&when_idle) > 0.01).then(no_way_back),
        ];
        doubts.into_iter().flatten().collect()
    }

    fn out_of_reach(&self, share: f64) -> Option<Diagnostic> {
        let rules = &self.project.question.rules;
        let in_gbps = rules.in_gbps();
        let is_by_table = in_gbps && !rules.is_by_noise();
        let cures = [
            is_by_table.then(|| Cure::Set(&REACH, Reach::Noise.to_string())),
            self.has_bare_hops().then(|| Cure::Choose(&FIBRES, "fibres for every link".into())),
            in_gbps.then_some(Cure::TurnOn(&SKIP_UNREACHABLE)),
        ];
        let cause = format!(
            "At any load, about {:.1} % of the requests are blocked because no route reaches.",
            100.0 * share
        );
        (share > 0.0).then(|| Diagnostic::new(cause, cures.into_iter().flatten()).about(&REACH))
    }

    fn overfull_ducts(&self) -> Option<Diagnostic> {
        let overfull = self.ducts.iter().enumerate().filter(|&(link, duct)| {
            self.curves.iter().any(|(curve, fibres)| {
                let laid = (fibres.cores_in(link) / self.fibre.cores()) as u32;
                !duct.holds(curve.mode.copies() * laid)
            })
        });
        let links = Vec::from_iter(overfull.map(|(link, _)| link));
        let cause = format!(
            "Links that have more fibres in this simulation than their max_fibres allows: {} (first: {}).",
            links.len(),
            self.project.question.network.link_name(*links.first()?)
        );
        let cure = Cure::Do("simulate a plan, whose fibres fit the ducts".into());
        Some(Diagnostic::new(cause, [cure]).about(&FIBRES))
    }

    fn has_bare_hops(&self) -> bool {
        let hops = || self.project.question.network.hops();
        self.curves.iter().any(|(curve, fibres)| hops().any(|hop| !fibres.serve(hop, curve.mode)))
    }
}

fn left_out(share: f64) -> Diagnostic {
    let cause = format!(
        "About {:.1} % of the requests are beyond reach and do not count, though the load includes them.",
        100.0 * share
    );
    Diagnostic::new(cause, []).about(&SKIP_UNREACHABLE)
}

fn no_way_back() -> Diagnostic {
    let cause =
        "Even an empty network blocks, since the two directions of a connection each need a core.";
    Diagnostic::new(cause, [Cure::Raise(&FIBRES)]).about(&LOAD)
}
