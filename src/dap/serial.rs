//! The serial port's output in the debug console.

use super::client::Client;
use super::responses::Category;

/// What the serial port sends, as text.
#[derive(Default)]
pub(super) struct Serial {
    /// The beginning of a character whose other bytes have yet to come.
    unfinished: Vec<u8>,
    line_is_open: bool,
}

impl Serial {
    /// A byte that is not UTF-8 is taken for Latin-1. NUL only gave a teletype time.
    pub fn show(&mut self, sent: &[u8], client: &mut Client) {
        if sent.is_empty() {
            return;
        }
        let bytes = [&std::mem::take(&mut self.unfinished), sent].concat();
        let mut text = String::new();
        let mut chunks = bytes.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            text.extend(chunk.valid().chars().filter(|&letter| letter != '\0'));
            match str::from_utf8(chunk.invalid()) {
                Err(error) if error.error_len().is_none() && chunks.peek().is_none() => {
                    self.unfinished = chunk.invalid().into()
                }
                _ => text.extend(chunk.invalid().iter().map(|&byte| char::from(byte))),
            }
        }
        if !text.is_empty() {
            self.line_is_open = !text.ends_with('\n');
            client.print(Category::Stdout, &text);
        }
    }

    pub fn end_line(&mut self, client: &mut Client) {
        if std::mem::take(&mut self.line_is_open) {
            client.print(Category::Console, "\n");
        }
    }

    /// Prints a line of the debugger's own.
    pub fn say(&mut self, line: &str, client: &mut Client) {
        self.end_line(client);
        client.print(Category::Console, &format!("{line}\n"));
    }
}
