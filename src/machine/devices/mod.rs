//! The devices that a description can name, one file each.

mod hc11;
mod m6800;
mod parts;
pub(super) mod priority;
mod s12;
mod serial;
pub(super) mod snes;
mod unmodelled;

use super::core::netlist::Build;

pub(super) const KINDS: &[(&str, Build)] = &[
    ("hc11", hc11::build),
    ("hc11-serial", hc11::serial::build),
    ("mc6800", m6800::cpu_pins::build),
    ("mc6850", m6800::acia::build),
    ("mc6821", m6800::pia::build),
    ("mp-c", m6800::mp_c::build),
    ("swtpc-slot", m6800::swtpc_slot::build),
    ("snes-apu", snes::build),
    ("straps", m6800::straps::build),
    ("et3400-display", m6800::et3400_display::build),
    ("et3400-keypad", m6800::et3400_keypad::build),
    ("s12-atd", s12::atd::build),
    ("s12-eeprom", s12::eeprom::build),
    ("s12-iic", s12::iic::build),
    ("s12-sci", s12::sci::build),
    ("s12-spi", s12::spi::build),
    ("s12-core", s12::core::build),
    ("s12-mapping", s12::mapping::build),
    ("s12-port", s12::port::build),
    ("s12-clocks", s12::clocks::build),
    ("s12-timer", s12::timer::build),
    ("s12-pwm", s12::pwm::build),
    ("hd44780", parts::hd44780::build),
    ("leds", parts::lamps::build_leds),
    ("rgb-led", parts::lamps::build_rgb),
    ("seven-segment", parts::lamps::build_digits),
    ("keypad", parts::keypad::build),
    ("button", parts::switches::build_button),
    ("dip-switches", parts::switches::build_dip),
    ("resistors", parts::resistors::build),
    ("voltage", parts::sensors::build_voltage),
    ("lm45", parts::sensors::build_lm45),
    ("speaker", parts::speaker::build),
    ("relay", parts::relay::build),
    ("ltc1661", parts::ltc1661::build),
    ("ds1307", parts::ds1307::build),
    ("unmodelled", unmodelled::build),
];
