//! Whole machines. A [`System`](system::System) owns a core and its bus, and a [`Machine`](machine::Machine) adds what
//! is known of the program in it. The other modules each give `Machine` one more job.

mod addresses;
pub(super) mod description;
mod firmware;
mod inputs;
mod last_step;

mod load;
pub(super) mod machine;
mod readouts;
pub(super) mod regions;
pub(super) mod run;
pub(super) mod sound;
mod source_lines;
pub(super) mod stop;
mod system;
#[cfg(test)]
mod tests;
mod vectors;
mod watching;
