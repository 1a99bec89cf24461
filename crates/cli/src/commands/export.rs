use contraflow::internal::Reader;
use contraflow::{Error, Input, Note};
use contraflow_formats::writers::{csv, graphml};

use crate::{flags, output};

#[derive(clap::Args)]
#[command(args = flags::main_file("FILE", "A network or a plan file"))]
pub struct Args {
    /// What to print
    #[arg(long, value_name = "FORMAT")]
    to: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// The links, as CSV
    NetworkCsv,
    /// The nodes and links, as GraphML
    Graphml,
    /// The lightpaths of a plan, as CSV
    Lightpaths,
    /// The fibres of each link of a plan and their cost, as CSV
    Bill,
}

impl Args {
    pub fn run(self, input: &Input) -> Result<(), Error> {
        let import = output::noted(input.read(Reader::import))?;
        output::notes(&Note::on_import(&import));
        output::print(&match self.to {
            Format::NetworkCsv => csv::network(Reader::network_in(&import)?),
            Format::Graphml => graphml::graphml(Reader::network_in(&import)?),
            Format::Lightpaths => csv::lightpaths(Reader::plan_in(&import)?),
            Format::Bill => csv::bill(Reader::plan_in(&import)?),
        })
    }
}
