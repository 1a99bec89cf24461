//! The programs and files of the page, as the links for Trunk in index.html list them.

use anyhow::{Context, Result, bail};

const MARK: &str = "<link data-trunk ";

#[derive(Debug, Default, PartialEq)]
pub struct Assets<'a> {
    pub programs: Vec<Program<'a>>,
    pub files: Vec<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct Program<'a> {
    /// The worker's name. The page itself is a library, and has none.
    pub bin: Option<&'a str>,
    pub is_fast: bool,
}

impl<'a> Assets<'a> {
    pub fn of(html: &'a str) -> Result<Self> {
        let mut assets = Self::default();
        for link in html.lines().filter(|line| line.contains(MARK)) {
            let attribute =
                |name: &str| link.split_once(&format!(" {name}=\""))?.1.split('"').next();
            match (attribute("rel"), attribute("data-cargo-profile")) {
                (Some("rust"), Some(profile @ ("small" | "fast"))) => assets
                    .programs
                    .push(Program { bin: attribute("data-bin"), is_fast: profile == "fast" }),
                (Some("copy-file"), _) => assets
                    .files
                    .push(attribute("href").context("A link in index.html lacks its href")?),
                _ => bail!("Only Trunk can follow this link of index.html: {}", link.trim()),
            }
        }
        Ok(assets)
    }
}

/// The markup without the links, or the blank lines that Trunk leaves for them.
pub fn without_links(html: &str) -> String {
    let (head, body) = html.split_at(html.find("</head>").unwrap_or_default());
    let is_kept = |line: &&str| !line.contains(MARK) && !line.trim().is_empty();
    head.split_inclusive('\n').filter(is_kept).chain([body]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_are_listed_or_refused() {
        let html = r#"<link data-trunk rel="rust" href="a" data-bin="b" data-cargo-profile="fast">
            <link data-trunk rel="copy-file" href="www/c.js">
            <link rel="icon" href="d.svg">"#;
        let programs = vec![Program { bin: Some("b"), is_fast: true }];
        assert_eq!(Assets::of(html).unwrap(), Assets { programs, files: vec!["www/c.js"] });
        assert!(Assets::of(r#"<link data-trunk rel="scss" href="a.scss">"#).is_err());
    }
}
