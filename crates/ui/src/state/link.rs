//! A draft as the fragment of an address: `#v=1&network=nsfnet&x=20…`, each field under its name.
//!
//! `files` holds opened files, and `shelf` names larger ones in this browser's storage. A drawing or an
//! exercise that is cut short would still make sense, so its link has `until=end` early and `end` last.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use contraflow_core::model::settings::Options;
use contraflow_core::model::{Mode, Solver};

use crate::state::draft::Draft;
use crate::state::exercise::Exercise;
use crate::state::{drawing, fields};

const VERSION: &str = "1";
/// The fields that are written even at their defaults, so that a reader can see and edit the case.
const ALWAYS: [&str; 10] =
    ["network", "x", "fix-ar", "ar", "cores", "method", "requests", "slots", "orders", "seed"];
/// Mail and chat programs cut longer links.
const MOST_LETTERS: usize = 20_000;
const MOST_NAMED: usize = 5;

pub struct Link {
    /// The draft, whose files have yet to be read.
    pub draft: Draft,
    /// Notes on the parts of the link that were ignored.
    pub notes: Vec<String>,
}

/// Whether a link carries all that the draft chooses.
pub fn is_whole(draft: &Draft) -> bool {
    (!draft.uses_files() || draft.files.fit_in_a_link()) && write(draft).len() <= MOST_LETTERS
}

pub fn without_files(draft: &Draft) -> String {
    write(&Draft { files: Default::default(), ..draft.clone() })
}

pub fn write(draft: &Draft) -> String {
    let mut link = form_urlencoded::Serializer::for_suffix(String::from("#"), 1);
    link.append_pair("v", VERSION);
    let is_sealed = draft.is_drawn() || Exercise(&draft.values).is_set();
    if is_sealed {
        link.append_pair("until", "end");
    }
    for (field, text) in draft.values.iter() {
        let name = field.name.as_str();
        let is_idle = drawing::FIELDS.contains(&name) && !draft.is_drawn();
        if text != field.default && !is_idle || ALWAYS.contains(&name) {
            link.append_pair(&field.name, text);
        }
    }
    link.extend_pairs(draft.provenance.fields());
    if draft.uses_files() {
        if let Some(key) = &draft.files.storage_key {
            link.append_pair("shelf", key);
        } else if draft.files.fit_in_a_link() && !draft.files.bundle.is_empty() {
            link.append_pair("files", &BASE64.encode(&draft.files.bundle));
        }
    }
    if is_sealed {
        link.append_key_only("end");
    }
    link.finish()
}

/// Parses a link. The error says why it cannot be used at all.
pub fn read(fragment: &str) -> Result<Link, String> {
    let is_blank = fragment.trim_start_matches('#').is_empty();
    let mut draft = if is_blank { Draft::first_example() } else { Draft::default() };
    let mut unknown = Vec::new();
    let pairs = Vec::from_iter(form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes()));
    let has = |key: &str| pairs.iter().any(|(name, _)| name == key);
    if has("until") && !has("end") {
        return Err(
            "This link has been cut short: it should close with “&end”. Ask for the whole of it."
                .into(),
        );
    }
    // Go backwards, so that the first of two fields with one name wins.
    for (name, text) in pairs.iter().rev() {
        let of_mode =
            name.split_once('-').and_then(|(kind, it)| Some((kind, it.parse::<Mode>().ok()?)));
        match (name.as_ref(), of_mode) {
            ("v", _) if text == VERSION => {}
            ("v", _) => {
                return Err(format!(
                    "This link is of version {text:.20}, from a newer Contraflow. Open it there; this one reads version {VERSION}."
                ));
            }
            ("until" | "end", _) => {}
            // A link that is cut short decodes to a damaged bundle, which the file worker reports.
            ("files", _) => {
                draft.files.bundle = BASE64.decode(&**text).unwrap_or(vec![0xff]).into()
            }
            ("shelf", _) => draft.files.storage_key = Some(text.to_string()),
            (_, Some(("steps", _))) if text.is_empty() => {}
            (_, Some(("steps", mode))) => draft.provenance.steps.set(mode, Some(text.to_string())),
            (_, Some(("stopped", mode))) => match text.parse() {
                Ok(stop) => draft.provenance.stops.set(mode, Some(stop)),
                Err(()) => unknown.insert(0, format!("“{name}={text:.40}”")),
            },
            _ if fields::named(name).is_some() => draft.values.set(name, text),
            _ => unknown.insert(0, format!("“{name:.40}”")),
        }
    }
    let notes = unknown_note(&unknown).into_iter().chain(drop_useless_steps(&mut draft)).collect();
    Ok(Link { draft, notes })
}

fn unknown_note(names: &[String]) -> Option<String> {
    let named = names.chunks(MOST_NAMED).next()?.join(", ");
    let more = if names.len() > MOST_NAMED { " and more" } else { "" };
    Some(format!(
        "The link has fields that this page does not know, and does not use: {named}{more}."
    ))
}

fn drop_useless_steps(draft: &mut Draft) -> Option<String> {
    let method = draft.values.get("method").parse().unwrap_or(Solver::default().method);
    let steps = &mut draft.provenance.steps;
    let given = steps.len();
    let is_sound = |(_, steps): &(Mode, String)| {
        let solver = Solver { method, replay: Some(steps.clone()), ..Solver::default() };
        Options { solver, ..Options::default() }.check().is_ok()
    };
    *steps = steps.iter().map(|(mode, steps)| (mode, steps.clone())).filter(is_sound).collect();
    let note = "The link’s steps are damaged, or not for this method, so it was planned afresh.";
    (steps.len() < given).then(|| note.into())
}
