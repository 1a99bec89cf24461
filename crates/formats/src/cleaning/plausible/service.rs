//! Whether a link that a file lists can carry anything.

use crate::sketch::LinkEntry;
use crate::sketch::notes::tally;

/// Statuses of links, including those of the Open Fibre Data Standard.
const GONE: [&str; 4] = ["decommissioned", "retired", "abandoned", "removed"];
const IDLE: [&str; 8] = [
    "proposed",
    "planned",
    "underconstruction",
    "inactive",
    "down",
    "disabled",
    "closed",
    "outofservice",
];

/// Media other than fibre.
const NO_FIBRE: [&str; 7] =
    ["microwave", "radio", "satellite", "wireless", "copper", "coax", "vsat"];

/// Drops the links that the file says are of another medium alone. Their ends stay as nodes, if it lists them.
pub(crate) fn drop_other_media(links: &mut Vec<LinkEntry>, notes: &mut Vec<String>) {
    let is_other = |link: &mut LinkEntry| {
        let medium = link.medium.to_lowercase();
        NO_FIBRE.iter().any(|other| medium.contains(other)) && !medium.contains("fib")
    };
    let case = |link: LinkEntry| {
        format!("{}, {:.30}", link.place, link.medium.replace(['[', ']', '"'], ""))
    };
    tally(notes, "Links that are no fibre, dropped", links.extract_if(.., is_other).map(case));
}

/// Drops retired and infinite links. Planned or idle ones stay, as the plan may be for them.
pub(crate) fn drop_dead_links(links: &mut Vec<LinkEntry>, notes: &mut Vec<String>) {
    let [mut endless, mut gone, mut idle] = [const { Vec::new() }; 3];
    links.retain(|link| {
        let status = link.status.to_lowercase().replace([' ', '_', '-'], "");
        let is = |words: &[&str]| words.contains(&status.as_str());
        let case = || format!("{}, {:.30}", link.place, link.status);
        if link.km == Some(f64::INFINITY) {
            endless.push(link.place.clone());
            return false;
        }
        gone.extend(is(&GONE).then(case));
        idle.extend(is(&IDLE).then(case));
        !is(&GONE)
    });
    tally(notes, "Links of infinite length, dropped", &endless);
    tally(notes, "Links that are out of service for good, dropped", &gone);
    tally(notes, "Links that are not in service now, kept", &idle);
}
