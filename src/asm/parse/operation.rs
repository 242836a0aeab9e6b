//! What the word in a line's operation field stands for.

use super::blocks::Body;
use super::{Cursor, Parser, Word};
use crate::asm::dialect::Dialect;
use crate::asm::expand::macros::Macro;
use crate::asm::name_map::{Key, NameMap};
use crate::asm::report::{Checked, Problem, Report, sentence};
use crate::asm::symbols::Definition;
use crate::common::{Cpu, nearest};
use crate::isa::Mnemonic;

/// Names that as12 has for instructions, beyond those that the tables know.
const AS12_ALIASES: &[(&str, &str)] = &[("BKGND", "BGND"), ("CMPS", "CPS"), ("LBSR", "JSR")];

/// A directive's part in the structure of the source, and the function that reads its operands.
#[derive(Clone, Copy)]
pub(in crate::asm) enum Directive {
    /// A label in its line gets the present address first.
    Simple(fn(&mut Parser, &mut Cursor) -> Checked),
    /// It gives the label in its line a meaning of its own.
    TakesLabel(fn(&mut Parser, Option<Word>, &mut Cursor) -> Checked),
    If(fn(&mut Parser, &mut Cursor) -> Checked<bool>),
    ElseIf(fn(&mut Parser, &mut Cursor) -> Checked<bool>),
    /// An `If` that is read again at its `EndIf`, until it fails. It is told how many rounds have been made.
    While(fn(&mut Parser, &mut Cursor, u32) -> Checked<bool>),
    Else,
    EndIf,
    /// It takes the lines up to the matching `EndBlock`, and the label.
    Block(fn(&mut Parser, Option<Word>, &mut Cursor, Body) -> Checked),
    EndBlock,
}

#[derive(Clone, Copy)]
pub(in crate::asm) enum Operation {
    Instruction(Mnemonic),
    Directive(Directive),
    /// An index into [`Operations::macros`].
    Macro(usize),
    Unknown,
}

pub(super) struct Operations {
    dialect: &'static Dialect,
    cpu: Option<Cpu>,
    pub macros: Vec<Macro>,
    /// The macros, the directives, and the other words that have been found so far.
    known: NameMap<Operation>,
}

impl Operations {
    pub fn new(dialect: &'static Dialect, cpu: Option<Cpu>) -> Operations {
        let mut known = NameMap::new();
        known.reserve(dialect.all_directives().count());
        for &(name, directive) in dialect.directives.iter().copied().rev().flat_map(|table| table.iter().rev()) {
            known.insert(key(name), Operation::Directive(directive));
        }
        Operations { dialect, cpu, macros: Vec::new(), known }
    }

    #[inline(always)]
    pub fn find(&mut self, word: &str) -> Operation {
        self.known.get(&key(word)).unwrap_or_else(|| self.learn(word))
    }

    /// `None` too for an instruction that has not been met so far.
    #[inline(always)]
    pub fn known_instruction(&self, word: &[u8]) -> Option<Mnemonic> {
        match self.known.get(&Key::new(word, true))? {
            Operation::Instruction(mnemonic) => Some(mnemonic),
            _ => None,
        }
    }

    #[inline(never)]
    fn learn(&mut self, word: &str) -> Operation {
        let operation = self.search(word);
        // Most unknown words are labels, which come once.
        if !matches!(operation, Operation::Unknown) {
            self.known.insert(key(word), operation);
        }
        operation
    }

    fn search(&self, word: &str) -> Operation {
        if let Some(undotted) = word.strip_prefix('.')
            && let Some(&(_, directive)) =
                self.dialect.all_directives().find(|(name, _)| name.eq_ignore_ascii_case(undotted))
        {
            return Operation::Directive(directive);
        }
        let alias =
            AS12_ALIASES.iter().find(|(alias, _)| self.cpu == Some(Cpu::Hcs12) && alias.eq_ignore_ascii_case(word));
        let word = alias.map_or(word, |(_, name)| name);
        self.cpu.and_then(|cpu| Mnemonic::find(cpu, word)).map_or(Operation::Unknown, Operation::Instruction)
    }

    /// A macro takes the place of an instruction or a directive of its name, but not of another macro.
    pub fn add_macro(&mut self, new: Macro) -> Checked {
        if let Operation::Macro(index) = self.find(&new.name) {
            let problem = Problem::error(new.defined_at, format!("the macro `{}` is defined twice", new.name));
            return Err(problem.see(self.macros[index].defined_at, "first defined here"));
        }
        self.known.insert(key(&new.name), Operation::Macro(self.macros.len()));
        self.macros.push(new);
        Ok(())
    }

    fn nearest(&self, cpu: Cpu, word: &str, report: &Report) -> Option<&str> {
        report.may_suggest(self.macros.len()).then_some(())?;
        let mnemonics = Mnemonic::all(cpu).map(|mnemonic| -> &str { mnemonic.name() });
        let directives = self.dialect.all_directives().map(|&(name, _)| -> &str { name });
        nearest(word, mnemonics.chain(directives).chain(self.macros.iter().map(|it| it.name.as_str())))
    }
}

#[inline(always)]
fn key(word: &str) -> Key {
    Key::new(word.as_bytes(), true)
}

impl Parser<'_> {
    pub(super) fn unknown_operation(&mut self, label: Option<Word>, word: Word, cursor: &mut Cursor) -> Checked {
        if let Some(label) = label {
            self.define(label, Definition::Faulty);
        }
        let Some(cpu) = self.assumptions.cpu else {
            // This reading only looks for the directive that names the CPU.
            cursor.skip_line();
            return Ok(());
        };
        let Word { text, span } = word;
        // The SPC700 has `INCW` and `DECW` too, but in a source for the HCS12 they are the S12X's.
        let is_likely = cpu == Cpu::Hcs12 || Cpu::ALL.into_iter().all(|other| Mnemonic::find(other, text).is_none());
        if let Some(relative) = cpu.arch().relative.filter(|it| is_likely && it.has_mnemonic(text)).map(|it| it.name) {
            let problem = Problem::error(span, format!("the {cpu} has no instruction `{text}`"));
            return Err(problem
                .help(format!("it is an instruction of the {relative}, which is not supported"))
                .suggest(self.operations.nearest(cpu, text, &self.report)));
        }
        let next = cursor.name(&self.dialect.name_chars).map(|next| self.operations.find(next.text));
        if label.is_none() && matches!(next, Some(Operation::Instruction(_) | Operation::Directive(_))) {
            self.define(word, Definition::Faulty);
            let problem = Problem::error(span, format!("unknown mnemonic `{text}`"));
            return Err(problem
                .suggest(self.operations.nearest(cpu, text, &self.report))
                .help("a label must start in the first column, or end with `:`"));
        }
        let with_accumulator = |letter| Mnemonic::find(cpu, &format!("{text}{letter}")).map(Mnemonic::name);
        if let (Some(a), Some(b)) = (with_accumulator('A'), with_accumulator('B')) {
            let problem = Problem::error(span, format!("`{text}` needs an accumulator on the {cpu}"));
            return Err(problem.help(format!("write `{a}` or `{b}`")));
        }
        let owners = Cpu::ALL.into_iter().filter(|&other| Mnemonic::find(other, text).is_some());
        let owners: Vec<_> = owners.map(|owner| format!("the {owner}")).collect();
        let problem = if owners.is_empty() {
            Problem::error(span, format!("unknown mnemonic `{text}`"))
        } else {
            Problem::error(span, format!("the {cpu} has no instruction `{text}`"))
                .help(format!("it is an instruction of {}", sentence(&owners, "and")))
        };
        Err(if owners.is_empty() { problem.suggest(self.operations.nearest(cpu, text, &self.report)) } else { problem })
    }
}
