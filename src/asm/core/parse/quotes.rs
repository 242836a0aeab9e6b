//! Whether a `'` in a list starts a text or a character. A character needs no closing quote, so in `'x,';` the quote
//! that seems to close the text `x,` opens the next character.

use super::lexical::Columns;
use crate::asm::core::cursor::{Cursor, is_blank};

/// What may stand between a character and the next value.
const JOINERS: [char; 7] = [',', '+', '-', '*', '|', '&', '^'];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quote {
    Text,
    Character,
    /// It makes sense both ways, with other bytes.
    Doubtful {
        is_text: bool,
    },
}

impl Quote {
    pub fn is_text(self) -> bool {
        matches!(self, Quote::Text | Quote::Doubtful { is_text: true })
    }
}

const LIKELY_TEXT: Quote = Quote::Doubtful { is_text: true };
const LIKELY_CHARACTER: Quote = Quote::Doubtful { is_text: false };

/// What the quote at the cursor starts. `after_unclosed` is true in a list that has had an unclosed character.
pub(crate) fn classify(mut cursor: Cursor, columns: Columns, after_unclosed: bool) -> Quote {
    let quote = cursor.next_char().unwrap_or_default();
    let Some(text) = quoted(&mut cursor, quote) else {
        return if quote == '"' { Quote::Text } else { Quote::Character };
    };
    let mut characters = text.chars();
    let first = characters.next();
    let rest = characters.as_str();
    if quote == '"' {
        return if first.is_some() && rest.is_empty() { Quote::Character } else { Quote::Text };
    }
    // `'A'`, and `'A,'B`, where no text could end.
    if rest.is_empty() || !ends_item(cursor.bytes()) {
        return Quote::Character;
    }
    // The assemblers that allow blanks in an operand also ask for closing quotes.
    if columns == Columns::Free && !after_unclosed {
        return Quote::Text;
    }
    // Read as a character, `first` has `rest` after it.
    let (operand, comment) = rest.split_at(operand_length(rest));
    if !operand.is_empty() && !operand.starts_with(JOINERS) {
        // `'hello'`
        Quote::Text
    } else if !comment.is_empty() {
        // `'I am'`
        in_comment(first == Some(' '), comment, cursor, after_unclosed)
    } else if !awaits_value(first, operand, after_unclosed) {
        // `'a,b'`
        Quote::Text
    } else if after_unclosed {
        // `'O,'K,' `
        among_characters(cursor)
    } else {
        // `'K,' `
        by_itself(operand, cursor)
    }
}

/// Whether the item at the cursor is a character with no closing quote, unlike `'A'` and `'AB'`.
pub(crate) fn is_unclosed(mut cursor: Cursor) -> bool {
    cursor.eat(b'#');
    let has_character = cursor.eat(b'\'') && cursor.next_char().is_some();
    has_character && cursor.peek().is_none_or(|next| next != b'\'' && !next.is_ascii_alphanumeric())
}

/// Whether a quote starts a character, in the argument of a macro that begins at `start`. That of `it's` does not.
pub(crate) fn is_character_argument(start: Cursor, quote: Cursor, columns: Columns, after_unclosed: bool) -> bool {
    let is_in_word = quote.word_since(start).text.ends_with(|last: char| last.is_ascii_alphanumeric());
    let is_alone = quote.bytes().get(2).is_none_or(|next| b",; \t'+-|)]".contains(next));
    !is_in_word && is_alone && !classify(quote, columns, after_unclosed).is_text()
}

/// Up to a `;`, or to a blank that follows no comma.
fn operand_length(text: &str) -> usize {
    let mut may_have_blank = false;
    let end = text.bytes().position(|byte| {
        let is_end = byte == b';' || (is_blank(byte) && !may_have_blank);
        may_have_blank = byte == b',' || (may_have_blank && is_blank(byte));
        is_end
    });
    end.unwrap_or(text.len())
}

/// Whether an item of a list could end just before `rest`.
fn ends_item(rest: &[u8]) -> bool {
    rest.first().is_none_or(|&next| next == b',' || next == b';' || is_blank(next))
}

/// Whether a value must follow the character `first` and `operand`, as it must follow `'x,` and `'A*256+`.
fn awaits_value(first: Option<char>, operand: &str, after_unclosed: bool) -> bool {
    let ends_open = operand.trim_end().ends_with(JOINERS) || operand.ends_with(",#");
    let is_sign = |character: char| JOINERS.contains(&character) || "<=>".contains(character);
    // `'+--+'` and `'<-'` are drawings, and no sums.
    let has_two_signs = operand.chars().zip(operand.chars().skip(1)).any(|(a, b)| is_sign(a) && is_sign(b));
    let is_drawing = !operand.contains(',') && (has_two_signs || first.is_some_and(is_sign));
    ends_open && (after_unclosed || !is_drawing)
}

/// What follows the second quote, if that opens a character. The character itself is a blank, a `;` or a comma.
enum Follower {
    /// `';'`
    ClosingQuote,
    /// `';+$80`
    Sum,
    /// `';,'9`
    UnclosedCharacter,
    /// `';,0`
    Item,
    /// `';`, with a comment or without.
    End,
    /// `';note`, which cannot be a character.
    Nonsense,
}

impl Follower {
    /// The cursor is past the second quote.
    fn of(mut cursor: Cursor) -> Follower {
        cursor.next_char();
        match cursor.bytes() {
            [b'\'', rest @ ..] if ends_item(rest) => Follower::ClosingQuote,
            [b'+' | b'|', b'$' | b'0'..=b'9', ..] => Follower::Sum,
            [b',', ..] => {
                cursor.eat_spaced(b',');
                if is_unclosed(cursor) { Follower::UnclosedCharacter } else { Follower::Item }
            }
            rest if ends_item(rest) => Follower::End,
            _ => Follower::Nonsense,
        }
    }
}

/// The second quote stands where a value could, in a list that has had an unclosed character.
fn among_characters(cursor: Cursor) -> Quote {
    match Follower::of(cursor) {
        // `'O,'K,' note`
        Follower::Nonsense => LIKELY_TEXT,
        // `'O,'K,' ,'!`
        _ => Quote::Character,
    }
}

/// The second quote stands where a value could, after `operand`, and no unclosed character has come before.
/// It closes a text unless what follows it shows a list of characters.
fn by_itself(operand: &str, cursor: Cursor) -> Quote {
    let character = cursor.peek();
    let quotes_ahead = cursor.bytes().iter().filter(|&&byte| byte == b'\'').count();
    match (Follower::of(cursor), character) {
        // `'a,',0`
        (Follower::Nonsense, _) => Quote::Text,
        // `'x,';,'9`
        (Follower::UnclosedCharacter, _) => Quote::Character,
        // `'a,',' b'`
        (Follower::ClosingQuote, Some(b',')) if quotes_ahead > 1 => Quote::Text,
        // `'a,';',0`
        (Follower::ClosingQuote, _) => Quote::Character,
        // `'a,',+1`
        (Follower::Sum, Some(b',')) => LIKELY_TEXT,
        // `'a,' +$80`
        (Follower::Sum, _) => Quote::Character,
        // `'A,B,' ,0`
        (Follower::Item, Some(b' ' | b'\t')) if operand != "," => LIKELY_TEXT,
        // `'x,';,0`
        (Follower::Item, _) => LIKELY_CHARACTER,
        // `'a,', 0`
        (Follower::End, Some(b',')) if is_before_value(cursor) => Quote::Text,
        // `'x,';` and `'x,',`, where a text of two characters would have an empty comment or item after it.
        (Follower::End, Some(b';' | b',')) if operand == "," => LIKELY_CHARACTER,
        // `'>,' `, with nothing after the one blank.
        (Follower::End, _) if operand == "," && cursor.rest() == " " => LIKELY_CHARACTER,
        // `'1,2,3,'  note`
        (Follower::End, _) => LIKELY_TEXT,
    }
}

/// Whether the blanks after the comma at the cursor lead to another item, and not to a comment.
fn is_before_value(mut cursor: Cursor) -> bool {
    cursor.advance(1);
    let has_one_blank = cursor.eat(b' ') && !cursor.at_field_end();
    has_one_blank || matches!(cursor.after_blanks().peek(), Some(b'0'..=b'9' | b'$' | b'\'' | b'"'))
}

/// The second quote is in what would be the `comment` of an unclosed character.
fn in_comment(is_blank_first: bool, comment: &str, cursor: Cursor, after_unclosed: bool) -> Quote {
    let is_apart = comment.starts_with("  ") || comment.starts_with('\t');
    let is_apostrophe = is_apart && comment.ends_with(['s', 'S']);
    let is_marked = comment.starts_with([' ', '\t']) && comment.trim_start().starts_with(';');
    let has_more_words = cursor.after_blanks().peek().is_some_and(|next| next.is_ascii_alphabetic());
    match after_unclosed {
        // `'O,'K  the users' answer`
        true if is_marked || (is_apart && has_more_words) => Quote::Character,
        // `'O,'K the users' answer`
        true if has_more_words => LIKELY_CHARACTER,
        // `'O,'I am',0`
        true => LIKELY_TEXT,
        // `'I am',0`
        false if is_blank_first || !has_more_words => Quote::Text,
        // `'A ; the users' key`
        false if is_marked => LIKELY_CHARACTER,
        // `'A  the users' key`
        false if is_apostrophe => LIKELY_TEXT,
        // `'I am' note`
        false => Quote::Text,
    }
}

/// Reads up to and over the closing delimiter. A doubled quote stands for itself, and is still doubled in the result.
pub(crate) fn quoted<'a>(cursor: &mut Cursor<'a>, delimiter: char) -> Option<&'a str> {
    let start = *cursor;
    loop {
        cursor.advance(cursor.rest().find(delimiter)?);
        let text = cursor.word_since(start).text;
        cursor.next_char();
        if !(matches!(delimiter, '\'' | '"') && cursor.eat(delimiter as u8)) {
            return Some(text);
        }
    }
}
