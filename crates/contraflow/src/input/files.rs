//! Reads the files that an input names.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use contraflow_core::model::{Network, Plan, builtin};
use contraflow_formats::import::{self, DemandList, Import};
use contraflow_formats::input::{
    Choices, Column, HEAD_BYTES, TableKind, check_size_against, decode, most_bytes,
};
use contraflow_formats::writers::physical;
use contraflow_formats::writers::settings::file_argument;

use super::Reader;
use super::hints::{Hints, Role, listed};
use crate::{Error, Note};

/// The options that say how to read the main file.
pub(super) struct MainFile {
    choices: Choices,
    nodes: Option<PathBuf>,
}

impl MainFile {
    /// The options as they would be typed.
    pub fn arguments(&self) -> Vec<String> {
        let Choices { columns, kind, length_unit, keep_parallel, .. } = &self.choices;
        let arguments = [
            columns.as_deref().map(|columns| format!("--columns {}", listed(columns))),
            kind.map(|kind| format!("--table {}", kind.name())),
            length_unit.map(|unit| format!("--length-unit {}", unit.name())),
            keep_parallel.then(|| "--keep-parallel".into()),
            self.nodes.as_ref().map(|path| file_argument("nodes", &path.to_string_lossy())),
        ];
        arguments.into_iter().flatten().collect()
    }
}

impl<'a> Reader<'a> {
    pub(super) fn take_main_file(&mut self) -> Result<MainFile, Error> {
        let choices = Choices {
            kind: self.take("table")?,
            columns: self.take_list("columns")?,
            length_unit: self.take("length-unit")?,
            keep_parallel: self.take("keep-parallel")?.unwrap_or(false),
            ..Choices::default()
        };
        Ok(MainFile { choices, nodes: self.take_path("nodes") })
    }

    /// What the main file holds. The import keeps its own notes.
    pub fn import(&mut self) -> Result<Import, Error> {
        let main = self.take_main_file()?;
        self.import_main(&main)
    }

    pub(super) fn import_main(&mut self, file: &MainFile) -> Result<Import, Error> {
        let MainFile { choices, nodes } = file;
        let main = self.import_file(&self.input.network, choices, Role::Main)?;
        let Some(nodes) = nodes else { return Ok(main) };
        Self::network_in(&main)?;
        let list = self.import_file(nodes, &Choices::default(), Role::Nodes)?;
        self.note_all(&list);
        if list.nodes.is_empty() && list.network.is_none() {
            return Err(lacks(&list.file, "nodes", "id,latitude,longitude"));
        }
        let mut joined = main.with_nodes(&list);
        if !main.is_length_unit_open() {
            joined.notes.extend(Hints { choices, role: Role::Main }.about_unit(&joined));
        }
        Ok(joined)
    }

    /// The demands of a file, under the names of the nodes of `network`.
    pub fn demands(
        &mut self,
        path: &Path,
        columns: Option<Vec<Column>>,
        network: &Import,
    ) -> Result<DemandList, Error> {
        let choices = Choices { kind: Some(TableKind::Demands), columns, ..Choices::default() };
        let import = self.import_file(path, &choices, Role::Demands)?.named_as_in(network);
        self.note_all(&import);
        import.demands.ok_or_else(|| lacks(&import.file, "demands", "source,target,slots"))
    }

    /// The plan in a file that is to be worked on. A plan that is not valid is bad input.
    pub fn plan(&mut self, path: &Path) -> Result<Plan, Error> {
        let (name, bytes) = (path.to_string_lossy(), self.bytes(path)?);
        let import = import::read_plan_file(&name, &bytes)?;
        self.note_all(&import);
        Self::plan_in(&import).cloned()
    }

    pub fn note_all(&mut self, import: &Import) {
        self.notes.extend(Note::on_import(import));
    }

    pub fn plan_in(import: &Import) -> Result<&Plan, Error> {
        import.plan.as_ref().ok_or_else(|| {
            Error::bad_input(format!(
                "{}: This is not a plan file. Make one with `contraflow plan --json`.",
                import.file
            ))
        })
    }

    pub fn network_in(import: &Import) -> Result<&Arc<Network>, Error> {
        import.network.as_ref().ok_or_else(|| lacks(&import.file, "network", "source,target,km"))
    }

    /// A table of formats or of cores as text, even if its file is a workbook.
    pub(super) fn table_text(&self, path: &str) -> Result<String, Error> {
        let bytes = self.bytes(Path::new(path))?;
        Ok(match import::read(path, &bytes, &Choices::default()) {
            Ok(Import { modulations: Some(formats), .. }) => physical::write_modulations(&formats),
            Ok(Import { layout: Some(cores), .. }) => physical::write_layout(&cores),
            Err(error) if bytes.starts_with(b"PK") => return Err(error.into()),
            _ => decode(path, &bytes)?.0.into_owned(),
        })
    }

    /// Reads a file or, if there is none, the built-in network of that name.
    fn import_file(&mut self, path: &Path, choices: &Choices, role: Role) -> Result<Import, Error> {
        let name = path.to_string_lossy();
        let hints = Hints { choices, role };
        match builtin::network(&name) {
            Some(network) if !path.is_file() && !self.input.attached.contains_key(path) => {
                self.notes.extend(hints.all_idle("the network is built in"));
                Ok(Import::of_network(&name, "built-in", network))
            }
            _ => hints.read(&name, &self.bytes(path)?, &mut self.notes),
        }
    }

    fn bytes(&self, path: &Path) -> Result<Cow<'a, [u8]>, Error> {
        match self.input.attached.get(path) {
            Some(bytes) => Ok(bytes.into()),
            None => Ok(bytes(path)?.into()),
        }
    }
}

fn lacks(file: &str, what: &str, header: &str) -> Error {
    Error::bad_input(format!(
        "{file}: The file holds no {what}. Give one with the columns {header}."
    ))
}

pub fn bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let name = path.to_string_lossy();
    let hint = if path.extension().is_none() {
        format!(" The built-in networks are {}.", builtin::NAMES.join(", "))
    } else {
        String::new()
    };
    let unreadable = |error: io::Error| {
        Error::bad_input(format!("{name}: Cannot read the file: {error}. Check the path.{hint}"))
    };
    let file = File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    // The head may be UTF-16.
    (&file).take(2 * HEAD_BYTES as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    let (size, most) = (file.metadata().map_err(unreadable)?.len(), most_bytes(&bytes));
    check_size_against(&name, size, most)?;
    bytes.reserve(size as usize);
    // A pipe tells its size only as it is read.
    file.take(most as u64).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size_against(&name, bytes.len() as u64, most)?;
    Ok(bytes)
}
