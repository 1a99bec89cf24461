use contraflow::internal::Reader;
use contraflow::{Error, Input, Note};

use crate::{flags, output};

#[derive(clap::Args)]
#[command(args = flags::main_file("FILE", "A network, demands, a list of nodes or a plan"))]
pub struct Args {
    /// Print JSON in place of a table
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self, input: &Input) -> Result<(), Error> {
        let import = output::noted(input.read(Reader::import))?;
        let found = import.inspect();
        if self.json {
            return output::print(&format!("{:#}\n", serde_json::json!(found)));
        }
        output::notes(&Note::on_import(&import));
        output::table(&[
            ("format", found.format),
            ("nodes", found.nodes.to_string()),
            ("links", found.links.to_string()),
            ("total km", found.total_km.map_or("not known".into(), |km| km.to_string())),
            ("demands", found.demands.to_string()),
            ("connected", if found.connected { "yes" } else { "no" }.into()),
        ])
    }
}
