//! Chooses vector instructions at run time, so that one binary suits every CPU.
//!
//! A kernel is written once, as plain Rust, and compiled twice. Rust neither reorders nor fuses
//! floating-point operations, so both copies give the same bits.

use super::simd::{Kernel, Portable};
use std::sync::atomic::{AtomicBool, Ordering};

static PORTABLE: AtomicBool = AtomicBool::new(false);

/// Makes every later kernel take the portable path.
pub fn force_portable() {
    PORTABLE.store(true, Ordering::Relaxed);
}

/// Whether kernels take the vector path.
pub fn in_use() -> bool {
    #[cfg(target_arch = "x86_64")]
    let available =
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("popcnt");
    #[cfg(not(target_arch = "x86_64"))]
    let available = false;
    available && !PORTABLE.load(Ordering::Relaxed)
}

/// Asks the CPU to fetch a short slice into its cache, without waiting for it. In a longer one, the CPU's own
/// prefetcher takes over.
#[inline(always)]
pub fn prefetch<T>(items: &[T]) {
    let (start, bytes) = (items.as_ptr().cast::<i8>(), size_of_val(items));
    for offset in [0, bytes / 2, bytes.saturating_sub(1)] {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 has the instruction, and it reads nothing.
        #[expect(unsafe_code)]
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(start.wrapping_add(offset));
        }
        #[cfg(not(target_arch = "x86_64"))]
        let _ = (start, offset);
    }
}

/// The same value, which the compiler must store and read again. Single lanes are far cheaper to read from memory than to
/// take out of a vector register.
#[inline(always)]
pub fn in_memory<T>(value: &T) -> &T {
    std::hint::black_box(value)
}

/// Every type. The compiler builds a method with the module of its type, so these give a generic kernel a home there.
trait Home {
    #[inline(never)]
    fn portable<K: Kernel>(kernel: K) -> K::Output {
        kernel.run::<Portable>()
    }

    /// # Safety
    /// The CPU must have these features.
    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi1,popcnt")]
    #[expect(unsafe_code)]
    unsafe fn avx2<K: Kernel>(kernel: K) -> K::Output {
        // SAFETY: the caller's promise covers it.
        unsafe { super::simd::run_on_avx2(kernel) }
    }
}

impl<T> Home for T {}

/// As [`vectorised`], for a [`Kernel`]. Each instance is compiled with the module of `H`, so that they are built side by
/// side, and an edit rebuilds only those that it touches.
#[inline(always)]
pub fn vectorised_beside<H, K: Kernel>(kernel: K) -> K::Output {
    #[cfg(target_arch = "x86_64")]
    if in_use() {
        // SAFETY: `in_use` has just detected the features.
        #[expect(unsafe_code)]
        return unsafe { H::avx2(kernel) };
    }
    H::portable(kernel)
}

/// Evaluates a kernel, compiled for AVX2 where the CPU has it. Mark whatever it calls in its hot loop
/// `#[inline(always)]`.
///
/// As a macro it is compiled with its caller. A function would gather every kernel into this module,
/// and an edit to one would recompile them all.
macro_rules! vectorised {
    ($kernel:expr) => {{
        #[inline(always)]
        fn dispatch<R>(kernel: impl FnOnce() -> R) -> R {
            #[cfg(target_arch = "x86_64")]
            if $crate::numerics::vector::in_use() {
                #[target_feature(enable = "avx2,bmi1,popcnt")]
                fn avx2<R>(kernel: impl FnOnce() -> R) -> R {
                    kernel()
                }
                // SAFETY: the only requirement is these features, which `in_use` has just detected.
                #[expect(unsafe_code)]
                return unsafe { avx2(kernel) };
            }
            kernel()
        }
        dispatch(
            #[inline(always)]
            || $kernel,
        )
    }};
}

pub(crate) use vectorised;
