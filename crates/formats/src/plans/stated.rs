//! What a plan file states beside its plan. None of it is read, but it must not mislead.

use contraflow_core::physics::Quality;
use contraflow_core::{Fault, Outcome};

use super::document::{Document, QualityRecord};

/// The outcome is valid, and assessed.
pub(super) fn check(document: &Document, outcome: &Outcome) -> Result<(), Fault> {
    check_count(document, outcome)?;
    check_levels(document, outcome)?;
    check_assessment(document, outcome)?;
    check_unprotected(document, outcome)
}

fn check_count(document: &Document, outcome: &Outcome) -> Result<(), Fault> {
    let real = outcome.plan.demands().len();
    match document.demands {
        Some(said) if said != real => {
            Err(Fault(format!("it was made for {said} demands, but it has {real}")))
        }
        _ => Ok(()),
    }
}

fn check_levels(document: &Document, outcome: &Outcome) -> Result<(), Fault> {
    let records = || document.lightpaths.iter().zip(1..);
    let working =
        records().map(|(it, number)| ("", number, it.crosstalk_db, it.snr_db, &it.quality));
    let backups = records().filter_map(|(record, number)| {
        let it = record.backup.as_ref()?;
        Some(("the backup of ", number, it.crosstalk_db, it.snr_db, &it.quality))
    });
    let light = outcome.with_backups();
    let real = light.lightpaths.iter().zip(light.decibels());
    for ((part, number, said, snr, quality), (lightpath, real)) in working.chain(backups).zip(real)
    {
        let fault =
            |claim| Err(Fault(format!("{part}lightpath {number} says that it has {claim}")));
        if let Some(said) = said.filter(|said| real.is_none_or(|real| (said - real).abs() > 0.01)) {
            let real = real.map_or("none".into(), |real| format!("{real:.2} dB"));
            return fault(format!("{said} dB of crosstalk, but it has {real}"));
        }
        if let Some(claim) = false_quality(snr, quality.as_ref(), outcome.quality(lightpath, real))
        {
            return fault(claim);
        }
    }
    Ok(())
}

/// The first figure that is not so.
fn false_quality(
    snr: Option<f64>,
    said: Option<&QualityRecord>,
    real: Option<Quality>,
) -> Option<String> {
    let Some(real) = real else {
        return (snr.is_some() || said.is_some())
            .then(|| "an SNR, but reach is not by noise".into());
    };
    let figures = [
        ("snr_db", snr, real.snr_db()),
        ("margin_db", said.map(|said| said.margin_db), real.margin_db()),
        ("thz", said.map(|said| said.thz), real.terahertz),
    ];
    let share = |(name, real)| (name, said.and_then(|said| said.noise.get(name).copied()), real);
    figures.into_iter().chain(real.noise.shares().map(share)).find_map(|(key, said, real)| {
        let said = said.filter(|said| (said - real).abs() > 0.006)?;
        Some(format!("{key} {said}, but that is {real:.3}"))
    })
}

fn check_assessment(document: &Document, outcome: &Outcome) -> Result<(), Fault> {
    let (said, real) = (&document.summary, &outcome.assessment);
    for (key, said, real) in [
        ("new_fibres", said.new_fibres.map(f64::from), real.new_fibres.into()),
        ("cost", said.cost, real.cost),
        ("fibre_km", said.fibre_km, real.fibre_km),
        ("max_stretch", said.max_stretch, real.max_stretch),
        ("worst_cut", said.worst_cut, real.worst_cut),
    ] {
        if let Some(said) = said.filter(|said| (said - real).abs() > 1e-6 * real + 1e-9) {
            return Err(Fault(format!("the summary says {key} {said}, but it is {real}")));
        }
    }
    Ok(())
}

fn check_unprotected(document: &Document, outcome: &Outcome) -> Result<(), Fault> {
    let Some(said) = &document.unprotected else { return Ok(()) };
    let real = outcome.assessment.unprotected.iter().map(|&(place, _)| place + 1);
    if said.iter().map(|record| record.lightpath).eq(real) {
        return Ok(());
    }
    Err(Fault("its list \"unprotected\" is not that of the demands without a backup".into()))
}
