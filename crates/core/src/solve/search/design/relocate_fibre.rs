//! Moves a fibre from a site where it is little needed.

use super::{Designer, Flow};
use crate::model::Hop;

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

pub(super) fn relocate_fibre(designer: &mut Designer, flow: &mut Flow) -> Option<()> {
    let rivals = 1 + designer.random.below(2 + designer.sites.all.len() / 16);
    let from = source(designer, flow, rivals)?;
    let to = destination(designer, flow, from, rivals)?;
    designer.lay(flow, from, -1);
    designer.lay(flow, to, 1);
    (from != to).then_some(())
}

/// Of so many sites drawn at random, that which needs a fibre least.
pub(super) fn source(designer: &mut Designer, flow: &Flow, rivals: usize) -> Option<Hop> {
    let site =
        designer.tournament(rivals, flow, |designer, site| designer.displaced(flow, site))?;
    designer.sites.may_take_from(flow.cores(), site).then_some(site)
}

pub(super) fn destination(
    designer: &mut Designer,
    flow: &Flow,
    from: Hop,
    rivals: usize,
) -> Option<Hop> {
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
