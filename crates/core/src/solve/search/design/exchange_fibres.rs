//! Takes up to two fibres away and lays up to two, since one dear fibre may be worth several cheap ones.

use super::{Designer, Flow};
use crate::model::{Hop, Mode};

/// How many go and how many come, each as often as it is listed.
const EXCHANGES: [(usize, usize); 10] =
    [(1, 1), (1, 1), (1, 1), (1, 0), (1, 0), (0, 1), (2, 1), (1, 2), (1, 2), (2, 2)];

#[derive(Clone, Copy)]
enum Destination {
    /// Where slots are dear.
    Crowded,
    Anywhere,
    /// Where there is no fibre yet.
    Closed,
    /// At either end of the link that it leaves.
    Adjacent,
}

pub(super) fn exchange_fibres(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    let (going, coming) = designer.random.pick(&EXCHANGES);
    let rivals = 1 + designer.random.below(2 + designer.sites.all.len() / 16);
    let mut from = designer.random.pick(&designer.sites.all);
    let mut gone = Vec::new();
    for _ in 0..going {
        from = source(designer, flow, rivals)?;
        // Nothing is gained by giving up a free fibre, unless it comes back the other way.
        let may_turn = designer.problem.mode() == Mode::OneWay;
        let is_counted = designer.problem.objective().max_fibres.is_some();
        let saves = designer.sites.refund(flow.cores(), from) > 0
            || designer.sites.is_overfull(flow.cores(), from);
        if !(may_turn || is_counted || saves) {
            return None;
        }
        designer.lay(flow, from, -1);
        gone.push(from);
    }
    for _ in 0..coming {
        let to = destination(designer, flow, from, rivals).filter(|to| !gone.contains(to))?;
        designer.sites.charge(flow.cores(), to)?;
        designer.lay(flow, to, 1);
    }
    gone.into_iter()
        .all(|site| designer.sites.borders_hold(flow.cores(), site, designer.meter))
        .then_some(())
}

/// Of so many sites drawn at random, that which needs a fibre least.
fn source(designer: &mut Designer, flow: &Flow, rivals: usize) -> Option<Hop> {
    let site =
        designer.tournament(rivals, flow, |designer, site| designer.displaced(flow, site))?;
    designer.sites.may_take_from(flow.cores(), site).then_some(site)
}

fn destination(designer: &mut Designer, flow: &Flow, from: Hop, rivals: usize) -> Option<Hop> {
    use Destination::{Adjacent, Anywhere, Closed, Crowded};
    let sites = designer.sites.all.iter().copied();
    let to = match designer.random.pick(&[Crowded, Anywhere, Closed, Adjacent]) {
        Crowded => {
            designer.tournament(2 * rivals, flow, |designer, site| -designer.urgency(flow, site))?
        }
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
