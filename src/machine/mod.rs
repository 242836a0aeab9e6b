//! A whole computer: a CPU, memory and devices, built from a description. It is deterministic and can be cloned.
//!
//! `devices` and `engine` use only `core`, and not each other. `systems` puts the three together.

mod core;
mod devices;
mod engine;
mod systems;

pub(crate) use self::core::clock::Cycle;
pub(crate) use self::core::inputs::{Control, ControlId, ControlKind, ControlValues, Input};
pub(crate) use self::core::pins::{Pin, PinChange, PinSet};
pub(crate) use self::core::readout::Readout;
pub(crate) use self::core::readout::screen::Screen;
pub(crate) use self::core::readout::seven_segments::digits_text;
pub(crate) use self::devices::snes::{BOOT_ADDRESS, TEST_ADDRESS};
pub(crate) use self::engine::instrumentation::{Entry, Frame, Hit, HitSite, Imbalance, mark};
pub(crate) use self::systems::description::{BUILT_IN, Description};
pub(crate) use self::systems::machine::Machine;
pub(crate) use self::systems::regions::RegionKind;
pub(crate) use self::systems::run::{Call, Goal, Progress, Run};
pub use self::systems::sound::snes_apu::SnesApu;
pub(crate) use self::systems::stop::{Fault, Halt, Stop};
