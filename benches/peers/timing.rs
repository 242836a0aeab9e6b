//! The CPU time of whole processes.

use std::process::{Command, Stdio};

use nix::sys::resource::{Usage, UsageWho, getrusage};
use nix::sys::time::TimeValLike;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn children() -> Result<Usage> {
    Ok(getrusage(UsageWho::RUSAGE_CHILDREN)?)
}

/// Of the largest process so far.
pub fn peak_megabytes() -> Result<f64> {
    Ok(children()?.max_rss() as f64 / 1024.0)
}

/// The user and system seconds of a command that must succeed.
pub fn seconds(command: &mut Command) -> Result<f64> {
    let total = || children().map(|it| (it.user_time() + it.system_time()).num_microseconds() as f64 / 1e6);
    let (before, name) = (total()?, command.get_program().to_string_lossy().into_owned());
    let output = command.stdin(Stdio::null()).output().map_err(|error| format!("cannot run {name}: {error}"))?;
    if !output.status.success() {
        let said = [output.stdout, output.stderr].concat();
        return Err(format!("{command:?} failed:\n{}", String::from_utf8_lossy(&said)).into());
    }
    Ok(total()? - before)
}

/// Medians, of which the ratio is that of the rounds' own ratios.
pub struct Race {
    pub ours: f64,
    pub theirs: f64,
    pub ratio: f64,
}

/// Runs the two in turn, so that whatever else the machine does falls on both.
pub fn race(rounds: usize, ours: &mut Command, theirs: &mut Command) -> Result<Race> {
    let times = (0..rounds).map(|_| Ok((seconds(ours)?, seconds(theirs)?))).collect::<Result<Vec<_>>>()?;
    let of = |measure: fn(&(f64, f64)) -> f64| median(times.iter().map(measure).collect());
    Ok(Race { ours: of(|it| it.0), theirs: of(|it| it.1), ratio: of(|it| it.1 / it.0) })
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
