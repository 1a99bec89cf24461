//! Which of the open files stay when others are opened.

use std::collections::BTreeSet;

use contraflow_core::model::Unit;
use contraflow_formats::import::Import;

pub struct Replacement<'a> {
    pub new: &'a [&'a Import],
    pub old: &'a [&'a Import],
    /// This field and the next are as in [`crate::OpenRequest`].
    pub keeps_plans: bool,
    pub keeps_demands: bool,
}

impl Replacement<'_> {
    pub fn network(&self) -> Option<&Import> {
        self.new.iter().copied().find(|import| import.network.is_some())
    }

    pub fn has_new_demands(&self) -> bool {
        self.new.iter().any(|import| import.demands.is_some())
    }

    pub fn has_new_plan(&self) -> bool {
        self.new.iter().any(|import| import.plan.is_some())
    }

    /// Whether an open file stays. Only a file with the same kind of content replaces it.
    pub fn keeps(&self, old: &Import) -> bool {
        let has_new_list = self.new.iter().any(|it| it.network.is_none() && it.demands.is_some());
        match (&old.network, &old.demands, self.network()) {
            _ if old.plan.is_some() && self.keeps_plans && !self.has_new_plan() => true,
            _ if self.has_new_plan() => false,
            (None, Some(_), _) if has_new_list => false,
            (_, _, None) => true,
            // An old list that stays takes precedence over the new network's own demands.
            (None, Some(_), Some(new)) => {
                !self.has_new_demands() || fits(&old.named_as_in(new), new)
            }
            (Some(_), Some(_), Some(new)) => {
                self.keeps_demands && !self.has_new_demands() && fits(old, new)
            }
            (Some(_), None, Some(_)) => false,
            // A list of nodes stays while the network has the same nodes.
            (None, None, Some(new)) => self.old.iter().any(|old| names(old) == names(new)),
        }
    }
}

fn fits(demands: &Import, network: &Import) -> bool {
    let both = demands.demands.as_ref().zip(network.network.as_ref());
    both.is_some_and(|(list, network)| {
        list.demands_on(network, Unit::Slots, list.usual_scale(1), false).is_ok()
    })
}

fn names(import: &Import) -> BTreeSet<&str> {
    import.network.iter().flat_map(|network| &network.nodes).map(|node| &node.id[..]).collect()
}

#[cfg(test)]
mod tests {
    use contraflow_formats::import;
    use contraflow_formats::input::Choices;

    use super::*;

    const RING: &str = "source,target,km\nA,B,10\nB,C,20\n";
    const OTHER: &str = "source,target,km\nX,Y,10\n";
    const DEMANDS: &str = "source,target,slots\nA,C,4\n";
    const NODES: &str = "name,lat,lon\nA,50,1\nB,50.05,1\nC,50.1,1\n";

    #[test]
    fn a_file_gives_way_only_to_its_own_kind() {
        let read =
            |text: &str| import::read("file.csv", text.as_bytes(), &Choices::default()).unwrap();
        let old = [RING, DEMANDS, NODES].map(read);
        for (new, kept) in [
            (RING, [false, true, true]),
            (OTHER, [false, true, false]),
            (DEMANDS, [true, false, true]),
        ] {
            let replacement = Replacement {
                new: &[&read(new)],
                old: &old.each_ref(),
                keeps_plans: false,
                keeps_demands: true,
            };
            assert_eq!(old.each_ref().map(|old| replacement.keeps(old)), kept, "{new}");
        }
    }
}
