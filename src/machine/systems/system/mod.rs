//! What owns a core and its bus. That is a board, unless the SNES's sound unit gives the core a bus of its own.

mod sound;

use super::description::Description;
use crate::common::Cpu;
use crate::cpu::{AnyCore, Core, Interrupts, Poll, Spc700, Trap, with_core};
use crate::machine::core::board::{Board, BoardBus};
use crate::machine::core::clock::{Clock, Cycle};
use crate::machine::core::console::Console;
use crate::machine::core::memory::{Memory, MemoryId};
use crate::machine::core::platform::{Platform, TimedBus};
use crate::machine::devices::priority::VectorPriority;
use crate::machine::devices::snes::{SoundPlatform, SoundUnit};
use crate::machine::engine::empty;
use crate::machine::engine::threaded::{self, Burst};
use crate::machine::engine::watcher::Watcher;
use crate::machine::systems::firmware::snes_boot::SNES_BOOT_ROM;

#[derive(Clone)]
pub(super) struct System {
    pub core: AnyCore,
    pub board: Board,
    pub now: Cycle,
    sound: Option<Sound>,
}

/// Where on the board the sound unit is.
#[derive(Clone, Copy)]
struct Sound {
    slot: usize,
    ram: MemoryId,
}

impl System {
    /// As the power comes on.
    pub fn new(description: &Description, cpu: Cpu) -> System {
        let console = Console::new(description.console);
        let clock = Clock::new(description.hertz(cpu));
        let mut board = Board::new(&description.netlist, console, clock, &VectorPriority);
        // The address is wired into the CPU, so it holds even on a machine that has no pages.
        board.page_register = cpu.arch().page_register.unwrap_or_default();
        let sound = description.netlist.find_device::<SoundUnit>().map(|(slot, unit)| Sound { slot, ram: unit.ram });
        let mut system = System { core: AnyCore::new(cpu), board, now: 0, sound };
        if let Some((unit, _)) = system.sound_unit_and_memory() {
            unit.boot_rom = *SNES_BOOT_ROM;
        }
        system
    }

    /// Lets the core enter one of `interrupts`, or wake up. The board may have withdrawn them since.
    pub fn poll(&mut self, interrupts: Interrupts) -> Poll {
        self.on_board_bus(|core, bus| with_core!(core, core => core.poll(bus, interrupts)))
    }

    pub fn reset_core(&mut self, vector: u16) {
        self.on_board_bus(|core, bus| with_core!(core, core => core.reset_through(bus, vector)));
    }

    /// Runs the rest of an instruction that has trapped.
    pub fn trap(&mut self, trap: Trap) {
        let start = self.now;
        let Some((core, mut sound)) = self.on_sound_unit() else {
            return self.on_board_bus(|core, bus| with_core!(core, core => core.trap(bus, trap)));
        };
        let mut deadline = 0;
        let mut bus = sound.bus(start, &mut deadline);
        core.trap(&mut bus, trap);
        let end = bus.now();
        drop(bus);
        self.board.volatile_accesses += u64::from(sound.finish(core, end));
        self.now = end;
    }

    /// Runs at least one instruction, and then on until the deadline or until something needs a closer look.
    pub fn burst<W: Watcher>(&mut self, deadline: Cycle, watcher: W) -> Burst {
        let start = self.now;
        let burst = if let Some((core, mut sound)) = self.on_sound_unit() {
            let burst = if W::IS_UNWATCHED && !threaded::is_reference_mode() {
                sound.burst_skipping_idle(core, start, deadline)
            } else {
                threaded::burst(core, &mut sound, watcher, start, deadline)
            };
            self.board.volatile_accesses += u64::from(sound.finish(core, burst.end));
            burst
        } else {
            with_core!(&mut self.core, core => threaded::burst(core, &mut self.board, watcher, start, deadline))
        };
        self.now = burst.end;
        burst
    }

    /// Whether there is no instruction at PC. A burst ends before any such place but its first.
    #[inline]
    pub fn is_in_empty_memory(&mut self) -> bool {
        fn is_empty<C: Core>(core: &C, platform: &impl Platform) -> bool {
            empty::is_empty::<C>(platform, core.pc())
        }
        match self.on_sound_unit() {
            Some((core, sound)) => is_empty(core, &sound),
            None => with_core!(&self.core, core => is_empty(core, &self.board)),
        }
    }

    /// The RAM of the sound unit, if there is one.
    pub fn sound_ram(&self) -> Option<MemoryId> {
        Some(self.sound?.ram)
    }

    pub fn sound_unit(&self) -> Option<&SoundUnit> {
        self.board.device(self.sound?.slot)
    }

    pub fn sound_unit_and_memory(&mut self) -> Option<(&mut SoundUnit, &mut Memory)> {
        self.board.device_and_memory(self.sound?.slot)
    }

    /// `None` unless this is the SPC700 of a sound unit.
    #[inline]
    fn on_sound_unit(&mut self) -> Option<(&mut Spc700, SoundPlatform<'_>)> {
        let AnyCore::Spc700(core) = &mut self.core else { return None };
        let (unit, memory) = self.board.device_and_memory::<SoundUnit>(self.sound?.slot)?;
        Some((core, unit.platform(memory)?))
    }

    fn on_board_bus<T>(&mut self, act: impl FnOnce(&mut AnyCore, &mut BoardBus) -> T) -> T {
        let mut bus = BoardBus { board: &mut self.board, now: self.now, deadline: &mut 0 };
        let result = act(&mut self.core, &mut bus);
        self.now = bus.now;
        result
    }
}
