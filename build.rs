//! Says whether the tests have the reference data, and how the command is linked.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // Without the data, the tests that need it are reported as ignored.
    println!("cargo::rerun-if-env-changed=ECLOCK_SHARED");
    println!("cargo::rustc-check-cfg=cfg(shared_data, fuzzing)");
    if std::env::var_os("ECLOCK_SHARED").is_some() {
        println!("cargo::rustc-cfg=shared_data");
    }
    // Relocating the tables of instructions at each start would take a fifth of a short command's time.
    let is_static = std::env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|features| features.contains("crt-static"));
    if std::env::var("TARGET").is_ok_and(|target| target == "x86_64-unknown-linux-gnu") && !is_static {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
