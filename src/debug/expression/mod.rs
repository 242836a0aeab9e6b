//! Expressions over a machine's registers and memory and a program's names.
//!
//! As in gdb, a variable's name gives what it holds. Where an address is wanted, and after `&` or `*`, names are
//! addresses as in the assembler.

mod parse;

use std::fmt;

use super::{Action, Program};
use crate::common::{Cpu, Diagnostic, number};
use crate::cpu::Register;
use crate::image::LineKind;
use crate::machine::{Machine, RegionKind};

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    text: String,
    root: Node,
}

#[derive(Clone, Debug)]
enum Node {
    Number(i64),
    Name(String),
    Unary(&'static str, Box<Node>),
    Binary(&'static str, Box<[Node; 2]>),
    /// The byte at an address whose own names are values.
    Index(Box<Node>),
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    Register(Register, u32),
    Memory { address: u32, is_word: bool },
}

/// What an expression stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evaluated {
    Constant(i64),
    Lvalue(Location),
    Bit(Location, u8),
}

impl Expression {
    pub fn parse(text: &str) -> Result<Expression, Diagnostic> {
        Ok(Expression { text: text.trim().to_owned(), root: parse::parse(text)? })
    }

    pub fn evaluate(&self, machine: &Machine, program: &Program) -> Result<Evaluated, Diagnostic> {
        Scope { machine, program, names_are_addresses: false }.evaluate(&self.root)
    }

    pub fn value(&self, machine: &Machine, program: &Program) -> Result<i64, Diagnostic> {
        self.evaluate(machine, program)?.read(machine)
    }

    /// One that the machine has. A leading `*`, as in gdb's `break *0xC000`, changes nothing.
    pub fn address(&self, machine: &Machine, program: &Program) -> Result<u32, Diagnostic> {
        let node = if let Node::Unary("*", inner) = &self.root { inner } else { &self.root };
        let scope = Scope { machine, program, names_are_addresses: true };
        match (node, scope.evaluate(node)?) {
            (Node::Index(_) | Node::Unary("word", _), Evaluated::Lvalue(Location::Memory { address, .. })) => {
                Ok(address)
            }
            (_, evaluated) => scope.checked(evaluated.read(machine)?),
        }
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Location {
    pub fn bits(self) -> u32 {
        match self {
            Location::Register(_, bits) => bits,
            Location::Memory { is_word, .. } => 8 << u32::from(is_word),
        }
    }

    /// Each address, from that of the lowest byte of the value.
    fn addresses(address: u32, is_word: bool, cpu: Cpu) -> Vec<u32> {
        let both = if cpu == Cpu::Spc700 { [address, address + 1] } else { [address + 1, address] };
        if is_word { both.into() } else { vec![address] }
    }
}

impl Evaluated {
    /// How wide its value is shown.
    pub fn bits(self) -> u32 {
        match self {
            Evaluated::Lvalue(location) => location.bits(),
            Evaluated::Bit(..) => 8,
            Evaluated::Constant(value) => {
                [8, 16, 24, 32].into_iter().find(|&bits| number::fits(value, bits)).unwrap_or(64)
            }
        }
    }

    pub fn read(self, machine: &Machine) -> Result<i64, Diagnostic> {
        Ok(match self {
            Evaluated::Constant(value) => value,
            Evaluated::Bit(location, bit) => Evaluated::Lvalue(location).read(machine)? >> bit & 1,
            Evaluated::Lvalue(Location::Register(register, _)) => machine.get(register).into(),
            Evaluated::Lvalue(Location::Memory { address, is_word }) => {
                let bytes = Location::addresses(address, is_word, machine.cpu())
                    .into_iter()
                    .map(|address| machine.inspect(address));
                bytes
                    .rev()
                    .try_fold(0, |value, byte| Some(value << 8 | i64::from(byte?)))
                    .ok_or_else(|| outside(i64::from(address) + 1))?
            }
        })
    }

    /// What would give it this value.
    pub fn write(self, value: i64, machine: &Machine) -> Result<Vec<Action>, Diagnostic> {
        let before = self.read(machine)?;
        match self {
            Evaluated::Constant(_) => Err(Diagnostic::error("only a register, a variable or memory can be set")
                .help("memory is written `*ADDRESS`")),
            Evaluated::Bit(location, bit) => {
                let whole = Evaluated::Lvalue(location);
                whole.write(whole.read(machine)? ^ (before ^ i64::from(value != 0)) << bit, machine)
            }
            Evaluated::Lvalue(Location::Register(Register::Pc, _)) if value > 0xFFFF => {
                let address = u32::try_from(value).ok().filter(|&address| machine.peek_far(address).is_some());
                Ok(vec![Action::GoTo(address.ok_or_else(|| outside(value))?)])
            }
            Evaluated::Lvalue(location) if !number::fits(value, location.bits()) => {
                Err(Diagnostic::error(format!("{value} does not fit in {} bits", location.bits())))
            }
            Evaluated::Lvalue(Location::Register(register, bits)) => {
                Ok(vec![Action::SetRegister(register, (value & ((1 << bits) - 1)) as u16)])
            }
            Evaluated::Lvalue(Location::Memory { address, is_word }) => {
                let mut bytes: Vec<_> =
                    Location::addresses(address, is_word, machine.cpu()).into_iter().zip(value.to_le_bytes()).collect();
                bytes.sort_unstable();
                Ok(bytes.into_iter().map(|(address, byte)| Action::SetByte(address, byte)).collect())
            }
        }
    }
}

fn outside(address: i64) -> Diagnostic {
    Diagnostic::error(format!("${address:X} is outside memory"))
}

#[derive(Clone, Copy)]
struct Scope<'a> {
    machine: &'a Machine,
    program: &'a Program,
    names_are_addresses: bool,
}

impl Scope<'_> {
    fn value(self, node: &Node) -> Result<i64, Diagnostic> {
        self.evaluate(node)?.read(self.machine)
    }

    fn checked(self, address: i64) -> Result<u32, Diagnostic> {
        u32::try_from(address)
            .ok()
            .filter(|&address| self.machine.peek_far(address).is_some())
            .ok_or_else(|| outside(address))
    }

    fn evaluate(self, node: &Node) -> Result<Evaluated, Diagnostic> {
        let (as_address, as_value) =
            (Scope { names_are_addresses: true, ..self }, Scope { names_are_addresses: false, ..self });
        let memory =
            |address, is_word| Ok(Evaluated::Lvalue(Location::Memory { address: self.checked(address)?, is_word }));
        Ok(Evaluated::Constant(match node {
            Node::Number(value) => *value,
            Node::Name(name) => return self.name(name),
            Node::Index(address) => return memory(as_value.value(address)?, false),
            Node::Unary(operator @ ("*" | "word"), address) => {
                return memory(as_address.value(address)?, *operator == "word");
            }
            Node::Unary("-", inner) => self.value(inner)?.wrapping_neg(),
            Node::Unary("~", inner) => !self.value(inner)?,
            Node::Unary("!", inner) => (self.value(inner)? == 0).into(),
            Node::Unary(_, inner) => match as_address.evaluate(inner)? {
                Evaluated::Lvalue(Location::Memory { address, .. }) => address.into(),
                other => other.read(self.machine)?,
            },
            Node::Binary(operator, operands) => {
                let left = self.value(&operands[0])?;
                if matches!((*operator, left != 0), ("&&", false) | ("||", true)) {
                    self.check_names(&operands[1])?;
                    (left != 0).into()
                } else {
                    calculate(operator, left, self.value(&operands[1])?)?
                }
            }
        }))
    }

    /// For a part that is not worked out this time, and may be the next.
    fn check_names(self, node: &Node) -> Result<(), Diagnostic> {
        match node {
            Node::Number(_) => Ok(()),
            Node::Name(name) => self.name(name).map(drop),
            Node::Unary(_, inner) | Node::Index(inner) => self.check_names(inner),
            Node::Binary(_, operands) => operands.iter().try_for_each(|operand| self.check_names(operand)),
        }
    }

    fn name(self, name: &str) -> Result<Evaluated, Diagnostic> {
        let bare = name.strip_prefix('$').unwrap_or(name);
        let found = self.in_program(name).or_else(|| self.in_machine(bare)).or_else(|| self.bit(bare));
        found.ok_or_else(|| {
            let registers = self.program.registers().iter().map(|register| register.name.as_str());
            Diagnostic::error(format!("there is no symbol or register `{name}`"))
                .suggest(bare, self.program.symbol_names().chain(registers))
        })
    }

    fn in_program(self, name: &str) -> Option<Evaluated> {
        let (symbol, register) = (self.program.symbol(name), self.program.register(name));
        let (address, is_word) = match (symbol, register) {
            (Some(symbol), _) if symbol.is_label => {
                let line = self.program.line_at(symbol.value).map(|it| it.line);
                let is_in_ram = matches!(
                    u16::try_from(symbol.value).map(|it| self.machine.region_kind(it)),
                    Ok(RegionKind::Ram { .. })
                );
                if line.map_or(!is_in_ram, |line| line.kind == LineKind::Instruction) {
                    return Some(Evaluated::Constant(symbol.value.into()));
                }
                (symbol.value, line.map_or(symbol.size, |line| line.length) == 2)
            }
            (_, Some(register)) => (self.machine.register_address(register.address).into(), register.is_word),
            (symbol, None) => return Some(Evaluated::Constant(symbol?.value.into())),
        };
        Some(if self.names_are_addresses {
            Evaluated::Constant(address.into())
        } else {
            Evaluated::Lvalue(Location::Memory { address, is_word })
        })
    }

    fn in_machine(self, name: &str) -> Option<Evaluated> {
        match name {
            "cycles" => Some(Evaluated::Constant(self.machine.cycles() as i64)),
            "instructions" => Some(Evaluated::Constant(self.machine.instructions() as i64)),
            _ => self
                .machine
                .register_named(name)
                .map(|(register, bits)| Evaluated::Lvalue(Location::Register(register, bits))),
        }
    }

    /// `ccr.Z`, `SCSR.TDRE` or `flags.3`.
    fn bit(self, name: &str) -> Option<Evaluated> {
        let (whole, bit) = name.rsplit_once('.')?;
        let as_value = Scope { names_are_addresses: false, ..self };
        let Evaluated::Lvalue(location) = as_value.in_program(whole).or_else(|| self.in_machine(whole))? else {
            return None;
        };
        let named = match location {
            Location::Register(Register::Status, _) => self
                .machine
                .flag_letters()
                .find(&bit.to_ascii_uppercase())
                .filter(|_| bit.len() == 1)
                .map(|at| 7 - at as u8),
            _ => self
                .program
                .register(whole)
                .and_then(|register| register.bits.iter().find(|it| it.name.eq_ignore_ascii_case(bit)))
                .map(|it| it.number),
        };
        Some(Evaluated::Bit(location, named.or(bit.parse().ok().filter(|&bit| u32::from(bit) < location.bits()))?))
    }
}

fn calculate(operator: &str, left: i64, right: i64) -> Result<i64, Diagnostic> {
    Ok(match operator {
        "/" | "%" if right == 0 => return Err(Diagnostic::error("division by zero")),
        "/" => left.wrapping_div(right),
        "%" => left.wrapping_rem(right),
        "*" => left.wrapping_mul(right),
        "+" => left.wrapping_add(right),
        "-" => left.wrapping_sub(right),
        "<<" => left << right.clamp(0, 63),
        ">>" => left >> right.clamp(0, 63),
        "&" => left & right,
        "^" => left ^ right,
        "|" => left | right,
        "&&" => (left != 0 && right != 0).into(),
        "||" => (left != 0 || right != 0).into(),
        "==" => (left == right).into(),
        "!=" => (left != right).into(),
        "<" => (left < right).into(),
        "<=" => (left <= right).into(),
        ">" => (left > right).into(),
        _ => (left >= right).into(),
    })
}
