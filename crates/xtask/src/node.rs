//! The JavaScript tools of package.json.

use std::fs;

use anyhow::{Result, ensure};

use crate::shell::{Run, command};

pub fn check() -> Result<()> {
    ensure!(which::which("npm").is_ok(), "There is no npm. Install Node.js 20.19 or later");
    Ok(())
}

pub fn set_up() -> Result<()> {
    check()?;
    let changed = |file| fs::metadata(file).and_then(|data| data.modified()).ok();
    // npm writes this copy last, so it is missing or older if the install is incomplete or stale.
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        command("npm ci --no-audit --no-fund").run()?;
    }
    Ok(())
}
