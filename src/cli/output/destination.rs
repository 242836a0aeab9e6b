//! What the name of an output stands for.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf, is_separator};

pub(super) const STDOUT: i32 = 1;
pub(super) const STDERR: i32 = 2;
/// As many as Linux follows.
const MAX_LINKS: usize = 40;

pub(super) enum Destination {
    /// A regular file, which may not exist yet, by its path with no link in it.
    File(PathBuf),
    /// One that the process was started with. Whatever is behind it must be written in place.
    Descriptor(i32),
    /// Anything else that exists: a device, a named pipe, or another process's descriptor.
    Device,
}

impl Destination {
    /// A file that stdout or stderr is redirected to counts as that stream, since replacing it would lose their text.
    pub fn of(path: &Path) -> io::Result<Destination> {
        let destination = Destination::by_name(path)?;
        if let Destination::File(file) = &destination
            && let Some(number) = system::stream_redirected_to(file)
        {
            return Ok(Destination::Descriptor(number));
        }
        Ok(destination)
    }

    /// Follows links one at a time, because the last may lead to nothing yet, and one on the way may be a descriptor.
    pub fn by_name(path: &Path) -> io::Result<Destination> {
        if path == Path::new("-") {
            return Ok(Destination::Descriptor(STDOUT));
        }
        let mut path = path.to_owned();
        for _ in 0..=MAX_LINKS {
            let text = path.to_string_lossy();
            let names_folder = text.strip_suffix('.').unwrap_or(&text).ends_with(is_separator);
            let name = path.file_name().filter(|_| !names_folder).ok_or(ErrorKind::IsADirectory)?;
            let folder = Path::new(".").join(path.parent().unwrap_or(Path::new(""))).canonicalize()?;
            let place = folder.join(name);
            if is_descriptor_folder(&folder) {
                place.symlink_metadata().map_err(|_| io::Error::other("no such descriptor is open"))?;
                let number = name.to_str().and_then(|name| name.parse().ok()).filter(|_| is_own(&folder));
                return Ok(number.map_or(Destination::Device, Destination::Descriptor));
            }
            match place.symlink_metadata() {
                Ok(found) if found.is_symlink() => path = folder.join(fs::read_link(&place)?),
                Ok(found) if found.is_file() => return Ok(Destination::File(place.canonicalize()?)),
                Ok(_) => return Ok(Destination::Device),
                Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Destination::File(place)),
                Err(error) => return Err(error),
            }
        }
        Err(io::Error::other("its links lead in a circle"))
    }
}

/// A folder's path, with each link in it that leads to nothing yet replaced by its target.
pub(super) fn resolve_dangling_links(folder: &Path) -> io::Result<PathBuf> {
    // With a slash at its end, a link is not seen to be one.
    let mut folder = PathBuf::from_iter(folder.components());
    for _ in 0..=MAX_LINKS {
        let Some(link) = folder.ancestors().find(|path| path.is_symlink() && !path.exists()) else { return Ok(folder) };
        let target = link.with_file_name(fs::read_link(link)?);
        let rest = folder.components().skip(link.components().count());
        folder = PathBuf::from_iter(target.components().chain(rest));
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// Linux lists descriptors under `/proc`, where its `/dev/fd` leads. Other systems have a real `/dev/fd`.
fn is_descriptor_folder(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
}

fn is_own(descriptor_folder: &Path) -> bool {
    descriptor_folder == Path::new("/dev/fd")
        || Path::new("/proc/self").canonicalize().is_ok_and(|own| descriptor_folder.starts_with(own))
}

/// It shares its position with the original, which a file that is opened again by name would not.
pub(super) fn duplicate(number: i32) -> io::Result<Box<dyn Write>> {
    match number {
        STDOUT => Ok(Box::new(io::stdout())),
        _ => system::duplicate(number),
    }
}

#[cfg(unix)]
mod system {
    use std::io::{self, Write};
    use std::os::fd::AsFd;
    use std::path::Path;

    use filedescriptor::FileDescriptor;
    use rustix::fs::{fstat, stat};

    pub fn duplicate(number: i32) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(FileDescriptor::dup(&number).map_err(io::Error::other)?))
    }

    pub fn stream_redirected_to(file: &Path) -> Option<i32> {
        let file = stat(file).ok()?;
        let is_same = |stream| fstat(stream).is_ok_and(|it| it.st_dev == file.st_dev && it.st_ino == file.st_ino);
        let stdout = io::stdout();
        let stderr = io::stderr();
        let streams = [(super::STDOUT, stdout.as_fd()), (super::STDERR, stderr.as_fd())];
        streams.into_iter().find(|&(_, stream)| is_same(stream)).map(|(number, _)| number)
    }
}

#[cfg(not(unix))]
mod system {
    use std::io::{self, Write};
    use std::path::Path;

    pub fn duplicate(_: i32) -> io::Result<Box<dyn Write>> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn stream_redirected_to(_: &Path) -> Option<i32> {
        None
    }
}
