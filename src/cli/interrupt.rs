//! The signals that end a process, for commands that must tidy up.
//!
//! A signal only sets a flag, and the command ends as usual. A second one changes nothing, since a closing terminal
//! and `timeout` both send two. For a command that cannot look at the flag, because it waits for input or for a slow
//! reader, a thread saves what must not be lost and then ends the process.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use super::output;

const POLL_INTERVAL: Duration = Duration::from_millis(50);
/// How long a command has to end by itself before its emergency save is made, and before the process is ended.
const SAVE_DELAY: Duration = Duration::from_millis(500);
const END_DELAY: Duration = Duration::from_secs(3);

type EmergencySave = Box<dyn FnOnce() + Send>;

/// The number of the latest signal to end, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static EMERGENCY_SAVE: Mutex<Option<EmergencySave>> = Mutex::new(None);
static IS_IDLE: AtomicBool = AtomicBool::new(false);

/// Gives a flag that Ctrl-C and the other signals set.
pub(super) fn catch() -> Arc<AtomicBool> {
    let _ = flag::register_usize(SIGINT, SIGNAL.clone(), SIGINT as usize);
    catch_with_harmless_ctrl_c()
}

/// As [`catch`], but Ctrl-C does no more than set the flag. [`is_ending`] tells it from the others.
pub(super) fn catch_with_harmless_ctrl_c() -> Arc<AtomicBool> {
    let is_asked = Arc::new(AtomicBool::new(false));
    for signal in ending_signals() {
        let _ = flag::register_usize(signal, SIGNAL.clone(), signal as usize);
        let _ = flag::register(signal, is_asked.clone());
    }
    let _ = flag::register(SIGINT, is_asked.clone());
    let watched = is_asked.clone();
    // With no thread to be had, the flag still works.
    let _ = std::thread::Builder::new().spawn(move || watch(&watched));
    is_asked
}

/// A write past `ulimit -f` then fails as on a full disk, and does not end the process.
pub(super) fn outlive_file_size_limit() {
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

pub(super) fn is_ending() -> bool {
    SIGNAL.load(Ordering::SeqCst) != 0
}

/// Says what to save if a signal comes and the command does not end.
pub(super) fn set_emergency_save(emergency_save: impl FnOnce() + Send + 'static) {
    *lock_emergency_save() = Some(Box::new(emergency_save));
}

/// Does `save` in place of the emergency save, which would write something older. The process lasts until it is done.
pub(super) fn instead_of_emergency_save<T>(save: impl FnOnce() -> T) -> T {
    let mut emergency_save = lock_emergency_save();
    *emergency_save = None;
    save()
}

/// Does `wait`, which will not look at the flag. A signal in that time brings the emergency save and the end at once.
pub(super) fn idle<T>(wait: impl FnOnce() -> T) -> T {
    IS_IDLE.store(true, Ordering::SeqCst);
    let result = wait();
    IS_IDLE.store(false, Ordering::SeqCst);
    result
}

fn lock_emergency_save() -> MutexGuard<'static, Option<EmergencySave>> {
    EMERGENCY_SAVE.lock().unwrap_or_else(PoisonError::into_inner)
}

fn watch(is_asked: &AtomicBool) {
    while !is_ending() {
        std::thread::sleep(POLL_INTERVAL);
    }
    let since = Instant::now();
    loop {
        // The debugger clears the flag before each command.
        is_asked.store(true, Ordering::SeqCst);
        let mut emergency_save = lock_emergency_save();
        let must_end = IS_IDLE.load(Ordering::SeqCst) || since.elapsed() >= END_DELAY;
        if let Some(emergency_save) = emergency_save.take_if(|_| must_end || since.elapsed() >= SAVE_DELAY) {
            emergency_save();
        }
        if must_end {
            let _ = crossterm::terminal::disable_raw_mode();
            let signal = SIGNAL.load(Ordering::SeqCst) as c_int;
            output::remove_temporary_files_and(|| drop(low_level::emulate_default_handler(signal)));
        }
        drop(emergency_save);
        std::thread::sleep(POLL_INTERVAL);
    }
}

#[cfg(unix)]
fn ending_signals() -> Vec<c_int> {
    use signal_hook::consts::{SIGHUP, SIGQUIT};

    if is_under_nohup() { vec![SIGTERM, SIGQUIT] } else { vec![SIGTERM, SIGQUIT, SIGHUP] }
}

#[cfg(not(unix))]
fn ending_signals() -> Vec<c_int> {
    vec![SIGTERM]
}

/// Whether SIGHUP is ignored, which catching it would undo. Linux tells, and elsewhere it is tried.
#[cfg(unix)]
fn is_under_nohup() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u128::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    match mask {
        Some(mask) => mask >> (signal_hook::consts::SIGHUP - 1) & 1 != 0,
        None => survives_hangup(&mut std::process::Command::new("/bin/sh")),
    }
}

/// A child ignores the signals that its parent does.
#[cfg(unix)]
fn survives_hangup(shell: &mut std::process::Command) -> bool {
    shell.args(["-c", "kill -HUP $$"]).output().is_ok_and(|output| output.status.success())
}

#[cfg(all(test, unix))]
mod tests {
    use std::process::Command;

    use super::*;

    #[test]
    fn a_child_tells_whether_hangups_are_ignored() {
        assert_eq!(survives_hangup(&mut Command::new("/bin/sh")), is_under_nohup());
        assert!(survives_hangup(Command::new("nohup").arg("/bin/sh")));
    }
}
