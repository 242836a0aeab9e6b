//! Two windows, on a CPU that knows nothing of pages.

use crate::common::{Banked, Cpu};
use crate::cpu::Register;
use crate::image::Image;
use crate::machine::{Description, Goal, Hit, Machine, Run, mark};

const TWO_WINDOWS: &str = "version = 1
cpu = 'hc11'
memory = [
    { name = 'data', kind = 'ram', start = 0x2000, end = 0x3FFF, first_page = 1, last_page = 4 },
    { name = 'code', kind = 'rom', start = 0x8000, end = 0xBFFF, first_page = 5, last_page = 7 },
    { mirror_of = 'code', offset = 0x8000, start = 0xC000, end = 0xFFFF },
]";

fn machine() -> Machine {
    let description = Description::parse("two-windows", TWO_WINDOWS).unwrap();
    let mut image = Image::default();
    image.push(0x03_2000, &[33]);
    image.push(0x04_2000, &[44]);
    // LDAA $2000, ADDA $C000, STAA $2001.
    image.push(0x06_8000, &[0xB6, 0x20, 0x00, 0xBB, 0xC0, 0x00, 0xB7, 0x20, 0x01]);
    // The linear address of $078000.
    image.push(0x01_C000, &[100]);
    let mut machine = Machine::new(&description, Cpu::Hc11);
    machine.load(&description, &[image]).unwrap();
    machine
}

#[test]
fn each_window_keeps_its_own_page() {
    for (data, sum) in [(0x03_2000, 133), (0x04_2000, 144)] {
        let mut machine = machine();
        assert!(machine.go_to(data) && machine.go_to(0x06_8000));
        assert_eq!(
            [machine.banked(0x2000), machine.banked_pc(), machine.banked(0xC000)].map(u32::from),
            [data, 0x06_8000, 0xC000]
        );
        let mut run = Run::new(Goal { steps: Some(3), ..Goal::default() });
        while run.advance(&mut machine, 1000).is_ok() {}
        assert_eq!(machine.get(Register::A), sum);
        assert_eq!(machine.peek_far(data + 1), Some(sum as u8));
        assert_eq!(machine.peek_far(0x01_2001), Some(0));
    }
}

#[test]
fn a_hit_names_the_page_that_was_reached() {
    let mut machine = machine();
    assert!(machine.go_to(0x04_2000) && machine.go_to(0x06_8000));
    let marks = &mut machine.start_instrumentation().marks;
    marks[0xC000] = mark::WATCH_READ;
    marks[0x2001] = mark::WATCH_WRITE;
    let mut run = Run::new(Goal { steps: Some(3), ..Goal::default() });
    let mut hits = Vec::new();
    while run.advance(&mut machine, 1000).is_ok() {
        hits.extend(machine.instrumentation_mut().unwrap().take_hits().0);
    }
    assert_eq!(
        hits,
        [Hit::Read(0xC000, Some(Banked::new(7, 0x8000))), Hit::Wrote(0x2001, Some(Banked::new(4, 0x2001)))]
    );
}
