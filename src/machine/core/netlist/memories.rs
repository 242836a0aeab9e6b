//! The `[[memory]]` tables of a description.

use std::ops::RangeInclusive;

use crate::chips::FixedPage;
use crate::common::Diagnostic;
use crate::common::document::{Table, Value};
use crate::machine::core::memory::{MemoryId, MemoryKind};

const KINDS: [(&str, MemoryKind); 3] =
    [("ram", MemoryKind::Ram), ("rom", MemoryKind::Rom), ("eeprom", MemoryKind::Eeprom)];

#[derive(Clone, Debug)]
pub(crate) struct MemoryPart {
    pub name: Option<String>,
    pub kind: MemoryKind,
    pub addresses: RangeInclusive<u16>,
    /// The bytes that exist. They repeat through the rest of the addresses.
    pub size: usize,
    /// The memory of which this is another view, and the offset in it.
    pub(super) mirrors: Option<(MemoryId, usize)>,
    /// The numbers by which programs choose what the addresses show.
    pub pages: Option<RangeInclusive<u8>>,
    pub(super) is_behind: bool,
    pub repeat_image: bool,
}

impl MemoryPart {
    /// `earlier` are the memories that it may mirror.
    pub(super) fn read(table: &Table, earlier: &[MemoryPart]) -> Result<MemoryPart, Diagnostic> {
        let name = table.optional("name", Value::text)?.map(str::to_owned);
        let mirrored = table.optional("mirror_of", |other| find_memory(earlier, other))?;
        let kind = match mirrored {
            Some(other) => earlier[other.0].kind,
            None => table.need("kind")?.choice(&KINDS)?,
        };
        let addresses = read_addresses(table)?;
        let span = addresses.len();
        let is_behind = table.optional("behind", Value::flag)? == Some(true);
        let mut part =
            MemoryPart { name, kind, addresses, size: 0, mirrors: None, pages: None, is_behind, repeat_image: false };
        if let Some(other) = mirrored {
            let MemoryPart { size, mirrors, .. } = earlier[other.0];
            let replaces_an_array = earlier.iter().any(|old| old.has_name_of(&part) && old.mirrors.is_none());
            if mirrors.is_some() || replaces_an_array {
                let message = "a mirror cannot be of a mirror, nor replace a memory that is none";
                return Err(table.need("mirror_of")?.error(message));
            }
            let offset = table.optional("offset", |offset| offset.number(0..=size - 1))?;
            part.mirrors = Some((other, offset.unwrap_or(0)));
        } else if let Some(first) = table.optional("first_page", |first| first.number(0..=u8::MAX))? {
            let pages = first..=table.need("last_page")?.number(first..=u8::MAX)?;
            part.size = span * pages.len();
            part.pages = Some(pages);
        } else {
            part.size = table.optional("size", |size| size.number(1..=span))?.unwrap_or(span);
            part.repeat_image = kind == MemoryKind::Rom && table.optional("repeat_image", Value::flag)? == Some(true);
        }
        Ok(part)
    }

    /// A mirror of one does not count.
    pub fn is_eeprom(&self) -> bool {
        self.kind == MemoryKind::Eeprom && self.mirrors.is_none()
    }

    pub(super) fn has_name_of(&self, other: &MemoryPart) -> bool {
        self.name.as_ref().zip(other.name.as_ref()).is_some_and(|(own, other)| own.eq_ignore_ascii_case(other))
    }

    pub(super) fn overlaps(&self, other: &MemoryPart) -> bool {
        self.addresses.start() <= other.addresses.end() && other.addresses.start() <= self.addresses.end()
    }
}

/// The mirrors of a paged memory that show exactly one of its pages.
pub(super) fn fixed_pages(memories: &[MemoryPart], id: MemoryId, first_page: u8) -> Vec<FixedPage> {
    let page_size = memories[id.0].addresses.len();
    let fixed = memories.iter().filter_map(|part| {
        let (_, offset) = part.mirrors.filter(|&(mirrored, _)| mirrored == id)?;
        let page = first_page.checked_add(u8::try_from(offset / page_size).ok()?)?;
        let is_one_page = offset.is_multiple_of(page_size) && part.addresses.len() == page_size;
        is_one_page.then_some(FixedPage { page, start: *part.addresses.start() })
    });
    fixed.collect()
}

pub(super) fn find_memory(memories: &[MemoryPart], name: Value) -> Result<MemoryId, Diagnostic> {
    let named = memories.iter().enumerate().filter_map(|(index, part)| Some((part.name.as_deref()?, MemoryId(index))));
    name.choice(&named.collect::<Vec<_>>())
}

/// From the table's `start` to its `end`.
pub(super) fn read_addresses(table: &Table) -> Result<RangeInclusive<u16>, Diagnostic> {
    let start = table.need("start")?.number(0..=u16::MAX)?;
    let end = table.need("end")?.number(start..=u16::MAX)?;
    Ok(start..=end)
}
