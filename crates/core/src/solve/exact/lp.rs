//! The integer program in CPLEX LP format, for outside solvers.

use std::collections::BTreeMap;

use super::{lit_routes, size};
use crate::model::{Aim, Hop, Mode, Outlay, Priority, Refusal};
use crate::solve::{Problem, greedy};

const LEGEND: &str = "\
\\ Numbers count from 1. A way is f (from the lower node to the higher) or b. Cores count on
\\ through the fibres of a link. In the conventional mode a fibre stands for a pair.
\\ x_connection_route_slot: the connection takes this route and first slot
\\ z_link_way_core_width_slot: a lightpath of this width starts here
\\ u_link_way_core_slot: the slot is lit
\\ p_link_way_core_core_slot: it is lit in both cores
\\ d_link_core: the core (or the one-way fibre that begins with it) runs forward
\\ y_link_fibre: the fibre is laid
";
const GUARD_LEGEND: &str = "\\ h_link_way_core_slot: the slot is held, lit or as a guard band\n";
const COST_LEGEND: &str = "\\ n_link: the new fibres, whose cost in all is spent\n";

/// The exact model as an LP file, with the objective that the settings ask for.
pub fn lp_file(problem: &Problem) -> Result<String, Refusal> {
    let users = users(problem);
    let fibres = fibres_offered(problem, &users);
    let variables = users.iter().map(|(hop, by_width)| {
        fibres[hop.link()] as u64 * size::fibre_variables(problem.question(), by_width.len())
    });
    size::check(variables.sum())?;

    let mut model = Model::default();
    model.choose_routes(problem);
    for (&hop, by_width) in &users {
        model.fill_cores(problem, hop, fibres[hop.link()], by_width);
        model.count_crosstalk(problem, hop, fibres[hop.link()]);
    }
    model.count_fibres(problem, &fibres);
    model.count_cost(problem, &fibres);
    model.keep(problem);
    let (aim, objective) = match problem.objective().priority {
        Priority::Cheapest if problem.tariff.aim() == Aim::Cost => {
            let weight = (most_crosstalk(problem) + 1) as f64
                / problem.tariff.cost(problem.tariff.least_difference());
            (
                "least cost of new fibres, then least crosstalk",
                format!("{weight} spent + crosstalk"),
            )
        }
        Priority::LeastCrosstalk { .. } if problem.tariff.aim() == Aim::Cost => {
            ("least crosstalk within the limit on cost", "crosstalk".into())
        }
        Priority::Cheapest => {
            let weight = most_crosstalk(problem) + 1;
            ("fewest fibres, then least crosstalk", format!("{weight} fibres + crosstalk"))
        }
        Priority::Weighted { alpha } => {
            ("fibres + alpha * crosstalk", format!("fibres + {alpha} crosstalk"))
        }
        Priority::LeastCrosstalk { .. } => {
            ("least crosstalk within the limit on fibres", "crosstalk".into())
        }
    };
    let Model { rows, binaries, crosstalk } = model;
    let guard_legend = if problem.guard() > 0 { GUARD_LEGEND } else { "" };
    let cost_legend = if problem.tariff.aim() == Aim::Cost { COST_LEGEND } else { "" };
    Ok(format!(
        "\\ Routing, spectrum and core assignment, mode {}.\n\\ Objective: {aim}.\n{LEGEND}{guard_legend}{cost_legend}\
         Minimize\n cost: {objective}\nSubject To\n{rows}{crosstalk} - crosstalk = 0\n\
         Binaries\n{binaries}End\n",
        problem.mode()
    ))
}

/// For each width, the connections and routes that cross a link one way.
type Users = BTreeMap<usize, Vec<(usize, usize)>>;

fn users(problem: &Problem) -> BTreeMap<Hop, Users> {
    let mut users: BTreeMap<Hop, Users> = BTreeMap::new();
    for (connection, number) in problem.connections.iter().zip(1..) {
        let routes = problem.routes(connection).iter().zip(problem.widths(connection));
        for ((route, &width), rank) in routes.zip(1..) {
            for &hop in route {
                let by_width = users.entry(problem.channel(hop)).or_default();
                by_width.entry(width).or_default().push((number, rank));
            }
        }
    }
    users
}

/// For each link, an upper bound on the fibres that an optimal plan lays there.
fn fibres_offered(problem: &Problem, users: &BTreeMap<Hop, Users>) -> Vec<usize> {
    let tariff = &problem.tariff;
    let objective = problem.objective();
    let known = Some(greedy::first_pass(problem).tally).filter(|&known| objective.allows(known));
    let budget = match (objective.priority, known) {
        (Priority::LeastCrosstalk { budget }, _) => budget,
        (Priority::Cheapest, Some(known)) => known.outlay,
        (Priority::Weighted { alpha }, Some(known)) => {
            known.outlay.saturating_add((alpha * known.crosstalk as f64).ceil() as Outlay)
        }
        (_, None) => Outlay::MAX,
    };
    let most = (objective.max_fibres.unwrap_or(u32::MAX) / tariff.copies()) as usize;
    let mut fibres = vec![0; problem.links()];
    for (hop, by_width) in users {
        fibres[hop.link()] += by_width.values().map(Vec::len).sum::<usize>();
    }
    let offered = |(link, lightpaths): (usize, usize)| {
        let within =
            |&laid: &usize| laid == 1 || laid <= most && tariff.outlay(link, laid) <= budget;
        (1..=lightpaths.min(tariff.capacity(link))).take_while(within).count()
    };
    fibres.into_iter().enumerate().map(offered).collect()
}

fn most_crosstalk(problem: &Problem) -> u64 {
    let volumes = problem
        .connections
        .iter()
        .filter_map(|each| lit_routes(problem, each).map(|(route, lit)| lit * route.len()).max());
    let volume: u64 = volumes.map(|volume| volume as u64).sum();
    volume * problem.fibre.worst_exposure() * u64::from(problem.mode().copies())
}

fn name(hop: Hop) -> String {
    format!("{}_{}", hop.link() + 1, if hop.is_forward() { 'f' } else { 'b' })
}

fn starts(problem: &Problem, width: usize) -> std::ops::Range<usize> {
    1..(problem.slots() + 2).saturating_sub(width)
}

#[derive(Default)]
struct Model {
    rows: String,
    binaries: String,
    /// The terms of the total crosstalk.
    crosstalk: String,
}

impl Model {
    /// Writes a constraint, in short lines, as some readers limit their length.
    fn row(&mut self, terms: impl IntoIterator<Item = String>, end: &str) {
        for (term, count) in terms.into_iter().zip(1..) {
            self.rows.extend([" ", &term, if count % 8 == 0 { "\n" } else { "" }]);
        }
        self.rows.extend([" ", end, "\n"]);
    }

    /// Declares a binary variable, and returns it as a term.
    fn binary(&mut self, name: String) -> String {
        self.binaries.extend([" ", &name, "\n"]);
        format!("+ {name}")
    }

    fn choose_routes(&mut self, problem: &Problem) {
        for (connection, number) in problem.connections.iter().zip(1..) {
            let mut terms = Vec::new();
            for (&width, rank) in problem.widths(connection).iter().zip(1..) {
                let starts = starts(problem, width);
                terms.extend(starts.map(|slot| self.binary(format!("x_{number}_{rank}_{slot}"))));
            }
            self.row(terms, "= 1");
        }
    }

    /// Lightpaths of one width and first slot are alike on a link, so they share their variables.
    fn fill_cores(&mut self, problem: &Problem, hop: Hop, fibres: usize, by_width: &Users) {
        let at = name(hop);
        let link = hop.link() + 1;
        let per_fibre = problem.fibre.cores();
        let cores = 1..=fibres * per_fibre;
        let mode = problem.mode();
        for (&width, users) in by_width {
            for slot in starts(problem, width) {
                let taken = |core| self.binary(format!("z_{at}_{core}_{width}_{slot}"));
                let taken: Vec<_> = cores.clone().map(taken).collect();
                let wanted =
                    users.iter().map(|(number, rank)| format!("- x_{number}_{rank}_{slot}"));
                self.row(taken.into_iter().chain(wanted), "= 0");
            }
        }
        for (core, slot) in cores.flat_map(|core| (1..=problem.slots()).map(move |s| (core, s))) {
            // A slot is as the one before, plus what starts in it, less what has just ended.
            let mut cover = |letter: char, dark: usize| {
                let variable = |slot| format!("{letter}_{at}_{core}_{slot}");
                let mut terms =
                    Vec::from_iter((slot > 1).then(|| format!("+ {}", variable(slot - 1))));
                for &width in by_width.keys() {
                    for (sign, start) in [('+', slot), ('-', slot.saturating_sub(width - dark))] {
                        if starts(problem, width).contains(&start) {
                            terms.push(format!("{sign} z_{at}_{core}_{width}_{start}"));
                        }
                    }
                }
                self.row(terms, &format!("- {} = 0", variable(slot)));
                variable(slot)
            };
            let lit = cover('u', problem.guard());
            let fibre = core.div_ceil(per_fibre);
            let held = if problem.guard() > 0 { cover('h', 0) } else { lit };
            let leader = if mode == Mode::Counter { core } else { (fibre - 1) * per_fibre + 1 };
            let direction_terms = if hop.is_forward() {
                format!("- d_{link}_{leader} <= 0")
            } else {
                format!("+ d_{link}_{leader} - y_{link}_{fibre} <= 0")
            };
            self.row([held], &direction_terms);
        }
    }

    fn count_crosstalk(&mut self, problem: &Problem, hop: Hop, fibres: usize) {
        let at = name(hop);
        let cores = problem.fibre.cores();
        for (i, j) in (0..fibres * cores).flat_map(|j| (j - j % cores..j).map(move |i| (i, j))) {
            let weight = problem.fibre.weight(i % cores, j % cores);
            let weight = 2 * problem.mode().copies() * weight;
            let i = i + 1;
            let j = j + 1;
            for slot in 1..=problem.slots() {
                let both = format!("p_{at}_{i}_{j}_{slot}");
                self.row([format!("u_{at}_{i}_{slot} + u_{at}_{j}_{slot} - {both}")], "<= 1");
                self.crosstalk += &format!(" + {weight} {both}\n");
            }
        }
    }

    fn count_cost(&mut self, problem: &Problem, fibres: &[usize]) {
        let tariff = &problem.tariff;
        if tariff.aim() != Aim::Cost {
            return;
        }
        let mut spent = Vec::new();
        for (id, &offered) in fibres.iter().enumerate().filter(|&(_, &offered)| offered > 0) {
            let link = id + 1;
            let laid = (1..=offered).map(|fibre| format!("+ {} y_{link}_{fibre}", tariff.copies()));
            self.row(laid, &format!("- n_{link} <= {}", tariff.terms(id).free));
            spent.push(format!("+ {} n_{link}", tariff.cost(tariff.terms(id).price)));
        }
        self.row(spent, "- spent = 0");
        if let Some(limit) = problem.rules().max_cost {
            self.row([], &format!("spent <= {limit}"));
        }
    }

    /// Fixes the slots and cores of kept lightpaths.
    fn keep(&mut self, problem: &Problem) {
        for (connection, number) in problem.connections.iter().zip(1..) {
            let Some(kept) = connection.kept_working() else { continue };
            let slot = kept.first_slot + 1;
            self.row([], &format!("x_{number}_1_{slot} = 1"));
            for (hop, core) in kept.hops() {
                self.row(
                    [],
                    &format!(
                        "z_{}_{}_{}_{slot} = 1",
                        name(problem.channel(hop)),
                        core + 1,
                        kept.width
                    ),
                );
            }
        }
    }

    fn count_fibres(&mut self, problem: &Problem, fibres: &[usize]) {
        let rules = problem.rules();
        let cores = problem.fibre.cores();
        let mut laid = Vec::new();
        let directions = if rules.mode == Mode::Counter { cores } else { 1 };
        for (link, fibre) in fibres.iter().zip(1..).flat_map(|(&n, l)| (1..=n).map(move |f| (l, f)))
        {
            let is_laid = self.binary(format!("y_{link}_{fibre}"));
            for core in ((fibre - 1) * cores + 1..).take(directions) {
                let forward = self.binary(format!("d_{link}_{core}"));
                self.row([forward], &format!("- y_{link}_{fibre} <= 0"));
            }
            if fibre > 1 {
                self.row([is_laid], &format!("- y_{link}_{} <= 0", fibre - 1));
            }
            laid.push(format!("+ {} y_{link}_{fibre}", rules.mode.copies()));
        }
        self.row(laid, "- fibres = 0");
        if let Some(limit) = rules.max_fibres {
            self.row([], &format!("fibres <= {limit}"));
        }
    }
}
