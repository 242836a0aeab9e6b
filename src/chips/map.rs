//! The register maps in `maps/`, which are read only when names are wanted.
//!
//! A map has a `[section]` for each module, and in it a row for each register: its offset, its name, `word` if it has
//! two bytes, and its bits from the highest down.
//!
//! | Written | Means |
//! |---|---|
//! | `SCI%BD` | `%` tells one instance of the module from another |
//! | `TC{0..7}`, `CAN{RX,TX}` | Several registers, one after another or at the stride in `10+2` |
//! | `TOC5/TI4O5` | Other names for the same thing |
//! | `PR2..0`, `*7..0`, `-` | A run of bits, a run named after the register, and a bit with no name |

/// One instance of a section of a map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Module {
    pub section: &'static str,
    pub instance: &'static str,
    pub address: u16,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Register {
    pub name: String,
    pub aliases: Vec<String>,
    module: Module,
    /// After reset.
    pub address: u16,
    pub is_word: bool,
    /// From the highest down.
    pub bits: Vec<Bit>,
}

impl Register {
    /// By its own name or another, in either case.
    pub fn is_named(&self, name: &str) -> bool {
        self.aliases.iter().chain([&self.name]).any(|known| known.eq_ignore_ascii_case(name))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bit {
    pub name: String,
    pub alias: Option<&'static str>,
    pub number: u8,
}

impl Register {
    /// Such as `SCI 0` or `PORT T`.
    pub fn module_name(&self) -> String {
        let kind = self.module.section.split('-').next().unwrap_or_default();
        format!("{} {}", kind.to_uppercase(), self.module.instance).trim_end().to_owned()
    }
}

impl Module {
    pub fn registers(self, map: &'static str) -> impl Iterator<Item = Register> {
        let is_heading =
            move |line: &&str| line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) == Some(self.section);
        let rows = map.lines().skip_while(move |line| !is_heading(line)).skip(1).take_while(|line| !line.is_empty());
        rows.flat_map(move |row| self.row(row))
    }

    fn row(self, row: &'static str) -> Vec<Register> {
        let mut fields = row.split(' ').peekable();
        let place = fields.next().unwrap_or_default();
        let pattern = fields.next().unwrap_or_default();
        let is_word = fields.next_if_eq(&"word").is_some();
        let (offset, stride) = place.split_once('+').unwrap_or((place, if is_word { "2" } else { "1" }));
        let [offset, stride] = [offset, stride].map(|hex| u16::from_str_radix(hex, 16).expect("a built-in offset"));
        let addresses = (self.address + offset..=u16::MAX).step_by(stride.into());
        let register = |(names, address): (String, u16)| {
            let mut aliases: Vec<String> = names.split('/').map(str::to_owned).collect();
            let name = aliases.remove(0);
            Register { bits: bits(fields.clone(), &name), name, aliases, module: self, address, is_word }
        };
        expand(&pattern.replace('%', self.instance)).into_iter().zip(addresses).map(register).collect()
    }
}

/// `TC{0..1}H` as `TC0H` and `TC1H`.
fn expand(pattern: &str) -> Vec<String> {
    let Some((before, rest)) = pattern.split_once('{') else { return vec![pattern.to_owned()] };
    let (choices, after) = rest.split_once('}').expect("a built-in pattern");
    choices.split(',').flat_map(run).map(|choice| format!("{before}{choice}{after}")).collect()
}

/// `PR2..0` as `PR2`, `PR1` and `PR0`. Anything else stands for itself.
fn run(text: &str) -> Vec<String> {
    let Some((first, last)) = text.split_once("..") else { return vec![text.to_owned()] };
    let stem = first.trim_end_matches(|c: char| c.is_ascii_digit());
    let [first, last] = [&first[stem.len()..], last].map(|number| number.parse::<u8>().expect("a built-in run"));
    (0..=first.abs_diff(last))
        .map(|step| format!("{stem}{}", if first < last { first + step } else { first - step }))
        .collect()
}

fn bits(fields: impl Iterator<Item = &'static str>, register: &str) -> Vec<Bit> {
    let mut names = Vec::new();
    for field in fields {
        let (field, alias) = field.split_once('/').map_or((field, None), |(name, alias)| (name, Some(alias)));
        names.extend(run(field).into_iter().map(|name| (name.replace('*', register), alias)));
    }
    debug_assert!(matches!(names.len(), 0 | 8 | 16), "{register} has {} bits", names.len());
    let numbers = (0..names.len() as u8).rev();
    let bits = names.into_iter().zip(numbers).map(|((name, alias), number)| Bit { name, alias, number });
    bits.filter(|bit| bit.name != "-").collect()
}
