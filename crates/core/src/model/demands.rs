//! Where a project's demands come from, and the checks that they must pass.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::physics::GBPS;
use super::traffic::reshape;
use super::{
    Demand, Error, Project, Refusal, Scenario, Slots, Traffic, in_range, limits, settings,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Demands {
    Generated(Traffic),
    Listed(Arc<[Demand]>),
    /// Listed demands, scaled to the mean size `x` and split 1 : `ar` as generated traffic is.
    Reshaped {
        list: Arc<[Demand]>,
        x: Option<Slots>,
        ar: Option<f64>,
    },
}

impl Demands {
    pub fn traffic(&self) -> Option<Traffic> {
        match self {
            Self::Generated(traffic) => Some(*traffic),
            Self::Listed(_) | Self::Reshaped { .. } => None,
        }
    }

    /// The same connections with another size or asymmetry, where one is given.
    pub fn reshaped(&self, new_x: Option<Slots>, new_ar: Option<f64>) -> Self {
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
    /// Checks the project and lists the demands that it has yet to serve. Takes time linear in its size.
    pub fn demands(&self) -> Result<Vec<Demand>, Refusal> {
        let Scenario { network, settings, .. } = &self.scenario;
        settings.validate_under(&self.rules)?;
        self.rules.check_beside(settings)?;
        network.validate()?;
        self.ducts.validate(network)?;
        let Some(kept) = &self.kept else { return self.own_demands() };
        kept.check_settings(settings)?;
        self.ducts_with_kept().validate(network).map_err(|refusal| match refusal {
            Refusal::BadDuct { link, fault } => Refusal::BadDuct {
                link,
                fault: format!(
                    "{fault}, counting the fibres that the kept plan lit or found there"
                ),
            },
            other => other,
        })?;
        // A kept plan may gain backups alone.
        let added =
            if self.scenario.demands.count() == 0 { Vec::new() } else { self.own_demands()? };
        Ok([kept.unserved.clone(), added].concat())
    }

    fn own_demands(&self) -> Result<Vec<Demand>, Refusal> {
        let Scenario { network, demands, settings } = &self.scenario;
        let in_gbps = settings.physics.in_gbps;
        let in_unit = if in_gbps { Refusal::InGbps } else { Refusal::Scenario };
        let unit = if in_gbps { GBPS } else { 1 };
        let listed = match demands {
            Demands::Generated(traffic) => {
                traffic.validate(settings).map_err(in_unit)?;
                let mut demands = traffic.generate(network, settings.seed)?;
                demands.iter_mut().for_each(|demand| demand.size *= unit);
                return Ok(demands);
            }
            Demands::Listed(list) => list.to_vec(),
            Demands::Reshaped { list, x, ar } => {
                if let Some(x) = *x {
                    let most = if in_gbps { limits::GBPS } else { 1 << 30 };
                    settings::X.check_within(x, 1, most).map_err(in_unit)?;
                }
                reshape(list, x.map(|x| x * unit), *ar)?
            }
        };
        check_list(&self.scenario, &listed)?;
        Ok(listed)
    }
}

fn check_list(scenario: &Scenario, demands: &[Demand]) -> Result<(), Refusal> {
    let Scenario { network, settings, .. } = scenario;
    in_range("demands", "The number of demands", demands.len() as u64, 1, limits::DEMANDS)?;
    let mut piece_of = vec![0; network.nodes.len()];
    for (index, piece) in network.pieces().iter().enumerate() {
        piece.iter().for_each(|&node| piece_of[node] = index);
    }
    for (index, &Demand { source, target, size }) in demands.iter().enumerate() {
        if source == target || source.max(target) >= piece_of.len() {
            return Err(Error::BadDemand(index + 1).into());
        }
        let from = || network.name(source).into();
        let to = || network.name(target).into();
        if size == 0 {
            return Err(Error::EmptyDemand { from: from(), to: to() }.into());
        }
        // The width of a bit rate depends on its route.
        let asked = size.saturating_add(settings.guard);
        if asked > settings.slots && !settings.physics.in_gbps {
            let slots = settings.slots;
            return Err(Error::TooWide { from: from(), to: to(), asked, slots }.into());
        }
        if piece_of[source] != piece_of[target] {
            return Err(Error::NoRoute { from: from(), to: to() }.into());
        }
    }
    Ok(())
}
