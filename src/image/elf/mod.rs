//! ELF executables with symbols and DWARF lines: ours, CodeWarrior's `.abs`, and those of the GNU tools.

mod read;
mod read_lines;
mod write;
mod write_lines;

pub(super) use read::read;
pub(super) use write::write;

pub(super) const MAGIC: &[u8] = b"\x7FELF";

/// ELF has no machine number for the 6800 or the SPC700, so a section of our own names the CPU.
const CPU_SECTION: &str = ".eclock.cpu";

type File<'a> = object::read::elf::ElfFile32<'a, object::Endianness>;
