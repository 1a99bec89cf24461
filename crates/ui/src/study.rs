//! A study in progress: a user's sweep, or a figure of the paper.

use contraflow_core::LinkId;
use contraflow_core::run::Batch;
use contraflow_core::study::paper::{self, Figure};
use contraflow_core::study::{Results, Row};
use contraflow_formats::results::Sheet;
use web_time::Instant;

use crate::pool::{Owner, Pool};

pub struct Study {
    pub subject: Subject,
    pub orders: u32,
    pub started: Instant,
}

pub enum Subject {
    Sweep(Box<Sweeping>),
    /// The paper's figure 14.
    Layouts(LinkId),
}

pub struct Sweeping {
    pub sheet: Sheet,
    pub results: Results,
    pub origin: Origin,
}

pub enum Origin {
    Paper(Figure),
    /// The controls as they stood, as a link.
    Controls(String),
}

impl Study {
    pub fn sweep(pool: &mut Pool, sheet: Sheet, origin: Origin) -> Self {
        let (sweep, started) = (&sheet.sweep, Instant::now());
        pool.start(
            Owner::Study,
            Batch::in_turn(&Vec::from_iter(sweep.cases().map(|case| sweep.scenario(case)))),
        );
        let (orders, results) = (
            sweep.base.settings.orders,
            Results::new(sweep.over, sweep.base.settings.physics.in_gbps, []),
        );
        Self {
            subject: Subject::Sweep(Sweeping { sheet, results, origin }.into()),
            orders,
            started,
        }
    }

    /// A figure of the paper by its name; any that is no sweep is figure 14.
    pub fn of_paper(pool: &mut Pool, name: &str, orders: u32, seeds: u32) -> Self {
        if let Some(&figure) = paper::FIGURES.iter().find(|figure| figure.name == name) {
            let sheet = Sheet {
                sweep: figure.sweep(orders, seeds),
                network: figure.network.into(),
                demands: None,
                options: String::new(),
            };
            return Self::sweep(pool, sheet, Origin::Paper(figure));
        }
        let (link, scenarios) = paper::layouts(orders);
        pool.start(Owner::Study, Batch::together(&scenarios));
        Self { subject: Subject::Layouts(link), orders, started: Instant::now() }
    }

    pub fn sweeping(&self) -> Option<&Sweeping> {
        match &self.subject {
            Subject::Sweep(sweeping) => Some(sweeping),
            Subject::Layouts(_) => None,
        }
    }

    pub fn paper_name(&self) -> Option<&'static str> {
        match self.sweeping().map(|sweeping| &sweeping.origin) {
            Some(Origin::Paper(figure)) => Some(figure.name),
            Some(Origin::Controls(_)) => None,
            None => Some("14"),
        }
    }

    /// Keeps the figures of finished runs, and lets their plans go.
    pub fn harvest(&mut self, pool: &mut Pool) {
        if let Subject::Sweep(sweeping) = &mut self.subject {
            for (place, plan) in pool.take_finished(Owner::Study) {
                sweeping.results.add(Row::new(sweeping.sheet.sweep.case(place), &plan));
            }
        }
    }
}
