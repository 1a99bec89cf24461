//! System packages, the last resort.

use anyhow::{Result, ensure};

use crate::shell::{Run, command};

/// Installs those of the packages that are missing, and says so first.
pub fn install(packages: &[&str]) -> Result<()> {
    let missing = Vec::from_iter(packages.iter().copied().filter(|name| !installed(name)));
    if missing.is_empty() {
        return Ok(());
    }
    let missing = missing.join(" ");
    ensure!(which::which("apt-get").is_ok(), "There is no apt-get to install {missing} with");
    eprintln!("note: Installing system packages with apt-get: {missing}");
    let sudo = if command("id -u").answer().as_deref() == Some("0") { "" } else { "sudo" };
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get");
    command(&format!("{apt} update")).run()?;
    command(&format!("{apt} install -y --no-install-recommends {missing}")).run()
}

fn installed(package: &str) -> bool {
    let status =
        command("dpkg-query --show --showformat=${db:Status-Status}").arg(package).answer();
    status.as_deref() == Some("installed")
}
