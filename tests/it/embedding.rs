//! What a program that embeds the assembler relies on.

use eclock::{Assembler, Assembly, Cpu, Diagnostic, Error, Image, Segment};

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
