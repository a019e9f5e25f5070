//! Leaves the vector kernels out of an unoptimised build, where portable code is several times faster.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(vector_kernels)");
    let is_optimised = env::var("OPT_LEVEL").is_ok_and(|level| level != "0");
    let has_vectors =
        env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64" || arch == "aarch64");
    if is_optimised && has_vectors {
        println!("cargo::rustc-cfg=vector_kernels");
    }
}
