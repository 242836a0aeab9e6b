//! Operands in the names of the chip's registers and bits.

use super::names::{Constant, Names};
use super::uses::Use;
use crate::chips::{Chip, Register};
use crate::common::Banked;

/// A mask with more bits reads better as a number.
const MOST_BITS: u32 = 4;
/// The order of the constants at one address. The masks follow, from bit 7 down.
const BASE: u8 = 0;
const WORD: u8 = 1;
const BYTE: u8 = 2;
const FIRST_MASK: u8 = 3;

pub(super) struct ChipNames {
    registers: Vec<Register>,
}

impl ChipNames {
    pub fn new(chip: Option<&Chip>) -> ChipNames {
        ChipNames { registers: chip.map_or_else(Vec::new, Chip::registers) }
    }

    pub fn is_empty(&self) -> bool {
        self.registers.is_empty()
    }

    pub fn has(&self, address: u16) -> bool {
        self.find(address, false).is_some()
    }

    pub fn is_base(&self, address: u16) -> bool {
        self.registers.first().is_some_and(|first| first.address == address)
    }

    /// The register that holds `address`: of two, the one that is as wide as the access.
    fn find(&self, address: u16, is_word: bool) -> Option<&Register> {
        let end = self.registers.partition_point(|register| register.address <= address);
        let near = self.registers[..end].iter().rev().take(3);
        let holders = near.filter(|register| address - register.address <= register.is_word.into());
        holders.min_by_key(|register| (register.address != address, register.is_word != is_word))
    }

    pub fn register(&self, names: &mut Names, address: u16, is_word: bool, user: (Use, Banked)) -> Option<String> {
        let register = self.find(address, is_word)?;
        let key = (register.address, if register.is_word { WORD } else { BYTE });
        let constant = constant(names, key, &register.name, register.address);
        constant.referrers.push(user);
        Some(if address == register.address { constant.name.clone() } else { format!("{}+1", constant.name) })
    }

    /// The name of what an index register holds, if that is among the registers.
    pub fn base(&self, names: &mut Names, address: u16) -> Option<String> {
        let register = self.find(address, false).filter(|register| register.address == address)?;
        let (order, name) = match register.is_word {
            _ if self.is_base(address) => (BASE, "REGBASE"),
            true => (WORD, &*register.name),
            false => (BYTE, &*register.name),
        };
        Some(constant(names, (address, order), name, address).name.clone())
    }

    /// `mask` as bits of the register at `address`. With `keeps`, as all bits but some.
    pub fn bits(&self, names: &mut Names, address: u16, mask: u8, keeps: bool) -> Option<String> {
        let register = self.find(address, false).filter(|register| !register.is_word)?;
        let is_inverted = keeps && mask.count_ones() > MOST_BITS;
        let mask = if is_inverted { !mask } else { mask };
        let bits: Vec<_> = register.bits.iter().filter(|bit| mask >> bit.number & 1 != 0).collect();
        if bits.len() as u32 != mask.count_ones() || !(1..=MOST_BITS).contains(&mask.count_ones()) {
            return None;
        }
        let named = bits.into_iter().map(|bit| {
            let is_distinct = !names.is_taken(&bit.name) && !bit.name.starts_with("BIT");
            let name = if is_distinct { bit.name.clone() } else { format!("{}_{}", register.name, bit.name) };
            constant(names, (address, FIRST_MASK + 7 - bit.number), &name, 1 << bit.number).name.clone()
        });
        let named: Vec<String> = named.collect();
        Some(if is_inverted { format!("$FF-{}", named.join("-")) } else { named.join("|") })
    }
}

fn constant<'a>(names: &'a mut Names, key: (u16, u8), name: &str, value: u16) -> &'a mut Constant {
    let name = if names.constants.contains_key(&key) { String::new() } else { names.unique(name) };
    names.constants.entry(key).or_insert(Constant { name, value, is_mask: key.1 >= FIRST_MASK, referrers: Vec::new() })
}
