//! Eight lanes as one value, for the few kernels that the compiler does not vectorise by itself: those whose lanes come
//! from tables, or go into them.
//!
//! Such a kernel is written once, for any [`Simd`]. It runs on plain arrays, or on AVX2 registers, with the same bits.

use super::lanes::{LANES, Lanes};
use super::math::{larger, smaller};

/// Eight floats, or eight words with the same bits. In a mask, each lane has all its bits set or none.
pub trait Simd: Copy {
    fn from_floats(floats: Lanes<f64>) -> Self;
    fn floats(self) -> Lanes<f64>;

    /// Of floats: the sums, the products, and [`larger`] and [`smaller`] of each pair.
    fn add(self, other: Self) -> Self;
    fn multiply(self, other: Self) -> Self;
    fn larger(self, other: Self) -> Self;
    fn smaller(self, other: Self) -> Self;

    /// Of words. Sums wrap, and a product is of the low 32 bits of each.
    fn add_words(self, other: Self) -> Self;
    fn subtract_words(self, other: Self) -> Self;
    fn multiply_words(self, other: Self) -> Self;
    fn shift_right(self, bits: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;

    /// The mask of the lanes whose words are equal.
    fn equals(self, other: Self) -> Self;
    /// Of a mask: `yes` where it is set, and `no` elsewhere.
    fn select(self, yes: Self, no: Self) -> Self;

    /// The first of each pair, and the second.
    #[inline(always)]
    fn unzip(pairs: Lanes<&[f64; 2]>) -> [Self; 2] {
        [Self::of(|lane| pairs[lane][0]), Self::of(|lane| pairs[lane][1])]
    }

    /// A float for each lane.
    #[inline(always)]
    fn of(float: impl Fn(usize) -> f64) -> Self {
        Self::from_floats([float(0), float(1), float(2), float(3), float(4), float(5), float(6), float(7)])
    }

    /// A word for each lane.
    #[inline(always)]
    fn of_words(word: impl Fn(usize) -> u64) -> Self {
        Self::of(
            #[inline(always)]
            |lane| f64::from_bits(word(lane)),
        )
    }

    /// The same word in all lanes.
    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self::from_floats([f64::from_bits(word); LANES])
    }

    fn from_words(words: Lanes<u64>) -> Self;
    fn words(self) -> Lanes<u64>;

    /// Of floats: their absolute values.
    #[inline(always)]
    fn abs(self) -> Self {
        self.and(Self::splat(u64::MAX >> 1))
    }
}

/// Work that is written for any [`Simd`]. Mark it, and whatever it calls in its hot loop, `#[inline(always)]`.
pub trait Kernel {
    type Output;

    fn run<V: Simd>(self) -> Self::Output;
}

/// Lanes for any CPU.
#[derive(Clone, Copy)]
pub struct Portable(Lanes<u64>);

/// Defines operations on two operands: by what they do to the words of one lane, and by their AVX2 instruction.
macro_rules! operations {
    ($($name:ident: $lane:expr, $instruction:ident;)*) => {
        macro_rules! portable_operations {
            () => {$(
                #[inline(always)]
                fn $name(mut self, other: Self) -> Self {
                    for lane in 0..LANES {
                        self.0[lane] = $lane(self.0[lane], other.0[lane]);
                    }
                    self
                }
            )*};
        }

        #[cfg(target_arch = "x86_64")]
        macro_rules! avx2_operations {
            () => {$(
                #[inline(always)]
                fn $name(self, other: Self) -> Self {
                    // SAFETY: see the type.
                    unsafe {
                        let low = $instruction(cast(self.0[0]), cast(other.0[0]));
                        Self(cast([low, $instruction(cast(self.0[1]), cast(other.0[1]))]))
                    }
                }
            )*};
        }
    };
}

operations! {
    add: on_floats(|a, b| a + b), _mm256_add_pd;
    multiply: on_floats(|a, b| a * b), _mm256_mul_pd;
    larger: on_floats(larger), _mm256_max_pd;
    smaller: on_floats(smaller), _mm256_min_pd;
    add_words: u64::wrapping_add, _mm256_add_epi64;
    subtract_words: u64::wrapping_sub, _mm256_sub_epi64;
    multiply_words: |a, b| u64::from(a as u32) * u64::from(b as u32), _mm256_mul_epu32;
    shift_right: |a, bits| if bits < 64 { a >> bits } else { 0 }, _mm256_srlv_epi64;
    and: |a, b| a & b, _mm256_and_pd;
    xor: |a, b| a ^ b, _mm256_xor_pd;
    equals: |a, b| u64::from(a == b).wrapping_neg(), _mm256_cmpeq_epi64;
}

#[inline(always)]
fn on_floats(operation: impl Fn(f64, f64) -> f64) -> impl Fn(u64, u64) -> u64 {
    move |a, b| operation(f64::from_bits(a), f64::from_bits(b)).to_bits()
}

impl Simd for Portable {
    portable_operations!();

    #[inline(always)]
    fn from_floats(floats: Lanes<f64>) -> Self {
        Self(floats.map(f64::to_bits))
    }

    #[inline(always)]
    fn floats(self) -> Lanes<f64> {
        self.0.map(f64::from_bits)
    }

    #[inline(always)]
    fn from_words(words: Lanes<u64>) -> Self {
        Self(words)
    }

    #[inline(always)]
    fn words(self) -> Lanes<u64> {
        self.0
    }

    #[inline(always)]
    fn select(self, yes: Self, no: Self) -> Self {
        no.xor(self.and(yes.xor(no)))
    }
}

#[cfg(target_arch = "x86_64")]
#[expect(unsafe_code)]
mod avx2 {
    use super::{Kernel, Lanes, Simd};
    #[allow(clippy::wildcard_imports)]
    use std::arch::x86_64::*;

    /// Only [`run`] names this type, so wherever one is used, the CPU has AVX2.
    #[derive(Clone, Copy)]
    struct Avx2([__m256d; 2]);

    /// Runs a kernel on these registers, from a function that is compiled for them.
    ///
    /// # Safety
    /// The CPU must have AVX2.
    #[inline(always)]
    pub unsafe fn run<K: Kernel>(kernel: K) -> K::Output {
        kernel.run::<Avx2>()
    }

    /// The same bits as another type.
    ///
    /// # Safety
    /// Any bits must be valid for it.
    #[inline(always)]
    unsafe fn cast<A: Copy, B: Copy>(from: A) -> B {
        const { assert!(size_of::<A>() == size_of::<B>()) };
        unsafe { std::mem::transmute_copy(&from) }
    }

    // SAFETY, of each block: the CPU has the instruction, and only numbers are cast.
    impl Simd for Avx2 {
        avx2_operations!();

        #[inline(always)]
        fn from_floats(floats: Lanes<f64>) -> Self {
            unsafe { cast(floats) }
        }

        #[inline(always)]
        fn floats(self) -> Lanes<f64> {
            unsafe { cast(self) }
        }

        #[inline(always)]
        fn from_words(words: Lanes<u64>) -> Self {
            unsafe { cast(words) }
        }

        #[inline(always)]
        fn words(self) -> Lanes<u64> {
            unsafe { cast(self) }
        }

        #[inline(always)]
        fn unzip(pairs: Lanes<&[f64; 2]>) -> [Self; 2] {
            unsafe {
                let [a, b] = [
                    _mm256_loadu2_m128d(pairs[2].as_ptr(), pairs[0].as_ptr()),
                    _mm256_loadu2_m128d(pairs[3].as_ptr(), pairs[1].as_ptr()),
                ];
                let [c, d] = [
                    _mm256_loadu2_m128d(pairs[6].as_ptr(), pairs[4].as_ptr()),
                    _mm256_loadu2_m128d(pairs[7].as_ptr(), pairs[5].as_ptr()),
                ];
                [
                    Self([_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d)]),
                    Self([_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d)]),
                ]
            }
        }

        #[inline(always)]
        fn select(self, yes: Self, no: Self) -> Self {
            unsafe {
                Self([_mm256_blendv_pd(no.0[0], yes.0[0], self.0[0]), _mm256_blendv_pd(no.0[1], yes.0[1], self.0[1])])
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) use avx2::run as run_on_avx2;
