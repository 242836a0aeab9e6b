//! Says whether the tests have the reference data, and how the command is linked.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Without the data, the tests that need it are reported as ignored.
    println!("cargo::rerun-if-env-changed=ECLOCK_SHARED");
    println!("cargo::rustc-check-cfg=cfg(shared_data, fuzzing)");
    if std::env::var_os("ECLOCK_SHARED").is_some() {
        println!("cargo::rustc-cfg=shared_data");
    }
    let is_static = std::env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"));
    let option = match std::env::var("TARGET").unwrap_or_default().as_str() {
        // Relocating the tables of instructions at each start would take a fifth of a short command's time.
        "x86_64-unknown-linux-gnu" if !is_static => "-no-pie",
        // The limits on nesting count on the 8 MiB of stack that other systems give.
        target if target.ends_with("windows-msvc") => "/STACK:8388608",
        target if target.contains("windows-gnu") => "-Wl,--stack,8388608",
        _ => return,
    };
    println!("cargo::rustc-link-arg-bins={option}");
}
