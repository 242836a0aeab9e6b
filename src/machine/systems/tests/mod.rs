//! Tests of the lower layers that need a whole machine.

mod banking;
mod catching_up;
mod fast_loop;
