//! Tests of firmware, as `*.test.toml` files describe them.
//!
//! A [`Suite`] is read without a program, so that one file can judge many. A [`Case`] of it is then bound to one
//! program's symbols, which gives a [`BoundCase`] to run.

mod assertion;
mod bound_case;
mod coverage;
mod expect;
mod read;
mod values;
mod wave;

use std::path::PathBuf;

pub(crate) use bound_case::{CaseResult, Start};
pub(crate) use coverage::{Counts, Coverage};

use crate::common::document::{Entry, Value};
use crate::machine::Cycle;

pub(crate) struct Suite<'a> {
    /// The first is the one that a submission stands in for.
    pub programs: Vec<PathBuf>,
    pub program_key: Value<'a>,
    pub cpu: Option<&'a str>,
    pub machine: Option<String>,
    pub dialect: Option<&'a str>,
    pub include_folders: Vec<PathBuf>,
    pub definitions: Vec<&'a str>,
    pub prm: Option<PathBuf>,
    pub has_checks: bool,
    pub tests: Vec<Test<'a>>,
}

pub(crate) struct Test<'a> {
    pub name: &'a str,
    pub name_key: Value<'a>,
    pub points: f64,
    /// Gradescope's word for when students see the result.
    pub visibility: Option<&'static str>,
    /// One, or one for each row of its table.
    pub cases: Vec<Case<'a>>,
}

/// One run, and what must hold after it.
#[derive(Clone, Default)]
pub(crate) struct Case<'a> {
    call: Option<Value<'a>>,
    pc: Option<Value<'a>>,
    registers: Vec<Entry<'a>>,
    memory: Vec<values::Block<'a>>,
    input: Option<Vec<u8>>,
    drives: Vec<Value<'a>>,
    until: Option<Value<'a>>,
    until_output: Option<Vec<u8>>,
    nanoseconds: Option<u64>,
    max_cycles: Option<Cycle>,
    expectations: Vec<expect::Expectation<'a>>,
}

impl Case<'_> {
    /// How many values, bytes of text and expectations it holds.
    fn size(&self) -> usize {
        let texts = self.input.iter().chain(&self.until_output).map(Vec::len);
        let memory = self.memory.iter().map(values::Block::size);
        let expectations = self.expectations.iter().map(expect::Expectation::size);
        self.registers.len() + self.drives.len() + texts.chain(memory).chain(expectations).sum::<usize>()
    }
}
