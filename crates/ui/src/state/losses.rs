//! Says what an edit has taken from the user without being asked to. Every edit passes through here,
//! so no path has to remember it.

use contraflow_figures::text::words::counted;

use crate::state::draft::{Draft, FROM_FILE, GENERATED, LIST_FIELDS};
use crate::state::exercise::Exercise;
use crate::state::{baseline, fields};

const UNDO: &str = "Undo (Ctrl+Z or Back) brings";

/// A note for each loss. `asked` names the fields that the user meant to change.
pub fn notes(before: &Draft, after: &Draft, asked: &[&str]) -> Vec<String> {
    let is_lost = |name: &str| {
        let usual = fields::usual(name);
        !asked.contains(&name)
            && before.values.get(name) != usual
            && after.values.get(name) == usual
    };
    let mut notes = Vec::new();
    notes.extend(demands(before, after).filter(|_| !asked.contains(&"demands")));
    notes.extend(
        [files(before, after), merged_links(before, after), named_links(before, after)]
            .into_iter()
            .flatten(),
    );
    let reset = LIST_FIELDS.into_iter().filter(|name| before.is_listed() && is_lost(name));
    let reset = Vec::from_iter(reset.map(|name| format!("“{}”", baseline::label(name))));
    if !reset.is_empty() {
        notes.push(format!("These settings of your demands were reset: {}.", reset.join(", ")));
    }
    let [old_pin, new_pin] = [before, after].map(|draft| draft.values.get("baseline"));
    if !asked.contains(&"baseline") && !old_pin.is_empty() && old_pin != new_pin {
        notes.push(format!("Your pinned result is no longer pinned. {UNDO} it back."));
    }
    if Exercise(&before.values).task().is_some() && is_lost("attempt") {
        notes.push(format!("Your attempt at the exercise is gone. {UNDO} it back."));
    }
    notes
}

fn demands(before: &Draft, after: &Draft) -> Option<String> {
    let name = match before.file_list() {
        Some(list) => format!("the demands of {}", list.file),
        None if before.has_drawn_demands() => return table(before, after),
        None => return None,
    };
    if after.values.get("demands") != GENERATED {
        return None;
    }
    Some(match after.misfit() {
        Some(reason) => {
            format!("The demands are now generated, as {name} do not fit this network. {reason}")
        }
        None => format!("The demands are now generated, in place of {name}. {UNDO} those back."),
    })
}

fn table(before: &Draft, after: &Draft) -> Option<String> {
    let count = |draft: &Draft| draft.drawing().demands.len();
    if !after.has_drawn_demands() {
        let own = counted(count(before), "demand");
        let note = format!("Your table of {own} is no longer in use. It stays with your drawing.");
        return (count(before) > 0).then_some(note);
    }
    let is_same_drawing = before.network_name() == after.network_name();
    let lost =
        count(before).checked_sub(count(after)).filter(|&lost| lost > 0 && is_same_drawing)?;
    Some(format!("That took {} from your table too. {UNDO} them back.", counted(lost, "demand")))
}

/// The choice to keep parallel links apart belongs to a file, so a file that replaces it lacks it.
fn merged_links(before: &Draft, after: &Draft) -> Option<String> {
    let is_apart = |draft: &Draft| draft.files.readings().iter().any(|it| it.choices.keep_parallel);
    let merged = after.files.readings().iter().find(|reading| reading.has_merged_links)?;
    (is_apart(before) && !is_apart(after)).then(|| format!("The parallel links of {} are now merged. To have them back, tick “Keep parallel links apart”.", merged.file))
}

/// The note on the named links that went with a deleted node.
fn named_links(before: &Draft, after: &Draft) -> Option<String> {
    (after.is_drawn() && !after.has_same_project(before)).then_some(())?;
    let [old, new] = [before, after].map(Draft::drawing);
    let is_gone = |&node: &usize| new.nodes.iter().all(|other| other.id != old.nodes[node].id);
    (new.nodes.len() + 1 == old.nodes.len()).then_some(())?;
    let lost = old
        .links
        .iter()
        .filter(|link| link.name.is_some() && link.ends.iter().any(is_gone))
        .count();
    (lost > 0).then(|| format!("That took {} too. {UNDO} them back.", counted(lost, "named link")))
}

/// The note on files that were closed or left unused, unless one of their kind replaced them.
fn files(before: &Draft, after: &Draft) -> Option<String> {
    let old = before.files.contents.as_ref()?;
    let names = |is_meant: &dyn Fn(&str) -> bool| {
        let names = old.readings.iter().map(|reading| &reading.file[..]);
        let names = Vec::from_iter(names.filter(|name| is_meant(name)));
        (!names.is_empty()).then(|| names.join(" and "))
    };
    if before.files == after.files {
        let names = names(&|_| before.uses_files() && !after.uses_files())?;
        return Some(format!("You can choose {names} again until the page is reloaded."));
    }
    let new = after.files.contents.as_ref();
    let is_closed = |name: &str| {
        let Some(new) = new else { return before.files.bundle != after.files.bundle };
        let is_network = old.placed_network.as_ref().is_some_and(|placed| placed.name == name);
        let is_list = old.demands.as_ref().is_some_and(|list| list.file == name);
        let is_replaced = match (is_network, is_list && before.values.get("demands") == FROM_FILE) {
            (_, true) => new.has_new_demands,
            (true, false) => new.has_new_network,
            (false, false) => is_list && new.has_new_demands,
        };
        !is_replaced && new.readings.iter().all(|reading| reading.file != name)
    };
    let closed = names(&is_closed)?;
    Some(match after.files.are_awaited() {
        true => format!("This has files of its own, in place of {closed}. {UNDO} those back."),
        false => format!("This closed {closed}. {UNDO} that back."),
    })
}
