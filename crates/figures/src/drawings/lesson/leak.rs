//! The effect of a neighbouring core's light on a four-level signal.

use crate::key::Swatch;
use crate::scene::{Align, Area};
use crate::{Ink, Scene, Table, Target};

/// The levels, from 0 to 3, that our core sends. With `NEIGHBOURS` they cover every pair of levels.
const OWN: [u8; 16] = [0, 2, 1, 3, 2, 0, 3, 1, 1, 3, 0, 2, 3, 1, 2, 0];
const NEIGHBOURS: [u8; 16] = [3, 1, 0, 2, 3, 1, 0, 2, 1, 3, 0, 0, 1, 3, 2, 2];
/// The change in phase between the two cores from one symbol to the next, in radians.
const DRIFT: f64 = 3.0;
const SIZE: f64 = 14.0;
const LEVEL: f64 = 34.0;

/// Each symbol's level as sent and as received, when the share `leak` of the neighbour's power
/// reaches our core. The phase drifts, so each symbol is disturbed differently.
fn symbols(leak: f64) -> impl Iterator<Item = (f64, f64)> {
    let arrive = move |((own, theirs), place): ((u8, u8), u8)| {
        let field = leak.sqrt() * (f64::from(theirs) + 1.0) * (DRIFT * f64::from(place)).cos();
        (f64::from(own), f64::from(own) + field)
    };
    OWN.into_iter().zip(NEIGHBOURS).zip(0..).map(arrive)
}

fn read(level: f64) -> f64 {
    level.round().clamp(0.0, 3.0)
}

/// The number of symbols that are misread, and the number sent.
pub fn misread(leak: f64) -> (usize, usize) {
    (symbols(leak).filter(|&(sent, arrived)| read(arrived) != sent).count(), OWN.len())
}

/// Draws two cores from the side, and the symbols that arrive in the upper one.
pub fn leak(leak: f64, is_opposed: bool, width: f64) -> Scene {
    let top = 132.0;
    let mut scene = Scene::new(width, top + 4.0 * LEVEL + 14.0);
    scene.rect((0.0, 0.0), (width, 92.0), Ink::Empty);
    for step in 1..12 {
        let x = width * f64::from(step) / 12.0;
        let opacity = (2.2 * leak.sqrt()).min(1.0);
        scene.line(&[(x, 60.0), (x, 39.0)], 2.5, Ink::Text).opacity = opacity;
        scene.polygon(vec![(x, 33.0), (x - 5.0, 41.0), (x + 5.0, 41.0)], Ink::Text).opacity =
            opacity;
    }
    for (y, name, is_forward) in [(20.0, "Our core", true), (72.0, "Its neighbour", !is_opposed)] {
        let ink = if is_forward { Ink::Forward } else { Ink::Backward };
        scene.rect((0.0, y - 12.0), (width, y + 12.0), ink);
        scene.text((width / 2.0, y), name, SIZE, Align::Centre, Ink::Paper).bold();
        for x in [0.1 * width, 0.9 * width] {
            let reach = if is_forward { 14.0 } else { -14.0 };
            scene.line(&[(x - reach, y), (x, y)], 3.0, Ink::Paper);
            scene.arrowhead((x - reach, y), (x + reach, y), 0.0, Ink::Paper);
        }
    }
    let title = "What arrives in our core";
    scene.text((0.0, top - 16.0), title, SIZE, Align::Left, Ink::Text).bold();
    let (left, y) = (28.0, |level: f64| top + LEVEL * (3.5 - level.clamp(-0.8, 3.6)));
    for (level, bits) in ["00", "01", "10", "11"].into_iter().enumerate() {
        let middle = y(level as f64);
        scene.text((0.0, middle), bits, SIZE, Align::Left, Ink::Muted);
        scene.rect(
            (left, middle - LEVEL / 2.0 + 1.0),
            (width, middle + LEVEL / 2.0 - 1.0),
            Ink::Empty,
        );
    }
    scene.table = Table::headed(&["Flash", "Sent", "Read"]);
    let pitch = (width - left) / OWN.len() as f64;
    for (place, (sent, arrived)) in symbols(leak).enumerate() {
        let x = left + pitch * (place as f64 + 0.5);
        let at = (x, y(arrived));
        scene.line(&[(x - 0.35 * pitch, y(sent)), (x + 0.35 * pitch, y(sent))], 2.0, Ink::Muted);
        scene.line(&[(x, y(sent)), at], 1.0, Ink::Muted);
        if read(arrived) == sent {
            scene.disc(at, 5.0, Ink::Forward);
        } else {
            scene.cross(at, 6.0);
        }
        let [sent, read] = [sent, read(arrived)].map(|level| format!("{:02b}", level as u8));
        scene.hotspot(Area::Near(at, at, 14.0), Target::Note, format!("Sent {sent}, read {read}"));
        scene.table.push(&[&(place + 1), &sent, &read]);
    }
    scene.add_key(&[
        (Swatch::Line(Ink::Muted, 2.0, 1.0), "sent".into()),
        (Swatch::Dot, "read rightly".into()),
        (Swatch::Cross, "misread".into()),
    ]);
    scene
}
