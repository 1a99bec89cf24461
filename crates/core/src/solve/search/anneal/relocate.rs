//! A move that takes a lightpath to any of its candidate routes, in any window and cores.

use super::heat_bath::{BLOCKED, WindowRequest};
use super::{Annealer, Move, Pick};
use crate::model::Hop;
use crate::solve::search::colour::{choose_cores, lighting_ticks};
use crate::solve::search::itinerary::Leg;
use crate::state::{LightpathId, NetworkState, Placement};

/// A shared backup is slow to price, so it moves only once in this many picks.
const SHARED_BACKUP_ODDS: usize = 12;

pub(super) struct Relocate {
    lightpath: LightpathId,
    placement: Placement,
    gain: i64,
}

impl Move for Relocate {
    /// Releases the lightpath, so that its own light and slots do not count.
    #[inline(always)]
    fn propose(annealer: &mut Annealer, Pick { lightpath, .. }: Pick) -> Option<Self> {
        let Annealer { problem, state, candidates, random, heat_bath, ticks, .. } = annealer;
        let working = problem.protected_by(lightpath);
        let is_shared_backup = working.is_some() && problem.is_shared();
        let waits = is_shared_backup
            && !(annealer.moves_shared_backups && random.below(SHARED_BACKUP_ODDS) == 0);
        if waits || problem.kept(lightpath).is_some() {
            *ticks += 20;
            return None;
        }
        let placement = state.release(lightpath)?;
        *ticks += 2 * lighting_ticks(problem, &placement) + 100;
        let connection = &problem.connections[working.unwrap_or(lightpath)];
        let list = candidates.of(connection);
        let partner = state.lightpath(working.unwrap_or(problem.backup_of(lightpath)));
        let to_avoid = partner.map(|partner| problem.failures.breaking(&partner.route));
        let triggers = to_avoid.as_ref().filter(|_| is_shared_backup);
        let may_take = |&(place, leg): &(usize, &Leg)| match &to_avoid {
            None => true,
            // The backup's sharing depends on the working route, so that route must stay.
            Some(_) if problem.is_shared() && !is_shared_backup => leg.route == placement.route,
            Some(to_avoid) => {
                !leg.breaking.meets(to_avoid) && (working.is_some() || list.may_work(place))
            }
        };
        let legs = || list.legs.iter().enumerate().filter(may_take).map(|(_, leg)| leg);
        let old_exposure = exposure(state, &placement, is_shared_backup);
        let staying = old_exposure + u64::from(heat_bath.noise(random));
        // On a candidate route, the old place competes as one of its windows.
        let is_on_candidate = legs().any(|leg| leg.route == placement.route);
        let mut to_beat =
            if is_on_candidate { BLOCKED } else { staying.min(BLOCKED.into()) as u32 };
        let mut best = None;
        heat_bath.forget_costs();
        for leg in legs() {
            let width = leg.width(problem, connection);
            let request = WindowRequest { route: &leg.route, width, triggers };
            if let Some(draw) = heat_bath.draw(state, request, to_beat, random, ticks) {
                to_beat = draw.noisy_exposure;
                best = Some((&leg.route, width, draw));
            }
        }
        let Some((route, width, draw)) = best else {
            return Some(Self { lightpath, placement, gain: 0 });
        };
        let gain = old_exposure as i64 - i64::from(draw.exposure);
        let route = route.clone();
        let mut moved =
            Placement { route, first_slot: draw.first_slot, width, ..Placement::default() };
        choose_cores(state, &mut moved, triggers).expect("each hop offered a core");
        if state.margins().is_some() {
            moved.format = problem.optics.choices(connection.size(), &moved.route)[0].0;
            *ticks += 8 * lighting_ticks(problem, &moved);
            if state.obstacle(lightpath, &moved).is_some() {
                return Some(Self { lightpath, placement, gain: 0 });
            }
        }
        Some(Self { lightpath, placement: moved, gain })
    }

    #[inline(always)]
    fn gain(&self) -> i64 {
        self.gain
    }

    /// Always true, since the heat bath has already drawn the place by its exposure.
    #[inline(always)]
    fn is_accepted(&self, _: &mut Annealer) -> bool {
        true
    }

    #[inline(always)]
    fn apply(self, annealer: &mut Annealer) {
        let Annealer { problem, state, .. } = annealer;
        problem.light(state, self.lightpath, self.placement).expect("its cores have room");
    }
}

/// The exposure of a placement. A shared backup counts only the light that it adds to its reserve.
#[inline(always)]
fn exposure(state: &NetworkState, placement: &Placement, is_shared_backup: bool) -> u64 {
    let of_hop = |(hop, core): (Hop, usize)| {
        let (link, direction) = (state.link(hop.link()), state.direction(hop));
        if is_shared_backup {
            link.added_exposure(core, direction, &placement.window())
        } else {
            link.exposure(core, direction, &placement.window())
        }
    };
    placement.hops().map(of_hop).map(u64::from).sum()
}
