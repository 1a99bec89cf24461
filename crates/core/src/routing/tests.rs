//! Pairs of routes against a list of all routes.

use super::{Protector, RouteRequest, Router};
use crate::model::*;

fn network(random: &mut Random) -> Network {
    let nodes = (0..7).map(|node| Node::named(node.to_string())).collect();
    let mut links = Vec::new();
    for (a, b) in (0..7).flat_map(|a| (0..a).map(move |b| (a, b))) {
        for _ in 0..random.pick(&[0, 0, 0, 0, 0, 0, 0, 1, 1, 2]).max(usize::from(b + 1 == a)) {
            links.push(Link::new(a, b, Length::from_metres(random.below(6) as u64)));
        }
    }
    let groups = random.below(3);
    for link in &mut links {
        let risks = (0..groups).filter(|_| random.below(4) == 0).map(|group| group.to_string());
        link.duct.risks = risks.collect();
    }
    Network { nodes, links }
}

#[test]
fn a_pair_is_found_just_if_there_is_one_and_the_culprit_breaks_every_route() {
    let mut seen = [0; 3];
    for seed in 0..1500 {
        let mut random = Random::new(seed, Stream::Traffic);
        let network = network(&mut random);
        let failures = Failures::new(&network, random.pick(Disjoint::ALL));
        let reach = random.pick(&[u64::MAX, u64::MAX, 9]);
        let longest_working = random.pick(&[u64::MAX, u64::MAX, 5]);
        let request = RouteRequest {
            source: 1,
            target: 5,
            longest_working: Length::from_metres(longest_working),
            reach,
        };

        let all = Router::new(&network).shortest(1, 5, usize::MAX);
        let metres = |route: &Route| network.length(route).metres();
        let will_do = |working: &Route, backup: &Route| {
            metres(working) <= longest_working.min(reach)
                && metres(backup) <= reach
                && !failures.breaking(working).meets(&failures.breaking(backup))
        };
        let pairs = all.iter().flat_map(|working| all.iter().map(move |backup| (working, backup)));
        let least = pairs.filter(|(a, b)| will_do(a, b)).map(|(a, b)| metres(a) + metres(b)).min();

        let optics = Optics::new(&network, &Catalogue::default(), &Rules::default());
        match Protector::new(&network, &optics, &failures, |_| true).pair(request) {
            Ok([working, backup]) => {
                assert!(all.contains(&working) && all.contains(&backup), "{seed}");
                assert!(will_do(&working, &backup), "{seed}");
                if network.links.iter().all(|link| link.duct.risks.is_empty())
                    && longest_working == u64::MAX
                {
                    assert_eq!(Some(metres(&working) + metres(&backup)), least, "{seed}");
                }
                seen[0] += 1;
            }
            Err(Obstacle::Unavoidable(culprit)) => {
                let id = failures.all.iter().position(|failure| *failure == culprit).unwrap();
                assert!(
                    all.iter().all(|route| failures.breaking(route).contains(id as u32)),
                    "{seed}"
                );
                seen[1] += 1;
            }
            Err(obstacle) => {
                assert!(least.is_none() && obstacle != Obstacle::Undecided, "{seed}");
                seen[2] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}
