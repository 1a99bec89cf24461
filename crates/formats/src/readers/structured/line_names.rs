//! Names the places where lines end, from names of the lines such as `Oslo - Bergen`.

use std::collections::{HashMap, HashSet};

/// A line's two places, and the two parts of its name. The line may be drawn backwards.
pub(super) type Line<'a> = ([&'a str; 2], [&'a str; 2]);

/// The name of each place. None unless all lines agree, and no two places share a name.
pub(super) fn of_places<'a>(lines: &[Line<'a>]) -> Option<HashMap<&'a str, &'a str>> {
    let mut shared = HashMap::new();
    for (places, names) in lines {
        for &place in places {
            shared.entry(place).or_insert_with(|| names.to_vec()).retain(|it| names.contains(it));
        }
    }
    let mut found = HashMap::new();
    for &([from, to], [a, b]) in lines {
        let fits = |[a, b]: &[&str; 2]| shared[from].contains(a) && shared[to].contains(b);
        let [a, b] = [[a, b], [b, a]].into_iter().find(fits)?;
        for (place, name) in [(from, a), (to, b)] {
            if *found.entry(place).or_insert(name) != name {
                return None;
            }
        }
    }
    (HashSet::<_>::from_iter(found.values()).len() == found.len()).then_some(found)
}
