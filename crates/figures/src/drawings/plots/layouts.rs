use contraflow_core::model::{LinkId, Plan};

use crate::Scene;
use crate::drawings::link::LinkFigure;
use crate::text::words::rounded;

/// One link in several plans, as in the paper's figure 14.
pub fn layouts<'a>(link: LinkId, plans: impl Iterator<Item = &'a Plan>, width: f64) -> Scene {
    let columns = if width < 760.0 { 1 } else { 2 };
    let scene = |plan: &Plan| {
        let ar = rounded(plan.traffic.and_then(|traffic| traffic.ar).unwrap_or(1.0));
        let caption = format!(
            "Link {}, {} cores, AR {ar}",
            plan.network.link_name(link),
            plan.catalogue.fibre.cores
        );
        let mut scene = LinkFigure { plan, link, page: 0, lit: None }
            .print(width / columns as f64 - Scene::GUTTER)
            .captioned(&caption);
        scene.table.head.insert(0, "Plan".into());
        scene.table.rows.iter_mut().for_each(|row| row.insert(0, caption.clone()));
        scene
    };
    Scene::grid(plans.map(scene), columns)
}
