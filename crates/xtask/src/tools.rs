//! Other programs that the tests run.

use std::path::{Path, PathBuf};
use std::{env, fmt};

use anyhow::{Context, Result};

use crate::debian;

struct Tool {
    /// The environment variable that tells the tests where the program is, and lets the user choose.
    variable: &'static str,
    /// The program's names on the PATH, and its usual places.
    commands: &'static [&'static str],
    debian_packages: &'static [&'static str],
    needed_by: Tests,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tests {
    /// The Rust test of this name.
    Rust(&'static str),
    /// The browser tests in this file.
    BrowserFile(&'static str),
    /// The browser tests in all other files.
    Browser,
}

/// The files of the tests in Firefox and WebKit.
pub const OTHER_BROWSERS: [&str; 2] = ["firefox.test.js", "webkit.test.js"];

impl Tests {
    pub fn of_file(file: &Path) -> Self {
        let own = OTHER_BROWSERS.into_iter().find(|name| file.ends_with(name));
        own.map_or(Self::Browser, Self::BrowserFile)
    }
}

impl fmt::Display for Tests {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Rust(name) => write!(formatter, "The test {name}"),
            Self::BrowserFile(name) => write!(formatter, "The tests in tests/browser/{name}"),
            Self::Browser => formatter.write_str("The tests in Chromium"),
        }
    }
}

const TOOLS: &[Tool] = &[
    Tool {
        variable: "CHROMIUM",
        commands: &[
            "chromium",
            "chromium-browser",
            "google-chrome",
            "google-chrome-stable",
            "chrome",
            "/Applications/Chromium.app/Contents/MacOS/Chromium",
            "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
            r"C:\Program Files\Google\Chrome\Application\chrome.exe",
            r"C:\Program Files (x86)\Google\Chrome\Application\chrome.exe",
        ],
        debian_packages: &["chromium", "fonts-dejavu-core"],
        needed_by: Tests::Browser,
    },
    Tool {
        variable: "FIREFOX",
        commands: &[
            "firefox-esr",
            "firefox",
            "/Applications/Firefox.app/Contents/MacOS/firefox",
            r"C:\Program Files\Mozilla Firefox\firefox.exe",
        ],
        debian_packages: &["firefox-esr|firefox"],
        needed_by: Tests::BrowserFile("firefox.test.js"),
    },
    Tool {
        variable: "CBC",
        commands: &["cbc"],
        debian_packages: &["coinor-cbc"],
        needed_by: Tests::Rust("cbc_finds_the_same_optimum_in_the_lp_file"),
    },
    Tool {
        variable: "GNU_PARALLEL",
        commands: &["parallel"],
        debian_packages: &["parallel"],
        needed_by: Tests::Rust("shards_under_gnu_parallel_merge_into_the_whole_run"),
    },
    // WebKit has a driver of its own only on Linux.
    Tool {
        variable: "WEBKIT_DRIVER",
        commands: &["WebKitWebDriver"],
        debian_packages: &["webkitgtk-webdriver|webkit2gtk-driver"],
        needed_by: Tests::BrowserFile("webkit.test.js"),
    },
    Tool {
        variable: "XVFB_RUN",
        commands: &["xvfb-run"],
        debian_packages: &["xvfb", "xauth"],
        needed_by: Tests::BrowserFile("webkit.test.js"),
    },
];

/// Environment variables, each with the path of a program.
pub type Paths = Vec<(&'static str, PathBuf)>;

/// The programs that are there or could be installed, and the tests that must do without, each with its cure.
pub fn set_up() -> Result<(Paths, Vec<(Tests, String)>)> {
    let (mut paths, mut lacking) = (Paths::new(), Vec::new());
    for tool in TOOLS {
        let Tool { variable, commands, needed_by, .. } = *tool;
        match tool.provide()? {
            Some(path) => paths.push((variable, path)),
            None => lacking.push((
                needed_by,
                format!("Install {}, or set {variable} to its path", commands[0]),
            )),
        }
    }
    Ok((paths, lacking))
}

impl Tool {
    fn provide(&self) -> Result<Option<PathBuf>> {
        let variable = self.variable;
        if let Some(chosen) = env::var_os(variable).filter(|chosen| !chosen.is_empty()) {
            let bad =
                || format!("{variable} is {chosen:?}, which is no program. Correct or unset it");
            return which::which(&chosen).with_context(bad).map(Some);
        }
        let find = || self.commands.iter().find_map(|command| which::which(command).ok());
        if find().is_none()
            && let Err(error) = debian::install(self.debian_packages)
        {
            eprintln!("note: {error:#}.");
        }
        Ok(find())
    }
}
