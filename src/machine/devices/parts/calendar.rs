//! A time and date in BCD, laid out as the DS1307's first seven registers (its data sheet, Table 2).

const HALTED: u8 = 0x80;
const TWELVE_HOURS: u8 = 0x40;
const PM: u8 = 0x20;

/// Seconds, minutes, hours, the day of the week, the date, the month and the year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Calendar(pub [u8; 7]);

impl Calendar {
    /// Halted at midnight on 1 January 2000 ("Clock and Calendar").
    pub const AT_POWER_ON: Calendar = Calendar([HALTED, 0, 0, 1, 1, 1, 0]);

    pub fn is_running(&self) -> bool {
        self.0[0] & HALTED == 0
    }

    /// Moves the time on by `seconds`.
    pub fn pass(&mut self, seconds: u64) {
        let time_of_day =
            u64::from(self.hour()) * 3600 + u64::from(binary(self.0[1])) * 60 + u64::from(binary(self.0[0]));
        let total = seconds + time_of_day;
        let hour = (total / 3600 % 24) as u8;
        self.0[0] = bcd((total % 60) as u8);
        self.0[1] = bcd((total / 60 % 60) as u8);
        self.0[2] = match self.0[2] & TWELVE_HOURS {
            0 => bcd(hour),
            _ => TWELVE_HOURS | (hour / 12 * PM) | bcd((hour + 11) % 12 + 1),
        };
        for _ in 0..total / 86_400 {
            self.next_day();
        }
    }

    fn hour(&self) -> u8 {
        match self.0[2] {
            hours if hours & TWELVE_HOURS == 0 => binary(hours),
            hours => binary(hours & 0x1F) % 12 + if hours & PM == 0 { 0 } else { 12 },
        }
    }

    fn next_day(&mut self) {
        let [.., day, date, month, year] = self.0.map(binary);
        let length = match month {
            2 => 28 + u8::from(year.is_multiple_of(4)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        let (date, month, year) = match month {
            _ if date < length => (date + 1, month, year),
            ..12 => (1, month + 1, year),
            _ => (1, 1, (year + 1) % 100),
        };
        self.0[3..].copy_from_slice(&[day % 7 + 1, date, month, year].map(bcd));
    }

    pub fn text(&self) -> String {
        let [seconds, minutes, _, _, date, month, year] = self.0;
        format!("20{year:02X}-{month:02X}-{date:02X} {:02}:{minutes:02X}:{:02X}", self.hour(), seconds & !HALTED)
    }
}

fn binary(bcd: u8) -> u8 {
    (bcd >> 4) * 10 + (bcd & 15)
}

fn bcd(binary: u8) -> u8 {
    ((binary / 10) << 4) | (binary % 10)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_carries_through_noon_midnight_leap_days_and_the_century() {
        let cases = [
            ([0x59, 0x59, 0x51, 1, 1, 1, 0], [0, 0, 0x72, 1, 1, 1, 0]),
            ([0x59, 0x59, 0x72, 1, 1, 1, 0], [0, 0, 0x61, 1, 1, 1, 0]),
            ([0x59, 0x59, 0x71, 7, 0x28, 2, 0x24], [0, 0, 0x52, 1, 0x29, 2, 0x24]),
            ([0x59, 0x59, 0x23, 2, 0x28, 2, 0x23], [0, 0, 0, 3, 1, 3, 0x23]),
            ([0x59, 0x59, 0x23, 2, 0x31, 0x12, 0x99], [0, 0, 0, 3, 1, 1, 0]),
        ];
        for (before, after) in cases {
            let mut calendar = Calendar(before);
            calendar.pass(1);
            assert_eq!(calendar, Calendar(after));
        }
    }
}
