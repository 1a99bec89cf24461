//! The settings of a simulation. As fields they begin with `live-`, and as flags they do not.

use super::Kind::{Choice, Numbers, Range, Whole};
use super::Section::{Live, MoreLive};
use super::Setting;
use super::table::{BLANK, declare};
use crate::model::{Arrivals, RouteOrder, limits};

const MOST_REQUESTS: u64 = 10_000_000_000;

declare! {
    LOAD {
        name: "live-load",
        label: "Loads",
        noun: "the load",
        unit: "Erlang",
        help: "How many requests would be there at a time, on average, if none were blocked.",
        unset: "where blocking begins",
        kind: Numbers,
        section: Live,
        field: Some(|options| &mut options.live.loads),
    }

    FIBRES {
        name: "live-fibres",
        label: "Fibres on each link",
        noun: "the number of fibres on each link",
        help: "So many on every link, in place of those of a plan. Where there is no plan, 2.",
        unset: "as planned",
        kind: Whole { least: 1, most: 1000 },
        section: Live,
        field: Some(|options| &mut options.live.fibres),
    }

    DIRECTIONS {
        name: "live-directions",
        label: "Directions of cores",
        noun: "the directions of cores",
        help: "For counter-propagating cores. A free one may turn round whenever it is empty; a fixed one runs as planned, or half run each way.",
        kind: Choice(|| vec![("free", "Free"), ("fixed", "Fixed"), ("free,fixed", "Both")]),
        section: Live,
        field: Some(|options| &mut options.live.directions),
    }

    ARRIVALS {
        name: "live-arrivals",
        label: "A request is",
        noun: "the kind of arrivals",
        help: "A connection is a demand each way, and is blocked if either is.",
        kind: Choice(|| Arrivals::ALL.iter().map(|kind| (kind.name(), kind.title())).collect()),
        section: MoreLive,
        field: Some(|options| &mut options.live.arrivals),
    }

    SIZES {
        name: "live-sizes",
        label: "Sizes",
        noun: "the range of sizes",
        help: "Whole slots or Gb/s, such as 25..100: of one direction or, with AR, of both together.",
        unset: "those of the demands",
        kind: Range,
        section: MoreLive,
        field: Some(|options| &mut options.live.sizes),
    }

    ROUTE_ORDER {
        name: "live-route-order",
        label: "Routes go by",
        noun: "the order of routes",
        help: "For ff and lc: which routes count as the shortest.",
        kind: Choice(|| RouteOrder::ALL.iter().map(|order| (order.name(), order.title())).collect()),
        section: MoreLive,
        field: Some(|options| &mut options.live.route_order),
    }

    REQUESTS {
        name: "live-requests",
        label: "Requests",
        noun: "the number of requests",
        help: "The arrivals that count, for each load and seed.",
        kind: Whole { least: 1, most: MOST_REQUESTS },
        section: MoreLive,
        field: Some(|options| &mut options.live.requests),
    }

    WARM_UP {
        name: "live-warm-up",
        label: "Warm-up",
        noun: "the warm-up",
        help: "The arrivals before those, while the empty network fills.",
        unset: "10 × load, at least 3000",
        kind: Whole { least: 0, most: MOST_REQUESTS },
        section: MoreLive,
        field: Some(|options| &mut options.live.warm_up),
    }

    SEEDS {
        name: "live-seeds",
        label: "Seeds",
        noun: "the number of seeds",
        help: "Each load runs with so many seeds, from the seed up. Two or more give an interval.",
        kind: Whole { least: 1, most: limits::SEEDS as u64 },
        section: MoreLive,
        field: Some(|options| &mut options.live.seeds),
    }
}
