//! The `boxproof` command.

use std::process::ExitCode;

/// On x86-64 the whole program is compiled for AVX2 and FMA, and an older processor stops at the first such
/// instruction. So this function does nothing but test single registers, and the rest is kept out of it.
/// `ci/old-processor` tries the built program.
fn main() -> ExitCode {
    if is_processor_too_old() { refuse() } else { command() }
}

#[inline(never)]
fn command() -> ExitCode {
    boxproof::cli::main()
}

#[cfg(not(target_arch = "x86_64"))]
fn is_processor_too_old() -> bool {
    false
}

/// `is_x86_feature_detected!` cannot be used: it is always true for what the program is compiled for.
#[cfg(target_arch = "x86_64")]
fn is_processor_too_old() -> bool {
    use std::{
        arch::x86_64::{__cpuid, __cpuid_count},
        hint::black_box,
    };
    /// FMA, MOVBE, the system's saving of wide registers, and AVX.
    const BASIC: u32 = 1 << 12 | 1 << 22 | 1 << 27 | 1 << 28;
    /// BMI1, AVX2 and BMI2.
    const EXTENDED: u32 = 1 << 3 | 1 << 5 | 1 << 8;
    // Without `black_box` the compiler would test the masks with an instruction of BMI1.
    __cpuid(0).eax < 7
        || black_box(__cpuid(1).ecx & BASIC) != BASIC
        || black_box(__cpuid_count(7, 0).ebx & EXTENDED) != EXTENDED
}

/// The message is one constant, so that printing it runs only the standard library's own code.
#[inline(never)]
fn refuse() -> ExitCode {
    eprintln!(
        "error: boxproof needs a processor with AVX2 and FMA, and this one lacks them. Intel's have them since 2013 \
         and AMD's since 2015. In a virtual machine, pass the host's processor through."
    );
    ExitCode::from(2)
}
