//! A map from modes. A `BTreeMap` would add its sorting and balancing to the first load, once for each
//! type of value.

use contraflow_core::model::Mode;

/// At most one value for each mode, in the order of the modes.
#[derive(Clone, PartialEq)]
pub struct ByMode<T>([Option<T>; Mode::ALL.len()]);

impl<T> ByMode<T> {
    pub fn get(&self, mode: Mode) -> Option<&T> {
        self.0[mode as usize].as_ref()
    }

    pub fn set(&mut self, mode: Mode, value: Option<T>) {
        self.0[mode as usize] = value;
    }

    pub fn iter(&self) -> impl Iterator<Item = (Mode, &T)> {
        Mode::ALL.iter().filter_map(|&mode| Some((mode, self.get(mode)?)))
    }

    pub fn len(&self) -> usize {
        self.iter().count()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<T> Default for ByMode<T> {
    fn default() -> Self {
        Self(Default::default())
    }
}

impl<T> FromIterator<(Mode, T)> for ByMode<T> {
    fn from_iter<I: IntoIterator<Item = (Mode, T)>>(pairs: I) -> Self {
        let mut map = Self::default();
        pairs.into_iter().for_each(|(mode, value)| map.set(mode, Some(value)));
        map
    }
}
