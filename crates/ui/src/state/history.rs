//! The drafts before and after the present one. Each has an entry in the browser's history, and
//! its place counts those entries from the one that opened the page.

use crate::state::draft::Draft;

/// Browsers keep no more entries than this. A draft that is not kept comes back from its link.
const MOST_KEPT: usize = 100;

#[derive(Default)]
pub struct History {
    present: Draft,
    place: u32,
    others: Vec<(u32, Draft)>,
    /// The field that is being dragged or typed in, whose changes make one step together.
    gesture: Option<&'static str>,
}

impl History {
    pub fn present(&self) -> &Draft {
        &self.present
    }

    pub fn place(&self) -> u32 {
        self.place
    }

    pub fn at(&self, place: u32) -> Option<&Draft> {
        self.others.iter().find(|(at, _)| *at == place).map(|(_, draft)| draft)
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    /// Makes an undo step, unless nothing has changed or the same gesture goes on.
    pub fn record(&mut self, draft: Draft, gesture: Option<&'static str>) {
        if draft == self.present {
            return;
        }
        if gesture.is_some() && gesture == self.gesture {
            self.present = draft;
        } else {
            self.branch(draft);
            self.gesture = gesture;
        }
    }

    /// Takes back what this gesture has changed so far, if it is still going on.
    pub fn take_back(&mut self, gesture: &'static str) {
        let before = self.place.checked_sub(1).and_then(|place| self.at(place));
        if let Some(before) = before.filter(|_| self.gesture == Some(gesture)) {
            self.present = before.clone();
        }
    }

    /// Makes an undo step, and drops the steps that could be redone.
    pub fn branch(&mut self, draft: Draft) {
        self.others.retain(|(at, _)| *at < self.place);
        self.go_to(self.place.saturating_add(1), draft);
    }

    /// Changes the present draft without an undo step.
    pub fn amend(&mut self, change: impl FnOnce(&mut Draft)) {
        change(&mut self.present);
    }

    pub fn amend_all(&mut self, change: impl Fn(&mut Draft)) {
        change(&mut self.present);
        for (_, draft) in &mut self.others {
            change(draft);
        }
    }

    pub fn go_to(&mut self, place: u32, draft: Draft) {
        let left = std::mem::replace(&mut self.present, draft);
        self.others.push((self.place, left));
        self.others.retain(|(at, _)| *at != place);
        if self.others.len() > MOST_KEPT {
            self.others.remove(0);
        }
        self.place = place;
        self.gesture = None;
    }

    /// The history of a page that has just loaded. After a reload, that may be at any place.
    pub fn starting_at(place: u32) -> Self {
        Self { place, ..Self::default() }
    }
}
