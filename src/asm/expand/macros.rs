//! Macros, which are expanded as text. Each line of an expansion keeps the number of its line in the definition.

use std::borrow::Cow;

use super::{Buffer, Expander};
use crate::asm::limits;
use crate::asm::report::{Checked, Problem};
use crate::asm::source::{Origin, Sources, Span};

pub(in crate::asm) struct Macro {
    pub name: String,
    pub defined_at: Span,
    pub body: Buffer,
}

pub(in crate::asm) struct Call<'a> {
    pub called: &'a Macro,
    pub arguments: &'a [&'a str],
    /// Counts all calls from 1, for labels that must differ in each.
    pub serial: u32,
    pub at: Span,
}

/// If the text starts with a parameter, gives its length and what takes its place.
/// It is asked at the start of each word and at each character between words.
pub(in crate::asm) type Substitute = for<'a> fn(&str, &Call<'a>) -> Option<(usize, Cow<'a, str>)>;

/// `\1` to `\9` are the arguments, and `\@` differs in each call.
pub(in crate::asm) fn numbered_parameter<'a>(text: &str, call: &Call<'a>) -> Option<(usize, Cow<'a, str>)> {
    match *text.as_bytes() {
        [b'\\', digit @ b'1'..=b'9', ..] => {
            Some((2, call.arguments.get(usize::from(digit - b'1')).copied().unwrap_or("").into()))
        }
        [b'\\', b'@', ..] => Some((2, format!("_{:05}", call.serial).into())),
        _ => None,
    }
}

impl Expander<'_> {
    pub fn call(&mut self, sources: &mut Sources, call: &Call, substitute: Substitute) -> Checked {
        let Macro { name, body, .. } = call.called;
        if self.depth() > limits::NESTING {
            let message =
                format!("the macro `{name}` calls itself, or others, past the limit of {} deep", limits::NESTING);
            return Err(Problem::limit(call.at, message));
        }
        let mut rest = body.text();
        let mut expansion = String::with_capacity(rest.len());
        while let Some(first) = rest.chars().next().filter(|_| expansion.len() <= limits::EXPANDED_BYTES) {
            let (length, text) = substitute(rest, call).unwrap_or_else(|| {
                let word = rest.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
                let length = word.max(first.len_utf8());
                (length, rest[..length].into())
            });
            expansion.push_str(&text);
            rest = &rest[length..];
        }
        // A body that shrinks to little has still taken time.
        let longer = if expansion.len() > body.range.len() { &expansion } else { body.text() };
        self.charge(longer.as_bytes(), 1, call.at)?;
        self.enter(sources, Buffer::whole(expansion.into(), body.file, body.first_number), Origin::Macro(call.at), 1);
        Ok(())
    }
}
