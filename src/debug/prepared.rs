//! What the command line hands to a front end.

use std::sync::Arc;

use super::{Checking, Debugger, Program};
use crate::common::Disk;
use crate::image::Image;
use crate::machine::{Call, Description, Form, Machine};

/// A machine that is ready for its first instruction.
pub(crate) struct Prepared {
    pub machine: Machine,
    pub description: Description,
    pub images: Vec<Image>,
    pub call: Option<Call>,
}

impl Prepared {
    /// For someone who may work the board's controls while the program runs.
    pub fn attended(self, checking: Checking) -> (Debugger, Description) {
        let Prepared { mut machine, description, images, call } = self;
        machine.set_attended(machine.controls().iter().any(|(_, control)| control.form != Form::Group));
        let program = Arc::new(Program::new(images, description.chip, Arc::new(Disk)));
        (Debugger::new(machine, program, call, checking), description)
    }
}
