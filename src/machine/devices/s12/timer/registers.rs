//! The timer's registers, by their offsets, and their bits (ECT block guide 3.3).

pub const TIOS: usize = 0x00;
pub const CFORC: usize = 0x01;
pub const OC7M: usize = 0x02;
pub const OC7D: usize = 0x03;
pub const TCNT: usize = 0x04;
pub const TCNT_LOW: usize = 0x05;
pub const TSCR1: usize = 0x06;
pub const TTOV: usize = 0x07;
pub const TCTL1: usize = 0x08;
pub const TCTL3: usize = 0x0A;
pub const TIE: usize = 0x0C;
pub const TSCR2: usize = 0x0D;
pub const TFLG1: usize = 0x0E;
pub const TFLG2: usize = 0x0F;
pub const TC0: usize = 0x10;
pub const TC7_LOW: usize = 0x1F;
pub const PACTL: usize = 0x20;
pub const PAFLG: usize = 0x21;
pub const PACN3: usize = 0x22;
pub const PACN2: usize = 0x23;
pub const PACN1: usize = 0x24;
pub const PACN0: usize = 0x25;
pub const MCCTL: usize = 0x26;
pub const MCFLG: usize = 0x27;
pub const ICPAR: usize = 0x28;
pub const DLYCT: usize = 0x29;
pub const ICOVW: usize = 0x2A;
pub const ICSYS: usize = 0x2B;
pub const PBCTL: usize = 0x30;
pub const PBFLG: usize = 0x31;
pub const PA0H: usize = 0x35;
pub const MCCNT: usize = 0x36;
pub const MCCNT_LOW: usize = 0x37;
pub const TC0H: usize = 0x38;

pub const TEN: u8 = 0x80;
pub const TSWAI: u8 = 0x40;
pub const TFFCA: u8 = 0x10;
pub const TCRE: u8 = 0x08;
/// Each of these flags has its interrupt's enable at the same place in another register.
pub const TOF: u8 = 0x80;
pub const MCZF: u8 = 0x80;
pub const OVERFLOW: u8 = 0x02;
pub const PAIF: u8 = 0x01;
/// PAEN or PBEN.
pub const CASCADED: u8 = 0x40;
pub const PAMOD: u8 = 0x20;
pub const PEDGE: u8 = 0x10;
pub const CLK: u8 = 0x0C;
pub const TFMOD: u8 = 0x08;
pub const PACMX: u8 = 0x04;
pub const BUFFERING: u8 = 0x03;
pub const QUEUE_MODE: u8 = 0x02;
pub const LATCH_MODE: u8 = 0x03;

/// The bits of a register that simply keep what is written.
pub fn writable(register: usize) -> u8 {
    match register {
        TIOS | OC7M | OC7D | TTOV..=TIE | PACN3..=PACN0 | ICOVW => 0xFF,
        TSCR1 => 0xF0,
        TSCR2 => 0x8F,
        PACTL => 0x7F,
        ICPAR => 0x0F,
        DLYCT => 0x03,
        PBCTL => 0x42,
        _ => 0,
    }
}
