//! The modules of the MC9S12 chips, each after its own block guide.

pub(super) mod atd;
pub(super) mod clocks;
pub(super) mod core;
pub(super) mod eeprom;
pub(super) mod iic;
mod key_filter;
pub(super) mod mapping;
pub(super) mod port;
pub(super) mod pwm;
pub(super) mod sci;
pub(super) mod spi;
pub(super) mod timer;

use crate::common::Diagnostic;
use crate::common::document::Value;
use crate::machine::core::device::Context;
use crate::machine::core::interrupts::Requests;

/// For a write that would have changed what the chip does, had it been the first.
fn warn_of_second_write(register: &'static str, context: &mut Context) {
    context.warnings.once(register, || {
        format!("{register} takes one write after reset, which the program or its monitor has made: this has no effect")
    });
}

/// A module's interrupt, from the address of its vector.
fn request(vector: Value) -> Result<Requests, Diagnostic> {
    let address = Some(vector.number(0xFF80..=0xFFF2_u16)?).filter(|address| address.is_multiple_of(2));
    address.map(Requests::of).ok_or_else(|| vector.expected("an even address"))
}
