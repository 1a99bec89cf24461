//! Reads the files that the options name.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use contraflow_core::{Network, Outcome, builtin};
use contraflow_formats::project::file_argument;
use contraflow_formats::{
    Choices, Column, DemandList, Import, LengthUnit, MOST_BYTES, TableKind, check_size, decode,
    physical,
};

use crate::failure::Failure;
use crate::output;
use crate::reading::{Reading, Role, listed};

#[derive(clap::Args)]
pub struct FileArgs {
    /// What each column of a table holds, such as source,target,skip,length
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    columns: Option<Vec<Column>>,
    /// What a table holds: network or demands
    #[arg(long, value_name = "KIND")]
    table: Option<TableKind>,
    /// The unit of lengths that have none: km, m or miles
    #[arg(long, value_name = "UNIT")]
    length_unit: Option<LengthUnit>,
    /// A list of nodes that gives the network coordinates and labels
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,
}

impl FileArgs {
    /// As they would be typed.
    pub fn options(&self) -> Vec<String> {
        let options = [
            self.columns.as_deref().map(|columns| format!("--columns {}", listed(columns))),
            self.table.map(|kind| format!("--table {}", kind.name())),
            self.length_unit.map(|unit| format!("--length-unit {}", unit.name())),
            self.nodes.as_ref().map(|path| file_argument("nodes", &path.to_string_lossy())),
        ];
        options.into_iter().flatten().collect()
    }

    pub fn import(&self, path: &Path) -> Result<Import, Failure> {
        let choices = Choices {
            kind: self.table,
            columns: self.columns.clone(),
            length_unit: self.length_unit,
        };
        let main = import(path, &choices, Role::Main)?;
        let Some(nodes) = &self.nodes else { return Ok(main) };
        network(&main)?;
        let list = noted(import(nodes, &Choices::default(), Role::Nodes)?);
        if list.nodes.is_empty() && list.network.is_none() {
            return Err(lacks(&list.file, "nodes", "id,latitude,longitude"));
        }
        let mut joined = main.with_nodes(&list);
        if !main.is_length_unit_open() {
            joined.notes.extend(Reading { choices: &choices, role: Role::Main }.unit_hint(&joined));
        }
        Ok(joined)
    }
}

/// The demands of a file, under the names of the nodes of `network`.
pub fn demands(
    path: &Path,
    columns: Option<Vec<Column>>,
    network: &Import,
) -> Result<DemandList, Failure> {
    let choices = Choices { kind: Some(TableKind::Demands), columns, ..Choices::default() };
    let import = noted(import(path, &choices, Role::Demands)?.named_as_in(network));
    let lack = || lacks(&import.file, "demands", "source,target,slots");
    import.demands.clone().ok_or_else(lack)
}

/// Reads a file or, if there is none, the built-in network of that name.
fn import(path: &Path, choices: &Choices, role: Role) -> Result<Import, Failure> {
    let name = path.to_string_lossy();
    let reading = Reading { choices, role };
    match builtin::network(&name) {
        Some(network) if !path.is_file() => {
            reading.note_idle("the network is built in");
            Ok(Import::of_network(&name, "built-in", network))
        }
        _ => reading.read(&name, &bytes(path)?),
    }
}

/// A table of formats or of cores as text, even if its file is a workbook.
pub fn table_text(path: &str) -> Result<String, Failure> {
    let bytes = bytes(Path::new(path))?;
    Ok(match contraflow_formats::read(path, &bytes, &Choices::default()) {
        Ok(Import { modulations: Some(formats), .. }) => physical::write_modulations(&formats),
        Ok(Import { layout: Some(cores), .. }) => physical::write_layout(&cores),
        Err(error) if bytes.starts_with(b"PK") => return Err(error.into()),
        _ => decode(path, &bytes)?.0.into_owned(),
    })
}

/// The outcome in a plan file that a command works on; one that is not valid is bad input.
pub fn outcome(path: &Path) -> Result<Outcome, Failure> {
    let import =
        contraflow_formats::read(&path.to_string_lossy(), &bytes(path)?, &Choices::default())?;
    let outcome = outcome_in(&import)?.clone();
    noted(import);
    Ok(outcome)
}

pub fn outcome_in(import: &Import) -> Result<&Outcome, Failure> {
    import.outcome.as_ref().ok_or_else(|| {
        Failure::BadInput(format!(
            "{}: This is not a plan file. Make one with `contraflow plan --json`.",
            import.file
        ))
    })
}

pub fn noted(import: Import) -> Import {
    import.notes.iter().for_each(|note| output::note(note));
    import
}

pub fn network(import: &Import) -> Result<&Network, Failure> {
    import.network.as_ref().ok_or_else(|| lacks(&import.file, "network", "source,target,km"))
}

fn lacks(file: &str, what: &str, header: &str) -> Failure {
    Failure::BadInput(format!(
        "{file}: The file holds no {what}. Give one with the columns {header}."
    ))
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let name = path.to_string_lossy();
    let hint = if path.extension().is_none() {
        format!(" The built-in networks are {}.", builtin::NAMES.join(", "))
    } else {
        String::new()
    };
    let unreadable = |error: io::Error| {
        Failure::BadInput(format!("{name}: Cannot read the file: {error}. Check the path.{hint}"))
    };
    let file = File::open(path).map_err(unreadable)?;
    check_size(&name, file.metadata().map_err(unreadable)?.len())?;
    // A pipe tells its size only as it is read.
    let mut bytes = Vec::new();
    file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(&name, bytes.len() as u64)?;
    Ok(bytes)
}
