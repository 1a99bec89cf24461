//! An earlier plan that a question grows.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::settings::{self, Options};
use super::{
    CoreRef, Demand, Diagnostic, Hop, Link, LinkId, Network, NodeId, Plan, Project, Refusal,
    Service,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Kept {
    /// The earlier plan, moved onto the question's network. Its unserved demands are asked for again.
    pub plan: Plan,
    /// For each link, the number of fibres that the plan lit or found there.
    pub installed: Vec<u32>,
}

impl Kept {
    /// Keeps all of a verified plan. `network` may have more nodes and links than the plan's.
    pub fn new(earlier: &Plan, network: &Arc<Network>) -> Result<Self, Refusal> {
        let nodes = match_nodes(&earlier.network, network)?;
        let links = match_links(&earlier.network, network, &nodes)?;
        let mut installed = vec![0; network.links.len()];
        for (link, lit) in earlier.fibres_by_link().into_iter().enumerate() {
            let found = earlier.network.links[link].duct.installed.unwrap_or(0);
            installed[links[link]] = lit.max(found);
        }
        let is_paired = earlier.rules.mode.copies() == 2;
        let core = |at: &CoreRef| {
            let (from, to) = earlier.network.ends(at.hop);
            let hop = Hop::new(links[at.hop.link()], nodes[from] < nodes[to]);
            // The first fibre of a conventional pair runs forward, which goes by the nodes' order.
            let is_flipped = is_paired && hop.is_forward() != at.hop.is_forward();
            CoreRef { hop, fibre: at.fibre ^ u32::from(is_flipped), core: at.core }
        };
        let demand = |old: &Demand| Demand {
            source: nodes[old.source],
            target: nodes[old.target],
            ..old.clone()
        };
        let service = |old: &Service| Service {
            demand: demand(&old.demand),
            working: old.working.moved(core),
            backup: old.backup.as_ref().map(|backup| backup.moved(core)),
        };
        let services = earlier.services.iter().map(service).collect();
        let mut plan = only(earlier, services);
        plan.network = network.clone();
        plan.unserved = earlier.unserved.iter().map(demand).collect();
        Ok(Self { plan, installed })
    }

    /// The note for a user whose `network` has other names for links of the plan, which may be other cables.
    pub fn renamed_links(earlier: &Plan, network: &Network) -> Option<Diagnostic> {
        let old = &earlier.network;
        let links = match_links(old, network, &match_nodes(old, network).ok()?).ok()?;
        let renamed = Vec::from_iter(links.into_iter().enumerate().filter(|&(theirs, ours)| {
            let names = old.links[theirs].name.as_ref().zip(network.links[ours].name.as_ref());
            names.is_some_and(|(theirs, ours)| theirs != ours)
        }));
        let &(theirs, ours) = renamed.first()?;
        let cause = format!(
            "Links of the kept plan that were matched to a link of the same length but another name: {} (first: {} to {}).",
            renamed.len(),
            old.link_name(theirs),
            network.link_name(ours)
        );
        Some(Diagnostic::new(cause, []))
    }

    /// The part that a plan kept. The plan's ducts count those fibres as installed already.
    pub(super) fn within(plan: &Plan) -> Self {
        let installed = vec![0; plan.network.links.len()];
        Self { plan: only(plan, plan.services[..plan.kept].into()), installed }
    }

    /// The demands that the kept plan serves.
    pub fn served(&self) -> impl Iterator<Item = &Demand> {
        self.plan.services.iter().filter(|it| it.is_asked()).map(|service| &service.demand)
    }

    /// Kept services mean the same only in the same fibre, mode and unit.
    pub(super) fn check_settings(&self, project: &Project) -> Result<(), Refusal> {
        use settings::{CORES, GBPS, GUARD, LAYOUT, MODE, MODULATIONS, SLOTS};
        let (theirs, ours) = (Options::of_plan(&self.plan), Options::of(project));
        for setting in [&MODE, &CORES, &SLOTS, &GBPS, &GUARD] {
            if theirs.text(setting) != ours.text(setting) {
                return Err(Refusal::KeptOtherwise { setting, theirs: theirs.text(setting) });
            }
        }
        if theirs.catalogue.cross_section()?.positions()
            != ours.catalogue.cross_section()?.positions()
        {
            return Err(Refusal::KeptOtherwise { setting: &LAYOUT, theirs: None });
        }
        if ours.rules.in_gbps() && theirs.catalogue.formats != ours.catalogue.formats {
            return Err(Refusal::KeptOtherwise { setting: &MODULATIONS, theirs: None });
        }
        Ok(())
    }
}

/// A plan with just these services, and no figures.
fn only(plan: &Plan, services: Arc<[Service]>) -> Plan {
    Plan::unassessed(&plan.project_for(super::Demands::none()), services)
}

/// For each node of `old`, the node of `new` that has the same name.
fn match_nodes(old: &Network, new: &Network) -> Result<Vec<NodeId>, Refusal> {
    let by_name: HashMap<_, NodeId> = new.nodes.iter().map(|node| &node.id).zip(0..).collect();
    let find = |name| {
        let lack = || Refusal::KeptElsewhere(format!("this one has no node \"{name}\""));
        by_name.get(name).copied().ok_or_else(lack)
    };
    old.nodes.iter().map(|node| find(&node.id)).collect()
}

/// For each link of `old`, a link of `new` with the same ends and length.
fn match_links(old: &Network, new: &Network, nodes: &[NodeId]) -> Result<Vec<LinkId>, Refusal> {
    let (old_by_ends, mut unmatched) = (old.links_by_ends(), new.links_by_ends());
    let ends = |link: &Link| Link::new(nodes[link.a], nodes[link.b], link.length).ends();
    let mut matches = vec![None; old.links.len()];
    for theirs in old_by_ends.values() {
        let Some(ours) = unmatched.get_mut(&ends(&old.links[theirs[0]])) else { continue };
        let pairs = match_parallel(
            &Vec::from_iter(theirs.iter().map(|&id| &old.links[id])),
            &Vec::from_iter(ours.iter().map(|&id| &new.links[id])),
        );
        for (&id, place) in theirs.iter().zip(pairs) {
            matches[id] = place.map(|place| ours[place]);
        }
        ours.retain(|&other| theirs.iter().all(|&id| matches[id] != Some(other)));
    }
    let checked = |(id, found): (LinkId, Option<LinkId>)| {
        let link = &old.links[id];
        let nearest = found.or_else(|| unmatched.get(&ends(link))?.first().copied());
        let reason = match nearest.map(|other| (other, new.links[other].length)) {
            Some((other, length)) if length == link.length => return Ok(other),
            Some((_, length)) => {
                let [theirs, ours] = [link.length.km(), length.km()];
                format!("its link {} has {theirs} km, not {ours}", old.link_name(id))
            }
            None => format!("this one has no link {}", old.link_name(id)),
        };
        Err(Refusal::KeptElsewhere(reason))
    };
    matches.into_iter().enumerate().map(checked).collect()
}

/// For each of the `old` links between two nodes, its place among the `new`. The most alike are
/// matched first, and equals in their order.
fn match_parallel(old: &[&Link], new: &[&Link]) -> Vec<Option<usize>> {
    let likeness = |theirs: usize, ours: usize| {
        // If no link has come or gone, one that has kept its place wins a tie.
        Some((likeness(old[theirs], new[ours])?, old.len() == new.len() && theirs == ours))
    };
    let mut matches = vec![None; old.len()];
    let (mut waiting, mut free) = (Vec::from_iter(0..old.len()), Vec::from_iter(0..new.len()));
    loop {
        let pairs = waiting.iter().flat_map(|&theirs| free.iter().map(move |&ours| (theirs, ours)));
        let Some(best) = pairs.filter_map(|(theirs, ours)| likeness(theirs, ours)).max() else {
            return matches;
        };
        waiting.retain(|&theirs| {
            let found = free.iter().position(|&ours| likeness(theirs, ours) == Some(best));
            matches[theirs] = found.map(|place| free.remove(place));
            found.is_none()
        });
    }
}

/// What two links between the same nodes have in common, the most telling fact first. There is no
/// likeness without the same name or the same length: a link that has kept only its name is matched
/// so that the refusal can tell its new length.
fn likeness(old: &Link, new: &Link) -> Option<[bool; 8]> {
    let has_same_name = old.name.is_some() && old.name == new.name;
    let has_same_length = old.length == new.length;
    let (theirs, ours) = (&old.duct, &new.duct);
    let is_within = |some: &[String], all: &[String]| some.iter().all(|risk| all.contains(risk));
    (has_same_name || has_same_length).then(|| {
        [
            has_same_name,
            has_same_length,
            // Two different names speak against a match, but a name that is new or gone does not.
            old.name.is_none() || new.name.is_none(),
            is_within(&theirs.risks, &ours.risks) && is_within(&ours.risks, &theirs.risks),
            theirs.price == ours.price,
            theirs.max_fibres == ours.max_fibres,
            old.name == new.name,
            // This comes last, since it grows as plans are built.
            theirs.installed.unwrap_or(0) == ours.installed.unwrap_or(0),
        ]
    })
}
