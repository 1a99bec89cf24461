use crate::model::{Demands, Hop, Method, Plan, Refusal, pair_up};
use crate::solve::Problem;
use crate::solve::greedy::literal::{Combination, Edge, Links};
use crate::solve::greedy::sequence;
use crate::state::Placement;
use crate::verify::recount;

/// A plan by `ff` or `lc`, as the sequence of decisions that made it.
pub struct Story {
    pub plan: Plan,
    /// For each step, its lightpath and that one's mirror image, if it has one.
    steps: Vec<(usize, Option<usize>)>,
}

/// One step of a story, worked through by the literal heuristic.
pub struct Decision {
    pub routes: Vec<Vec<Hop>>,
    /// The combinations by route, and then by first slot.
    pub combinations: Vec<Combination>,
    /// Places in `combinations`: each rule's choice, and what the plan did.
    pub first_fit: usize,
    pub least_cost: usize,
    pub taken: Option<usize>,
    /// Whether the plan's own rule gives its very route, slots and cores. A crosstalk limit may overrule it.
    pub is_by_the_rule: bool,
    /// The problem of this demand alone, and the earlier lightpaths on its routes.
    problem: Problem,
    earlier: Vec<Placement>,
}

impl Story {
    /// There is no story unless the plan says which order of a greedy method made it.
    pub fn new(plan: Plan) -> Option<Self> {
        let order = plan.summary.order?.checked_sub(1)?;
        let asked = plan.services.iter().filter(|service| service.is_asked());
        let served = Vec::from_iter(asked.map(|service| service.demand.clone()));
        let connections = pair_up(&served, plan.rules.mode);
        let mirrors = plan.mirrors();
        let step = |connection: usize| {
            let leader = connections[connection].leader;
            (leader, mirrors[leader])
        };
        let steps =
            sequence(connections.len(), plan.solver.seed, order).into_iter().map(step).collect();
        Some(Self { plan, steps })
    }

    pub fn steps(&self) -> usize {
        self.steps.len()
    }

    pub fn lightpath(&self, step: usize) -> usize {
        self.steps[step].0
    }

    pub fn step_of(&self, lightpath: usize) -> Option<usize> {
        self.steps.iter().position(|&(own, mirror)| own == lightpath || mirror == Some(lightpath))
    }

    /// The plan as it stood after some steps, with its lightpaths in the order that they came.
    pub fn after(&self, steps: usize) -> Plan {
        let placed =
            self.steps[..steps].iter().flat_map(|&(own, mirror)| [own].into_iter().chain(mirror));
        let services = placed.map(|place| self.plan.services[place].clone()).collect();
        let mut plan = Plan::unassessed(&self.plan.project_for(Demands::none()), services);
        plan.summary = recount(&plan).unwrap_or_default();
        plan
    }

    fn placement(&self, index: usize) -> Placement {
        let segment = self.plan.services[index].working.first();
        // The literal pass names no format, and its placements are compared with this one.
        Placement { format: None, ..Placement::of(&self.plan, segment, |_, fibre| fibre as usize) }
    }

    pub fn explain(&self, step: usize) -> Result<Decision, Refusal> {
        let (own, mirror) = self.steps[step];
        let services = [own].into_iter().chain(mirror).map(|place| &self.plan.services[place]);
        let demands = services.filter(|it| it.is_asked()).map(|service| service.demand.clone());
        let problem = Problem::new(&self.plan.project_for(Demands::Listed(demands.collect())))?;
        let routes = problem.routes(&problem.connections[0]).to_vec();
        let mut earlier =
            Vec::from_iter(self.steps[..step].iter().map(|&(index, _)| self.placement(index)));
        for Placement { route, cores, .. } in &mut earlier {
            let matters = |(hop, _): &(Hop, usize)| {
                routes.iter().flatten().any(|own| own.link() == hop.link())
            };
            (*route, *cores) =
                route.iter().copied().zip(cores.iter().copied()).filter(matters).unzip();
        }
        let links = Links::holding(&problem, &earlier);
        let mut combinations = links.combinations(&problem.connections[0]);
        combinations
            .iter_mut()
            .for_each(|each| each.cost = links.least_cost(&routes[each.route], &each.window));
        let least = |rank: fn(&Combination) -> (usize, u64)| {
            (0..combinations.len()).min_by_key(|&place| rank(&combinations[place])).unwrap_or(0)
        };
        let first_fit = least(|each| (each.new_fibres, 0));
        let least_cost = least(|each| (each.new_fibres, each.cost));
        let done = self.placement(own);
        let ruled = &combinations
            [if self.plan.solver.method == Method::FirstFit { first_fit } else { least_cost }];
        let is_by_the_rule =
            links.cheapest_path(&routes[ruled.route], ruled.window.clone()).1 == done;
        let taken = combinations.iter().position(|each| {
            routes[each.route] == done.route && each.window.start == done.first_slot
        });
        Ok(Decision {
            routes,
            combinations,
            first_fit,
            least_cost,
            taken,
            is_by_the_rule,
            problem,
            earlier,
        })
    }
}

impl Decision {
    /// A combination's auxiliary graph: for each link, the cores that it offers.
    pub fn graph(&self, combination: usize) -> Vec<Vec<Edge>> {
        let (links, Combination { route, window, .. }) =
            (Links::holding(&self.problem, &self.earlier), &self.combinations[combination]);
        let (_, Placement { route, cores, .. }) =
            links.cheapest_path(&self.routes[*route], window.clone());
        let column = |(hop, core)| {
            Vec::from_iter(
                links
                    .edges(hop, window)
                    .into_iter()
                    .map(|edge| Edge { is_cheapest: edge.core == core, ..edge }),
            )
        };
        route.into_iter().zip(cores).map(column).collect()
    }
}
