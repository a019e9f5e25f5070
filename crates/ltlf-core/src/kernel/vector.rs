//! The few operations on 512 bits that the kernels are written in, and their two implementations.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr};

use super::layout::Block;

/// Eight words, on which every operator acts word by word. Addition wraps.
pub(super) trait Words:
    Copy
    + Add<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    fn to_block(self) -> Block;
}

/// An instruction set.
pub(super) trait Simd: Copy {
    type Vector: Words;

    fn load(self, block: &Block) -> Self::Vector;

    /// `word`, eight times.
    fn splat(self, word: u64) -> Self::Vector;

    /// The top bit of each byte, among which are the verdicts.
    fn top_bits(self, vector: Self::Vector) -> u64;

    fn is_zero(self, vector: Self::Vector) -> bool;

    /// The bits of `word` that `mask` selects, moved together at the low end.
    #[inline(always)]
    fn extract(self, word: u64, mut mask: u64) -> u64 {
        let (mut packed, mut place) = (0, 0);
        while mask != 0 {
            packed |= (word >> mask.trailing_zeros() & 1) << place;
            (mask, place) = (mask & (mask - 1), place + 1);
        }
        packed
    }
}

pub(super) type Vector<S> = <S as Simd>::Vector;

/// Ordinary integer instructions. They are also far the quickest when nothing is optimised.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

#[derive(Clone, Copy)]
pub(super) struct Scalars(u64, u64, u64, u64, u64, u64, u64, u64);

/// The words are spelled out, since an unoptimised loop takes ten times as long.
macro_rules! word_by_word {
    ($($Trait:ident::$method:ident($($other:ident: $Other:ty)?) = |$a:ident, $index:ident| $word:expr;)*) => {$(
        impl $Trait$(<$Other>)? for Scalars {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $other: $Other)?) -> Self {
                word_by_word!(@each self, $a, $index, $word; 0 1 2 3 4 5 6 7)
            }
        }
    )*};
    (@each $self:ident, $a:ident, $index:ident, $word:expr; $($place:tt)*) => {
        Scalars($({
            #[allow(unused_macros, reason = "only an operator on two vectors picks a word of the other")]
            macro_rules! $index { ($vector:ident) => { $vector.$place } }
            let $a = $self.$place;
            $word
        }),*)
    };
}

word_by_word! {
    Add::add(b: Scalars) = |a, word_of| a.wrapping_add(word_of!(b));
    BitAnd::bitand(b: Scalars) = |a, word_of| a & word_of!(b);
    BitOr::bitor(b: Scalars) = |a, word_of| a | word_of!(b);
    BitXor::bitxor(b: Scalars) = |a, word_of| a ^ word_of!(b);
    Not::not() = |a, word_of| !a;
    Shl::shl(count: u32) = |a, word_of| a << count;
    Shr::shr(count: u32) = |a, word_of| a >> count;
}

impl Words for Scalars {
    #[inline(always)]
    fn to_block(self) -> Block {
        Block([self.0, self.1, self.2, self.3, self.4, self.5, self.6, self.7])
    }
}

impl Simd for Portable {
    type Vector = Scalars;

    #[inline(always)]
    fn load(self, &Block([a, b, c, d, e, f, g, h]): &Block) -> Scalars {
        Scalars(a, b, c, d, e, f, g, h)
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Scalars {
        Scalars(word, word, word, word, word, word, word, word)
    }

    #[inline(always)]
    fn top_bits(self, Scalars(a, b, c, d, e, f, g, h): Scalars) -> u64 {
        /// The multiplication adds up eight shifted copies, which line the top bits up in the top byte.
        #[inline(always)]
        fn of(word: u64) -> u64 {
            (word & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081) >> 56
        }
        of(a) | of(b) << 8 | of(c) << 16 | of(d) << 24 | of(e) << 32 | of(f) << 40 | of(g) << 48 | of(h) << 56
    }

    #[inline(always)]
    fn is_zero(self, Scalars(a, b, c, d, e, f, g, h): Scalars) -> bool {
        a | b | c | d | e | f | g | h == 0
    }
}

#[cfg(vector_kernels)]
mod wide {
    use fearless_simd::{Bytes, Simd as Instructions, SimdBase, SimdMask, i8x64, u64x8};

    use super::{Block, Simd, Words};

    impl<S: Instructions> Words for u64x8<S> {
        #[inline(always)]
        fn to_block(self) -> Block {
            Block(self.to_array())
        }
    }

    /// The vector instructions `S`.
    #[derive(Clone, Copy)]
    pub(in crate::kernel) struct Wide<S>(pub(in crate::kernel) S);

    impl<S: Instructions> Simd for Wide<S> {
        type Vector = u64x8<S>;

        #[inline(always)]
        fn load(self, block: &Block) -> u64x8<S> {
            u64x8::load_array_ref(self.0, &block.0)
        }

        #[inline(always)]
        fn splat(self, word: u64) -> u64x8<S> {
            self.0.splat_u64x8(word)
        }

        #[inline(always)]
        fn top_bits(self, vector: u64x8<S>) -> u64 {
            let bytes: i8x64<S> = vector.bitcast();
            bytes.simd_lt(self.0.splat_i8x64(0)).to_bitmask()
        }

        #[inline(always)]
        fn is_zero(self, vector: u64x8<S>) -> bool {
            let (low, high) = self.0.split_u64x8(vector);
            (low | high).simd_eq(self.0.splat_u64x4(0)).all_true()
        }

        #[cfg(target_arch = "x86_64")]
        #[inline(always)]
        fn extract(self, word: u64, mask: u64) -> u64 {
            fearless_simd::kernel!(
                #[inline(always)]
                fn pext(_avx2: Avx2, word: u64, mask: u64) -> u64 {
                    std::arch::x86_64::_pext_u64(word, mask)
                }
            );
            match self.0.level().as_avx2() {
                Some(avx2) => pext(avx2, word, mask),
                None => super::Portable.extract(word, mask),
            }
        }
    }
}

#[cfg(vector_kernels)]
pub(super) use wide::Wide;
