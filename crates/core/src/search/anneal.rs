//! Lowers a plan's crosstalk within its fibres, by simulated annealing.

use multiversion::multiversion;

use super::duct::Bar;
use super::menu::Menu;
use super::meter::Meter;
use super::plant::Plant;
use crate::random::Random;
use crate::spectrum::{BLOCK, Block, least, map2, position, table};
use crate::{LinkId, Mode};

const STAGES: usize = 60;
const NOISE_SAMPLES: usize = 4096;
/// Marks a window with no free core. Two of them still add up without overflow.
const BLOCKED: u32 = 1 << 30;

/// A move's number, and a width.
type Stamp = (u64, usize);

struct Annealer<'a, 'p> {
    plant: &'a mut Plant<'p>,
    menu: &'a Menu,
    random: &'a mut Random,
    temperature: f64,
    /// With Gumbel noise added, the cheapest choice is a draw from Boltzmann's distribution.
    noise: Vec<u32>,
    route_costs: Vec<Block<u32>>,
    /// Each hop's cheapest core for every window, and when that was worked out.
    hop_costs: Vec<(Stamp, Vec<Block<u32>>)>,
    moves: u64,
}

/// `heat` scales the starting temperature, which follows the crosstalk of an average lightpath.
pub(super) fn anneal(
    plant: &mut Plant,
    menu: &Menu,
    heat: f64,
    effort: f64,
    random: &mut Random,
    meter: &mut Meter,
) {
    let (slots, connections) = (plant.problem.slots(), plant.placements.len());
    let gumbel = Vec::from_iter(
        (0..NOISE_SAMPLES + slots + BLOCK)
            .map(|_| (libm::log(random.exponential()) + 24.0).max(0.0)),
    );
    let hop_costs = vec![((0, 0), Vec::new()); 2 * plant.ducts.len()];
    let mut annealer = Annealer {
        plant,
        menu,
        random,
        temperature: 0.0,
        noise: Vec::new(),
        route_costs: table(slots),
        hop_costs,
        moves: 0,
    };
    for stage in 1..=STAGES {
        let crosstalk = annealer.plant.crosstalk();
        if crosstalk == 0 || meter.spend(20 * connections + 2 * gumbel.len()).is_none() {
            return;
        }
        let left = 1.0 - stage as f64 / STAGES as f64;
        let temperature = heat * left * left.sqrt() * crosstalk as f64 / connections as f64;
        annealer.temperature = temperature.min(f64::from(BLOCKED) / 100.0);
        annealer.noise = gumbel.iter().map(|noise| (noise * annealer.temperature) as u32).collect();
        run_stage(&mut annealer, effort / STAGES as f64, meter);
    }
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn run_stage(annealer: &mut Annealer, effort: f64, meter: &mut Meter) {
    let allowance = meter.allow(effort);
    while meter.left(allowance).is_some() {
        let index = annealer.random.below(annealer.plant.placements.len());
        let placement = &annealer.plant.placements[index];
        let step = annealer.random.below(placement.route.len());
        let (link, core) = (placement.route[step].link(), placement.cores[step]);
        let other = annealer.random.below(annealer.plant.ducts[link].cores.len());
        meter.spend(
            2 * match annealer.random.below(100) {
                0 => annealer.swap_cores(link, core, other),
                1..55 => annealer.trade_chain(link, [core, other], annealer.plant.bar(index)),
                _ => annealer.reinsert(index),
            },
        );
    }
}

/// Each move returns the ticks that it took.
impl Annealer<'_, '_> {
    fn accepts(&mut self, rise: i64) -> bool {
        rise <= 0 || (rise as f64) < self.temperature * self.random.exponential()
    }

    /// Takes a lightpath out, and puts it on any route, in any window and cores.
    #[inline(always)]
    fn reinsert(&mut self, index: usize) -> usize {
        let (problem, bar) = (self.plant.problem, self.plant.bar(index));
        let mut ticks = 2 * self.plant.set_lit(index, false) + 100;
        let old = &self.plant.placements[index];
        let old_cost = old
            .route
            .iter()
            .zip(&old.cores)
            .map(|(hop, &core)| self.plant.ducts[hop.link()].cost(core, bar));
        let offers = self.menu.offers(&problem.connections[index]);
        let is_on_menu = offers.iter().any(|offer| offer.route == old.route);
        let stay = old_cost.fold(self.noise[self.random.below(NOISE_SAMPLES)], u32::saturating_add);
        let (mut best, mut to_beat) = (None, if is_on_menu { BLOCKED } else { stay.min(BLOCKED) });
        self.moves += 1;
        'offers: for offer in offers {
            let width = offer.width(problem, &problem.connections[index]);
            let (noise, _) = self.noise[self.random.below(NOISE_SAMPLES)..].as_chunks();
            let blocks = self.route_costs.len();
            self.route_costs.copy_from_slice(&noise[..blocks]);
            let mut lowest = 0;
            for &hop in &offer.route {
                let (stamp, costs) = &mut self.hop_costs[hop.index()];
                if std::mem::replace(stamp, (self.moves, width)) != (self.moves, width) {
                    costs.clear();
                    costs.resize(blocks, [BLOCKED; BLOCK]);
                    let duct = &self.plant.ducts[hop.link()];
                    ticks += 2 * (duct.cores.len() + blocks)
                        + 70 * duct.offer(problem.channel(hop).is_forward(), width, costs);
                }
                for (sum, cost) in self.route_costs.iter_mut().zip(&*costs) {
                    *sum = map2(*sum, *cost, |sum, cost| (sum + cost).min(BLOCKED));
                }
                (lowest, ticks) = (least(&self.route_costs), ticks + 20 + 2 * blocks);
                if lowest >= to_beat {
                    continue 'offers;
                }
            }
            (best, to_beat) =
                (Some((&offer.route, position(&self.route_costs, lowest), width)), lowest);
        }
        if let Some((route, first_slot, width)) = best {
            let placement = &mut self.plant.placements[index];
            placement.route.clone_from(route);
            (placement.first_slot, placement.width) = (first_slot, width);
            self.plant.choose_cores(index);
        }
        self.plant.set_lit(index, true);
        ticks
    }

    /// Two cores of one direction trade a lightpath, and all that overlap it in a chain.
    #[inline(always)]
    fn trade_chain(&mut self, link: LinkId, pair: [usize; 2], seed: Bar) -> usize {
        let duct = &self.plant.ducts[link];
        let cores = pair.map(|core| &duct.cores[core]);
        if pair[0] == pair[1] || cores[0].is_forward != cores[1].is_forward {
            return 40;
        }
        let (mut span, mut chains) = ((seed.first, seed.end), [&[][..]; 2]);
        loop {
            let before = span;
            for (chain, core) in chains.iter_mut().zip(cores) {
                let bars = &core.bars[core.bars.partition_point(|bar| bar.end <= span.0)..];
                *chain = &bars[..bars.partition_point(|bar| bar.first < span.1)];
                if let Some((low, high)) = chain.first().zip(chain.last()) {
                    span = (span.0.min(low.first), span.1.max(high.end));
                }
            }
            if span == before {
                break;
            }
        }
        // The exposures count the two chains' light on each other, which the trade leaves as it is.
        let mutual = i64::from(duct.weight(pair[0], pair[1]));
        let mut rise = 2 * mutual * duct.overlap(chains[0], chains[1]);
        for (side, chain) in chains.iter().enumerate() {
            for &bar in *chain {
                let cost = |side: usize| i64::from(duct.cost(pair[side], bar));
                rise += cost(1 - side)
                    - cost(side)
                    - mutual * (bar.width() - self.plant.problem.guard()) as i64;
            }
        }
        let ticks = 120 + 30 * (chains[0].len() + chains[1].len());
        if rise > 0 && rise as f64 >= self.temperature * self.random.exponential() {
            return ticks;
        }
        let chains = chains.map(<[Bar]>::to_vec);
        let before = cfg!(test).then(|| duct.crosstalk() as i64);
        for (is_lit, cores) in [(false, pair), (true, [pair[1], pair[0]])] {
            for (chain, core) in chains.iter().zip(cores) {
                chain.iter().for_each(|&bar| self.plant.ducts[link].set_lit(core, bar, is_lit));
            }
        }
        debug_assert!(before.is_none_or(|before| before + 2 * rise == self.plant.ducts[link].crosstalk() as i64));
        pair.into_iter().for_each(|core| self.record(link, core));
        ticks
            + (chains[0].len() + chains[1].len()) * 2 * (90 + self.plant.problem.fibre.cores() * 10)
    }

    /// Two cores change places, directions and all. An empty one may turn round instead.
    #[inline(always)]
    fn swap_cores(&mut self, link: LinkId, a: usize, b: usize) -> usize {
        let duct = &self.plant.ducts[link];
        let may_turn = self.plant.problem.settings().mode == Mode::Counter;
        if !may_turn && duct.cores[a].is_forward != duct.cores[b].is_forward {
            return 40;
        }
        // What the light of `core` would meet at `place`, from all but these two.
        let met = |core: usize, place: usize| {
            let own = &duct.cores[core];
            let same_way = |&(other, _): &(usize, u32)| {
                other != a && other != b && duct.cores[other].is_forward == own.is_forward
            };
            duct.siblings(place)
                .filter(same_way)
                .map(|(other, weight)| {
                    i64::from(weight) * duct.overlap(&own.bars, &duct.cores[other].bars)
                })
                .sum::<i64>()
        };
        let rise = met(a, b) + met(b, a) - met(a, a) - met(b, b);
        let (size, bars) = (self.plant.problem.fibre.cores(), duct.cores[a].bars.len());
        let relighting = duct.cores.len() * bars * size * 8;
        if may_turn && duct.cores[b].bars.is_empty() && self.random.below(2) == 0 {
            self.plant.ducts[link].cores[b].is_forward ^= true;
        } else if rise != 0 && self.accepts(rise) {
            self.plant.ducts[link].cores.swap(a, b);
            [a, b].into_iter().for_each(|core| self.record(link, core));
        } else {
            return 12 * size * bars;
        }
        self.plant.ducts[link].relight();
        12 * size * bars + relighting
    }

    /// Tells the lightpaths of a core that they lie in it.
    fn record(&mut self, link: LinkId, core: usize) {
        for bar in &self.plant.ducts[link].cores[core].bars {
            let placement = &mut self.plant.placements[bar.owner as usize];
            if let Some(step) = placement.route.iter().position(|hop| hop.link() == link) {
                placement.cores[step] = core;
            }
        }
    }
}
