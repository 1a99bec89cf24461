//! The lightpaths of an earlier plan, as connections that have their places already.

use super::Connection;
use crate::model::settings::{CROSSTALK_LIMIT, DISJOINT, PROTECT, REACH};
use crate::model::{
    Cure, Disjoint, Kept, Lightpath, LinkId, Mode, Outcome, Plan, Project, Protection, Reach,
    Refusal, Summary, mirrors,
};
use crate::state::Placement;
use crate::verify::check_light;

/// For each link, the numbers that an earlier plan gave its fibres, or conventional pairs. A state
/// counts them from 0 without gaps, and new ones after them.
#[derive(Default)]
pub(super) struct Numbering(Vec<Vec<u32>>);

impl Numbering {
    pub fn of(kept: &Kept) -> Self {
        let copies = kept.settings().mode.copies();
        let of_link = |fibres: std::collections::BTreeSet<u32>| {
            let mut numbers = Vec::from_iter(fibres.into_iter().map(|fibre| fibre / copies));
            numbers.dedup();
            numbers
        };
        Self(kept.fibres().into_iter().map(of_link).collect())
    }

    /// How many are kept.
    pub fn count(&self, link: LinkId) -> usize {
        self.0.get(link).map_or(0, Vec::len)
    }

    /// The plan's number for the state's.
    pub fn in_plan(&self, link: LinkId, fibre: usize) -> u32 {
        match self.0.get(link) {
            None => fibre as u32,
            Some(kept) if fibre < kept.len() => kept[fibre],
            Some(kept) => {
                let mut unused = (0..).filter(|number| kept.binary_search(number).is_err());
                unused.nth(fibre - kept.len()).unwrap_or_default()
            }
        }
    }
}

pub(super) fn connections(kept: &Kept, numbering: &Numbering) -> Vec<Connection> {
    let settings = kept.settings();
    let placement = |lightpath: &Lightpath| {
        let cores = lightpath.cores.iter().map(|at| {
            let number = at.fibre / settings.mode.copies();
            let fibre = numbering.0[at.hop.link()].partition_point(|&other| other < number);
            fibre * settings.cores as usize + at.core as usize
        });
        Placement {
            route: lightpath.route(),
            first_slot: lightpath.first_slot as usize,
            width: lightpath.reserved as usize,
            cores: cores.collect(),
            format: lightpath.signal.map(|signal| signal.modulation),
        }
    };
    let size = |place: usize| kept.lightpaths[place].demand().map_or(0, |demand| demand.size);
    let connection = |(own, mirror): (usize, Option<usize>)| {
        let mirror = mirror.filter(|_| settings.mode == Mode::Co);
        let lightpath = &kept.lightpaths[own];
        mirror.is_none_or(|mirror| own < mirror).then(|| Connection {
            source: lightpath.source,
            target: lightpath.target,
            sizes: [size(own), mirror.map_or(0, size)],
            places: [own, mirror.unwrap_or(usize::MAX)],
            kept: Some((placement(lightpath), kept.backups[own].as_ref().map(placement)).into()),
            ..Connection::default()
        })
    };
    mirrors(&kept.lightpaths).into_iter().enumerate().filter_map(connection).collect()
}

/// Refuses a kept plan that breaks a rule of the project, and tells which setting made that rule.
pub(super) fn check(project: &Project, kept: &Kept) -> Result<(), Refusal> {
    let fault_under = |project: &Project| {
        let plan = Plan {
            settings: project.scenario.settings.clone(),
            traffic: None,
            network: project.scenario.network.clone(),
            summary: Summary::default(),
            lightpaths: kept.lightpaths.clone(),
            unserved: Vec::new(),
        };
        let outcome = Outcome {
            rules: project.rules.clone(),
            ducts: project.ducts.clone(),
            backups: kept.backups.clone().into(),
            kept: kept.lightpaths.len(),
            ..Outcome::unassessed(plan.into())
        };
        check_light(&outcome).err()
    };
    let Some(fault) = fault_under(project) else { return Ok(()) };
    let mut eased = project.clone();
    let easings: [(fn(&mut Project), _); 4] = [
        (|project| project.rules.reach = Reach::Noise, Cure::Set(&REACH, Reach::Noise.to_string())),
        (
            |project| project.rules.protect = Protection::Shared,
            Cure::Set(&PROTECT, Protection::Shared.to_string()),
        ),
        (
            |project| project.rules.disjoint = Disjoint::Links,
            Cure::Set(&DISJOINT, Disjoint::Links.to_string()),
        ),
        (
            |project| project.scenario.settings.physics.crosstalk_limit = false,
            Cure::LeaveOut(&CROSSTALK_LIMIT),
        ),
    ];
    let mut easings = easings.into_iter();
    let cure = easings.find_map(|(ease, cure)| {
        ease(&mut eased);
        (fault_under(&eased).as_ref() != Some(&fault)).then_some(cure)
    });
    let is_for_sharing = cure.as_ref().and_then(Cure::setting) == Some(&PROTECT);
    let fault = if is_for_sharing { "its backups share slots".into() } else { fault.0 };
    Err(Refusal::KeptAgainst { fault, cure })
}
