//! The page's words for modes, methods and what a sweep changes. Each match lists them all, so a
//! new one does not compile until it has its words.

use contraflow_core::model::{Method, Mode};
use contraflow_core::sweeps::Variable;

/// A checkbox of the sweep's form.
pub struct Tick {
    pub label: &'static str,
    pub is_usual: bool,
}

pub fn tick_field(mode_or_method: &str) -> String {
    format!("with-{mode_or_method}")
}

pub fn mode_tick(mode: Mode) -> Tick {
    match mode {
        Mode::Counter => Tick { label: "Counter-propagating", is_usual: true },
        Mode::Co => Tick { label: "Conventional", is_usual: true },
        Mode::OneWay => Tick { label: "One-way", is_usual: false },
    }
}

pub fn method_tick(method: Method) -> Tick {
    match method {
        Method::FirstFit => Tick { label: "First fit", is_usual: true },
        Method::LeastCost => Tick { label: "Least cost", is_usual: true },
        Method::Search => Tick { label: "Search", is_usual: false },
        Method::Exact => Tick { label: "Exact", is_usual: false },
    }
}

pub fn method_option(method: Method) -> &'static str {
    match method {
        Method::FirstFit => "First fit (the paper’s)",
        Method::LeastCost => "Least cost (the paper’s)",
        Method::Search => "Search (better plans)",
        Method::Exact => "Exact (small cases)",
    }
}

pub fn method_hint(method: Method) -> &'static str {
    match method {
        Method::FirstFit | Method::LeastCost => {
            "Places the demands one by one. Each try takes them in another order, and the best plan is kept."
        }
        Method::Search => "Improves a first plan, and proves how far from the best it can be.",
        Method::Exact => "Proves the best plan, for up to about 20 demands.",
    }
}

/// The checkbox that adds a mode to the comparison; none if the mode is always there.
pub fn mode_switch(mode: Mode) -> Option<&'static str> {
    match mode {
        Mode::Counter | Mode::Co => None,
        Mode::OneWay => Some("one-way"),
    }
}

pub fn story_option(mode: Mode) -> &'static str {
    match mode {
        Mode::Counter => "my counter-propagating plan",
        Mode::Co => "my conventional plan",
        Mode::OneWay => "my one-way plan",
    }
}

pub fn variable_option(variable: Variable) -> &'static str {
    match variable {
        Variable::X => "Demand size X",
        Variable::Ar => "Asymmetry AR",
        Variable::Cores => "Cores",
        Variable::Requests => "Number of demands",
        Variable::Coupling => "Coupling between cores",
    }
}

pub fn usual_values(variable: Variable, in_gbps: bool) -> &'static str {
    match variable {
        Variable::X if in_gbps => "100, 200, 300, 400, 500, 600",
        Variable::X => "10, 20, 30, 40, 50, 60",
        Variable::Ar => "1, 2, 3, 4, 6, 8",
        Variable::Cores => "7, 19, 37",
        Variable::Requests => "200, 500, 1000, 2000",
        Variable::Coupling => "1e-10, 3e-10, 1e-9, 3e-9, 1e-8, 3e-8",
    }
}
