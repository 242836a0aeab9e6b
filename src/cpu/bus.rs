//! What a core needs from the world around it.

/// Memory and devices as a core sees them. Each call of `read`, `write` or `idle` is one cycle.
pub trait Bus {
    /// A cycle that reads a byte.
    fn read(&mut self, address: u16) -> u8;

    /// A cycle that writes a byte.
    fn write(&mut self, address: u16, value: u8);

    /// A cycle that reads at PC: a byte of the instruction, or the dummy read of the byte after it.
    ///
    /// The core calls it in place of [`Bus::read`], and it must have the same result and effects. Override it to tell
    /// code from data, as for a log of what ran, or to reach program memory by a quicker way. The HCS12 uses
    /// [`WordBus::queued`] instead.
    #[inline(always)]
    fn fetch(&mut self, address: u16) -> u8 {
        self.read(address)
    }

    /// A cycle in which no data moves.
    fn idle(&mut self);

    /// The byte at `address`, taking no time and changing nothing. A core uses it to look at program bytes.
    fn peek(&self, address: u16) -> u8;

    /// The interrupts that are being requested. A core asks at the start of each step, and may ask again within it.
    ///
    /// Keep a request up until its cause is cleared: the core does not acknowledge it. The SPC700 ignores the answer.
    fn interrupts(&mut self) -> Interrupts {
        Interrupts::default()
    }
}

/// The HCS12's bus, which moves a word in one cycle.
///
/// The core takes an instruction's bytes with [`WordBus::queued`], and the cycles that refill its queue are [`Bus::idle`].
pub trait WordBus: Bus {
    /// A cycle that reads two bytes, the high one from `address`.
    fn read_word(&mut self, address: u16) -> u16;

    /// A cycle that writes two bytes, the high one to `address`.
    fn write_word(&mut self, address: u16, value: u16);

    /// A byte of the instruction at PC, taken from the queue in no time.
    ///
    /// It must give what [`Bus::peek`] gives. Override it to tell code from data, or to reach program memory by a
    /// quicker way.
    #[inline(always)]
    fn queued(&self, address: u16) -> u8 {
        self.peek(address)
    }

    /// The address of PPAGE, which CALL and RTC read and write.
    fn page_register(&self) -> u16 {
        0x0030
    }
}

/// The state of a core's interrupt inputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interrupts {
    /// The 6800's NMI, or the XIRQ of the HC11 and HCS12, is held low. NMI acts on the edge and XIRQ on the level.
    pub non_maskable: bool,
    /// The vector of the most urgent request that the I bit can mask: `$FFF8` for the 6800's IRQ.
    pub maskable: Option<u16>,
}

impl Interrupts {
    /// The inputs in the given state.
    pub const fn new(non_maskable: bool, maskable: Option<u16>) -> Interrupts {
        Interrupts { non_maskable, maskable }
    }
}

/// Runs of cycles that the cores have in common.
pub(super) trait Cycles: Bus {
    #[inline(always)]
    fn idle_for(&mut self, cycles: u8) {
        for _ in 0..cycles {
            self.idle();
        }
    }

    /// Two cycles that read a word, high byte first.
    #[inline(always)]
    fn read_pair(&mut self, address: u16) -> u16 {
        u16::from_be_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    /// Two cycles that write a word, high byte first.
    #[inline(always)]
    fn write_pair(&mut self, address: u16, value: u16) {
        self.write(address, (value >> 8) as u8);
        self.write(address.wrapping_add(1), value as u8);
    }
}

impl<B: Bus> Cycles for B {}

/// Lends a [`Bus`] of bytes to code that is written for every core. A word takes two cycles on it.
pub(super) struct ByteBus<'a, B>(pub &'a mut B);

/// A bus behind a pointer, so that what uses it is compiled only once.
pub(super) struct DynBus<'a>(pub &'a mut dyn WordBus);

macro_rules! pass_on_bytes {
    () => {
        #[inline(always)]
        fn read(&mut self, address: u16) -> u8 {
            self.0.read(address)
        }

        #[inline(always)]
        fn write(&mut self, address: u16, value: u8) {
            self.0.write(address, value);
        }

        #[inline(always)]
        fn idle(&mut self) {
            self.0.idle();
        }

        #[inline(always)]
        fn peek(&self, address: u16) -> u8 {
            self.0.peek(address)
        }

        #[inline(always)]
        fn interrupts(&mut self) -> Interrupts {
            self.0.interrupts()
        }

        #[inline(always)]
        fn fetch(&mut self, address: u16) -> u8 {
            self.0.fetch(address)
        }
    };
}

impl<B: Bus> Bus for ByteBus<'_, B> {
    pass_on_bytes!();
}

impl Bus for DynBus<'_> {
    pass_on_bytes!();
}

impl WordBus for DynBus<'_> {
    fn read_word(&mut self, address: u16) -> u16 {
        self.0.read_word(address)
    }

    fn write_word(&mut self, address: u16, value: u16) {
        self.0.write_word(address, value);
    }

    fn page_register(&self) -> u16 {
        self.0.page_register()
    }
}

impl<B: Bus> WordBus for ByteBus<'_, B> {
    fn read_word(&mut self, address: u16) -> u16 {
        self.read_pair(address)
    }

    fn write_word(&mut self, address: u16, value: u16) {
        self.write_pair(address, value);
    }
}
