//! Makes the README and docs/ a part of the site.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Result;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, html};

use crate::licences;
use crate::stamp::files_under;

pub const FOLDER: &str = "manual";
pub const TYPEFACE: &str = "source-sans-3-latin-wght-normal.woff2";

pub fn typeface() -> PathBuf {
    Path::new("node_modules/@fontsource-variable/source-sans-3/files").join(TYPEFACE)
}

pub fn write(dist: &Path) -> Result<()> {
    let folder = dist.join(FOLDER);
    let mut sources = Vec::new();
    for file in files_under(Path::new("docs"))? {
        sources.push((file.strip_prefix("docs")?.to_owned(), file));
    }
    sources.extend(["README.md", "LICENSE", "CITATION.cff"].map(|name| (name.into(), name.into())));
    sources.extend(
        ["theme.css", "manual.css", "icon.svg"]
            .map(|name| (name.into(), Path::new("www").join(name))),
    );
    sources.push((TYPEFACE.into(), typeface()));
    for (name, source) in sources {
        let target = folder.join(address(&name.to_string_lossy()));
        fs::create_dir_all(target.parent().unwrap_or(&folder))?;
        if name.extension() == Some("md".as_ref()) {
            let up = "../".repeat(name.components().count() - 1);
            fs::write(target, page(&fs::read_to_string(source)?, &up))?;
        } else {
            fs::copy(source, target)?;
        }
    }
    Ok(())
}

/// Where a link of the Markdown leads in the site, in which the README lies among the pages of docs/.
fn address(link: &str) -> String {
    if link.contains("://") {
        return link.into();
    }
    let link = link.replace("../README.md", "README.md").replace("LICENSE", "licence.txt");
    link.trim_start_matches("docs/").replace("README.md", "index.md").replace(".md", ".html")
}

/// A heading's anchor as GitHub makes it, so that one link works in both places.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&letter| letter.is_alphanumeric() || " -_".contains(letter));
    String::from_iter(kept).to_lowercase().replace(' ', "-")
}

/// `up` leads from the page to the manual's folder.
fn page(markdown: &str, up: &str) -> String {
    let mut events = Vec::from_iter(Parser::new_ext(markdown, Options::ENABLE_TABLES));
    let mut title = None;
    for place in 0..events.len() {
        let (event, rest) = events[place..].split_first_mut().expect("it is within the list");
        match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                *dest_url = address(dest_url).into();
            }
            Event::Start(Tag::Heading { id, .. }) => {
                let inside = rest
                    .iter()
                    .take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
                let words = String::from_iter(inside.filter_map(|event| match event {
                    Event::Text(text) | Event::Code(text) => Some(&**text),
                    _ => None,
                }));
                *id = Some(anchor(&words).into());
                title.get_or_insert(words);
            }
            // The policy below allows no inline style.
            Event::Start(Tag::Table(alignments)) => {
                alignments.fill(pulldown_cmark::Alignment::None)
            }
            _ => {}
        }
    }
    let mut body = String::new();
    html::push_html(&mut body, events.into_iter());
    let (title, notices) = (title.unwrap_or_default(), licences::FILE);
    format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'self'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title} | Contraflow’s manual</title>
<link rel="icon" href="{up}icon.svg">
<link rel="stylesheet" href="{up}theme.css">
<link rel="stylesheet" href="{up}manual.css">
<header><a href="{up}../index.html">Open Contraflow</a><a href="{up}index.html#manual">Contents</a><a href="{up}{notices}">Licences</a></header>
<main>
{body}</main>
"#
    )
}
