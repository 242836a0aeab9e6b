//! From a test file to a suite, with every mistake that can be found without a program.

use std::path::Path;

use super::case::{Case, Suite, Test};
use super::expect;
use super::values::{self, Block};
use crate::assembler::Assembler;
use crate::common::document::{Document, Table, Value};
use crate::common::{Cpu, Diagnostic, Files};
use crate::machine::Description;

const VERSION: u32 = 1;
const MAX_POINTS: f64 = 1e6;
/// Each row of a table repeats what its test says, so a small file can stand for a great deal.
const MAX_VALUES: usize = 2_000_000;
const VISIBILITIES: [&str; 4] = ["visible", "hidden", "after_due_date", "after_published"];

impl<'a> Suite<'a> {
    /// Paths in the file count from `folder`.
    pub fn read(document: &'a Document<'a>, folder: &Path, files: &dyn Files) -> Result<Suite<'a>, Diagnostic> {
        let path = |value: Value| Ok(folder.join(value.text()?));
        let mut value_count = 0;
        let suite = document.root().table(|root| {
            if root.get("version").is_some() {
                root.check_version(VERSION)?;
            }
            let program_key = root.need("program")?;
            let defaults = Case { max_cycles: root.optional("max_cycles", values::cycles)?, ..Case::default() };
            Ok(Suite {
                programs: values::non_empty_items(program_key)?.into_iter().map(path).collect::<Result<_, _>>()?,
                program_key,
                cpu: root
                    .optional("cpu", |cpu| Cpu::from_name(cpu.text()?).ok_or_else(|| cpu.expected(Cpu::CHOICES)))?,
                machine: root.optional("machine", |name| machine(name, folder, files))?,
                dialect: root.optional("dialect", dialect)?,
                include_folders: root.items("include").into_iter().map(path).collect::<Result<_, _>>()?,
                definitions: root.items("define").into_iter().map(Value::text).collect::<Result<_, _>>()?,
                prm: root.optional("prm", path)?,
                has_checks: root.optional("check", Value::flag)?.unwrap_or(true),
                tests: root
                    .items("test")
                    .into_iter()
                    .map(|it| test(it, &defaults, &mut value_count))
                    .collect::<Result<_, _>>()?,
            })
        })?;
        if suite.tests.is_empty() {
            return Err(document.root().error("this file has no test").help("begin each with `[[test]]`"));
        }
        let mut names = std::collections::HashSet::new();
        match suite.tests.iter().find(|test| !names.insert(test.name)) {
            Some(duplicate) => Err(duplicate.name_key.error("an earlier test has this name")),
            None => Ok(suite),
        }
    }
}

fn machine(value: Value, folder: &Path, files: &dyn Files) -> Result<String, Diagnostic> {
    let name = value.text()?;
    let name = if Description::is_file(name) { folder.join(name).to_string_lossy().into_owned() } else { name.into() };
    Description::load(&name, files).map_err(|error| value.blame(error))?;
    Ok(name)
}

fn dialect(value: Value<'_>) -> Result<&str, Diagnostic> {
    Assembler::new().dialect(value.text()?).map_err(|mut error| value.blame(error.0.remove(0)))?;
    value.text()
}

/// `value_count` counts the values of all the file's cases.
fn test<'a>(value: Value<'a>, defaults: &Case<'a>, value_count: &mut usize) -> Result<Test<'a>, Diagnostic> {
    let (mut test, common, rows) = value.table(|table| {
        let name_key = table.need("name")?;
        if name_key.text()?.trim().is_empty() {
            return Err(name_key.error("this name is empty"));
        }
        let points = table.optional("points", |points| {
            let number = points.real().or_else(|| points.text().ok()?.trim().parse().ok());
            number
                .filter(|number| (0.0..=MAX_POINTS).contains(number))
                .ok_or_else(|| points.expected("a number from 0 to a million"))
        })?;
        let visibility = table.optional("visibility", |it| it.choice(&VISIBILITIES.map(|word| (word, word))))?;
        let test = Test { name: name_key.text()?, name_key, points: points.unwrap_or(1.0), visibility, cases: vec![] };
        Ok((test, case(table, defaults)?, table.optional("cases", values::non_empty_items)?))
    })?;
    for row in rows.iter().flatten() {
        let case = with_expectations(row.table(|table| case(table, &common))?, *row)?;
        *value_count += case.size();
        if *value_count > MAX_VALUES {
            return Err(row.error(format!("the cases of a file can have at most {MAX_VALUES} values")).help(
                "each row counts what it takes from its test too: split the file, or put big tables in the program",
            ));
        }
        test.cases.push(case);
    }
    if rows.is_none() {
        test.cases.push(with_expectations(common, test.name_key)?);
    }
    Ok(test)
}

fn with_expectations<'a>(case: Case<'a>, place: Value) -> Result<Case<'a>, Diagnostic> {
    if case.expectations.is_empty() {
        return Err(place.error("this test expects nothing").help("say what must hold, as in `expect = { a = 5 }`"));
    }
    Ok(case)
}

/// What `table` says, on top of `base`.
fn case<'a>(table: &Table<'a>, base: &Case<'a>) -> Result<Case<'a>, Diagnostic> {
    let mut case = base.clone();
    case.call = table.optional("call", values::number_or_text)?.or(case.call);
    case.pc = table.optional("pc", values::number_or_text)?.or(case.pc);
    if let Some((_, pc)) = case.call.zip(case.pc) {
        return Err(pc.error("give either `call` or `pc`"));
    }
    for entry in table.optional("set", Value::entries)?.unwrap_or_default() {
        if !values::is_register(entry.key) {
            return Err(entry.unknown(values::REGISTERS).help("a variable is set under `memory`"));
        }
        values::number_or_text(entry.value)?;
        case.registers.retain(|earlier| !earlier.key.eq_ignore_ascii_case(entry.key));
        case.registers.push(entry);
    }
    let set_pc = case.registers.iter().find(|entry| entry.key.eq_ignore_ascii_case("pc"));
    if let Some(entry) = set_pc.filter(|_| case.call.or(case.pc).is_some()) {
        return Err(entry.blame(Diagnostic::error("`call` or `pc` already says where this test begins")));
    }
    for entry in table.optional("memory", Value::entries)?.unwrap_or_default() {
        case.memory.push(Block::read(entry)?);
    }
    case.input = table.optional("input", values::text_bytes)?.or(case.input);
    for drive in table.items("drive") {
        values::drive(drive)?;
        case.drives.push(drive);
    }
    case.until = table.optional("until", values::number_or_text)?.or(case.until);
    case.until_output = table.optional("until_output", values::non_empty_text)?.or(case.until_output);
    case.nanoseconds = table.optional("time", values::time)?.or(case.nanoseconds);
    case.max_cycles = table.optional("max_cycles", values::cycles)?.or(case.max_cycles);
    case.expectations.extend(table.optional("expect", expect::read)?.unwrap_or_default());
    Ok(case)
}
