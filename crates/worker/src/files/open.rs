//! Reads new files together with the open ones, and drops the files that they replace.

use contraflow_core::model::builtin;
use contraflow_figures::drawings::layout;
use contraflow_formats::import::bundle::{self, Source};
use contraflow_formats::import::{self, Import};
use contraflow_formats::input::{Choices, Column, LengthUnit, ReadError, TableKind};
use contraflow_formats::plans;
use contraflow_formats::writers::results::SampleRecord;

use super::replacing::Replacement;
use super::{project_file, runs, samples};
use crate::{Contents, File, FileReply, OpenRequest, Packed, PlacedNetwork, Reading, fingerprint};

pub fn open(
    OpenRequest { bundle, mut added, choices, network, keeps_plans, keeps_demands, plans }: OpenRequest,
) -> Result<FileReply, String> {
    const DAMAGED: &str = "The files in this link are damaged; it may have been cut short. Ask for the whole link, or for the plan file.";
    if let Some(reply) = open_work(&added) {
        return reply;
    }
    added.extend(
        plans
            .into_iter()
            .map(|(name, plan)| File { name, bytes: plans::write(&plan.unpack()).into_bytes() }),
    );
    let mut sources =
        if bundle.is_empty() { Vec::new() } else { bundle::unpack(&bundle).ok_or(DAMAGED)? };
    let mut first_new = sources.len();
    if let Some((place, choices)) = choices.filter(|&(place, _)| place < first_new) {
        sources[place].choices = choices;
        first_new = place;
    }
    sources.extend(added.into_iter().map(|File { name, bytes }| Source {
        name,
        bytes,
        choices: Choices::default(),
    }));
    let mut files: Vec<(Source, Import, bool)> = Vec::new();
    for place in 0..sources.len() {
        let Source { name, bytes, choices } = &sources[place];
        let is_new = place >= first_new;
        let mut import = import::read(name, bytes, choices);
        if !is_new && import.is_err() {
            // Older links give no unit of length, and meant km.
            let in_km = Choices { length_unit: Some(LengthUnit::Km), ..choices.clone() };
            import = import::read(name, bytes, &in_km).or(import);
        }
        let rival = files
            .iter()
            .find(|(_, other, is_new)| *is_new && other.network.is_some())
            .map(|(_, other, _)| other);
        if let Some(rival) = rival
            && import::read(name, bytes, &as_a_network(choices, import.as_ref().err()))
                .is_ok_and(|import| import.network.is_some() && import.network != rival.network)
        {
            // Beside a network, a table that could be either is its demands.
            let choices = Choices { kind: Some(TableKind::Demands), ..choices.clone() };
            import = import::read(name, bytes, &choices);
            if import.as_ref().is_ok_and(|import| import.network.is_some()) {
                return Err(format!(
                    "{} and {name} are both networks. Open one at a time.",
                    rival.file
                ));
            }
            sources[place].choices = choices;
        }
        match import {
            Ok(import) => files.push((sources[place].clone(), import, is_new)),
            Err(mut error) => {
                let preview = *error.doubt.take().ok_or_else(|| error.to_string())?;
                return Ok(FileReply::Ambiguity {
                    bundle: bundle::pack(&sources),
                    place,
                    preview,
                    message: error.to_string(),
                });
            }
        }
    }
    // Modulations and core layouts become settings, so their files need not stay.
    let modulations = files.iter().find_map(|(_, import, _)| import.modulations.clone());
    let layout = files.iter().find_map(|(_, import, _)| import.layout.clone());
    files.retain(|(_, import, _)| import.modulations.is_none() && import.layout.is_none());
    let [new, old] = [true, false].map(|wanted| {
        Vec::from_iter(files.iter().filter(|file| file.2 == wanted).map(|(_, import, _)| import))
    });
    let replacement = Replacement { new: &new, old: &old, keeps_plans, keeps_demands };
    let has_new_network = replacement.network().is_some();
    let (has_new_demands, has_new_plan) =
        (replacement.has_new_demands(), replacement.has_new_plan());
    let stays =
        Vec::from_iter(files.iter().map(|(_, it, is_new)| *is_new || replacement.keeps(it)));
    let mut stays = stays.into_iter();
    files.retain(|_| stays.next() == Some(true));
    let (sources, imports): (Vec<_>, Vec<_>) =
        files.into_iter().map(|(source, import, _)| (source, import)).unzip();
    let built_in = builtin::network(&network)
        .filter(|_| !has_new_network)
        .map(|found| Import::of_network(&network, "built-in", found));
    let bundle = bundle::pack(&sources);
    let contents = Contents {
        fingerprint: fingerprint(&bundle),
        has_new_network,
        has_new_demands,
        has_new_plan,
        modulations,
        layout,
        ..gather(imports, &sources, built_in)
    };
    Ok(FileReply::Opened { bundle, contents: Packed::new(&contents) })
}

/// The choices that read a doubtful table as a network. Demands read as lengths are implausible, so
/// these assume km, and take the proposed column for lengths.
fn as_a_network(choices: &Choices, error: Option<&ReadError>) -> Choices {
    let proposed =
        error.and_then(|error| error.doubt.as_ref()).map(|preview| preview.columns.clone());
    Choices {
        length_unit: choices.length_unit.or(error.map(|_| LengthUnit::Km)),
        columns: choices
            .columns
            .clone()
            .or(proposed.filter(|columns| columns.contains(&Column::Length))),
        ..choices.clone()
    }
}

/// Opens a project file or a CSV of runs, which are not inputs to a plan. None if there is neither.
fn open_work(files: &[File]) -> Option<Result<FileReply, String>> {
    if let Some(project) = files.iter().find(|file| project_file::is_one(&file.bytes)) {
        return Some(match files {
            [_] => project_file::read(project).map(|it| FileReply::Project(Packed::new(&it))),
            _ => Err(format!("{} is a whole project. Open it by itself.", project.name)),
        });
    }
    let read = if files.iter().any(|file| runs::are_in(&file.bytes)) {
        runs::read
    } else if files.iter().any(|file| SampleRecord::are_in(&file.bytes)) {
        samples::read
    } else {
        return None;
    };
    Some(read(files).map(|stored| FileReply::Runs(Packed::new(&stored))))
}

fn gather(mut imports: Vec<Import>, sources: &[Source], built_in: Option<Import>) -> Contents {
    // The newest network file takes precedence over the network of a plan that is to grow. Older
    // network files are open only for their demands.
    let place = imports.iter().rposition(|it| it.network.is_some() && it.plan.is_none());
    let place = place.or_else(|| imports.iter().position(|import| import.network.is_some()));
    let list = imports.iter().rfind(|import| import.network.is_none() && import.demands.is_none());
    if let Some((place, list)) = place.zip(list) {
        imports[place] = imports[place].with_nodes(list);
    }
    if let Some(network) = built_in.or_else(|| Some(imports[place?].clone())) {
        for import in imports.iter_mut().filter(|import| import.network.is_none()) {
            *import = import.named_as_in(&network);
        }
    }
    // A file of demands alone takes precedence over demands that came with a network.
    let demands = imports
        .iter()
        .filter(|import| import.demands.is_some())
        .max_by_key(|import| (import.network.is_none(), import.plan.is_none()));
    let placed = |import: &Import| {
        let network = import.network.clone()?;
        let places = layout::places(&network).into();
        Some(PlacedNetwork { name: import.file.clone(), network, places })
    };
    let reading = |(import, source): (&Import, &Source)| Reading {
        file: import.file.clone(),
        counts: import.inspect(),
        routine_notes: import.routine.len(),
        preview: import.preview.clone(),
        choices: source.choices.clone(),
        has_merged_links: import.has_merged_links(),
    };
    Contents {
        placed_network: place.and_then(|place| placed(&imports[place])),
        demands: demands.and_then(|import| import.demands.clone()),
        are_demands_planned: demands.is_some_and(|import| import.plan.is_some()),
        readings: imports.iter().zip(sources).map(reading).collect(),
        plans: imports.into_iter().filter_map(|import| import.plan).collect(),
        ..Contents::default()
    }
}
