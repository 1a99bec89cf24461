//! The moves by which a design is annealed.

use super::{Designer, Flow};
use crate::model::{Hop, Mode};

/// Changes a trial design. `None` means that the move drawn is not possible, and spoils the trial.
pub(super) type Move = fn(&mut Designer, &mut Flow) -> Option<()>;

/// The numbers of fibres to remove and to lay. Repeated entries are drawn more often.
const EXCHANGES: [(usize, usize); 10] =
    [(1, 1), (1, 1), (1, 1), (1, 0), (1, 0), (0, 1), (2, 1), (1, 2), (1, 2), (2, 2)];

#[derive(Clone, Copy)]
enum Destination {
    Congested,
    Anywhere,
    Closed,
    /// A site that shares a node with the site that lost a fibre.
    Adjacent,
}

/// Removes up to two fibres and lays up to two, as one dear fibre may be worth several cheap ones.
pub(super) fn exchange_fibres(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    let counts = designer.random.pick(&EXCHANGES);
    exchange(designer, flow, counts)
}

pub(super) fn exchange(
    designer: &mut Designer,
    flow: &mut Flow,
    counts: (usize, usize),
) -> Option<()> {
    let (removals, additions) = counts;
    let rivals = 1 + designer.random.below(2 + designer.sites.all.len() / 16);
    let mut from = designer.random.pick(&designer.sites.all);
    let mut removed = Vec::new();
    for _ in 0..removals {
        from = source(designer, flow, rivals)?;
        // Nothing is gained by giving up a free fibre, unless it comes back the other way.
        let may_turn = designer.problem.mode() == Mode::OneWay;
        let is_counted = designer.problem.objective().max_fibres.is_some();
        let saves = designer.sites.last_fibre_price(flow.cores(), from) > 0
            || designer.sites.is_overfull(flow.cores(), from);
        if !(may_turn || is_counted || saves) {
            return None;
        }
        designer.lay(flow, from, -1);
        removed.push(from);
    }
    for _ in 0..additions {
        let to = destination(designer, flow, from, rivals).filter(|to| !removed.contains(to))?;
        designer.sites.next_fibre_price(flow.cores(), to)?;
        designer.lay(flow, to, 1);
    }
    removed
        .into_iter()
        .all(|site| designer.sites.meets_cut_sets(flow.cores(), site, designer.meter))
        .then_some(())
}

/// Draws `rivals` sites at random, and returns the one that needs a fibre least.
fn source(designer: &mut Designer, flow: &Flow, rivals: usize) -> Option<Hop> {
    let site =
        designer.tournament(rivals, flow, |designer, site| designer.displaced(flow, site))?;
    designer.sites.may_take_from(flow.cores(), site).then_some(site)
}

fn destination(designer: &mut Designer, flow: &Flow, from: Hop, rivals: usize) -> Option<Hop> {
    use Destination::{Adjacent, Anywhere, Closed, Congested};
    let sites = designer.sites.all.iter().copied();
    let to = match designer.random.pick(&[Congested, Anywhere, Closed, Adjacent]) {
        Congested => designer
            .tournament(2 * rivals, flow, |designer, site| -designer.site_price(flow, site))?,
        Anywhere => designer.random.pick(&designer.sites.all),
        Closed => {
            let closed = Vec::from_iter(sites.filter(|&site| designer.cores_at(flow, site) == 0));
            (!closed.is_empty()).then(|| designer.random.pick(&closed))?
        }
        Adjacent => {
            let ends = |hop| <[_; 2]>::from(designer.problem.network().ends(hop));
            let touches = |&site: &Hop| ends(site).iter().any(|end| ends(from).contains(end));
            let adjacent = Vec::from_iter(sites.filter(touches));
            designer.random.pick(&adjacent)
        }
    };
    Some(to)
}

/// Reverses a core or two of congested links, mostly toward the fuller direction.
pub(super) fn turn_cores(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    for _ in 0..1 + designer.random.below(2) {
        let site =
            designer.tournament(2, flow, |designer, site| -designer.site_price(flow, site))?;
        let is_forward_fuller = flow.price(site) > flow.price(site.reversed());
        let is_contrary = designer.random.below(4) == 0;
        let to = Hop::new(site.link(), is_forward_fuller != is_contrary);
        let cores = &mut flow.congestion.cores;
        let from = to.reversed().index();
        cores[from] =
            cores[from].checked_sub(1).filter(|&left| left >= designer.sites.kept_cores[from])?;
        cores[to.index()] += 1;
    }
    Some(())
}

/// The move for a design whose cores are already divided between the directions.
pub(super) fn turn_or_exchange(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    let chosen: Move = if designer.random.below(2) == 0 { exchange_fibres } else { turn_cores };
    chosen(designer, flow)
}
