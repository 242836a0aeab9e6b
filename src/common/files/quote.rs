//! Reading the source line that a diagnostic is about, where its maker knew only the line's number.

use super::Files;
use crate::common::{Diagnostic, Error, Place};

impl Place {
    /// Reads the text of a place made by [`Place::of_line`], and marks all of it but its indentation.
    pub fn quote(self, files: &dyn Files) -> Place {
        if !self.text.is_empty() || self.line == 0 {
            return self;
        }
        let contents = files.reread(&self.file);
        let text = contents.lines().nth(self.line as usize - 1).unwrap_or("").trim_end();
        let indentation = text.len() - text.trim_start().len();
        Place::new(self.file, self.line, text, indentation..text.len()).labelled(self.label)
    }
}

impl Diagnostic {
    /// Fills in the text of each place that has only a line number.
    pub(crate) fn quote(mut self, files: &dyn Files) -> Diagnostic {
        self.places = self.places.into_iter().map(|place| place.quote(files)).collect();
        self
    }
}

impl Error {
    /// Fills in the text of each place that has only a line number.
    pub(crate) fn quote(self, files: &dyn Files) -> Error {
        Error(self.0.into_iter().map(|diagnostic| diagnostic.quote(files)).collect())
    }
}
