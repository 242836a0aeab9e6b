//! Working a tree out, in any scope.

use super::location::{Evaluated, Location};
use super::parse::{Binary, Node, Unary};
use crate::common::Diagnostic;

/// What the name of a variable stands for in one part of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Names {
    /// What the variable holds, as in gdb.
    AsValues,
    /// Where it is, as in the assembler. This holds where an address is wanted, and after `&` or `*`.
    AsAddresses,
}

/// Gives names their meaning, and reads memory.
pub(super) trait Scope {
    type Error: From<Diagnostic>;

    /// Whether a result that overflows stays at the limit, where it is refused as too large, and does not wrap round.
    const SATURATES: bool;

    fn name(&self, name: &str, names: Names) -> Result<Evaluated, Self::Error>;

    fn read(&self, location: Evaluated) -> Result<i64, Self::Error>;

    /// Refuses a number that is no address.
    fn checked_address(&self, number: i64) -> Result<u32, Self::Error>;
}

pub(super) fn value<S: Scope>(scope: &S, node: &Node, names: Names) -> Result<i64, S::Error> {
    scope.read(evaluate(scope, node, names)?)
}

/// For where an address is wanted. There `*0xC000`, `table[2]` and `word(table)` name a place in memory, as in gdb's
/// `break *0xC000`, and are not read.
pub(super) fn address<S: Scope>(scope: &S, node: &Node) -> Result<i64, S::Error> {
    let node = if let Node::Unary(Unary::ByteAt, inner) = node { inner } else { node };
    let names_a_place = matches!(node, Node::Index { .. } | Node::Unary(Unary::WordAt, _));
    match evaluate(scope, node, Names::AsAddresses)? {
        Evaluated::Lvalue(Location::Memory { address, .. }) if names_a_place => Ok(address.into()),
        other => scope.read(other),
    }
}

pub(super) fn evaluate<S: Scope>(scope: &S, node: &Node, names: Names) -> Result<Evaluated, S::Error> {
    match node {
        Node::Number(number) => Ok(Evaluated::Constant(*number)),
        Node::Name(name) => scope.name(name, names),
        Node::Unary(operator, operand) => unary(scope, *operator, operand, names),
        Node::Chain(first, others) => chain(scope, first, others, names).map(Evaluated::Constant),
        Node::Index { base, index } => {
            let start = address_of(scope, base)?;
            let offset = value(scope, index, Names::AsValues)?;
            memory(scope, start.wrapping_add(offset), false)
        }
    }
}

fn memory<S: Scope>(scope: &S, address: i64, is_word: bool) -> Result<Evaluated, S::Error> {
    Ok(Evaluated::Lvalue(Location::Memory { address: scope.checked_address(address)?, is_word }))
}

fn address_of<S: Scope>(scope: &S, node: &Node) -> Result<i64, S::Error> {
    match evaluate(scope, node, Names::AsAddresses)? {
        Evaluated::Lvalue(Location::Memory { address, .. }) => Ok(address.into()),
        other => scope.read(other),
    }
}

fn unary<S: Scope>(scope: &S, operator: Unary, operand: &Node, names: Names) -> Result<Evaluated, S::Error> {
    let number = match operator {
        Unary::Negate => value(scope, operand, names)?.wrapping_neg(),
        Unary::Complement => !value(scope, operand, names)?,
        Unary::Not => (value(scope, operand, names)? == 0).into(),
        Unary::AddressOf => address_of(scope, operand)?,
        Unary::ByteAt | Unary::WordAt => {
            return memory(scope, value(scope, operand, Names::AsAddresses)?, operator == Unary::WordAt);
        }
    };
    Ok(Evaluated::Constant(number))
}

fn chain<S: Scope>(scope: &S, first: &Node, others: &[(Binary, Node)], names: Names) -> Result<i64, S::Error> {
    let mut result = value(scope, first, names)?;
    for (operator, operand) in others {
        let is_short_circuit =
            matches!((operator, result != 0), (Binary::LogicalAnd, false) | (Binary::LogicalOr, true));
        result = if is_short_circuit {
            check_names(scope, operand, names)?;
            (result != 0).into()
        } else {
            calculate::<S>(*operator, result, value(scope, operand, names)?)?
        };
    }
    Ok(result)
}

/// For a part that is not worked out this time, and may be the next.
fn check_names<S: Scope>(scope: &S, node: &Node, names: Names) -> Result<(), S::Error> {
    match node {
        Node::Number(_) => Ok(()),
        Node::Name(name) => scope.name(name, names).map(drop),
        Node::Unary(_, operand) => check_names(scope, operand, names),
        Node::Chain(first, others) => {
            check_names(scope, first, names)?;
            for (_, operand) in others {
                check_names(scope, operand, names)?;
            }
            Ok(())
        }
        Node::Index { base, index } => {
            check_names(scope, base, names)?;
            check_names(scope, index, names)
        }
    }
}

fn calculate<S: Scope>(operator: Binary, left: i64, right: i64) -> Result<i64, Diagnostic> {
    Ok(match operator {
        Binary::Divide | Binary::Remainder if right == 0 => return Err(Diagnostic::error("division by zero")),
        Binary::Divide => left.wrapping_div(right),
        Binary::Remainder => left.wrapping_rem(right),
        Binary::Multiply if S::SATURATES => left.saturating_mul(right),
        Binary::Multiply => left.wrapping_mul(right),
        Binary::Add if S::SATURATES => left.saturating_add(right),
        Binary::Subtract if S::SATURATES => left.saturating_sub(right),
        Binary::Add => left.wrapping_add(right),
        Binary::Subtract => left.wrapping_sub(right),
        Binary::ShiftLeft if S::SATURATES => left.saturating_mul(2_i64.saturating_pow(right.clamp(0, 63) as u32)),
        Binary::ShiftLeft => left << right.clamp(0, 63),
        Binary::ShiftRight => left >> right.clamp(0, 63),
        Binary::And => left & right,
        Binary::Xor => left ^ right,
        Binary::Or => left | right,
        Binary::LogicalAnd => (left != 0 && right != 0).into(),
        Binary::LogicalOr => (left != 0 || right != 0).into(),
        Binary::Equal => (left == right).into(),
        Binary::NotEqual => (left != right).into(),
        Binary::Less => (left < right).into(),
        Binary::LessOrEqual => (left <= right).into(),
        Binary::Greater => (left > right).into(),
        Binary::GreaterOrEqual => (left >= right).into(),
    })
}
