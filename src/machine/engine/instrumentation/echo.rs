//! Marks and hits for the writes of a sound unit's echo, which do not come from the CPU.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Hit, HitSite, Instrumentation, mark};

impl Instrumentation {
    /// Names the bytes that the echo should not overwrite, with one flag for each address.
    pub fn guard_from_echo(&mut self, guarded: Vec<bool>) {
        self.echo_guard = Arc::new(guarded);
    }

    pub(in crate::machine) fn is_guarded(&self, address: u16) -> bool {
        self.echo_guard.get(usize::from(address)) == Some(&true)
    }

    pub(in crate::machine) fn watches_writes_to(&self, address: u16) -> bool {
        self.marks[usize::from(address)] & mark::WATCH_WRITE != 0
    }

    /// Whether [`Instrumentation::note_echo_writes`] would do anything for a write there.
    pub(in crate::machine) fn wants_echo_at(&self, address: u16) -> bool {
        self.marks[usize::from(address)] & (mark::WATCH_WRITE | mark::FRESH) != 0 || self.is_guarded(address)
    }

    /// `buffer` is the echo buffer's start and length. Any hits are blamed on `site`, unless the CPU has made some.
    pub(in crate::machine) fn note_echo_writes(
        &mut self,
        writes: Vec<RangeInclusive<u16>>,
        buffer: (u16, u16),
        site: HitSite,
    ) {
        let had_hits = self.has_hits();
        for address in writes.into_iter().flatten() {
            self.marks[usize::from(address)] &= !mark::UNTIL_WRITTEN;
            if self.watches_writes_to(address) {
                self.hit(Hit::EchoWrote(address));
            }
            if self.is_guarded(address) {
                self.echo_overwrote(address, buffer);
            }
        }
        if !had_hits && self.has_hits() {
            self.site = site;
        }
    }

    /// One hit is enough for a buffer, so the rest of it is no longer guarded.
    pub(in crate::machine) fn echo_overwrote(&mut self, address: u16, (start, length): (u16, u16)) {
        let guard = Arc::make_mut(&mut self.echo_guard);
        let buffer = (0..length).map(|offset| start.wrapping_add(offset));
        // The frame that is being written may still belong to the buffer as it was before a move.
        let frame = address & !3..=address | 3;
        for address in buffer.chain(frame) {
            guard[usize::from(address)] = false;
        }
        self.hit(Hit::EchoOverwrote { address, start, end: start.wrapping_add(length - 1) });
    }
}
