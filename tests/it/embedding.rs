//! The library as another crate uses it.

use std::cell::RefCell;

use eclock::{Assembler, Assembly, Cpu, Diagnostic, Error, Image, Segment};
use eclock::{Bus, Hc11, Hcs12, Interrupts, M6800, SnesApu, Spc700, WordBus};

#[test]
fn results_cross_threads_and_errors_are_standard() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug + 'static>(value: T) -> T {
        std::thread::spawn(move || value).join().unwrap()
    }
    let assembler: Assembler = shared(Assembler::new().cpu(shared(Cpu::Hc11)));
    let assembly: Assembly = shared(assembler.assemble("a.asm", " ORG 5\nGo NOP\n END Go").unwrap());
    let image: Image = shared(assembly.into_image());
    let segment: Segment = shared(image.segments().remove(0));
    assert_eq!((segment.address, image.cpu(), image.entry()), (5, Some(Cpu::Hc11), Some(5)));
    assert_eq!(["Go", "go", "stop"].map(|name| image.value_of(name)), [Some(5), Some(5), None]);

    let error: Error = shared(assembler.assemble("a.asm", " WHAT").unwrap_err());
    let diagnostic: Diagnostic = shared(error.diagnostics()[0].clone());
    assert_eq!(diagnostic.location(), Some(("a.asm", 1, 2)));
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert_eq!(boxed.to_string(), diagnostic.to_string());
}

#[test]
fn raw_bytes_must_fit_below_the_highest_address() {
    let error = Image::from_binary("rom.bin", u32::MAX - 1, &[0; 4]).unwrap_err();
    assert_eq!(error.to_string(), "error: rom.bin runs past the highest address");
}

/// Tells the addresses of code from those of data.
#[derive(Default)]
struct Logger {
    program: Vec<u8>,
    code: RefCell<Vec<u16>>,
    data: Vec<u16>,
}

impl Bus for Logger {
    fn read(&mut self, address: u16) -> u8 {
        self.data.push(address);
        self.peek(address)
    }

    fn fetch(&mut self, address: u16) -> u8 {
        self.queued(address)
    }

    fn write(&mut self, _: u16, _: u8) {}

    fn idle(&mut self) {}

    fn peek(&self, address: u16) -> u8 {
        self.program.get(usize::from(address)).copied().unwrap_or(0)
    }
}

impl WordBus for Logger {
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_be_bytes([self.read(address), self.read(address + 1)])
    }

    fn write_word(&mut self, _: u16, _: u16) {}

    fn queued(&self, address: u16) -> u8 {
        self.code.borrow_mut().push(address);
        self.peek(address)
    }
}

#[test]
fn a_bus_can_tell_code_from_data() {
    let loads = |opcode, step: fn(&mut Logger)| {
        let mut bus = Logger { program: vec![opcode, 0x12, 0x12], ..Logger::default() };
        step(&mut bus);
        assert_eq!((bus.code.take(), bus.data), (vec![0, 1, 2], vec![0x1212]));
    };
    loads(0xB6, |bus| M6800::new().step(bus));
    loads(0xB6, |bus| Hc11::new().step(bus));
    loads(0xB6, |bus| Hcs12::new().step(bus));
    loads(0xE5, |bus| Spc700::new().step(bus));
}

/// Each can be made, saved and handed to another thread.
const _: () = {
    const fn is_plain_data<T: Clone + Default + std::fmt::Debug + Send + Sync + 'static>() {}
    is_plain_data::<(M6800, Hc11, Hcs12, Spc700, Interrupts, SnesApu)>();
};
