//! Gives each build a folder of its own, so that a browser's cache never pairs files of two builds.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::manual;

/// The service worker serves only its own folder and those below, and must keep its address from
/// build to build.
pub const SERVICE_WORKER: &str = "offline-worker.js";

/// Moves the files into `app-<content hash>/`, and points index.html and the service worker there.
/// The manual stays, as people link to it.
pub fn stamp(dist: &Path) -> io::Result<()> {
    let index = dist.join("index.html");
    let mut html = fs::read_to_string(&index)?;
    let mut hasher = DefaultHasher::new();
    hash(dist, &mut hasher)?;
    let folder = format!("app-{:016x}", hasher.finish());

    let assets = entries(dist)?;
    fs::create_dir(dist.join(&folder))?;
    let (worker, mut files) = (dist.join(SERVICE_WORKER), Vec::new());
    let manual = dist.join(manual::FOLDER);
    for page in files_under(&manual).unwrap_or_default() {
        let parts =
            page.strip_prefix(dist).unwrap_or(&page).iter().map(|part| part.to_string_lossy());
        files.push(Vec::from_iter(parts).join("/"));
    }
    for asset in assets.iter().filter(|asset| ![&index, &worker, &manual].contains(asset)) {
        let name = asset.file_name().unwrap_or_default().to_string_lossy();
        fs::rename(asset, dist.join(&folder).join(&*name))?;
        files.push(format!("{folder}/{name}"));
        for quote in ['"', '\''] {
            let link = |path: &str| format!("{quote}./{path}{quote}");
            html = html.replace(&link(&name), &link(&format!("{folder}/{name}")));
        }
    }
    let script = fs::read_to_string(&worker)?
        .replace("{build}", &folder)
        .replace("{files}", &files.join("\", \""));
    fs::write(worker, script)?;
    fs::write(index, html)
}

fn hash(path: &Path, hasher: &mut impl Hasher) -> io::Result<()> {
    if path.is_file() {
        return fs::read(path).map(|bytes| bytes.hash(hasher));
    }
    entries(path)?.iter().try_for_each(|entry| {
        entry.file_name().hash(hasher);
        hash(entry, hasher)
    })
}

/// The files in a folder and in all folders below.
pub fn files_under(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in entries(folder)? {
        files.extend(if entry.is_dir() { files_under(&entry)? } else { vec![entry] });
    }
    Ok(files)
}

/// What a folder holds, in order of name.
pub fn entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths: Vec<_> = paths.collect::<io::Result<_>>()?;
    paths.sort();
    Ok(paths)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stamped_page(worker: &str) -> String {
        let dist = tempfile::tempdir().unwrap();
        let page = r#"<script src="./boot.js"></script><a href="./other">"#;
        for (name, text) in [
            ("index.html", page),
            ("boot.js", ""),
            ("worker.js", worker),
            (SERVICE_WORKER, "{files}"),
        ] {
            fs::write(dist.path().join(name), text).unwrap();
        }
        stamp(dist.path()).unwrap();
        let [folder, index, offline] = &entries(dist.path()).unwrap()[..] else {
            panic!("files remain")
        };
        assert_eq!(entries(folder).unwrap(), [folder.join("boot.js"), folder.join("worker.js")]);
        let html = fs::read_to_string(index).unwrap();
        let script = format!("{}/boot.js", folder.file_name().unwrap().display());
        assert_eq!(html, page.replace("boot.js", &script));
        assert!(fs::read_to_string(offline).unwrap().starts_with(&script));
        html
    }

    #[test]
    fn a_change_to_any_file_changes_every_url() {
        assert_eq!(stamped_page("old"), stamped_page("old"));
        assert_ne!(stamped_page("old"), stamped_page("new"));
    }
}
