//! Hercules configurations.

use crate::arch::Arch;

/// The least storage that Hercules 3 takes.
const LEAST_MEGABYTES: u64 = 2;

/// The statements that describe a machine with at least `storage` bytes, devices aside.
pub(crate) fn processor_statements(arch: Arch, storage: u64) -> String {
    let mode = &arch.hercules_mode;
    let megabytes = storage.div_ceil(1 << 20).max(LEAST_MEGABYTES);
    format!("ARCHMODE {mode}\nMAINSIZE {megabytes}\nNUMCPU 1\nCODEPAGE 819/1047\n")
}
