//! Takes up to two fibres away and lays up to two, since one dear fibre may be worth several cheap ones.

use super::relocate_fibre::{destination, source};
use super::{Designer, Flow};
use crate::model::Mode;

/// How many go and how many come, each as often as it is listed.
const EXCHANGES: [(usize, usize); 10] =
    [(1, 1), (1, 1), (1, 1), (1, 0), (1, 0), (0, 1), (2, 1), (1, 2), (1, 2), (2, 2)];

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
        (may_turn
            || is_counted
            || designer.sites.refund(flow.cores(), from) > 0
            || designer.sites.is_overfull(flow.cores(), from))
        .then_some(())?;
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
