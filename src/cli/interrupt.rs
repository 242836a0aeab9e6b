//! Ctrl-C, for commands that must tidy up.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// The first signal to end only sets this flag, and a second ends the process.
pub(super) fn catch() -> Arc<AtomicBool> {
    let is_asked = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_conditional_default(signal, is_asked.clone());
        let _ = flag::register(signal, is_asked.clone());
    }
    is_asked
}
