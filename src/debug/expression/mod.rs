//! The one reader of expressions, for the debugger, for options and for test files.
//!
//! The syntax and the operators are the same everywhere. What a name stands for depends on the scope: the debugger
//! has a running machine (`live_scope.rs`), and the others have only the program's files (`static_scope.rs`).

mod evaluate;
mod live_scope;
mod location;
mod parse;
mod static_scope;
mod tokens;

pub(crate) use self::live_scope::Expression;
pub(crate) use self::location::{Evaluated, Location};
pub(crate) use self::static_scope::{StaticError, StaticScope};
