//! Whether the system would grant some memory, asked before a failed allocation could end the process.

/// Whether `bytes` more can be had, as they cannot under a low `ulimit -v`. No page is touched, so it is quick.
pub fn has_room(bytes: usize) -> bool {
    let mut probe: Vec<u8> = Vec::new();
    let is_granted: bool = probe.try_reserve_exact(bytes).is_ok();
    // An allocation that nothing uses may be optimised away, and would then always succeed.
    std::hint::black_box(&probe);
    is_granted
}
