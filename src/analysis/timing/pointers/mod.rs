//! What the stores with unknown addresses may do to code, vectors, PPAGE and TEST.
//!
//! A walk forgets a pointer where two values meet, and knows nothing of one that another routine has set. So each
//! constant that points at one of those things is followed by itself, to see whether it can reach such a store.

mod data;
mod propagation;
mod reaching_stores;
mod targets;
mod use_map;

pub(super) use targets::expose;
