use serde::{Deserialize, Serialize};

use crate::input::{self, Column, LengthUnit, TableKind};

/// The user's answers. Whatever is `None` is found from the table.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub columns: Option<Vec<Column>>,
    /// The kind of a matrix or an unnamed column. Never overrides a clear header.
    pub kind: Option<TableKind>,
    pub length_unit: Option<LengthUnit>,
}

impl Choices {
    pub(super) fn working(&self) -> input::Choices {
        let Self { columns, kind, length_unit } = self.clone();
        input::Choices { columns, kind, length_unit, keep_parallel: false, as_released: true }
    }

    /// `None` if the choices keep parallel links, which this type cannot say.
    pub(super) fn of_working(choices: input::Choices) -> Option<Self> {
        let input::Choices { columns, kind, length_unit, keep_parallel, .. } = choices;
        (!keep_parallel).then_some(Self { columns, kind, length_unit })
    }
}
