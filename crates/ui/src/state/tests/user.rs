//! Drives the state as a user and the workers would.

use contraflow::internal::{Report, Subject, TrafficWorker, Work};
use contraflow_core::model::{Diagnostic, Mode, Plan};
use contraflow_core::solve::Problem;
use contraflow_worker::{File, FileReply, FileRequest, OpenRequest, Packed, files};

use crate::state::baseline::{self, Baseline};
use crate::state::draft::Draft;
use crate::state::edit::{self, Edit};
use crate::state::files::Files;
use crate::state::jobs::{Assignment, Owner};
use crate::state::page::State;
use crate::state::saving::Download;
use crate::state::{link, reading};

pub const RING: &str = "source,target,km\nA,B,10\nB,C,20\nC,A,15\n";
pub const RING_DEMANDS: &str = "source,target,slots\nA,B,4\nC,A,7\nB,A,2\n";

/// A link to a case that is planned at once.
pub const SMALL: &str = "#v=1&network=n6s8&x=16&requests=60&slots=30&orders=2";

/// A plan's fibres and crosstalk.
pub type Score = (u32, u64);

pub fn score(plan: &Plan) -> Score {
    (plan.summary.fibres, plan.summary.crosstalk)
}

pub fn visit(link: &str) -> State {
    let mut state = State::default();
    state.edit(Edit::Load { place: 0, link: link.into() });
    state.follow_run_store();
    state
}

/// A new page at the same link, with what storage has been given.
pub fn reload(old: &State) -> State {
    let mut state = State::default();
    state.edit(Edit::Load { place: 0, link: link::write(old.draft()) });
    old.run_store.all().for_each(|stored| state.run_store.restore(stored));
    state.drawings.links.clone_from(&old.drawings.links);
    state.follow_run_store();
    state.read_awaited();
    state.settle();
    state
}

/// Visits [`SMALL`] with further fields, which override its own.
pub fn visit_small(fields: &str) -> State {
    visit(&format!("#{fields}&{}", &SMALL[1..]))
}

fn file(name: &str, text: &str) -> File {
    File { name: name.into(), bytes: text.into() }
}

pub fn files(name: &str, text: &str) -> Files {
    let opening = OpenRequest {
        added: vec![file(name, text)],
        ..reading::request(&Draft::default(), Vec::new())
    };
    reading::files_of(files::answer(FileRequest::Open(opening))).ok().unwrap()
}

pub fn written(download: Option<Download>) -> String {
    match files::answer(FileRequest::Write(Packed::new(&download.unwrap().content))) {
        FileReply::Written(text) => text,
        _ => panic!("the file was not written"),
    }
}

impl State {
    pub fn edit(&mut self, edit: Edit) {
        edit::update(self, edit);
        self.settle();
    }

    pub fn choose(&mut self, name: &'static str, text: &str) {
        self.edit(Edit::Move(name, text.into()));
        self.edit(Edit::EndGesture);
    }

    /// Opens a file beside those that are open.
    pub fn open(&mut self, name: &str, text: &str) {
        let open = reading::request(self.draft(), self.draft().files.bundle.to_vec());
        let opening = OpenRequest { added: vec![file(name, text)], ..open };
        self.edit(reading::edit_of(files::answer(FileRequest::Open(opening)), false));
        self.read_awaited();
    }

    pub fn grow(&mut self) {
        let reply = files::answer(FileRequest::Open(reading::request_to_grow(self)));
        self.edit(reading::edit_of(reply, true));
    }

    /// Reads the files that a link or a project has named.
    pub fn read_awaited(&mut self) {
        let before = self.draft().files.clone();
        if before.are_awaited() {
            let opening = reading::request(self.draft(), before.bundle.to_vec());
            let after = reading::files_of(files::answer(FileRequest::Open(opening))).ok().unwrap();
            self.edit(Edit::Complete { before, after });
            if let Some(opening) =
                reading::request_for_outdated(self, &self.draft().provenance.saved)
            {
                self.edit(reading::edit_of(files::answer(FileRequest::Open(opening)), false));
            }
        }
    }

    pub fn pin(&mut self) {
        self.edit(Edit::set("baseline", baseline::write(self.draft(), self.finished().unwrap())));
    }

    /// What the page says of the pin; none if it calls the result the pinned one.
    pub fn against_pin(&self) -> Option<String> {
        Baseline::of(self.draft()).unwrap().difference(self.draft(), self.finished().unwrap())
    }

    /// Does at most `most` runs of the simulation that is due, and then stops it.
    pub fn simulate(&mut self, most: usize) {
        // The first task checks the simulation.
        for _ in 0..=most {
            self.follow_simulation();
            let Some(assignment) = self.jobs.next_traffic_assignment() else { break };
            self.carry_out(&assignment);
        }
        self.follow_simulation();
        self.stop_simulation();
        self.follow_simulation();
        self.settle();
    }

    /// Works until both designs have a first plan, and stops there.
    pub fn stop_early(&mut self) {
        self.work_until(|state| state.current().is_some());
        self.stop();
    }

    /// Moves through the history, as Back and Forward do.
    pub fn travel(&mut self, steps: i32) {
        let place = self.history().place().saturating_add_signed(steps);
        let link = link::write(self.history().at(place).unwrap());
        self.edit(Edit::Travel { place: Some(place), link });
    }

    /// Does all work but that for the AR charts.
    pub fn work(&mut self) {
        self.work_until(|_| false);
    }

    pub fn work_until(&mut self, is_enough: impl Fn(&Self) -> bool) {
        self.jobs.retire(Owner::Asymmetry);
        while !is_enough(self)
            && let Some(assignment) = self.jobs.next_assignment(false)
        {
            self.carry_out(&assignment);
        }
        self.settle();
    }

    pub fn carry_out(&mut self, assignment: &Assignment) {
        self.report(assignment);
        self.settle();
    }

    /// Does a task as a worker would.
    pub fn report(&mut self, assignment: &Assignment) {
        let mut absorb = |report| self.jobs.absorb(assignment, report);
        let done = match (&assignment.task.subject, assignment.task.work.clone()) {
            (Subject::Project(project), Work::Plan(task)) => {
                Problem::new(project).map_err(Diagnostic::from).map(|problem| {
                    task.execute(&problem, &mut |news| absorb(Report::Plan(news.into())))
                })
            }
            (Subject::Traffic(setup), work) => {
                TrafficWorker::new(setup).map(|mut worker| absorb(worker.execute(&work).unwrap()))
            }
            _ => panic!("a project has a task of a simulation"),
        };
        if let Err(fault) = done {
            self.fail(assignment.job, self.draft().alert(&fault));
        }
    }

    pub fn plan(&self, mode: Mode) -> Plan {
        self.finished().unwrap().plan(mode).unwrap().clone()
    }

    pub fn message(&self) -> &str {
        self.alert().map_or("", |alert| &alert.message)
    }
}
