//! The baseline: first fit on ordinary fibre as one would write it for this case alone, with a bit
//! mask for each direction of a link. It shares no code with the simulator.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const SLOTS: u32 = 100;
const ROUTES: usize = 5;
const REACHES_KM: [f64; 3] = [2500.0, 1250.0, 625.0];

struct Route {
    hops: Vec<usize>,
    /// In units of 12.5 Gb/s for a slot.
    bits: u32,
}

pub struct Masks {
    /// For each ordered pair of nodes.
    routes: Vec<Vec<Route>>,
    hops: usize,
}

impl Masks {
    /// Each link has its two nodes, counted from 0, and its km.
    pub fn new(nodes: usize, links: &[(usize, usize, f64)]) -> Self {
        let hops = Vec::from_iter(links.iter().flat_map(|&(a, b, km)| [(a, b, km), (b, a, km)]));
        let mut routes = Vec::new();
        for source in 0..nodes {
            let mut paths = vec![(0.0, vec![source], Vec::new())];
            let mut next = 0;
            while let Some((km, nodes, route)) = paths.get(next).cloned() {
                for (hop, &(from, to, length)) in hops.iter().enumerate() {
                    if nodes.last() == Some(&from) && !nodes.contains(&to) {
                        paths.push((
                            km + length,
                            [&nodes[..], &[to]].concat(),
                            [&route[..], &[hop]].concat(),
                        ));
                    }
                }
                next += 1;
            }
            paths.sort_by(|a, b| {
                a.0.total_cmp(&b.0).then((a.1.len(), &a.1).cmp(&(b.1.len(), &b.1)))
            });
            for target in (0..nodes).filter(|&target| target != source) {
                let shortest =
                    paths.iter().filter(|path| path.1.last() == Some(&target)).take(ROUTES);
                routes.push(Vec::from_iter(shortest.map(|(km, _, hops)| Route {
                    hops: hops.clone(),
                    bits: 1 + REACHES_KM.iter().filter(|&reach| km <= reach).count() as u32,
                })));
            }
        }
        Self { routes, hops: hops.len() }
    }

    /// The share of the requests that is blocked.
    pub fn run(&self, load: f64, requests: u64) -> f64 {
        let mut seed = 0x9e37_79b9_7f4a_7c15_u64;
        let mut uniform = || {
            seed ^= seed << 13;
            seed ^= seed >> 7;
            seed ^= seed << 17;
            ((seed >> 11) as f64 + 0.5) / (1_u64 << 53) as f64
        };
        let mut free = vec![(1_u128 << SLOTS) - 1; self.hops];
        let mut departures = BinaryHeap::new();
        let (mut now, mut blocked) = (0.0_f64, 0);
        for _ in 0..requests {
            now -= uniform().ln() / load;
            while let Some(&Reverse((due, pair, route, first, width))) = departures.peek()
                && due <= now.to_bits()
            {
                departures.pop();
                let routes: &Vec<Route> = &self.routes[usize::from(pair)];
                for &hop in &routes[usize::from(route)].hops {
                    free[hop] |= window(first, width);
                }
            }
            let pair = (uniform() * self.routes.len() as f64) as u16;
            let gbps = 25 + (uniform() * 76.0) as u32;
            let due = now - uniform().ln();
            let found = (0_u8..).zip(&self.routes[usize::from(pair)]).find_map(|(place, route)| {
                let width = (2 * gbps).div_ceil(25 * route.bits) as u8 + 1;
                let common = route.hops.iter().fold(u128::MAX, |common, &hop| common & free[hop]);
                let starts = (1..width).fold(common, |starts, step| starts & common >> step);
                (starts != 0).then(|| (place, route, starts.trailing_zeros() as u8, width))
            });
            let Some((place, route, first, width)) = found else {
                blocked += 1;
                continue;
            };
            for &hop in &route.hops {
                free[hop] &= !window(first, width);
            }
            departures.push(Reverse((due.to_bits(), pair, place, first, width)));
        }
        f64::from(blocked) / requests as f64
    }
}

fn window(first: u8, width: u8) -> u128 {
    ((1 << width) - 1) << first
}
