//! The prompt, with history and completion.

use std::sync::Arc;

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Editor, Helper, highlight::Highlighter, hint::Hinter, validate::Validator};

use super::commands;
use super::syntax::split;
use crate::debug::Program;

pub(super) struct Prompt {
    editor: Option<Editor<Completions, DefaultHistory>>,
    /// What Enter alone does.
    repeated: String,
}

struct Completions(Arc<Program>);

impl Prompt {
    pub fn new(program: Arc<Program>) -> Prompt {
        let config = Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).ok();
        if let Some(editor) = &mut editor {
            editor.set_helper(Some(Completions(program)));
        }
        Prompt { editor, repeated: String::new() }
    }

    /// `None` at the end of the input.
    pub fn read(&mut self) -> Option<String> {
        let line = match self.editor.as_mut()?.readline("(eclock) ") {
            Ok(line) if line.trim().is_empty() => return Some(self.repeated.clone()),
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(_) => return None,
        };
        let name = commands::find(split(&line).0).map_or("", |command| command.names[0]);
        self.repeated = match name {
            "list" | "x" => name.to_owned(),
            _ if ["step", "next", "continue", "finish"].iter().any(|word| name.contains(word)) => line.clone(),
            _ => String::new(),
        };
        Some(line)
    }
}

/// A function that undoes what the prompt does to the terminal, for when the process ends in the midst of a line.
#[cfg(unix)]
pub(super) fn terminal_restorer() -> impl FnOnce() + Send {
    use std::io::{self, IsTerminal};

    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

    const END_BRACKETED_PASTE: &[u8] = b"\x1b[?2004l\n";
    let modes = tcgetattr(io::stdin());
    move || {
        let Ok(modes) = modes else { return };
        let _ = tcsetattr(io::stdin(), OptionalActions::Now, &modes);
        if io::stdout().is_terminal() {
            let _ = rustix::io::write(io::stdout(), END_BRACKETED_PASTE);
        }
    }
}

#[cfg(not(unix))]
pub(super) fn terminal_restorer() -> impl FnOnce() + Send {
    || {}
}

impl Completer for Completions {
    type Candidate = String;

    fn complete(&self, line: &str, at: usize, _: &rustyline::Context) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..at].trim_start();
        let is_command = before.rsplit_once(' ').is_none_or(|(word, _)| word == "help");
        let word = before
            .rsplit(|letter: char| !(letter.is_alphanumeric() || letter == '_' || (is_command && letter == '-')))
            .next()
            .unwrap_or_default();
        let names: Vec<&str> = match split(before).0 {
            _ if is_command => commands::ALL.iter().map(|command| command.names[0]).collect(),
            "info" | "i" if before.matches(' ').count() == 1 => vec!["registers", "breakpoints", "devices", "board"],
            _ => {
                self.0.symbol_names().chain(self.0.registers().iter().map(|register| register.name.as_str())).collect()
            }
        };
        let mut candidates: Vec<String> =
            names.into_iter().filter(|name| name.starts_with(word)).map(str::to_owned).collect();
        candidates.sort();
        candidates.dedup();
        Ok((at - word.len(), candidates))
    }
}

impl Helper for Completions {}

impl Highlighter for Completions {}

impl Validator for Completions {}

impl Hinter for Completions {
    type Hint = String;
}
