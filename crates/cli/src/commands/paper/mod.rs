mod conclusions;

use std::fs;
use std::path::PathBuf;

use contraflow_core::Project;
use contraflow_core::run::{Batch, Run};
use contraflow_core::study::paper::{self, FIGURES, Figure, Findings};
use contraflow_core::study::{Results, Sweep};
use contraflow_figures::{plots, svg, tables};
use contraflow_formats::results::Sheet;

use crate::failure::Failure;
use crate::output::{self, Destination};
use crate::threads::Threads;
use crate::{sweeping, wording};

const PAGE: &str = include_str!("page.md");

#[derive(clap::Args)]
pub struct Args {
    /// For the report, the charts and the runs. The same command resumes from it
    #[arg(long, value_name = "FOLDER", default_value = "paper")]
    out: PathBuf,
    /// Repeat with this many seeds [default: 5]
    #[arg(long, value_name = "N")]
    seeds: Option<u32>,
    /// Demand orders of each run; few make a quick pass
    #[arg(long, value_name = "N", default_value_t = 1000)]
    orders: u32,
    /// Only these figures, such as 10,13a,14
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = Vec::from_iter(FIGURES.iter().map(|figure| figure.name).chain(["14"])))]
    figures: Vec<String>,
    #[command(flatten)]
    threads: Threads,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let first = FIGURES[0].sweep(self.orders, self.seeds());
        first.check_under(&first.base.clone().into())?;
        fs::create_dir_all(self.out.join("runs")).map_err(|error| {
            Failure::BadInput(format!(
                "{}: Cannot make the folder: {error}. Check the path.",
                self.out.display()
            ))
        })?;
        let is_chosen = |name: &str| {
            self.figures.is_empty() || self.figures.iter().any(|chosen| chosen == name)
        };
        if self.seeds.is_some() && !FIGURES.iter().any(|figure| is_chosen(figure.name)) {
            output::note(&wording::idle("--seeds", "figure 14 shows the first seed alone"));
        }
        let mut all = Vec::new();
        let mut charts = String::new();
        for figure in FIGURES.iter().filter(|figure| is_chosen(figure.name)) {
            all.extend(self.rerun(figure)?.map(|results| (figure.name, results)));
            charts += &format!(
                "\n### Figure {0}: {1}\n\n![Figure {0}](figure-{0}.svg)\n",
                figure.name,
                figure.title()
            );
        }
        if is_chosen("14") {
            let (link, scenarios) = paper::layouts(self.orders);
            let projects = Vec::from_iter(scenarios.into_iter().map(Project::from));
            let batch = self.threads.finish(Batch::one_by_one(&projects), |_| {})?;
            self.write(
                "figure-14.svg",
                &svg(&plots::layouts(
                    link,
                    batch.runs().iter().filter_map(Run::plan).map(|plan| &**plan),
                    960.0,
                )),
            )?;
            charts += "\n### Figure 14: the link N5–N9, for the first seed\n\n![Figure 14](figure-14.svg)\n";
        }
        let findings = Findings::from_iter(all.iter().map(|(name, results)| (*name, results)));
        let judgements = paper::judgements(&findings);
        let claims = tables::judgements(&judgements);
        let flag = if self.figures.is_empty() { "" } else { " --figures " };
        let fields = [
            ("seeds", self.seeds().to_string()),
            ("orders", self.orders.to_string()),
            ("conclusions", conclusions::list(&findings, &judgements)),
            ("figures", format!("{flag}{}", self.figures.join(","))),
            ("claims", claims.markdown()),
            ("sources", tables::sources(&findings).markdown()),
            ("remainders", tables::remainders(&findings).markdown()),
            ("charts", charts),
        ];
        self.write(
            "README.md",
            &fields.iter().fold(PAGE.into(), |page: String, (name, text)| {
                page.replace(&format!("{{{name}}}"), text.trim_end())
            }),
        )?;
        output::print(&claims.aligned())
    }

    fn seeds(&self) -> u32 {
        self.seeds.unwrap_or(5)
    }

    fn rerun(&self, figure: &Figure) -> Result<Option<Results>, Failure> {
        output::aside("figure", &format!("{}: {}", figure.name, figure.title()));
        let run = |sweep: Sweep, suffix: &str| {
            let sheet = Sheet {
                sweep,
                network: figure.network.into(),
                demands: None,
                options: String::new(),
            };
            sweeping::run(
                &sheet.into(),
                |_| true,
                Some(&self.out.join(format!("runs/{}{suffix}.csv", figure.name))),
                &self.threads,
            )
            .map(|finished| finished.records)
        };
        let mut records = run(figure.sweep(self.orders, self.seeds()), "")?;
        self.write(
            &format!("figure-{}.svg", figure.name),
            &sweeping::charts(&records).unwrap_or_default(),
        )?;
        records.extend(run(figure.searches(self.seeds()), "-search")?);
        Ok(sweeping::results(&records))
    }

    fn write(&self, name: &str, text: &str) -> Result<(), Failure> {
        Destination::new(self.out.join(name))?.write(text)
    }
}
