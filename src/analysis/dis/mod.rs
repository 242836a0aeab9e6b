//! From an image back to a source.
//!
//! `trace` (or `linear`) fills a [`CodeMap`] with what each byte is. `references` finds what the operands point at,
//! `names` names those places, and `source` writes any such map as text that assembles to the same bytes.

mod chip_names;
mod code_map;
mod data;
mod dispatch;
mod hints;
mod index_values;
mod linear;
mod listing;
mod names;
mod numbers;
mod patches;
mod plausibility;
mod references;
mod register_move;
mod request;
mod routines;
mod source;
mod starts;
mod tables;
mod text;
mod trace;
mod uses;

use code_map::CodeMap;
pub(crate) use hints::Hints;
use names::Names;
pub(crate) use request::{Method, Request};

use crate::analysis::space::Space;
use crate::common::{Banked, Diagnostic};
use crate::image::Image;
use crate::isa::Syntax;

/// Twice the flash of the largest chip. Each byte takes up to 400 of memory.
const MAX_BYTES: usize = 2 << 20;

pub(crate) fn check_size(file: &str, space: &Space) -> Result<(), Diagnostic> {
    if space.bytes().len() > MAX_BYTES {
        let limit = MAX_BYTES >> 20;
        return Err(Diagnostic::error(format!("{file} holds more than the limit of {limit} MiB for a disassembly")));
    }
    Ok(())
}

/// The address of everything that reads as an instruction, for a file that does not tell its code from its data.
pub(crate) fn guess_instructions(image: &Image, space: &Space) -> Vec<Banked> {
    let hints = &Hints::default();
    let request = Request { image, space, hints, chip: None, method: Method::Guess, syntax: Syntax::Maker };
    starts::trace(CodeMap::new(space), &request).steps.iter().map(|step| step.address).collect()
}

pub(crate) fn disassemble(request: &Request) -> String {
    let mut map = CodeMap::new(request.space);
    for range in request.hints.ranges.iter() {
        map.declare(range);
    }
    let mut map = match request.method {
        Method::Linear => linear::sweep(map, request.hints),
        Method::Follow | Method::Guess => starts::trace(map, request),
    };
    if request.method != Method::Linear {
        text::find(&mut map);
    }
    let mut names = Names::given(&map, request);
    let references = references::find(&map, request, &mut names);
    names.complete(&map);
    source::write(&map, &names, &references, request)
}
