//! Instruction sets, and dispatch on them.

use std::fmt;

use super::vector::Portable;

/// A set of vector instructions that this processor has: AVX-512, AVX2, NEON or portable code.
///
/// Results never depend on it; choosing one is for measuring and testing. An unoptimised build has
/// only the portable code.
#[derive(Clone, Copy, Debug)]
pub struct InstructionSet(pub(crate) Token);

/// Proof that the processor has the instructions.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Token {
    #[cfg(all(vector_kernels, target_arch = "x86_64"))]
    Avx512(fearless_simd::Avx512),
    #[cfg(all(vector_kernels, target_arch = "x86_64"))]
    Avx2(fearless_simd::Avx2),
    #[cfg(all(vector_kernels, target_arch = "aarch64"))]
    Neon(fearless_simd::Neon),
    Portable,
}

impl InstructionSet {
    /// The fastest one.
    pub fn best() -> Self {
        Self::available()[0]
    }

    /// All that this processor has, the fastest first and the portable one last.
    pub fn available() -> Vec<Self> {
        let tokens = [
            #[cfg(all(vector_kernels, target_arch = "x86_64"))]
            fearless_simd::Level::new().as_avx512().map(Token::Avx512),
            #[cfg(all(vector_kernels, target_arch = "x86_64"))]
            fearless_simd::Level::new().as_avx2().map(Token::Avx2),
            #[cfg(all(vector_kernels, target_arch = "aarch64"))]
            fearless_simd::Level::new().as_neon().map(Token::Neon),
            Some(Token::Portable),
        ];
        tokens.into_iter().flatten().map(Self).collect()
    }

    /// `avx512`, `avx2`, `neon` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(all(vector_kernels, target_arch = "x86_64"))]
            Token::Avx512(_) => "avx512",
            #[cfg(all(vector_kernels, target_arch = "x86_64"))]
            Token::Avx2(_) => "avx2",
            #[cfg(all(vector_kernels, target_arch = "aarch64"))]
            Token::Neon(_) => "neon",
            Token::Portable => "portable",
        }
    }
}

impl Default for InstructionSet {
    fn default() -> Self {
        Self::best()
    }
}

impl PartialEq for InstructionSet {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for InstructionSet {}

impl fmt::Display for InstructionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// Compiles `$body` once for each instruction set and runs the one for `$set`. Whatever the body
/// calls must be `#[inline(always)]`, or it is compiled without the wider instructions.
macro_rules! dispatch {
    ($set:expr, $simd:ident => $body:expr) => {{
        use $crate::kernel::isa::Token;
        match $set.0 {
            #[cfg(all(vector_kernels, target_arch = "x86_64"))]
            Token::Avx512(token) => dispatch!(@wide token, $simd => $body),
            #[cfg(all(vector_kernels, target_arch = "x86_64"))]
            Token::Avx2(token) => dispatch!(@wide token, $simd => $body),
            #[cfg(all(vector_kernels, target_arch = "aarch64"))]
            Token::Neon(token) => dispatch!(@wide token, $simd => $body),
            Token::Portable => $crate::kernel::isa::portably(|$simd| $body),
        }
    }};
    (@wide $token:ident, $simd:ident => $body:expr) => {{
        let $simd = $crate::kernel::vector::Wide($token);
        fearless_simd::Simd::vectorize(
            $token,
            #[inline(always)]
            || $body,
        )
    }};
}

/// Not inlined, so that the choice of instruction set stays a few instructions.
#[inline(never)]
pub(super) fn portably<T>(body: impl FnOnce(Portable) -> T) -> T {
    body(Portable)
}

pub(crate) use dispatch;
