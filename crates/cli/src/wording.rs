//! Cures in the command line's terms.

use contraflow_core::{Cure, Diagnostic};

pub fn worded(diagnostic: &Diagnostic) -> String {
    diagnostic.worded(|cure| match (cure, cure.setting()) {
        (Cure::TurnOn(setting), _) => format!("add --{}", setting.flag()),
        (Cure::LeaveOut(setting), _) => format!("leave out --{}", setting.flag()),
        (Cure::Set(setting, value), _) => format!("give --{} {value}", setting.flag()),
        (_, Some(setting)) => format!("{cure} (--{})", setting.flag()),
        (_, None) => cure.to_string(),
    })
}

/// For an option that is no setting.
pub fn idle(flag: &str, reason: &str) -> String {
    format!("{flag} has no effect: {reason}. Leave it out.")
}
