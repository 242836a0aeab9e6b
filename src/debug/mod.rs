//! Watching a program run: checks, traces and profiles, and the debugger with its history.

mod checks;
mod debugger;
mod expression;
mod hint_recorder;
pub(crate) mod inspect;
mod points;
mod profile;
mod program;
pub(crate) mod scenario;
mod step;
mod timeline;
mod trace;
mod waveform;

pub(crate) use checks::{Checking, Checks};
pub(crate) use debugger::{Debugger, RunCommand, StopReason};
pub(crate) use expression::{Evaluated, Expression, Location, StaticError, StaticScope};
pub(crate) use hint_recorder::HintRecorder;
pub(crate) use points::{Point, Trigger};
pub(crate) use profile::Profile;
pub(crate) use program::{Program, SourceLine};
pub(crate) use step::{Step, advance_observed};
pub(crate) use timeline::Action;
pub(crate) use trace::{Trace, register_line};
pub(crate) use waveform::Waveform;
