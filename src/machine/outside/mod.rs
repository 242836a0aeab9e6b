//! The machine as its user meets it: the terminal, what can be done to pins and parts, and what the parts show.

pub(super) mod console;
mod input_text;
pub(super) mod inputs;
pub(super) mod look;
pub(super) mod screen;
pub(super) mod seven_segments;
