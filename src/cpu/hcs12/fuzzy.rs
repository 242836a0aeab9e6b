//! The fuzzy-logic instructions, after the flow diagrams in sections 9.4 to 9.6 of the S12CPUV2 Reference Manual.
//! Flags that it leaves undefined keep their values.

use super::Hcs12;
use super::patterns::Size;
use crate::cpu::Register::Pc;
use crate::cpu::bus::Cycles;
use crate::cpu::motorola::Datapath;
use crate::cpu::{Outcome, WordBus};

/// A rule list longer than this has gone round all of memory without ending. The instruction then starts again where
/// it is, as it does after an interrupt, so that the caller gets control back.
const ENDLESS_LIST: u32 = 0x1_0000;

/// An element of a rule list.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Element {
    /// The address of a fuzzy input while V is clear, or of a fuzzy output while it is set.
    Label(u16),
    Separator,
    End,
}

/// What WAV has added up so far.
#[derive(Clone, Copy)]
struct Sums {
    products: u32,
    weights: u16,
}

impl Hcs12 {
    /// MEM: `RRfOw`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn membership(&mut self, bus: &mut impl WordBus) {
        let [left, right] = bus.read_word(self.x).to_be_bytes();
        let [rising, falling] = bus.read_word(self.x.wrapping_add(2)).to_be_bytes();
        bus.idle_for(2);
        // Where the sides cross below $FF, the rising one wins even if it is the higher.
        let grade = if self.a < left || self.a > right {
            0
        } else {
            on_slope(rising, self.a - left).or(on_slope(falling, right - self.a)).unwrap_or(0xFF)
        };
        bus.write(self.y, grade);
        self.x = self.x.wrapping_add(4);
        self.y = self.y.wrapping_add(1);
    }

    /// REV, `rf(ttx)O`, for a list of bytes. REVW, `Rf(tTx)O`, for a list of words.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn evaluate_rules(&mut self, bus: &mut impl WordBus, size: Size) -> Outcome {
        let weighted = size == Size::Word && self.flags.c;
        let mut element = self.rule_element(bus, size);
        bus.idle();
        for _ in 0..ENDLESS_LIST {
            let weighs = weighted && element == Element::Separator && !self.flags.v;
            let value = match element {
                Element::Label(address) => bus.read(address),
                _ if weighs => bus.read(self.y),
                _ => {
                    bus.idle();
                    0
                }
            };
            if self.interrupt_pending(bus) {
                bus.idle_for(if size == Size::Word { 4 } else { 2 });
                break;
            }
            self.x = self.x.wrapping_add(if size == Size::Word { 2 } else { 1 });
            if element == Element::End {
                bus.idle_for(3);
                return Outcome::Done;
            }
            if weighs {
                bus.idle_for(2);
                self.a = ((u16::from(self.a) * (u16::from(value) + 1)) >> 8) as u8;
                self.y = self.y.wrapping_add(1);
            }
            let next = self.rule_element(bus, size);
            self.apply_rule_element(bus, element, value);
            element = next;
        }
        // X addresses the element that has not been applied, so running the instruction again resumes it.
        self.add_to(Pc, -2);
        Outcome::Attention
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rule_element(&self, bus: &mut impl WordBus, size: Size) -> Element {
        match size {
            Size::Byte => match bus.read(self.x) {
                0xFE => Element::Separator,
                0xFF => Element::End,
                offset => Element::Label(self.y.wrapping_add(offset.into())),
            },
            Size::Word => match bus.read_word(self.x) {
                0xFFFE => Element::Separator,
                0xFFFF => Element::End,
                address => Element::Label(address),
            },
        }
    }

    /// `x`: A is the least of a rule's inputs, and each of its outputs is raised to A.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn apply_rule_element(&mut self, bus: &mut impl WordBus, element: Element, value: u8) {
        match (element, self.flags.v) {
            (Element::Label(address), true) if self.a > value => return bus.write(address, self.a),
            (Element::Label(_), false) => self.a = self.a.min(value),
            (Element::Separator, false) => self.flags.v = true,
            (Element::Separator, true) => {
                self.a = 0xFF;
                self.flags.v = false;
            }
            _ => {}
        }
        bus.idle();
    }

    /// WAV: `f(frrffff)O`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn weighted_average(&mut self, bus: &mut impl WordBus) -> Outcome {
        self.internal(bus, 1).next_label(bus);
        self.add_up(bus, Sums { products: 0, weights: 0 })
    }

    /// wavr, `UUU`: WAV's second byte, to which an interrupted WAV returns.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn resume_weighted_average(&mut self, bus: &mut impl WordBus) -> Outcome {
        let products = u32::from(self.pull_word(bus)) << 16 | u32::from(self.pull_word(bus));
        let weights = self.pull_word(bus);
        self.add_up(bus, Sums { products, weights })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_label(&mut self, bus: &mut impl WordBus) {
        bus.idle();
        self.b = self.b.wrapping_sub(1);
        self.x = self.x.wrapping_add(1);
        self.y = self.y.wrapping_add(1);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn add_up(&mut self, bus: &mut impl WordBus, mut sums: Sums) -> Outcome {
        loop {
            let weight = bus.read(self.y.wrapping_sub(1));
            let singleton = bus.read(self.x.wrapping_sub(1));
            if self.interrupt_pending(bus) {
                self.push_word(bus, sums.weights);
                self.push_word(bus, sums.products as u16);
                self.push_word(bus, (sums.products >> 16) as u16);
                self.add_to(Pc, -1);
                return Outcome::Attention;
            }
            bus.idle_for(4);
            sums.weights = sums.weights.wrapping_add(weight.into());
            sums.products = sums.products.wrapping_add(u32::from(weight) * u32::from(singleton));
            if self.b == 0 {
                break;
            }
            self.next_label(bus);
        }
        bus.idle();
        self.set_y_d(sums.products);
        self.x = sums.weights;
        self.tmp2 = sums.products as u16;
        self.tmp3 = sums.weights;
        self.flags.nz.set_zero_from(0);
        Outcome::Done
    }
}

/// The height of a trapezoid's side at `distance` from its foot, unless it is vertical or has passed the top.
#[inline(always)]
fn on_slope(slope: u8, distance: u8) -> Option<u8> {
    if slope == 0 { None } else { slope.checked_mul(distance) }
}
