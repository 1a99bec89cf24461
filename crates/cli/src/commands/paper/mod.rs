mod conclusions;

use std::fs;
use std::num::NonZero;
use std::path::PathBuf;

use contraflow::internal::{Rows, idle_flag};
use contraflow::{Error, Job};
use contraflow_core::planning::{Batch, Run};
use contraflow_core::sweeps::paper::{self, FIGURES, Figure, Findings};
use contraflow_core::sweeps::{Results, Sweep};
use contraflow_figures::drawings::plots;
use contraflow_figures::svg;
use contraflow_figures::text::tables;
use contraflow_formats::writers::results::Experiment;

use crate::files::Destination;
use crate::{output, running};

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
    /// Threads to work on [default: every processor core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Args {
    pub fn run(self) -> Result<(), Error> {
        FIGURES[0].main_sweep(self.orders, self.seeds()).check()?;
        fs::create_dir_all(self.out.join("runs")).map_err(|error| {
            Error::bad_input(format!(
                "{}: Cannot make the folder: {error}. Check the path.",
                self.out.display()
            ))
        })?;
        let is_chosen = |name: &str| {
            self.figures.is_empty() || self.figures.iter().any(|chosen| chosen == name)
        };
        if self.seeds.is_some() && !FIGURES.iter().any(|figure| is_chosen(figure.name)) {
            output::note(&idle_flag("--seeds", "figure 14 shows the first seed alone"));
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
            let (link, projects) = paper::layouts(self.orders);
            let mut job = self.on_threads(Job::of_batch(Batch::one_by_one(&projects)));
            running::run(&mut job)?;
            let plans = job.schedule().runs().iter().filter_map(Run::plan);
            self.write("figure-14.svg", &svg(&plots::layouts(link, plans, 960.0)))?;
            charts += "\n### Figure 14: the link N5–N9, for the first seed\n\n![Figure 14](figure-14.svg)\n";
        }
        let findings = Findings::from_iter(all.iter().map(|(name, results)| (*name, results)));
        let judgements = paper::judgements(&findings);
        let claims = tables::claims(&judgements);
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
        let mut page = PAGE.to_owned();
        for (name, text) in fields {
            page = page.replace(&format!("{{{name}}}"), text.trim_end());
        }
        super::first_error([self.write_report(&page), output::print(&claims.aligned())])
    }

    /// The folder may have a README.md of the user's own.
    fn write_report(&self, page: &str) -> Result<(), Error> {
        let file = Destination::new(self.out.join("README.md"));
        let title = PAGE.lines().next().unwrap_or_default();
        if let Ok(old) = fs::read(&file.path)
            && !old.starts_with(title.as_bytes())
        {
            file.keep_copy("another text", &old)?;
        }
        file.write(page)
    }

    fn seeds(&self) -> u32 {
        self.seeds.unwrap_or(5)
    }

    fn rerun(&self, figure: &Figure) -> Result<Option<Results>, Error> {
        output::aside("figure", &format!("{}: {}", figure.name, figure.title()));
        let run = |sweep: Sweep, suffix: &str| {
            let network = figure.network.into();
            let experiment = Experiment { sweep, network, demands: None, options: String::new() };
            let mut job = self.on_threads(Job::of_experiment(experiment));
            let file = self.out.join(format!("runs/{}{suffix}.csv", figure.name));
            running::run_study(&mut job, Some(Destination::new(file))).map(|()| job)
        };
        let main = run(figure.main_sweep(self.orders, self.seeds()), "")?;
        self.write(&format!("figure-{}.svg", figure.name), &main.to_svg().unwrap_or_default())?;
        let searches = run(figure.search_sweep(self.seeds()), "-search")?;
        let [main, searches] = [main, searches].map(|job| job.rows().and_then(Rows::results));
        Ok(main.map(|mut results| {
            searches.iter().flat_map(Results::trials).for_each(|trial| results.add(trial.clone()));
            results
        }))
    }

    fn on_threads(&self, job: Job) -> Job {
        job.on_threads(self.threads.and_then(|count| NonZero::new(count.into())))
    }

    fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        Destination::new(self.out.join(name)).write(text)
    }
}
