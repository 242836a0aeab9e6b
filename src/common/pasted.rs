//! Characters that a word processor or a web page puts in place of plain ones, and that look just like them.

const DELETE: &str = "delete it, though it cannot be seen";

/// Such a character, in words.
pub(crate) struct Pasted {
    /// As in "the curly quote `’`".
    pub name: String,
    pub remedy: &'static str,
}

impl Pasted {
    pub fn of(character: char) -> Option<Pasted> {
        let (kind, remedy) = match character {
            '‘' | '’' | '‚' | '‛' | '´' | '′' => ("curly quote", "type a straight quote: `'`"),
            '“' | '”' | '„' | '‟' | '″' => ("curly quote", "type a straight quote: `\"`"),
            '–' => ("en dash", "type a plain `-`"),
            '—' | '―' => ("em dash", "type a plain `-`"),
            '‐' | '‑' | '‒' => ("typographic dash", "type a plain `-`"),
            '−' | '－' => ("typographic minus sign", "type a plain dash: `-`"),
            '∗' | '×' => ("multiplication sign", "type a plain `*`"),
            '…' => ("ellipsis", "type three dots"),
            '！'..='～' => ("full-width character", "type its ASCII form"),
            '\u{200B}'..='\u{200D}' | '\u{2060}' | '\u{FEFF}' => return Some(invisible("zero-width space", character)),
            '\u{AD}' => return Some(invisible("soft hyphen", character)),
            '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' => return Some(invisible("direction mark", character)),
            '\u{2028}' | '\u{2029}' => return Some(invisible("line separator", character)),
            _ => return None,
        };
        Some(Pasted { name: format!("the {kind} `{character}`"), remedy })
    }

    pub fn is_invisible(character: char) -> bool {
        !character.is_ascii() && Pasted::of(character).is_some_and(|pasted| pasted.remedy == DELETE)
    }

    pub fn first_in(text: &str) -> Option<Pasted> {
        let fence = || Pasted { name: "the fence of a Markdown block".to_owned(), remedy: "delete the line" };
        text.starts_with("```").then(fence).or_else(|| text.chars().find_map(Pasted::of))
    }
}

fn invisible(kind: &str, character: char) -> Pasted {
    Pasted { name: format!("the {kind} U+{:04X}", u32::from(character)), remedy: DELETE }
}
