//! Has the file worker read the files that the user opens or a link names.

use std::cell::Cell;
use std::rc::Rc;

use contraflow_formats::input::{Choices, HEAD_BYTES, most_bytes};
use contraflow_worker::{File, FileReply, FileRequest, OpenRequest};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::FileList;

use crate::platform::{app, dom, file_worker, storage, stored_files};
use crate::state::alert::Alert;
use crate::state::edit::{self, Edit};
use crate::state::files::Files;
use crate::state::page::State;
use crate::state::reading;

const RETRY_MS: i32 = 30;

thread_local! {
    static IS_FETCHING: Cell<bool> = const { Cell::new(false) };
    /// The number of bundles that are still being written to storage.
    static PENDING_WRITES: Cell<usize> = const { Cell::new(0) };
}

/// Whether a reload now would lose files that the user has just opened.
pub fn is_unfinished(state: &State) -> bool {
    state.opening > 0 || PENDING_WRITES.get() > 0
}

/// Reads the plans on screen as if they had been saved and opened, so that they can grow.
pub fn grow(state: &mut State) {
    ask(state, reading::request_to_grow(state), |state, reply| {
        edit::update(state, reading::edit_of(reply, true))
    });
}

pub fn open(list: Option<FileList>) {
    let Some(list) = list.filter(|list| list.length() > 0) else { return };
    let files = Vec::from_iter((0..list.length()).filter_map(|index| list.get(index)));
    app::update(|state| state.opening += 1);
    spawn_local(async move {
        let loaded = load(files).await;
        app::update(|state| add(state, loaded));
    });
}

async fn load(files: Vec<web_sys::File>) -> Result<Vec<File>, String> {
    let mut loaded = Vec::new();
    let (mut size, mut most) = (0.0, 0);
    for file in files {
        let name = file.name();
        let unreadable = |_| format!("{name}: This cannot be read. Choose a file, not a folder.");
        // The head may be UTF-16.
        let head = file.slice_with_i32_and_i32(0, 2 * HEAD_BYTES as i32).map_err(unreadable)?;
        most = most_bytes(&bytes_of(&head).await.map_err(unreadable)?).max(most);
        size += file.size();
        if size > most as f64 {
            let most = most >> 20;
            return Err(format!("{name}: This is over the limit of {most} MB. Open a part of it."));
        }
        let bytes = bytes_of(&file).await.map_err(unreadable)?;
        loaded.push(File { name, bytes });
    }
    Ok(loaded)
}

async fn bytes_of(blob: &web_sys::Blob) -> Result<Vec<u8>, wasm_bindgen::JsValue> {
    Ok(js_sys::Uint8Array::new(&JsFuture::from(blob.array_buffer()).await?).to_vec())
}

/// Opens the loaded files once earlier ones have been read, since they join the same bundle.
fn add(state: &mut State, loaded: Result<Vec<File>, String>) {
    if file_worker::is_busy() || state.draft().files.are_awaited() {
        return dom::after(RETRY_MS, || app::update(|state| add(state, loaded)));
    }
    state.opening -= 1;
    match loaded {
        Ok(added) => {
            let bundle = state.draft().files.bundle.to_vec();
            ask(
                state,
                OpenRequest { added, ..reading::request(state.draft(), bundle) },
                take_files,
            );
        }
        Err(reason) => edit::update(state, Edit::Refuse { reason, ambiguity: None }),
    }
}

/// Reads an open file, or the ambiguous table, again with other choices.
pub fn read_again(state: &mut State, place: usize, choices: Choices) {
    let bundle =
        state.ambiguity.as_ref().map_or(&state.draft().files.bundle, |ambiguity| &ambiguity.bundle);
    let opening = reading::request(state.draft(), bundle.to_vec());
    ask(state, OpenRequest { choices: Some((place, choices)), ..opening }, take_files);
}

fn ask(state: &mut State, opening: OpenRequest, take: fn(&mut State, FileReply)) {
    state.opening += 1;
    file_worker::ask(&FileRequest::Open(opening), move |state, reply| {
        state.opening -= 1;
        take(state, reply);
        store_if_large(state);
    });
}

fn take_files(state: &mut State, reply: FileReply) {
    edit::update(state, reading::edit_of(reply, false));
}

fn store_if_large(state: &mut State) {
    const UNSTORED: &str = "This browser would not store the files, so a reload will lose them. Save the project to keep it.";
    let before = state.draft().files.clone();
    if before.storage_key.is_some() || before.fit_in_a_link() {
        return;
    }
    let (key, bundle) = (stored_files::new_key(), before.bundle.clone());
    let after = Files { storage_key: Some(key.clone()), ..before.clone() };
    edit::update(state, Edit::Complete { before, after });
    PENDING_WRITES.set(PENDING_WRITES.get() + 1);
    spawn_local(async move {
        if !stored_files::put(&key, &bundle).await {
            app::update(|state| state.note(UNSTORED));
        }
        PENDING_WRITES.set(PENDING_WRITES.get() - 1);
    });
}

/// Fetches and reads the files that a link has named, one link's at a time.
pub fn fetch_awaited(state: &State) {
    const ABSENT: &str = "This link's files were too large to travel with it, and this browser does not have them. Open them, or the project file.";
    let files = state.draft().files.clone();
    if !files.are_awaited() || IS_FETCHING.replace(true) {
        return;
    }
    let mut opening = reading::request(state.draft(), files.bundle.to_vec());
    spawn_local(async move {
        if let Some(key) = files.storage_key.as_ref().filter(|_| files.bundle.is_empty()) {
            match load_stored(key, files.clone()).await {
                Some(bundle) => opening.bundle = bundle,
                None => return app::update(|state| end_fetch(state, files, Err(ABSENT.into()))),
            }
        }
        file_worker::ask(&FileRequest::Open(opening), |state, reply| {
            end_fetch(state, files, reading::files_of(reply).map_err(|(reason, _)| reason));
        });
    });
}

/// Loads a bundle from storage, and tells the user if that is slow. It never gives up, as that would
/// take the key out of the link.
async fn load_stored(key: &str, files: Files) -> Option<Vec<u8>> {
    const LATE: &str = "This link’s files are slow to come from this browser’s storage. If they do not come, close any other tabs of Contraflow and reload.";
    // Dropped when storage answers, which silences the timer.
    let waiting = Rc::new(files);
    let awaited = Rc::downgrade(&waiting);
    dom::after(storage::PATIENCE_MS, || {
        app::update(move |state| {
            if awaited.upgrade().is_some_and(|files| *files == state.draft().files) {
                state.complaint = Some(Alert::about_files(LATE));
            }
        });
    });
    stored_files::get(key).await
}

fn end_fetch(state: &mut State, awaited: Files, read: Result<Files, String>) {
    IS_FETCHING.set(false);
    let draft = state.draft();
    let saved = if draft.files == awaited { draft.provenance.saved.clone() } else { Rc::default() };
    let edit = match read {
        Ok(read) => {
            let after = Files { storage_key: awaited.storage_key.clone(), ..read };
            Edit::Complete { before: awaited, after }
        }
        Err(reason) => Edit::Lose { files: awaited, reason },
    };
    edit::update(state, edit);
    store_if_large(state);
    if let Some(opening) = reading::request_for_outdated(state, &saved) {
        ask(state, opening, |state, reply| {
            take_files(state, reply);
            state.note(reading::OUTDATED);
        });
    }
}
