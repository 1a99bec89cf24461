//! Checks a plan from its lightpaths alone. The verifier shares the model and its physics with the
//! methods, and uses their routing to tell which routes exist. It shares none of their tables of spectrum.

mod building;
mod demands;
mod fault;
mod fibres;
mod mirrors;
mod physics;
mod protection;
mod route;
mod summary;

pub use self::demands::verify_demands;
pub use self::fault::Fault;
use self::fault::{blame, refused, require};
use crate::model::settings::Options;
use crate::model::{Plan, Protection, Summary};

/// Checks every rule of the model, and that the summary tells the truth as far as the lightpaths
/// can show it. A bound that the method could have proved is not proved again.
pub fn verify(plan: &Plan) -> Result<(), Fault> {
    Options::of_plan(plan).check().map_err(refused)?;
    plan.network.check().map_err(refused)?;
    require!(plan.kept <= plan.services.len(), "it keeps more lightpaths than it has");
    let real = check_light(plan)?;
    demands::check(plan)?;
    building::check_ducts(plan)?;
    if plan.rules.max_stretch.is_some() || plan.rules.protect != Protection::None {
        let shortest = plan.shortest();
        building::check_stretch(plan, &shortest)?;
        protection::check_unprotected(plan, &shortest)?;
    }
    building::check_cost(plan)?;
    summary::check(plan, real)
}

/// Checks the routes, slots and cores of all paths, and returns what they add up to.
pub(crate) fn check_light(plan: &Plan) -> Result<Summary, Fault> {
    let fibre = plan.catalogue.cross_section().map_err(refused)?;
    for (place, service) in plan.services.iter().enumerate() {
        route::check(plan, &service.demand, &service.working)
            .map_err(|it| blame(plan, place, it))?;
    }
    let breaking = protection::check_backups(plan)?;
    let shared = if plan.rules.protect == Protection::Shared { &breaking[..] } else { &[] };
    let real = fibres::count(plan, shared, &fibre)?;
    protection::check_mirrors(plan)?;
    physics::check(plan)?;
    Ok(real)
}

/// The summary that a plan's lightpaths add up to, if none of them share slots.
pub(crate) fn recount(plan: &Plan) -> Option<Summary> {
    fibres::count(plan, &[], &plan.catalogue.cross_section().ok()?).ok()
}
