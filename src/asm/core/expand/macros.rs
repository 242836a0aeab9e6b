//! Macros, which are expanded as text. Each line of an expansion keeps the number of its line in the definition.

use std::borrow::Cow;

use super::buffer::Buffer;
use super::expander::Expander;
use crate::asm::core::limits;
use crate::asm::core::problem::{Checked, Problem};
use crate::asm::core::source::{Origin, Sources, Span};

pub(crate) struct Macro {
    pub name: String,
    pub defined_at: Span,
    pub body: Buffer,
}

pub(crate) struct Call<'a> {
    pub called: &'a Macro,
    pub arguments: &'a [&'a str],
    /// Counts all calls from 1, for labels that must differ in each.
    pub serial: u32,
    pub at: Span,
}

/// If the text starts with a parameter, gives its length and what takes its place.
/// It is asked at the start of each word and at each character between words.
pub(crate) type Substitute = for<'a> fn(&str, &Call<'a>) -> Option<(usize, Cow<'a, str>)>;

impl Expander<'_> {
    /// Has the macro's body read next, with the arguments in place.
    pub fn call(&mut self, sources: &mut Sources, call: &Call, substitute: Substitute) -> Checked {
        let Macro { name, body, .. } = call.called;
        if self.depth() > limits::NESTING {
            let message =
                format!("the macro `{name}` calls itself, or others, past the limit of {} deep", limits::NESTING);
            return Err(Problem::limit(call.at, message));
        }
        let mut rest = body.text();
        let mut expansion = String::with_capacity(rest.len());
        while !rest.is_empty() && expansion.len() <= limits::EXPANDED_BYTES {
            let (length, text) = substitute(rest, call).unwrap_or_else(|| {
                let token = first_token(rest);
                (token.len(), token.into())
            });
            expansion.push_str(&text);
            rest = &rest[length..];
        }
        // A body that shrinks to little has still taken time.
        let longer = if expansion.len() > body.range.len() { &expansion } else { body.text() };
        self.charge(longer.as_bytes(), 1, call.at)?;
        let buffer = Buffer::whole(expansion.into(), body.file, body.first_number);
        self.enter(sources, buffer, Origin::Macro(call.at), 1);
        Ok(())
    }
}

/// The word that `text` starts with, or else its first character.
fn first_token(text: &str) -> &str {
    let word_length = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    let character_length = text.chars().next().map_or(0, char::len_utf8);
    &text[..word_length.max(character_length)]
}
