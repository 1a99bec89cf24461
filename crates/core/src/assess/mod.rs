//! What a planner asks of a valid plan: what to buy, how far traffic strays, and what a cut does.

mod availability;
mod bill;
mod impact;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use self::availability::Reliability;
pub use self::bill::{Bill, Items};
pub use self::impact::Impact;
use crate::model::{
    Assessment, Demand, Failures, Length, Obstacle, Optics, Plan, Protection, Route, Service,
};
use crate::routing::{Protector, RouteRequest, distances};

impl Plan {
    /// Works out the assessment of a valid plan.
    pub fn assessed(self) -> Self {
        let shortest = self.shortest();
        let backups = self.backups_lacking(&shortest).into_iter();
        let unprotected =
            backups.filter_map(|(place, backup)| Some((place, backup.err()?))).collect();
        self.assessed_with(&shortest, unprotected)
    }

    /// [Assesses](Self::assessed) the plan of a method, which knows the shortest distances and the
    /// obstacles already.
    pub(crate) fn assessed_with(
        self,
        shortest: &[Length],
        unprotected: Arc<[(usize, Obstacle)]>,
    ) -> Self {
        let total = self.bill().total;
        let stretches = self.services.iter().zip(shortest).map(|(service, shortest)| {
            // Links may have no length.
            let length = service.working.length(&self.network);
            length.metres().max(1) as f64 / shortest.metres().max(1) as f64
        });
        let worst = self.worst_cut(&unprotected);
        let assessment = Assessment {
            new_fibres: total.new_fibres,
            cost: total.cost,
            fibre_km: total.fibre_km,
            max_stretch: stretches.fold(1.0, f64::max),
            worst_cut: worst.as_ref().map_or(0.0, |(_, share)| *share),
            worst_failure: worst.map(|(failure, _)| failure),
            unprotected,
        };
        Self { assessment, ..self }
    }

    /// For each service, the length of the shortest route between its ends.
    pub fn shortest(&self) -> Vec<Length> {
        let ends = |Service { demand, .. }: &Service| (demand.source, demand.target);
        distances(&self.network, &Vec::from_iter(self.services.iter().map(ends)))
    }

    fn failures(&self) -> Failures {
        Failures::new(&self.network, self.rules.disjoint)
    }

    /// If protection was asked for: the place of each demand's service that has no backup, with the
    /// route that one could have had, or what prevents it.
    pub(crate) fn backups_lacking(
        &self,
        shortest: &[Length],
    ) -> Vec<(usize, Result<Route, Obstacle>)> {
        if self.rules.protect == Protection::None {
            return Vec::new();
        }
        let Self { network, catalogue, rules, services, .. } = self;
        let failures = self.failures();
        let is_open = |link: usize| network.links[link].duct.holds(rules.mode.copies());
        let optics = Optics::new(network, catalogue, rules);
        let mut protector = Protector::new(network, &optics, &failures, is_open);
        let mirrors = self.mirrors();
        let size = |place: usize| services[place].demand.size.amount();
        let mut known = BTreeMap::new();
        let lacks = |&place: &usize| services[place].backup.is_none() && services[place].is_asked();
        let find_backup = |place: usize| {
            let Demand { source, target, .. } = services[place].demand;
            // Both directions of a conventional connection hold the slots of the larger.
            let reach = optics.reach(size(place).max(mirrors[place].map_or(0, size)));
            let request = RouteRequest::new([source, target], shortest[place], reach, rules);
            if place < self.kept {
                return (
                    place,
                    protector.backup_of_kept(request, &services[place].working.route()),
                );
            }
            let find = || protector.pair(request).map(|[_, backup]| backup);
            (place, known.entry((source, target, request.reach)).or_insert_with(find).clone())
        };
        (0..services.len()).filter(lacks).map(find_backup).collect()
    }
}
