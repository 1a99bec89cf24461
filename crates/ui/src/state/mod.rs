//! What the page knows, and how edits change it. Nothing here touches the browser.

pub mod alert;
pub mod asymmetry;
pub mod baseline;
mod by_mode;
pub mod cells;
mod changes;
pub mod choices;
pub mod comparison;
pub mod design;
pub mod draft;
pub mod drawing;
pub mod drawing_edit;
pub mod drawings;
pub mod edit;
pub mod editor;
pub mod exercise;
pub mod fields;
pub mod files;
pub mod focus;
pub mod form;
pub mod frontier;
pub mod history;
pub mod idle;
pub mod jobs;
pub mod layouts;
pub mod lesson;
pub mod link;
pub mod live;
mod losses;
mod opened;
pub mod page;
pub mod painter;
pub mod provenance;
pub mod reading;
pub mod run_store;
pub mod saving;
pub mod score;
pub mod shape;
pub mod statement;
pub mod status;
pub mod study;
pub mod sweep;
pub mod wording;

#[cfg(test)]
mod tests;
