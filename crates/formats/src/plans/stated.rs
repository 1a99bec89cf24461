//! What a plan file states beside its plan. None of it is read, but it must not mislead.

use contraflow_core::model::Plan;
use contraflow_core::model::physics::Quality;
use contraflow_core::verify::Fault;

use super::document::{Document, LightpathRecord};

/// The plan is valid, and assessed.
pub(super) fn check(document: &Document, plan: &Plan) -> Result<(), Fault> {
    check_count(document, plan)?;
    check_levels(document, plan)?;
    check_assessment(document, plan)?;
    check_unprotected(document, plan)
}

fn check_count(document: &Document, plan: &Plan) -> Result<(), Fault> {
    let real = plan.demands().count();
    match document.demands {
        Some(said) if said != real => {
            Err(Fault(format!("it was made for {said} demands, but it has {real}")))
        }
        _ => Ok(()),
    }
}

fn check_levels(document: &Document, plan: &Plan) -> Result<(), Fault> {
    for (lightpath, real) in plan.lightpaths().zip(plan.decibels()) {
        let working = &document.lightpaths[lightpath.service];
        let (part, record) = match &working.backup {
            Some(backup) if lightpath.is_backup => ("the backup of ", &**backup),
            _ => ("", working),
        };
        let (number, said) = (lightpath.service + 1, record.crosstalk_db);
        let fault = |claim| {
            let name =
                working.name.as_ref().map(|name| format!(" (\"{name}\")")).unwrap_or_default();
            Err(Fault(format!("{part}lightpath {number}{name} says that it has {claim}")))
        };
        if let Some(said) = said.filter(|said| real.is_none_or(|real| (said - real).abs() > 0.01)) {
            let real = real.map_or("none".into(), |real| format!("{real:.2} dB"));
            return fault(format!("{said} dB of crosstalk, but it has {real}"));
        }
        let quality = plan.quality(lightpath.segment, real);
        if let Some(claim) = false_quality(record, quality) {
            return fault(claim);
        }
    }
    Ok(())
}

/// The first figure that is not so.
fn false_quality(record: &LightpathRecord, real: Option<Quality>) -> Option<String> {
    let (snr, said) = (record.snr_db, record.quality.as_ref());
    let Some(real) = real else {
        return (snr.or(record.osnr_db).is_some() || said.is_some())
            .then(|| "an SNR, but reach is not by noise".into());
    };
    let figures = [
        ("snr_db", snr, real.snr_db()),
        ("osnr_db", record.osnr_db, real.osnr_db()),
        ("margin_db", said.map(|said| said.margin_db), real.margin_db()),
        ("thz", said.map(|said| said.thz), real.terahertz),
    ];
    let share = |(name, real)| (name, said.and_then(|said| said.noise.get(name).copied()), real);
    figures.into_iter().chain(real.noise.shares().map(share)).find_map(|(key, said, real)| {
        let said = said.filter(|said| (said - real).abs() > 0.006)?;
        Some(format!("{key} {said}, but that is {real:.3}"))
    })
}

fn check_assessment(document: &Document, plan: &Plan) -> Result<(), Fault> {
    let (said, real) = (&document.summary, &plan.assessment);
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

fn check_unprotected(document: &Document, plan: &Plan) -> Result<(), Fault> {
    let Some(said) = &document.unprotected else { return Ok(()) };
    let real = plan.assessment.unprotected.iter().map(|&(place, _)| place + 1);
    if said.iter().map(|record| record.lightpath).eq(real) {
        return Ok(());
    }
    Err(Fault("its list \"unprotected\" is not that of the demands without a backup".into()))
}
