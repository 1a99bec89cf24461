//! The values of settings, to and from text.

use std::str::FromStr;

use crate::model::{
    Aim, Arrivals, Disjoint, Method, Mode, Protection, Reach, RouteOrder, Sizes, Unit,
};

pub(super) trait Value {
    /// The value as text; none if it is not set.
    fn text(&self) -> Option<String>;
    /// Fails, and changes nothing, if the text is no such value.
    fn set(&mut self, text: &str) -> Option<()>;
}

macro_rules! as_displayed {
    ($($kind:ty),+) => {$(
        impl Value for $kind {
            fn text(&self) -> Option<String> {
                Some(self.to_string())
            }

            fn set(&mut self, text: &str) -> Option<()> {
                text.parse().map(|value| *self = value).ok()
            }
        }
    )+};
}

as_displayed!(u32, u64, String, Mode, Method, Aim, Protection, Disjoint, Reach);
as_displayed!(Arrivals, RouteOrder, Sizes);

impl Value for f64 {
    fn text(&self) -> Option<String> {
        let is_tiny = *self != 0.0 && self.abs() < 1e-4;
        Some(if is_tiny { format!("{self:e}") } else { self.to_string() })
    }

    fn set(&mut self, text: &str) -> Option<()> {
        text.parse().map(|value| *self = value).ok()
    }
}

impl Value for bool {
    fn text(&self) -> Option<String> {
        u32::from(*self).text()
    }

    fn set(&mut self, text: &str) -> Option<()> {
        matches!(text, "0" | "1").then(|| *self = text == "1")
    }
}

/// The setting is a flag, which is on for Gb/s.
impl Value for Unit {
    fn text(&self) -> Option<String> {
        (*self == Self::Gbps).text()
    }

    fn set(&mut self, text: &str) -> Option<()> {
        matches!(text, "0" | "1").then(|| *self = Self::gbps_if(text == "1"))
    }
}

impl Value for [u32; 3] {
    fn text(&self) -> Option<String> {
        Some(self.map(|number| number.to_string()).join(","))
    }

    fn set(&mut self, text: &str) -> Option<()> {
        let numbers: Option<Vec<_>> =
            text.split(',').map(|word| word.trim().parse().ok()).collect();
        numbers?.try_into().map(|numbers| *self = numbers).ok()
    }
}

impl<T: FromStr + ToString> Value for Vec<T> {
    fn text(&self) -> Option<String> {
        Some(Vec::from_iter(self.iter().map(T::to_string)).join(","))
    }

    fn set(&mut self, text: &str) -> Option<()> {
        let numbers: Option<_> = text.split(',').map(|word| word.trim().parse().ok()).collect();
        numbers.map(|numbers| *self = numbers)
    }
}

impl<T: Value + Default> Value for Option<T> {
    fn text(&self) -> Option<String> {
        self.as_ref()?.text()
    }

    fn set(&mut self, text: &str) -> Option<()> {
        let mut value = T::default();
        value.set(text).map(|()| *self = Some(value))
    }
}
