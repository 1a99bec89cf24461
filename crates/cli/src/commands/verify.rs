use std::path::{Path, PathBuf};

use contraflow::internal::bytes;
use contraflow::{Error, Input};
use contraflow_core::model::Plan;
use contraflow_core::model::settings::{self, Entries};
use contraflow_core::verify::verify_demands;
use contraflow_figures::text::words;
use contraflow_formats::import::{Import, project};
use contraflow_formats::input::Column;
use contraflow_formats::plans::PlanError;
use contraflow_formats::writers::settings::entries;

use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// A plan file, as `plan --json` prints it
    plan: PathBuf,
    /// Check too that the plan serves just the demands of this file
    #[arg(long, value_name = "FILE")]
    demands: Option<PathBuf>,
    /// As it was given to `plan`
    #[arg(long, value_name = "LIST", requires = "demands", value_delimiter = ',')]
    demand_columns: Option<Vec<Column>>,
    /// As it was given to `plan`
    #[arg(long, value_name = "NUMBER", requires = "demands", allow_hyphen_values = true)]
    scale: Option<String>,
    /// As it was given to `plan`
    #[arg(long, requires = "demands")]
    both_ways: bool,
    /// As it was given to `plan`
    #[arg(long, value_name = "N", requires = "demands")]
    x: Option<String>,
    /// As it was given to `plan`
    #[arg(long, value_name = "NUMBER", requires = "demands")]
    ar: Option<String>,
}

impl Args {
    pub fn run(self) -> Result<(), Error> {
        let file = self.plan.to_string_lossy();
        let plan = output::noted(contraflow::Plan::read(&file, &bytes(&self.plan)?))?;
        let plan = plan.model();
        if let Some(path) = &self.demands {
            self.check_demands(plan, path)?;
        }
        let mut lines = vec![
            format!("valid: {} fibres, crosstalk {}", plan.summary.fibres, plan.summary.crosstalk),
            format!("serves: {}", self.served(plan)),
        ];
        lines.extend(words::stated(plan).map(|proof| format!("bound: {proof}")));
        if super::plan::has_thresholds(plan) {
            lines.push(format!("in dB: {}", super::plan::signal(plan)));
        }
        let assessment = &plan.assessment;
        lines.push(format!("cost: {}, in {} fibre-km", assessment.cost, assessment.fibre_km));
        lines.push(format!("longest detour: {}", words::detour(plan)));
        lines.push(format!("worst cut: {}", words::worst_cut(plan)));
        lines.extend(super::plan::left_out(plan).map(|(kind, demand)| format!("{kind}: {demand}")));
        output::print(&format!("{}\n", output::plain(&lines.join("\n"))))
    }

    fn check_demands(&self, plan: &Plan, path: &Path) -> Result<(), Error> {
        let network = Import::of_network("the plan", "", plan.network.clone());
        let list = output::noted(
            Input::new(path)
                .read(|reader| reader.demands(path, self.demand_columns.clone(), &network)),
        )?;
        let asked = project::read(plan.network.clone(), Some(&list), &self.entries(plan))?;
        verify_demands(plan, &asked.demands()?).map_err(|fault| {
            let file = self.plan.display().to_string();
            let kept = match plan.kept {
                0 => "",
                _ => " Its kept demands are counted with those of the file.",
            };
            Error::rejected(format!(
                "{}{kept} If `plan` was given --scale, --both-ways, --x or --ar, give them here too.",
                PlanError::Invalid { file, fault }
            ))
        })
    }

    /// The plan's own settings, and those that shape a list of demands, which its file does not hold.
    fn entries(&self, plan: &Plan) -> Entries {
        let mut entries = entries(&plan.project());
        let both_ways = self.both_ways.then(|| "1".to_owned());
        for (setting, text) in [
            (&settings::SCALE, &self.scale),
            (&settings::BOTH_WAYS, &both_ways),
            (&settings::X, &self.x),
            (&settings::AR, &self.ar),
        ] {
            match text {
                Some(text) => entries.set(setting, text),
                None => entries.remove(setting),
            }
        }
        entries
    }

    fn served(&self, plan: &Plan) -> String {
        let asked = plan.demands().count();
        let served = asked - plan.unserved.len();
        let source = match (&self.demands, plan.traffic) {
            (Some(_), _) => "as the file of demands lists them",
            (None, Some(_)) => "as its traffic settings generate them",
            (None, None) => "by its own word; --demands checks them against a file",
        };
        format!("{served} of {asked} demands, {source}")
    }
}
