//! Which pins a machine has, and what they are called.

use std::ops::{BitAnd, BitOr, BitXor};

pub(super) const MAX_PORTS: usize = 32;

/// Eight pins that are read and driven together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Port(pub(super) u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Pin(pub(super) u8);

impl Port {
    pub fn pin(self, bit: u8) -> Pin {
        Pin(self.0 << 3 | bit & 7)
    }
}

impl Pin {
    pub const COUNT: usize = 8 * MAX_PORTS;

    /// Below [`Pin::COUNT`].
    pub fn index(self) -> usize {
        self.0.into()
    }

    pub fn port(self) -> Port {
        Port(self.0 >> 3)
    }

    /// Its bit in its port.
    pub fn mask(self) -> u8 {
        1 << (self.0 & 7)
    }
}

/// A bit for each pin.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct PinSet(pub(super) [u8; MAX_PORTS]);

impl PinSet {
    pub fn of_port(port: Port, bits: u8) -> PinSet {
        let mut set = PinSet::default();
        set.0[usize::from(port.0)] = bits;
        set
    }

    pub fn port(&self, port: Port) -> u8 {
        self.0[usize::from(port.0) % MAX_PORTS]
    }

    pub fn has(&self, pin: Pin) -> bool {
        self.port(pin.port()) & pin.mask() != 0
    }

    pub fn put(&mut self, pin: Pin, is_in: bool) {
        let bits = &mut self.0[usize::from(pin.port().0)];
        *bits = if is_in { *bits | pin.mask() } else { *bits & !pin.mask() };
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.words().into_iter().fold(0, |any, word| any | word) == 0
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Pin> {
        let mut words = self.words();
        let mut at = 0;
        std::iter::from_fn(move || {
            while *words.get(at)? == 0 {
                at += 1;
            }
            let bit = words[at].trailing_zeros() as usize;
            words[at] &= words[at] - 1;
            Some(Pin((64 * at + bit) as u8))
        })
    }

    #[inline]
    fn words(&self) -> [u64; MAX_PORTS / 8] {
        std::array::from_fn(|at| u64::from_le_bytes(self.0.as_chunks().0[at]))
    }
}

impl FromIterator<Pin> for PinSet {
    fn from_iter<I: IntoIterator<Item = Pin>>(pins: I) -> PinSet {
        let mut set = PinSet::default();
        for pin in pins {
            set.put(pin, true);
        }
        set
    }
}

macro_rules! set_operator {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for PinSet {
            type Output = PinSet;

            #[inline]
            fn $method(self, other: PinSet) -> PinSet {
                PinSet(std::array::from_fn(|port| self.0[port].$method(other.0[port])))
            }
        }
    )*};
}
set_operator!(BitAnd bitand, BitOr bitor, BitXor bitxor);

#[derive(Clone, Debug, Default)]
pub(crate) struct PinNames {
    /// A port of single pins has no name.
    ports: Vec<String>,
    /// A pin's first name is its own, and the rest are aliases.
    names: Vec<(String, Pin)>,
    /// The latest of the single pins.
    single: Option<Pin>,
}

impl PinNames {
    /// The port of this name, whose `bits` get names such as `PA3`. `None` if there is no room for it.
    pub fn add_port(&mut self, name: &str, bits: u8) -> Option<Port> {
        let known = self.ports.iter().position(|known| !name.is_empty() && known.eq_ignore_ascii_case(name));
        let index = Some(known.unwrap_or(self.ports.len())).filter(|&index| index < MAX_PORTS)?;
        if known.is_none() {
            self.ports.push(name.to_owned());
        }
        let port = Port(index as u8);
        for bit in (0..8).filter(|bit| bits >> bit & 1 != 0) {
            if known.is_none() || self.name(port.pin(bit)).is_none() {
                self.names.push((format!("{name}{bit}"), port.pin(bit)));
            }
        }
        Some(port)
    }

    /// The pin of this name, which belongs to no port.
    pub fn add_single(&mut self, name: &str) -> Option<Pin> {
        if let Some(known) = self.find(name) {
            return Some(known);
        }
        let pin = match self.single {
            Some(Pin(last)) if last & 7 < 7 => Pin(last + 1),
            _ => self.add_port("", 0)?.pin(0),
        };
        self.single = Some(pin);
        self.add_alias(name, pin);
        Some(pin)
    }

    pub fn add_alias(&mut self, name: &str, pin: Pin) {
        self.names.push((name.to_owned(), pin));
    }

    pub fn find(&self, name: &str) -> Option<Pin> {
        self.names.iter().rfind(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, pin)| pin)
    }

    pub fn find_port(&self, name: &str) -> Option<Port> {
        let index = self.ports.iter().position(|known| !known.is_empty() && known.eq_ignore_ascii_case(name))?;
        Some(Port(index as u8))
    }

    pub fn name(&self, pin: Pin) -> Option<&str> {
        self.names.iter().find(|&&(_, named)| named == pin).map(|(name, _)| name.as_str())
    }

    /// With the aliases.
    pub fn all(&self) -> impl Iterator<Item = (&str, Pin)> + Clone {
        self.names.iter().map(|(name, pin)| (name.as_str(), *pin))
    }
}
