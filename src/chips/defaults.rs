//! What to assume about a CPU when no chip or machine is named.

use std::sync::LazyLock;

use super::banking::Banking;
use super::catalogue::DP512;
use crate::common::Cpu;

pub(crate) struct Defaults {
    /// The built-in machine to run on.
    pub machine: &'static str,
    /// The chip whose registers a source is taken to name.
    pub chip: &'static str,
    /// No other chip has this CPU, so even a disassembly may name its registers.
    pub is_only_chip: bool,
    /// The chip with the most vectors, which a disassembly goes by.
    pub chip_for_vectors: &'static str,
    /// The crystal of a description that names no clock, in hertz.
    pub crystal: u64,
    /// The crystal's periods in one bus cycle after reset.
    pub clock_divider: u64,
    /// That of the largest chip with this CPU.
    pub banking: LazyLock<Banking>,
    /// Programs often leave SP to the monitor that loads them, so a run finds them a stack.
    pub monitor_sets_stack: bool,
    /// Blank RAM is an instruction that stops a debugger, so courses end a program by running off its end.
    pub ends_in_blank_ram: bool,
}

pub(crate) fn defaults(cpu: Cpu) -> &'static Defaults {
    match cpu {
        Cpu::M6800 => &M6800,
        Cpu::Hc11 => &HC11,
        Cpu::Hcs12 => &HCS12,
        Cpu::Spc700 => &SPC700,
    }
}

/// The banking to go by when no chip or machine is named.
pub(crate) fn usual_banking(cpu: Cpu) -> &'static Banking {
    &defaults(cpu).banking
}

/// The banking to read a program by. A file may be for a larger chip than the machine has, so the CPU's usual windows
/// come first.
pub(crate) fn program_banking(cpu: Cpu, of_machine: &Banking) -> Banking {
    usual_banking(cpu).with_windows_of(of_machine)
}

/// For a CPU that sees a flat 64 KiB, and whose programs set their own stack.
const fn flat(machine: &'static str, chip: &'static str, crystal: u64, clock_divider: u64) -> Defaults {
    let banking = LazyLock::<Banking>::new(Banking::default);
    Defaults {
        machine,
        chip,
        is_only_chip: false,
        chip_for_vectors: chip,
        crystal,
        clock_divider,
        banking,
        monitor_sets_stack: false,
        ends_in_blank_ram: false,
    }
}

static M6800: Defaults = flat("bare", "mc6800", 4_000_000, 4);
static HC11: Defaults = flat("hc11", "hc11", 8_000_000, 4);
static SPC700: Defaults = {
    let mut defaults = flat("snes-apu", "spc700", 24_576_000, 24);
    defaults.is_only_chip = true;
    defaults
};
static HCS12: Defaults = Defaults {
    machine: "mc9s12dg256",
    chip: "mc9s12dg256",
    is_only_chip: false,
    chip_for_vectors: "mc9s12dp256",
    crystal: 8_000_000,
    clock_divider: 2,
    banking: LazyLock::new(DP512.banking),
    monitor_sets_stack: true,
    ends_in_blank_ram: true,
};
