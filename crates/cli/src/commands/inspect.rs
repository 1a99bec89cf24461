use std::path::PathBuf;

use crate::failure::Failure;
use crate::{input, output};

#[derive(clap::Args)]
pub struct Args {
    /// A network or a list of demands
    file: PathBuf,
    /// Print JSON in place of a table
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self) -> Result<(), Failure> {
        let found = input::import(&self.file)?.inspect();
        if self.json {
            return output::print(&format!("{:#}\n", serde_json::json!(found)));
        }
        found.notes.iter().for_each(|note| output::aside("note", note));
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
