//! An earlier plan that a question grows.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::settings::{self, Options};
use super::{CoreRef, Demand, Hop, Link, LinkId, Network, NodeId, Plan, Project, Refusal, Service};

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

/// For each link of `old`, a link of `new` with the same ends and length. Parallel links are told
/// apart by their names, then by their risk groups, and then by their order.
fn match_links(old: &Network, new: &Network, nodes: &[NodeId]) -> Result<Vec<LinkId>, Refusal> {
    let mut unmatched = new.links_by_ends();
    let mut matches = vec![None; old.links.len()];
    let ends = |link: &Link| Link::new(nodes[link.a], nodes[link.b], link.length).ends();
    let likenesses: [fn(&Link, &Link) -> bool; 3] = [
        |a, b| a.name.is_some() && a.name == b.name,
        |a, b| a.duct.risks == b.duct.risks && (a.name.is_none() || b.name.is_none()),
        |_, _| true,
    ];
    for (round, are_alike) in likenesses.into_iter().enumerate() {
        for (link, found) in old.links.iter().zip(&mut matches).filter(|(_, it)| it.is_none()) {
            let Some(others) = unmatched.get_mut(&ends(link)) else { continue };
            // A link that has kept its name must keep its length, which is checked below.
            let fits = |other: &Link| round == 0 || other.length == link.length;
            let is_match = |&id: &LinkId| are_alike(link, &new.links[id]) && fits(&new.links[id]);
            *found = others.iter().position(is_match).map(|place| others.remove(place));
        }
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
