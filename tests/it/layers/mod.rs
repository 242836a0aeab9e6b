//! Holds the source to `ARCHITECTURE.md`: which folder may use which, and what each must not know.

mod imports;
mod knowledge;
mod source;
