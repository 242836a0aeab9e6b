//! The source lines of the images that are loaded together, by address.

use std::collections::BTreeMap;

use super::{Image, Line, LineKind};

#[derive(Clone, Default)]
pub(crate) struct SourceMap {
    /// Each with the number of its image, counted in the order in which they were added.
    lines: BTreeMap<u32, (usize, Line)>,
    image_count: usize,
}

impl SourceMap {
    /// Its lines replace earlier ones at the same addresses. The records of a hex file are no source lines.
    pub fn add(&mut self, image: &Image) {
        for &line in image.lines.iter().filter(|line| line.kind != LineKind::Record) {
            // A line with no bytes, such as `RMB 0`, is listed but hides nothing.
            if line.length > 0 || !self.lines.contains_key(&line.address) {
                self.lines.insert(line.address, (self.image_count, line));
            }
        }
        self.image_count += 1;
    }

    /// In order of address, each with the number of its image.
    pub fn lines(&self) -> impl Iterator<Item = (usize, Line)> {
        self.lines.values().copied()
    }

    /// The line that has the byte at a far address, with the number of its image. One with no page serves every page.
    pub fn line_at(&self, address: u32) -> Option<(usize, Line)> {
        let unpaged = address & 0xFFFF;
        self.line_exactly_at(address).or_else(|| self.line_exactly_at(unpaged))
    }

    fn line_exactly_at(&self, address: u32) -> Option<(usize, Line)> {
        let (start, &(image, line)) = self.lines.range(..=address).rfind(|(_, (_, line))| line.length > 0)?;
        (address - start < line.length).then_some((image, line))
    }
}
