//! What can be learnt about an image without running it.

pub(crate) mod dis;
mod space;
mod step;
pub(crate) mod timing;

pub(crate) use space::Space;
