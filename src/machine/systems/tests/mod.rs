//! The short cuts of the lower layers, held against the slow way on whole machines.

mod catching_up;
mod fast_loop;
