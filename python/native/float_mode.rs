//! The standard floating-point mode for the length of a call.
//!
//! Loading a wheel that was built with `-ffast-math` makes the thread flush subnormal numbers to zero. The library
//! refuses such a thread, and cannot repair it without `unsafe`. This is the one file that has any.

#![allow(unsafe_code)]

use register::{STANDARD, Word, read, write};

/// Runs the work in the standard mode, which the threads that it starts inherit, and then restores the caller's.
pub fn standard<T>(work: impl FnOnce() -> T) -> T {
    struct Restore(Word);
    impl Drop for Restore {
        fn drop(&mut self) {
            write(self.0);
        }
    }
    let _restore = Restore(read());
    write(STANDARD);
    work()
}

#[cfg(target_arch = "x86_64")]
mod register {
    use std::arch::asm;

    /// MXCSR.
    pub type Word = u32;
    /// It rounds to nearest, keeps subnormal numbers, and masks every exception.
    pub const STANDARD: Word = 0x1f80;

    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: It writes four bytes to a variable of that size.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: The word is the mode that Rust assumes, or the one that the thread had when it called us.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod register {
    use std::arch::asm;

    /// FPCR.
    pub type Word = u64;
    /// It rounds to nearest, keeps subnormal numbers, and traps no exception.
    pub const STANDARD: Word = 0;

    pub fn read() -> Word {
        let word;
        // SAFETY: It only reads a register that every program may read.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: The word is the mode that Rust assumes, or the one that the thread had when it called us.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}
