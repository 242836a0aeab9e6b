//! Splitting an expression into tokens.

use crate::common::Diagnostic;

/// It bounds the depth of the tree as well.
const MAX_TOKENS: usize = 200;
const TWO_CHARACTER_OPERATORS: [&str; 8] = ["||", "&&", "==", "!=", "<=", ">=", "<<", ">>"];

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub text: &'a str,
    /// It is a name or a number whatever its characters are, and the scope says which.
    pub is_whole_term: bool,
}

/// Tells the spellings that a scope knows as one name.
///
/// Symbols from other tools may hold any character. So in an option or a test file, all that stands between two signs
/// is one term if it is such a name, or if it has no operator in it.
pub(super) type KnownNames<'a> = &'a dyn Fn(&str) -> bool;

pub(super) fn is_in_word(letter: char) -> bool {
    letter.is_alphanumeric() || "_.$@?".contains(letter)
}

pub(super) fn split<'a>(text: &'a str, known_names: Option<KnownNames>) -> Result<Vec<Token<'a>>, Diagnostic> {
    let mut tokens = Vec::<Token>::new();
    let mut limit = MAX_TOKENS;
    let mut rest = text.trim_start();
    loop {
        let follows_value = tokens.last().is_some_and(Token::ends_value);
        let term = known_names.filter(|_| !follows_value).and_then(|known| whole_term(rest, tokens.is_empty(), known));
        let token = match (term, rest.chars().next()) {
            (Some(text), _) => Token { text, is_whole_term: true },
            (None, Some(first)) => Token { text: &rest[..length(rest, first, follows_value)], is_whole_term: false },
            (None, None) => return Ok(tokens),
        };
        if token.is_whole_term {
            // A term and the sign after it make the tree no deeper, so a sum can be of any length.
            limit += 2;
        }
        tokens.push(token);
        if tokens.len() > limit {
            return Err(Diagnostic::error(format!("an expression can have at most {MAX_TOKENS} parts")));
        }
        rest = rest[token.text.len()..].trim_start();
    }
}

impl Token<'_> {
    fn ends_value(&self) -> bool {
        self.is_whole_term || self.text.ends_with(|end| is_in_word(end) || ")]'".contains(end))
    }
}

/// The text up to the next sign, if it is one term. It is empty where a value is missing.
fn whole_term<'a>(rest: &'a str, is_first: bool, is_known: KnownNames) -> Option<&'a str> {
    if rest.starts_with('-') || (is_first && rest.starts_with('+')) {
        return None;
    }
    let term = rest.split(['+', '-']).next()?.trim_end();
    let after_binary_prefix = term.strip_prefix('%').unwrap_or(term);
    let has_operator = after_binary_prefix.contains(|it| "*/%&|^~!<>()[]'#".contains(it)) || term.contains("==");
    (!has_operator || is_known(term)).then_some(term)
}

/// Of the token that `rest` begins with, in bytes.
fn length(rest: &str, first: char, follows_value: bool) -> usize {
    let word_from = |start: usize| rest[start..].find(|it| !is_in_word(it)).map_or(rest.len(), |end| start + end);
    match first {
        // After a value it is the remainder, and elsewhere it begins a binary number.
        '%' if !follows_value => word_from(1),
        // The closing quote may be left out, as in Motorola's assemblers.
        '\'' => rest.char_indices().nth(2).map_or(rest.len(), |(at, closing)| at + usize::from(closing == '\'')),
        _ if is_in_word(first) => word_from(0),
        _ if TWO_CHARACTER_OPERATORS.iter().any(|operator| rest.starts_with(operator)) => 2,
        _ => first.len_utf8(),
    }
}
