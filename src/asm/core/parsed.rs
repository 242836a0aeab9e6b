//! What the parser hands to the later stages.

use super::layout::Layout;
use super::program::Program;
use super::report::Report;
use super::source::Sources;

/// All of the source, read and laid out once. The linker may still change it.
pub(crate) struct Parsed {
    pub program: Program,
    pub layout: Layout,
    pub sources: Sources,
    /// An error has kept some definitions from taking effect, so "undefined symbol" would mislead.
    pub may_lack_definitions: bool,
}

impl Parsed {
    /// Makes the remaining passes of layout, after which every address is final.
    pub fn finish_layout(&mut self, report: &mut Report) {
        if report.is_stopped() {
            return;
        }
        if let Err(problem) = self.layout.finish(&mut self.program) {
            report.add(&self.sources, problem);
        }
    }
}
