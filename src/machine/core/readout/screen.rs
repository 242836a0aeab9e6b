//! What a character LCD shows.

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Screen {
    /// The character codes, row by row. Codes 0 to 7, and 8 to 15 again, show `glyphs`.
    pub codes: Vec<Vec<u8>>,
    /// The same rows as Unicode, with one character for each place.
    pub rows: Vec<String>,
    /// The custom characters' dots from the top down, with the leftmost in bit 4.
    pub glyphs: [[u8; 8]; 8],
    /// The row and column of the next write, if that is in view.
    pub cursor: Option<(usize, usize)>,
    pub underlines_cursor: bool,
    pub blinks_cursor: bool,
}

impl Screen {
    pub fn text(&self) -> Vec<String> {
        self.rows.clone()
    }
}
