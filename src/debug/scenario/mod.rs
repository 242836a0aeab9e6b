//! Tests of firmware, as `*.test.toml` files describe them.
//!
//! A [`Suite`] is read without a program, so that one file can test many. A [`Case`] of it is then bound to one
//! program's symbols, which gives a [`BoundCase`]. `launch/scenario.rs` builds its machine and runs it.

mod assertion;
mod bound_case;
mod case;
mod coverage;
mod expect;
mod read;
mod values;
mod wave;

pub(crate) use self::bound_case::{BoundCase, CaseResult, NamedAddress, Setup};
pub(crate) use self::case::{Case, Suite, Test};
pub(crate) use self::coverage::{Counts, Coverage};
