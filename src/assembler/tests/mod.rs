//! Tests that go through the tables of every dialect.

mod extreme_numbers;
mod fast_lines;
