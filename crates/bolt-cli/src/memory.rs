//! How much memory a process has used.

/// The most bytes that the process has had resident, on systems that tell: Linux does.
pub(crate) fn peak(process: u32) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let field = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(field.trim().strip_suffix("kB")?.trim().parse::<u64>().ok()? << 10)
}
