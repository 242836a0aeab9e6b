//! `eclock render`.

mod wav;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Duration;

use clap::{Args, value_parser};
use indicatif::{ProgressBar, ProgressStyle};
use wav::{FRAMES_PER_SECOND, Length, MAX_SECONDS};

use super::output::{self, Output, extension};
use super::setup::{Setup, check_outputs};
use super::{Failure, interrupt, parallel, show_warnings};
use crate::common::{Cpu, Diagnostic, Disk, file_name, number};
use crate::image::Image;
use crate::launch::{self, Launched};

const UNTAGGED_MILLISECONDS: u32 = 180_000;
const UNTAGGED_FADE_MILLISECONDS: u32 = 10_000;
/// Shorter work shows no progress bar.
const LONG_WORK: Duration = Duration::from_millis(300);

#[derive(Args)]
pub(super) struct Arguments {
    #[command(flatten)]
    setup: Setup,
    /// The WAV file, or a folder for a folder of snapshots; - is stdout [default: beside each FILE]
    #[arg(short, long, value_name = "OUT", help_heading = "Sound")]
    output: Option<PathBuf>,
    /// Exactly this long, with no fade [default: the tag's length and fade, or else three minutes and a fade]
    #[arg(long, value_name = "N", value_parser = frames, help_heading = "Sound")]
    seconds: Option<u64>,
    /// Leave the echo buffer as the snapshot has it
    #[arg(long, help_heading = "Sound")]
    keep_echo: bool,
    /// Silence these voices, from 0 to 7
    #[arg(long, value_name = "VOICE", value_delimiter = ',', value_parser = value_parser!(u8).range(..8), help_heading = "Sound")]
    mute: Vec<u8>,
    /// Silence all the others
    #[arg(long, value_name = "VOICE", value_delimiter = ',', value_parser = value_parser!(u8).range(..8), help_heading = "Sound")]
    solo: Vec<u8>,
}

fn frames(seconds: &str) -> Result<u64, String> {
    let frames = number::quantity(&format!("{seconds}s"), &[("s", FRAMES_PER_SECOND)]);
    frames
        .filter(|&frames| frames <= MAX_SECONDS * FRAMES_PER_SECOND)
        .ok_or_else(|| format!("write a number from 0 to {MAX_SECONDS}"))
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Failure> {
    let files = &arguments.setup.spec().files;
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%, {eta} left");
    let bar = ProgressBar::new(0).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let progress = Progress { bar, is_interrupted: interrupt::catch() };
    let result = match (&files[..], &arguments.output) {
        ([folder], _) if Path::new(folder).is_dir() => render_folder(arguments, Path::new(folder), &progress),
        ([], None) => Err(Failure::Usage(Diagnostic::error("name the WAV file with -o"))),
        (_, output) => {
            let path = output.clone().unwrap_or_else(|| Path::new(&files[0]).with_extension("wav"));
            extension::warn_unless(&path, "WAV", "wav");
            render(arguments, files, &path, |done, whole| {
                progress.show(done, whole);
                progress.check_interrupt()
            })
        }
    };
    progress.bar.finish_and_clear();
    result
}

/// Shows how far the work is, and notices Ctrl-C.
struct Progress {
    bar: ProgressBar,
    is_interrupted: Arc<AtomicBool>,
}

impl Progress {
    fn show(&self, done: u64, whole: u64) {
        if self.bar.elapsed() > LONG_WORK {
            self.bar.update(|state| {
                state.set_len(whole);
                state.set_pos(done);
            });
        }
    }

    /// Failing takes the unfinished file away, as the signal by itself would not.
    fn check_interrupt(&self) -> Result<(), Failure> {
        if self.is_interrupted.load(Ordering::Relaxed) { Err(Failure::Reported) } else { Ok(()) }
    }
}

/// A file that fails is reported, and the others are still rendered.
fn render_folder(arguments: &Arguments, folder: &Path, progress: &Progress) -> Result<(), Failure> {
    let snapshots = snapshots_in(folder)?;
    let target = arguments.output.as_deref().unwrap_or(folder);
    if output::is_stdout(target) {
        return Err(Failure::Usage(Diagnostic::error("a folder of snapshots needs a folder for -o")));
    }
    output::make_folder(target)?;
    let path_for = |snapshot: &PathBuf| target.join(snapshot.with_extension("wav").file_name().unwrap_or_default());
    // `a.spc` and `a.SPC` would share one.
    let paths: Vec<PathBuf> = snapshots.iter().map(path_for).collect();
    output::check_paths(&Vec::from_iter(paths.iter().map(PathBuf::as_path)), [])?;
    let finished = AtomicU64::new(0);
    let succeeds = |snapshot: &PathBuf| {
        let path = path_for(snapshot);
        let files = [file_name::to_text(snapshot)];
        let result = progress
            .check_interrupt()
            .and_then(|()| render(arguments, &files, &path, |_, _| progress.check_interrupt()));
        progress.show(finished.fetch_add(1, Ordering::Relaxed) + 1, snapshots.len() as u64);
        result.map_err(|failure| progress.bar.suspend(|| failure.show())).is_ok()
    };
    if parallel::map(&snapshots, None, succeeds).contains(&false) { Err(Failure::Reported) } else { Ok(()) }
}

fn snapshots_in(folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    let entries =
        folder.read_dir().map_err(|error| Diagnostic::error(format!("cannot read {}: {error}", folder.display())))?;
    let is_snapshot = |path: &PathBuf| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("spc"));
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).filter(is_snapshot).collect();
    paths.sort();
    if paths.is_empty() {
        Err(Diagnostic::error(format!("there is no .spc file in {}", folder.display())))
    } else {
        Ok(paths)
    }
}

fn render(
    arguments: &Arguments,
    files: &[String],
    path: &Path,
    progress: impl Fn(u64, u64) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut spec = arguments.setup.spec();
    spec.files = files.to_vec();
    spec.target.default_cpu = Some(Cpu::Spc700);
    let mut loaded = show_warnings(launch::load(&spec, &Disk))?;
    if !arguments.keep_echo {
        for image in &mut loaded.images {
            image.clear_echo();
        }
    }
    let Launched { mut machine, description, images, .. } = show_warnings(launch::boot(&spec, loaded, &Disk))?;
    if !machine.has_sound() {
        return Err(Failure::Usage(Diagnostic::error(format!("`{}` has no sound unit", description.name))));
    }
    check_outputs(&spec, &[path], &images)?;
    let bits = |voices: &[u8]| voices.iter().fold(0_u8, |bits, voice| bits | 1 << voice);
    machine.mute(bits(&arguments.mute) | if arguments.solo.is_empty() { 0 } else { !bits(&arguments.solo) });

    let length = arguments.seconds.map_or_else(|| tagged_length(&images), |whole| Length { whole, fade: 0 });
    let mut file = Output::create(path)?;
    wav::write(&mut machine, length, &mut file, |done| progress(done, length.whole))?;
    file.finish()
}

fn tagged_length(images: &[Image]) -> Length {
    let tags = images.iter().find_map(|image| Some(&image.snapshot.as_ref()?.tags));
    let tagged = tags.and_then(|tags| Some([tags.milliseconds?, tags.fade_milliseconds.unwrap_or(0)]));
    let milliseconds = tagged.unwrap_or([UNTAGGED_MILLISECONDS, UNTAGGED_FADE_MILLISECONDS]);
    let [song, fade] = milliseconds.map(|milliseconds| u64::from(milliseconds) * FRAMES_PER_SECOND / 1000);
    Length { whole: song + fade, fade }
}
