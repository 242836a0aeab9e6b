//! Records after the end record of a hex file, which a monitor's loader would never see.

use super::{Image, Segment};
use crate::common::{Diagnostic, Place};

pub(super) struct AfterEnd {
    end_record: Place,
    /// What the records would load.
    pub image: Image,
    pub first_data: Option<Place>,
    /// Whether a header comes before their data, as it does where a second file begins.
    pub has_header: bool,
}

impl AfterEnd {
    pub fn new(end_record: Place) -> AfterEnd {
        AfterEnd { end_record, image: Image::default(), first_data: None, has_header: false }
    }

    /// Adds a second file's records to `program`, and drops what is left of an older one. Either gets a warning.
    pub fn join_or_drop(self, program: &mut Image, can_be_joined: bool) {
        let Some(first_data) = self.first_data else {
            // Some tools write the start address last.
            program.entry = self.image.entry.or(program.entry);
            return;
        };
        let is_joined = can_be_joined && (self.has_header || !changes(&self.image, &program.segments()));
        let warning = if is_joined {
            Diagnostic::warning("the records after the end record are loaded too")
                .help("a monitor stops at the end record: take it out if these are one program")
        } else {
            Diagnostic::warning("the records after the end record are not loaded")
                .help("take the end record out to load them, or give them as a second FILE")
        };
        let warning = warning.at(first_data).at(self.end_record.labelled("the end record"));
        if is_joined {
            program.warnings.push(warning);
            program.segments.extend(self.image.segments);
            program.lines.extend(self.image.lines);
            program.warnings.extend(self.image.warnings);
            program.entry = self.image.entry.or(program.entry);
        } else {
            program.warn_of_dropped_records(warning);
        }
    }
}

/// Whether `later` has another byte for an address that `earlier` fills.
fn changes(later: &Image, earlier: &[Segment]) -> bool {
    later.segments.iter().any(|segment| {
        let mut bytes = segment.bytes.iter().zip(segment.address..);
        bytes.any(|(&byte, address)| Segment::byte_at(earlier, address).is_some_and(|old| old != byte))
    })
}
