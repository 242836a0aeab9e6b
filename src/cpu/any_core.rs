//! The one place where a CPU's name becomes its core.

use super::hc11::Hc11;
use super::hcs12::Hcs12;
use super::interface::{Activity, Core};
use super::m6800::M6800;
use super::spc700::Spc700;
use crate::common::Cpu;
use crate::isa::CpuRegister as Register;

#[derive(Clone, PartialEq)]
pub(crate) enum AnyCore {
    M6800(M6800),
    Hc11(Hc11),
    Hcs12(Hcs12),
    Spc700(Spc700),
}

/// Runs `$body` with `$core` as the core inside an [`AnyCore`], so that it is compiled once for each.
macro_rules! with_core {
    ($any:expr, $core:ident => $body:expr) => {
        match $any {
            $crate::cpu::AnyCore::M6800($core) => $body,
            $crate::cpu::AnyCore::Hc11($core) => $body,
            $crate::cpu::AnyCore::Hcs12($core) => $body,
            $crate::cpu::AnyCore::Spc700($core) => $body,
        }
    };
}
pub(crate) use with_core;

impl AnyCore {
    pub fn new(cpu: Cpu) -> AnyCore {
        match cpu {
            Cpu::M6800 => AnyCore::M6800(M6800::new()),
            Cpu::Hc11 => AnyCore::Hc11(Hc11::new()),
            Cpu::Hcs12 => AnyCore::Hcs12(Hcs12::new()),
            Cpu::Spc700 => AnyCore::Spc700(Spc700::new()),
        }
    }

    pub fn get(&self, register: Register) -> u16 {
        with_core!(self, core => Core::get(core, register))
    }

    pub fn set(&mut self, register: Register, value: u16) {
        with_core!(self, core => Core::set(core, register, value));
    }

    pub fn activity(&self) -> Activity {
        with_core!(self, core => Core::activity(core))
    }
}
