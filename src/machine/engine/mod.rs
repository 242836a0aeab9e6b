//! The run loop, for any core on any platform, and what can watch a program from inside it.

pub(super) mod empty;
pub(super) mod instrumentation;
pub(super) mod threaded;
pub(super) mod watcher;
