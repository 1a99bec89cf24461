//! The lightpaths of an earlier plan, as connections that have their places already.

use super::Connection;
use crate::model::settings::{CROSSTALK_LIMIT, DISJOINT, PROTECT, REACH};
use crate::model::{
    Cure, Disjoint, Kept, LinkId, Path, Plan, Project, Protection, Reach, Refusal, Rules, Service,
};
use crate::state::Placement;
use crate::verify::check_light;

/// For each link, the numbers that an earlier plan gave its fibres, or conventional pairs. A state
/// counts them from 0 without gaps, and new ones after them.
#[derive(Default)]
pub(super) struct Numbering(Vec<Vec<u32>>);

impl Numbering {
    pub fn of(kept: &Kept) -> Self {
        let copies = kept.plan.rules.mode.copies();
        let of_link = |fibres: Vec<u32>| {
            let mut numbers = Vec::from_iter(fibres.into_iter().map(|fibre| fibre / copies));
            numbers.dedup();
            numbers
        };
        Self(kept.plan.lit_fibres().into_iter().map(of_link).collect())
    }

    /// The number of fibres, or pairs, that are kept in a link.
    pub fn count(&self, link: LinkId) -> usize {
        self.0.get(link).map_or(0, Vec::len)
    }

    /// The number that a plan gives to a fibre, or pair, of a state.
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
    let services = &kept.plan.services;
    let renumber = |link: LinkId, fibre| numbering.0[link].partition_point(|&other| other < fibre);
    let placement = |path: &Path| Placement::of(&kept.plan, path.first(), renumber);
    let size = |place: usize| services[place].demand.size.amount();
    let connection = |(own, mirror): (usize, Option<usize>)| {
        let Service { demand, working, backup } = &services[own];
        mirror.is_none_or(|mirror| own < mirror).then(|| Connection {
            source: demand.source,
            target: demand.target,
            sizes: [size(own), mirror.map_or(0, size)],
            places: [own, mirror.unwrap_or(usize::MAX)],
            kept: Some((placement(working), backup.as_ref().map(placement)).into()),
            ..Connection::default()
        })
    };
    kept.plan.mirrors().into_iter().enumerate().filter_map(connection).collect()
}

/// Refuses a kept plan that breaks a rule of the project, and tells which setting made that rule.
pub(super) fn check(project: &Project, kept: &Kept) -> Result<(), Refusal> {
    let fault_under = |project: &Project| {
        let services = kept.plan.services.clone();
        check_light(&Plan { kept: services.len(), ..Plan::unassessed(project, services) }).err()
    };
    let Some(fault) = fault_under(project) else { return Ok(()) };
    let mut eased = project.clone();
    let easings: [(fn(&mut Rules), _); 4] = [
        (|rules| rules.reach = Reach::Noise, Cure::Set(&REACH, Reach::Noise.to_string())),
        (
            |rules| rules.protect = Protection::Shared,
            Cure::Set(&PROTECT, Protection::Shared.to_string()),
        ),
        (
            |rules| rules.disjoint = Disjoint::Links,
            Cure::Set(&DISJOINT, Disjoint::Links.to_string()),
        ),
        (|rules| rules.crosstalk_limit = false, Cure::LeaveOut(&CROSSTALK_LIMIT)),
    ];
    let mut easings = easings.into_iter();
    let cure = easings.find_map(|(ease, cure)| {
        ease(&mut eased.question.rules);
        (fault_under(&eased).as_ref() != Some(&fault)).then_some(cure)
    });
    let is_for_sharing = cure.as_ref().and_then(Cure::setting) == Some(&PROTECT);
    let fault = if is_for_sharing { "its backups share slots".into() } else { fault.0 };
    Err(Refusal::KeptAgainst { fault, cure })
}
