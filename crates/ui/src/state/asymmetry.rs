//! The sweep over AR beside the main result.

use contraflow_core::model::{Aim, Method, Mode, Project, Question};
use contraflow_core::planning::Run;
use contraflow_figures::text::words::counted;

use crate::state::draft::Draft;
use crate::state::jobs::{Job, Status};
use crate::state::wording;

pub const RATIOS: [f64; 8] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0];
/// The most orders for each plan: few, so that the sweep keeps up with the controls.
const MOST_ORDERS: u32 = 20;

/// The projects of the first two designs at each ratio. They do not depend on the draft's own AR.
pub fn projects(draft: &Draft, project: &Project) -> Vec<Project> {
    let orders = project.orders_worth(MOST_ORDERS).min(MOST_ORDERS);
    let quicken = |mode: Mode| {
        let mut quick = draft.design(project, mode);
        let method = project.solver.method;
        quick.switch_to(if method.is_greedy() { method } else { Method::LeastCost });
        quick.solver.orders = quick.solver.orders.min(orders);
        quick
    };
    let mut designs = Vec::from_iter(draft.modes().into_iter().take(2).map(quicken));
    let mut projects = Vec::new();
    for ar in RATIOS {
        for design in &mut designs {
            design.question.demands = project.question.demands.reshaped(None, Some(ar));
            projects.push(design.clone());
        }
    }
    projects
}

/// One plan of the sweep.
#[derive(PartialEq)]
pub struct SweptPlan {
    pub mode: Mode,
    pub ar: f64,
    pub outlay: f64,
    pub crosstalk: f64,
}

/// The sweep as it is on screen. It stays there until a newer one has something to show.
#[derive(PartialEq)]
pub struct Curves {
    pub job: u64,
    pub aim: Aim,
    pub cores: u32,
    pub plans: Vec<SweptPlan>,
    /// A caption that says what was swept, and how far the work got.
    pub caption: String,
    /// The number of orders tried for each plan.
    pub orders: u32,
    pub is_whole: bool,
}

impl Curves {
    /// The job's curves. None while a quick sweep still lacks a plan, as its lines would flicker.
    pub fn of(job: &Job, network: &str) -> Option<Self> {
        let runs = job.schedule.runs();
        let project = runs.first()?.project();
        let planned = runs.iter().filter(|run| run.plan().is_some()).count();
        let is_quick = project.orders_worth(MOST_ORDERS) >= MOST_ORDERS;
        if job.is_working() && planned < if is_quick { runs.len() } else { 1 } {
            return None;
        }
        let plan = |(place, run): (usize, &Run)| {
            let plan = run.plan().filter(|_| run.fits_ducts())?;
            Some(SweptPlan {
                mode: plan.rules.mode,
                ar: RATIOS[place * RATIOS.len() / runs.len()],
                outlay: plan.outlay(),
                crosstalk: plan.summary.average_crosstalk,
            })
        };
        Some(Self {
            job: job.number,
            aim: project.question.rules.minimise,
            cores: project.question.catalogue.fibre.cores,
            plans: runs.iter().enumerate().filter_map(plan).collect(),
            caption: caption(job, network),
            orders: project.solver.orders,
            is_whole: job.schedule.is_finished(),
        })
    }
}

fn caption(job: &Job, network: &str) -> String {
    let runs = job.schedule.runs();
    let Project { question: Question { demands, catalogue, rules, .. }, solver } =
        runs[0].project();
    let unit = if rules.in_gbps() { " Gb/s" } else { "" };
    let traffic = match demands.traffic() {
        Some(traffic) => format!("connections of X = {}{unit} both ways together", traffic.x),
        None => "the listed connections".into(),
    };
    let finished = runs.iter().filter(|run| run.is_finished()).count();
    let done = format!("{finished} of its {} points", runs.len());
    let extent = match &job.status {
        Status::Failed(alert) => return format!("The sweep cannot go on. {}", alert.message),
        _ if finished == runs.len() => String::new(),
        Status::Stopped => format!(" The sweep was stopped when only {done} were final."),
        Status::Running => format!(" The sweep is not finished: only {done} are final."),
    };
    let is_any_missing = runs.iter().any(|run| run.is_finished() && !run.fits_ducts());
    let gaps = if is_any_missing { " A plan that overfills a duct has no point." } else { "" };
    let cores = counted(catalogue.fibre.cores, "core");
    format!(
        "{network}, {cores}: {traffic}, split 1 : AR, by {}.{gaps}{extent}",
        wording::method(solver)
    )
}
