//! From tokens to a tree. Operators bind as in C.

use super::tokens::{self, KnownNames, Token, is_in_word};
use crate::common::{Diagnostic, number};

#[derive(Clone, Debug)]
pub(super) enum Node {
    Number(i64),
    Name(String),
    Unary(Unary, Box<Node>),
    /// A first operand, and operators of one precedence that are applied to it from left to right.
    Chain(Box<Node>, Vec<(Binary, Node)>),
    /// `base[index]`, which is a byte.
    Index {
        base: Box<Node>,
        index: Box<Node>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unary {
    Negate,
    Complement,
    Not,
    /// `&name` or `#name`
    AddressOf,
    /// `*address`
    ByteAt,
    /// `word(address)`
    WordAt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Binary {
    LogicalOr,
    LogicalAnd,
    Or,
    Xor,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

const PREFIXES: &[(&str, Unary)] = &[
    ("-", Unary::Negate),
    ("~", Unary::Complement),
    ("!", Unary::Not),
    ("*", Unary::ByteAt),
    ("&", Unary::AddressOf),
    ("#", Unary::AddressOf),
];

/// From the loosest to the tightest.
const PRECEDENCE: &[&[(&str, Binary)]] = &[
    &[("||", Binary::LogicalOr)],
    &[("&&", Binary::LogicalAnd)],
    &[("|", Binary::Or)],
    &[("^", Binary::Xor)],
    &[("&", Binary::And)],
    &[("==", Binary::Equal), ("!=", Binary::NotEqual)],
    &[("<=", Binary::LessOrEqual), (">=", Binary::GreaterOrEqual), ("<", Binary::Less), (">", Binary::Greater)],
    &[("<<", Binary::ShiftLeft), (">>", Binary::ShiftRight)],
    &[("+", Binary::Add), ("-", Binary::Subtract)],
    &[("*", Binary::Multiply), ("/", Binary::Divide), ("%", Binary::Remainder)],
];

/// Hex numbers that are also gdb's spellings of registers. They are left as names, for the scope to decide.
const REGISTERS_OR_NUMBERS: [&str; 4] = ["$a", "$b", "$d", "$cc"];

pub(super) fn parse(text: &str, known_names: Option<KnownNames>) -> Result<Node, Diagnostic> {
    let tokens = tokens::split(text, known_names)?;
    let mut parser = Parser { text, rest: &tokens };
    parser.eat("+");
    let node = parser.binary(0)?;
    if parser.rest.is_empty() { Ok(node) } else { Err(parser.expected("an operator")) }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a [Token<'a>],
}

impl Parser<'_> {
    fn is_at(&self, offset: usize, spelling: &str) -> bool {
        self.rest.get(offset).is_some_and(|token| !token.is_whole_term && token.text == spelling)
    }

    fn eat(&mut self, spelling: &str) -> bool {
        let is_next = self.is_at(0, spelling);
        if is_next {
            self.rest = &self.rest[1..];
        }
        is_next
    }

    fn eat_operator<T: Copy>(&mut self, operators: &[(&str, T)]) -> Option<T> {
        operators.iter().find(|(spelling, _)| self.eat(spelling)).map(|&(_, operator)| operator)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = self.rest.first().map_or("its end".to_owned(), |token| format!("`{}`", token.text));
        let error = Diagnostic::error(format!("cannot read `{}`: expected {what} at {found}", self.text.trim()));
        if self.is_at(0, "=") { error.help("write `==` to compare") } else { error }
    }

    fn binary(&mut self, level: usize) -> Result<Node, Diagnostic> {
        let Some(operators) = PRECEDENCE.get(level) else { return self.unary() };
        let first = self.binary(level + 1)?;
        let mut others = Vec::new();
        while let Some(operator) = self.eat_operator(operators) {
            others.push((operator, self.binary(level + 1)?));
        }
        Ok(if others.is_empty() { first } else { Node::Chain(Box::new(first), others) })
    }

    fn unary(&mut self) -> Result<Node, Diagnostic> {
        if let Some(operator) = self.eat_operator(PREFIXES) {
            return Ok(Node::Unary(operator, Box::new(self.unary()?)));
        }
        let mut node = self.primary()?;
        while self.eat("[") {
            node = Node::Index { base: Box::new(node), index: Box::new(self.closed_by("]")?) };
        }
        Ok(node)
    }

    fn closed_by(&mut self, bracket: &str) -> Result<Node, Diagnostic> {
        let inner = self.binary(0)?;
        if self.eat(bracket) { Ok(inner) } else { Err(self.expected(&format!("`{bracket}`"))) }
    }

    fn primary(&mut self) -> Result<Node, Diagnostic> {
        if self.eat("(") {
            return self.closed_by(")");
        }
        if self.is_at(0, "word") && self.is_at(1, "(") {
            self.rest = &self.rest[2..];
            return Ok(Node::Unary(Unary::WordAt, Box::new(self.closed_by(")")?)));
        }
        let Some(&token) = self.rest.first() else { return Err(self.expected("a number or a name")) };
        let node = self.number_or_name(token)?;
        self.rest = &self.rest[1..];
        Ok(node)
    }

    fn number_or_name(&self, Token { text, is_whole_term }: Token) -> Result<Node, Diagnostic> {
        if is_whole_term || REGISTERS_OR_NUMBERS.iter().any(|it| it.eq_ignore_ascii_case(text)) {
            return Ok(Node::Name(text.to_owned()));
        }
        if let Some(value) = number::parse(text) {
            return i64::try_from(value).map(Node::Number).map_err(|_| self.expected("a smaller number"));
        }
        if let Some(character) = text.strip_prefix('\'').and_then(|rest| rest.chars().next()) {
            return Ok(Node::Number(u32::from(character).into()));
        }
        if text.starts_with(|first: char| is_in_word(first) && !first.is_ascii_digit()) {
            return Ok(Node::Name(text.to_owned()));
        }
        Err(self.expected("a number or a name"))
    }
}
