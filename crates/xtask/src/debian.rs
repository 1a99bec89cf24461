//! System packages, the last resort.

use anyhow::{Result, ensure};

use crate::shell::{Run, command};

/// Installs those of the packages that are missing, and says so first. A package that has another name
/// in some releases is given as `new|old`.
pub fn install(packages: &[&str]) -> Result<()> {
    let missing =
        Vec::from_iter(packages.iter().copied().filter(|names| !names.split('|').any(installed)));
    if missing.is_empty() {
        return Ok(());
    }
    let wanted = missing.join(" ");
    ensure!(which::which("apt-get").is_ok(), "There is no apt-get to install {wanted} with");
    eprintln!("note: Installing system packages with apt-get: {wanted}");
    let sudo = if command("id -u").answer().as_deref() == Some("0") { "" } else { "sudo" };
    let apt = format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get");
    command(&format!("{apt} update")).run()?;
    let names = missing.iter().map(|names| first_offered(names, is_offered));
    command(&format!("{apt} install -y --no-install-recommends")).args(names).run()
}

/// If none is offered, apt-get will say so of the first.
fn first_offered(names: &str, is_offered: impl Fn(&str) -> bool) -> &str {
    let mut names = names.split('|');
    names.clone().find(|name| is_offered(name)).or(names.next()).unwrap_or_default()
}

fn is_offered(package: &str) -> bool {
    command("apt-get install --simulate").arg(package).answer().is_some()
}

fn installed(package: &str) -> bool {
    let status =
        command("dpkg-query --show --showformat=${db:Status-Status}").arg(package).answer();
    status.as_deref() == Some("installed")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_package_goes_by_the_name_that_the_release_offers() {
        for (offered, taken) in [("new", "new"), ("old", "old"), ("neither", "new")] {
            assert_eq!(first_offered("new|old", |name| name == offered), taken);
        }
    }
}
