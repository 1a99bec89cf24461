//! Where a question's demands come from, and the checks that they must pass.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::refusal::in_range;
use super::settings::{self, Options};
use super::traffic::reshape;
use super::{Network, NodeId, Project, Question, Refusal, Size, Traffic, limits};

/// A request for spectrum, one way.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Demand {
    pub source: NodeId,
    pub target: NodeId,
    pub size: Size,
    pub name: Option<Arc<str>>,
}

/// A demand as people write it: `N1 → N5` or, if it has a name, `N1 → N5 "gold"`.
#[derive(Clone, Debug, PartialEq)]
pub struct DemandLabel {
    pub from: String,
    pub to: String,
    pub name: Option<Arc<str>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Demands {
    Generated(Traffic),
    Listed(Arc<[Demand]>),
    /// Listed demands, scaled to the mean size `x` and split 1 : `ar` as generated traffic is.
    Reshaped {
        list: Arc<[Demand]>,
        x: Option<u32>,
        ar: Option<f64>,
    },
}

impl Demand {
    pub fn new(source: NodeId, target: NodeId, size: Size) -> Self {
        Self { source, target, size, name: None }
    }

    /// An end that the network lacks is written `?`.
    pub fn label(&self, network: &Network) -> DemandLabel {
        let id = |node| network.nodes.get(node).map_or("?", |node: &super::Node| &node.id).into();
        DemandLabel { from: id(self.source), to: id(self.target), name: self.name.clone() }
    }
}

impl fmt::Display for DemandLabel {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} → {}", self.from, self.to)?;
        self.name.as_ref().map_or(Ok(()), |name| write!(formatter, " \"{name}\""))
    }
}

impl Demands {
    pub fn none() -> Self {
        Self::Listed(Arc::default())
    }

    pub fn traffic(&self) -> Option<Traffic> {
        match self {
            Self::Generated(traffic) => Some(*traffic),
            Self::Listed(_) | Self::Reshaped { .. } => None,
        }
    }

    /// These connections with another size or asymmetry, where one is given.
    pub fn reshaped(&self, new_x: Option<u32>, new_ar: Option<f64>) -> Self {
        match self {
            _ if new_x.is_none() && new_ar.is_none() => self.clone(),
            Self::Generated(old) => Self::Generated(Traffic {
                x: new_x.unwrap_or(old.x),
                ar: new_ar.or(old.ar),
                ..*old
            }),
            Self::Listed(list) => Self::Reshaped { list: list.clone(), x: new_x, ar: new_ar },
            Self::Reshaped { list, x, ar } => {
                Self::Reshaped { list: list.clone(), x: new_x.or(*x), ar: new_ar.or(*ar) }
            }
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Generated(traffic) => traffic.requests as usize,
            Self::Listed(list) | Self::Reshaped { list, .. } => list.len(),
        }
    }
}

impl Project {
    /// Checks the project and lists the demands that it has yet to serve, in time linear in its size.
    pub fn demands(&self) -> Result<Vec<Demand>, Refusal> {
        let question = &self.question;
        Options::of(self).check()?;
        question.network.check()?;
        let Some(kept) = &question.kept else { return self.own_demands() };
        kept.check_settings(self)?;
        question.network_with_kept().check().map_err(|mut refusal| {
            if let Refusal::BadDuct { fault, .. } = &mut refusal {
                *fault += ", counting the fibres that the kept plan lit or found there";
            }
            refusal
        })?;
        // With no demands of its own, a question may still add backups to the kept plan.
        let added = if question.demands.count() == 0 { Vec::new() } else { self.own_demands()? };
        Ok([kept.plan.unserved.clone(), added].concat())
    }

    fn own_demands(&self) -> Result<Vec<Demand>, Refusal> {
        let Question { network, demands, rules, .. } = &self.question;
        let in_unit =
            |refusal| if rules.in_gbps() { Refusal::InGbps(Box::new(refusal)) } else { refusal };
        let listed = match demands {
            Demands::Generated(traffic) => {
                traffic.check(rules).map_err(in_unit)?;
                return traffic.generate(network, rules.unit, self.solver.seed);
            }
            Demands::Listed(list) => list.to_vec(),
            Demands::Reshaped { list, x, ar } => {
                if let Some(x) = *x {
                    let most = if rules.in_gbps() { limits::GBPS } else { 1 << 30 };
                    settings::X.check_within(x, 1, most).map_err(in_unit)?;
                }
                reshape(list, x.map(|x| x * rules.unit.amount()), *ar)?
            }
        };
        check_list(&self.question, &listed)?;
        Ok(listed)
    }
}

fn check_list(Question { network, rules, .. }: &Question, list: &[Demand]) -> Result<(), Refusal> {
    in_range("demands", "The number of demands", list.len() as u64, 1, limits::DEMANDS)?;
    let mut piece_of = vec![0; network.nodes.len()];
    for (index, piece) in network.pieces().iter().enumerate() {
        piece.iter().for_each(|&node| piece_of[node] = index);
    }
    for (index, demand @ &Demand { source, target, size, .. }) in list.iter().enumerate() {
        if source == target || source.max(target) >= piece_of.len() {
            return Err(Refusal::BadDemand(index + 1));
        }
        let label = || demand.label(network);
        if size.unit() != rules.unit {
            return Err(Refusal::OtherUnit { demand: label(), size });
        }
        if size.amount() == 0 {
            return Err(Refusal::EmptyDemand(label()));
        }
        if let Size::Slots(slots) = size
            && let asked = slots.saturating_add(rules.guard)
            && asked > rules.slots
        {
            return Err(Refusal::TooWide { demand: label(), asked, slots: rules.slots });
        }
        if piece_of[source] != piece_of[target] {
            return Err(Refusal::NoRoute(label()));
        }
    }
    Ok(())
}
