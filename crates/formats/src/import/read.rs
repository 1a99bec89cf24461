//! Takes a file through the layers: decoding, its reader, and cleaning.

use super::from_sketch::clean;
use super::{DemandList, Import};
use crate::input::{
    Choices, Flaw, ReadError, check_size, check_size_against, most_bytes, text, unknown,
};
use crate::plans;
use crate::readers::{Content, structured, table};

/// How zip archives (xlsx, ods) and OLE files (xls) begin.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];

/// Reads a file, finding the format from the content. `file` is the name that errors give.
pub fn read(file: &str, bytes: &[u8], choices: &Choices) -> Result<Import, ReadError> {
    check_size_against(file, bytes.len() as u64, most_bytes(bytes))?;
    let in_file = |flaw: Flaw| flaw.in_file(file);
    unknown::check_bytes(bytes).map_err(in_file)?;
    if WORKBOOKS.iter().any(|magic| bytes.starts_with(magic)) {
        return finish(file, table::read_workbook(file, bytes, choices).map_err(in_file)?, choices);
    }
    let (text, of_encoding) = text::decode(file, bytes)?;
    if plans::is_plan(&text) {
        let mut import = read_plan(file, &text, choices)?;
        import.notes.splice(..0, of_encoding);
        return Ok(import);
    }
    check_size(file, bytes.len() as u64)?;
    let fenced = text::unfence(&text);
    let (text, prose) = match &fenced {
        Some((inside, prose)) => (&inside[..], &prose[..]),
        None => (&*text, &[][..]),
    };
    let of_fence = (!prose.is_empty())
        .then(|| "Skipped the text outside the code fence, but for titles and units.".into());
    let content = match structured::read(file, text, prose, choices).map_err(in_file)? {
        Some(content) => content,
        None => table::read_text(file, text, prose, choices).map_err(in_file)?,
    };
    let mut import = finish(file, content, choices)?;
    import.notes.splice(..0, of_encoding.into_iter().chain(of_fence));
    Ok(import)
}

/// As [`read`], for a file that is meant to be a plan. If it is none, the error says so, and gives
/// no advice that is meant for a network.
pub fn read_plan_file(file: &str, bytes: &[u8]) -> Result<Import, ReadError> {
    let choices = Choices::default();
    read(file, bytes, &choices).or_else(|error| match text::decode(file, bytes) {
        Ok((text, _)) if !plans::is_plan(&text) => read_plan(file, &text, &choices),
        _ => Err(error),
    })
}

fn finish(file: &str, content: Content, choices: &Choices) -> Result<Import, ReadError> {
    match content {
        Content::Sketch(sketch) => clean(file, *sketch, choices).map_err(|flaw| flaw.in_file(file)),
        Content::Plan(text) => read_plan(file, text, choices),
        Content::Modulations(formats) => {
            Ok(Import { modulations: Some(formats), ..Import::named(file, "modulation-table") })
        }
        Content::Layout(cores) => {
            Ok(Import { layout: Some(cores), ..Import::named(file, "core-layout") })
        }
    }
}

fn read_plan(file: &str, text: &str, choices: &Choices) -> Result<Import, ReadError> {
    let newest = if choices.as_released { plans::RELEASED_VERSION } else { plans::VERSION };
    let plans::PlanFile { plan, notes } = plans::read_stored(file, text.as_bytes(), newest)
        .map_err(|error| match error {
            plans::PlanError::Unreadable(error) => error,
            plans::PlanError::Invalid { fault, .. } => ReadError::new(
                file,
                format!("The plan is not valid: {fault}. Undo any edits, or make the plan again."),
            ),
        })?;
    let import = Import::of_network(file, "contraflow-plan", plan.network.clone());
    let demands = Some(DemandList::of_plan(file, &plan));
    Ok(Import { demands, plan: Some(plan), notes, ..import })
}
