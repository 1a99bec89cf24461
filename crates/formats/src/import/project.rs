//! A project from what the user gave. The command line and the page share it.

use std::sync::Arc;

use contraflow_core::model::settings::{self, Entries, Options, Setting};
use contraflow_core::model::{Cure, Demands, Diagnostic, Network, Project, readable};

use super::DemandList;
use crate::input::ReadError;
use crate::readers::{read_layout, read_modulations};

/// Without a list, the demands are generated. The project is not checked yet.
pub fn read(
    network: Arc<Network>,
    list: Option<&DemandList>,
    entries: &Entries,
) -> Result<Project, Diagnostic> {
    let options = options(entries, list.is_some())?;
    let demands = match list {
        None => Demands::Generated(options.traffic),
        Some(list) => {
            let scale = scale(list, &options)?;
            let demands =
                list.demands_on(&network, options.rules.unit, scale, options.both_ways)?;
            let x = entries.get(&settings::X).map(|_| options.traffic.x);
            Demands::Listed(demands.into()).reshaped(x, options.traffic.ar)
        }
    };
    Ok(options.into_project(network, demands))
}

/// The values of these entries, with those of their tables.
pub fn options(entries: &Entries, is_listed: bool) -> Result<Options, Diagnostic> {
    let mut options = Options::read(entries)?;
    options.is_listed = is_listed;
    for (setting, text) in entries.iter() {
        let blame = |error| Diagnostic::from(error).about(setting);
        read_table(setting, setting.label, text, &mut options).map_err(blame)?;
    }
    Ok(options)
}

/// Sets a setting that is a table; does nothing for any other. `file` is the name that errors give.
pub fn read_table(
    setting: &Setting,
    file: &str,
    text: &str,
    Options { catalogue, .. }: &mut Options,
) -> Result<(), ReadError> {
    if *setting == settings::MODULATIONS {
        catalogue.formats = read_modulations(file, text)?;
    } else if *setting == settings::LAYOUT {
        let layout = read_layout(file, text)?;
        catalogue.fibre.cores = layout.len() as u32;
        catalogue.fibre.layout = Some(layout);
    }
    Ok(())
}

fn scale(list: &DemandList, options: &Options) -> Result<f64, Diagnostic> {
    if let Some(scale) = options.scale.filter(|scale| !(scale.is_finite() && *scale > 0.0)) {
        let cure = Cure::Choose(&settings::SCALE, "a number above 0".into());
        return Err(Diagnostic::new(format!("The scale is {}.", readable(scale)), [cure])
            .about(&settings::SCALE));
    }
    Ok(list.scale(options.scale, options.rules.in_gbps(), options.rules.slots))
}
