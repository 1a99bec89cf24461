//! Other programs that the tests run.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::debian;

struct Tool {
    /// The environment variable that tells the tests where the program is, and lets the user choose.
    variable: &'static str,
    /// The program's names on the PATH, and its usual places.
    commands: &'static [&'static str],
    debian_packages: &'static [&'static str],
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
    },
    Tool {
        variable: "FIREFOX",
        commands: &[
            "firefox-esr",
            "firefox",
            "/Applications/Firefox.app/Contents/MacOS/firefox",
            r"C:\Program Files\Mozilla Firefox\firefox.exe",
        ],
        debian_packages: &["firefox-esr"],
    },
    Tool { variable: "CBC", commands: &["cbc"], debian_packages: &["coinor-cbc"] },
    Tool { variable: "GNU_PARALLEL", commands: &["parallel"], debian_packages: &["parallel"] },
];

/// WebKit has a driver of its own only on Linux.
const LINUX_TOOLS: &[Tool] = &[
    Tool {
        variable: "WEBKIT_DRIVER",
        commands: &["WebKitWebDriver"],
        debian_packages: &["webkit2gtk-driver"],
    },
    Tool { variable: "XVFB_RUN", commands: &["xvfb-run"], debian_packages: &["xvfb", "xauth"] },
];

/// Environment variables, each with the path of a program.
pub type Paths = Vec<(&'static str, PathBuf)>;

pub fn set_up() -> Result<Paths> {
    let of_linux = LINUX_TOOLS.iter().filter(|_| cfg!(target_os = "linux"));
    TOOLS.iter().chain(of_linux).map(|tool| Ok((tool.variable, tool.provide()?))).collect()
}

impl Tool {
    fn provide(&self) -> Result<PathBuf> {
        let variable = self.variable;
        if let Some(chosen) = env::var_os(variable).filter(|chosen| !chosen.is_empty()) {
            let bad =
                || format!("{variable} is {chosen:?}, which is no program. Correct or unset it");
            return which::which(&chosen).with_context(bad);
        }
        let find = || self.commands.iter().find_map(|command| which::which(command).ok());
        let cure = || format!("Install {}, or set {variable} to its path", self.commands[0]);
        if find().is_none() {
            debian::install(self.debian_packages).with_context(cure)?;
        }
        find().with_context(cure)
    }
}
