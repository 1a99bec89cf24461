use std::path::PathBuf;

use contraflow::internal::{Reader, idle_flag};
use contraflow::{Error, Input, Job};
use contraflow_core::model::settings;
use contraflow_core::model::{Aim, Method, Plan, Protection};
use contraflow_core::solve::{Problem, exact};
use contraflow_figures::text::{tables, words};

use crate::files::Files;
use crate::flags::{self, flag};
use crate::{output, running};

/// A route of this many times the shortest is worth a word on the cure.
const LONG_DETOUR: f64 = 3.0;

#[derive(clap::Args)]
#[command(args = [flag(&settings::MODE), flag(&settings::METHOD)], args = flags::project())]
pub struct Args {
    /// Print the plan file in place of a table
    #[arg(long)]
    json: bool,
    /// Write the exact model to this LP file, for another solver, in place of planning
    #[arg(long, value_name = "FILE", conflicts_with = "json")]
    lp: Option<PathBuf>,
}

impl Args {
    pub fn run(self, input: &Input, mut files: Files) -> Result<(), Error> {
        if let Some(path) = self.lp {
            let file = files.output("--lp", path)?;
            return file.write(&output::noted(input.read(exact_model))?);
        }
        let mut job = running::start(Job::plan(input))?;
        running::run(&mut job)?;
        let plan = job.best_plan()?;
        if self.json {
            note_shortcomings(plan.model());
            return output::print(&plan.to_json());
        }
        output::table(&rows(plan.model()))
    }
}

fn exact_model(reader: &mut Reader) -> Result<String, Error> {
    const REASON: &str = "--lp writes the exact model and solves nothing";
    let threads = reader.take::<usize>("threads")?;
    let posed = reader.pose()?;
    let project = posed.project.with(|project| project.solver.method = Method::Exact);
    let model = exact::lp_file(&Problem::new(&project)?)?;
    reader.note_idle(&posed, |options, setting| {
        let is_for_solving = [&settings::TIME_LIMIT, &settings::ORDERS].contains(&setting)
            || *setting == settings::METHOD && options.solver.method != Method::Exact
            || *setting == settings::SEED && options.is_listed;
        if is_for_solving {
            return Some(setting.idle_because(REASON));
        }
        let mut options = options.clone();
        options.solver.method = Method::Exact;
        options.idle_in_counts(setting)
    });
    if threads.is_some() {
        reader.note(idle_flag("--threads", REASON));
    }
    Ok(model)
}

fn rows(plan: &Plan) -> Vec<(&'static str, String)> {
    let Plan { catalogue, rules, solver, summary, assessment, .. } = plan;
    let (nodes, links) = (plan.network.nodes.len(), plan.network.links.len());
    let cores = words::counted(catalogue.fibre.cores, "core");
    let mut rows = vec![
        ("network", format!("{nodes} nodes, {links} links, {} demands", plan.demands().count())),
        ("fibre", format!("{cores} of {} slots", rules.slots)),
        ("mode", rules.mode.to_string()),
        ("method", words::method(solver)),
        ("fibres", summary.fibres.to_string()),
        ("crosstalk", summary.crosstalk.to_string()),
        ("average crosstalk", format!("{:.2}", summary.average_crosstalk)),
        ("wasted slots", plan.wasted_slots().to_string()),
        ("in dB", signal(plan)),
    ];
    rows.extend((plan.kept > 0).then(|| ("kept", words::counted(plan.kept, "lightpath"))));
    rows.push(("fibre-km", assessment.fibre_km.to_string()));
    if rules.minimise == Aim::Cost || assessment.cost != assessment.fibre_km {
        rows.push(("new fibres", assessment.new_fibres.to_string()));
        rows.push(("cost", assessment.cost.to_string()));
    }
    let is_long = rules.max_stretch.is_none() && assessment.max_stretch > LONG_DETOUR;
    let offer = if is_long { "; see --max-stretch" } else { "" };
    rows.push(("longest detour", words::detour(plan) + offer));
    let is_open = rules.protect == Protection::None && assessment.worst_failure.is_some();
    let offer = if is_open { "; see --protect" } else { "" };
    rows.push(("worst cut", words::worst_cut(plan) + offer));
    rows.extend(left_out(plan));
    rows.extend(words::proof(plan).map(|proof| ("proved", proof)));
    rows
}

pub fn signal(plan: &Plan) -> String {
    let levels = plan.decibels();
    let offer = if words::failing(plan, &levels) > 0 { "; see --crosstalk-limit" } else { "" };
    words::worst_signal(plan, &levels) + offer
}

/// Whether a plan's lightpaths have any limit to what crosstalk they bear.
pub fn has_thresholds(plan: &Plan) -> bool {
    plan.rules.in_gbps() || plan.rules.threshold_db.is_some()
}

/// A row for each demand that is not served, and for each pair of nodes whose demands lack a backup.
pub fn left_out(plan: &Plan) -> impl Iterator<Item = (&'static str, String)> {
    let unserved = plan.unserved.iter();
    let unserved =
        unserved.map(|it| ("unserved", format!("{}, {}", it.label(&plan.network), it.size)));
    let unprotected = tables::unprotected(plan).rows.into_iter();
    unserved.chain(unprotected.map(|row| ("unprotected", lack(&row, &format!(" ({})", row[2])))))
}

/// A row of the table of unprotected demands as `A → B "name": reason`, with `count` after the ends.
fn lack(row: &[String], count: &str) -> String {
    let name = row.get(4).filter(|name| !name.is_empty()).map(|name| format!(" \"{name}\""));
    format!("{} → {}{count}{}: {}", row[0], row[1], name.unwrap_or_default(), row[3])
}

/// Notes what a table would show, for a result that goes to another program.
pub fn note_shortcomings(plan: &Plan) {
    if has_thresholds(plan)
        && let failing @ 1.. = words::failing(plan, &plan.decibels())
    {
        let count = words::counted(failing, "lightpath");
        output::note(&format!("Crosstalk is too much for {count}. See --crosstalk-limit."));
    }
    if let Some(first) = tables::unprotected(plan).rows.first() {
        let count = words::counted(plan.assessment.unprotected.len(), "demand");
        output::note(&format!("{count} can have no backup, such as {}.", lack(first, "")));
    }
}
