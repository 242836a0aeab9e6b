//! The commands, named as in gdb.

use super::session::Session;
use super::syntax::split;
use super::{execution, memory, points, source, state};
use crate::cli::Failure;
use crate::common::Diagnostic;
use crate::debug::RunCommand;

pub(super) struct Command {
    /// The name, and then its short forms.
    pub names: &'static [&'static str],
    operands: &'static str,
    help: &'static str,
    run: fn(&mut Session, &str) -> Result<(), Failure>,
}

const STEP: RunCommand = RunCommand::Step { by_line: true, over: false };
const NEXT: RunCommand = RunCommand::Step { by_line: true, over: true };
const STEPI: RunCommand = RunCommand::Step { by_line: false, over: false };
const NEXTI: RunCommand = RunCommand::Step { by_line: false, over: true };

macro_rules! commands {
    ($($($name:literal)|+, $operands:literal, $help:literal => $run:expr;)*) => {
        &[$(Command { names: &[$($name),+], operands: $operands, help: $help, run: $run }),*]
    };
}

pub(super) const ALL: &[Command] = commands! {
    "continue" | "c", "", "Run on; Ctrl-C stops" => |it, count| execution::forward(it, RunCommand::Continue, count);
    "step" | "s", "[N]", "To the next source line, into calls and interrupts" => |it, count| execution::forward(it, STEP, count);
    "next" | "n", "[N]", "To the next source line, over calls and interrupts" => |it, count| execution::forward(it, NEXT, count);
    "stepi" | "si", "[N]", "One instruction, or the entry to an interrupt" => |it, count| execution::forward(it, STEPI, count);
    "nexti" | "ni", "[N]", "One instruction, over calls and interrupts" => |it, count| execution::forward(it, NEXTI, count);
    "finish" | "fin", "", "Until the routine or handler returns" => |it, count| execution::forward(it, RunCommand::Finish, count);
    "until" | "u" | "advance", "PLACE", "Run to a place" => execution::until;
    "run" | "r", "", "Go back to the beginning, and run on from there" => execution::restart;
    "reverse-continue" | "rc", "", "Back to a breakpoint, or to just before a watched access" => |it, count| execution::backward(it, RunCommand::Continue, count);
    "reverse-step" | "rs", "[N]", "Back by a source line" => |it, count| execution::backward(it, STEP, count);
    "reverse-next" | "rn", "[N]", "The same, over calls and interrupts" => |it, count| execution::backward(it, NEXT, count);
    "reverse-stepi" | "rsi", "[N]", "Back by an instruction" => |it, count| execution::backward(it, STEPI, count);
    "reverse-nexti" | "rni", "[N]", "The same, over calls and interrupts" => |it, count| execution::backward(it, NEXTI, count);
    "reverse-finish", "", "Back to where the routine was called" => |it, count| execution::backward(it, RunCommand::Finish, count);
    "goto", "CYCLE", "To a cycle, in the past or the future" => execution::go_to_cycle;
    "break" | "b", "[PLACE] [if CONDITION]", "Stop at a symbol, an address, a line or FILE:LINE" => |it, text| points::add_break(it, text, false);
    "tbreak", "[PLACE] [if CONDITION]", "The same, once" => |it, text| points::add_break(it, text, true);
    "watch" | "wa", "ADDR[:LEN] [if CONDITION]", "Stop when memory is written" => |it, text| points::add_watch(it, text, false, true);
    "rwatch", "ADDR[:LEN] [if CONDITION]", "Stop when it is read" => |it, text| points::add_watch(it, text, true, false);
    "awatch", "ADDR[:LEN] [if CONDITION]", "Stop for either" => |it, text| points::add_watch(it, text, true, true);
    "condition", "N [CONDITION]", "Change or remove a point's condition" => points::set_condition;
    "ignore", "N COUNT", "Let a point pass so many times" => points::ignore;
    "delete" | "d", "[N]...", "Remove points, or all of them" => points::delete;
    "disable" | "dis", "[N]...", "Turn points off" => |it, numbers| points::enable(it, numbers, false);
    "enable", "[N]...", "Turn points on" => |it, numbers| points::enable(it, numbers, true);
    "print" | "p", "[/x|d|u|t|c] EXPRESSION", "Show a value; a chip's register is shown bit by bit" => state::print;
    "display", "[/x|d|u|t|c] EXPRESSION", "Show it at every stop" => state::display;
    "undisplay", "", "Stop showing them" => state::undisplay;
    "x", "[/NFU] [ADDR]", "Show memory: N units of size b or h, in format x, d, u, t, c, s or i" => memory::examine;
    "set", "TARGET = EXPRESSION", "Change a register, a bit, a variable or *ADDRESS" => state::set;
    "info" | "i", "registers | breakpoints | devices [NAME] | board", "Show the machine's state" => state::info;
    "backtrace" | "bt" | "where", "", "Show the calls and interrupts that have not returned" => source::backtrace;
    "frame" | "f", "", "Show where the program is" => |it, _| it.show_place();
    "list" | "l", "[PLACE]", "Show the source" => source::list;
    "disassemble" | "disas", "[ADDR[,END]]", "Show instructions" => memory::disassemble;
    "stopwatch", "[reset]", "Show the cycles since it was reset" => state::stopwatch;
    "input", "TEXT", "Type on the serial port, with \\r, \\n and \\xNN" => state::input;
    "drive", "NAME=VALUE", "Set a pin or a part of the board, as --drive does" => state::drive;
    "help" | "h", "[COMMAND]", "Show this" => help;
    "quit" | "q" | "exit", "", "End" => quit;
};

/// By any of its names, or by a beginning that only it has.
pub(super) fn find(word: &str) -> Result<&'static Command, Diagnostic> {
    let begun: Vec<&Command> = ALL.iter().filter(|command| command.names[0].starts_with(word)).collect();
    match (ALL.iter().find(|command| command.names.contains(&word)), &begun[..]) {
        (Some(command), _) | (None, &[command]) => Ok(command),
        (None, []) => {
            let error = Diagnostic::error(format!("there is no command `{word}`"));
            Err(error
                .suggest_or(word, ALL.iter().map(|command| command.names[0]), |error| error.help("`help` lists them")))
        }
        (None, several) => {
            let names: Vec<&str> = several.iter().map(|command| command.names[0]).collect();
            Err(Diagnostic::error(format!("`{word}` could be {}", names.join(" or "))))
        }
    }
}

pub(super) fn execute(session: &mut Session, line: &str) -> Result<(), Failure> {
    let (word, operands) = split(line);
    if word.is_empty() || word.starts_with('#') {
        return Ok(());
    }
    let command = find(word)?;
    // Operands that can be left out stand in brackets.
    let needs_operands = command.operands.split("] ").last().is_some_and(|last| last.starts_with(char::is_alphabetic));
    if operands.is_empty() && needs_operands {
        return Err(Diagnostic::error(format!("write `{} {}`", command.names[0], command.operands)).into());
    }
    session.interrupted.store(false, std::sync::atomic::Ordering::Relaxed);
    (command.run)(session, operands)
}

fn help(session: &mut Session, word: &str) -> Result<(), Failure> {
    const EXPRESSIONS: &str = "\nExpressions have C's operators. A variable's name gives what it holds, &name its address, *addr a\n\
        byte and word(addr) a word. Registers are a or $a, and bits are ccr.Z or SCSR.TDRE. Enter repeats a step.";
    let row = |command: &Command| {
        format!("{:42} {}\n", format!("{} {}", command.names.join(", "), command.operands), command.help)
    };
    let text = if word.is_empty() { ALL.iter().map(row).collect::<String>() + EXPRESSIONS } else { row(find(word)?) };
    session.say(&text)
}

fn quit(session: &mut Session, _: &str) -> Result<(), Failure> {
    session.has_quit = true;
    Ok(())
}
