//! Boot media and the devices that hold them.

mod device;
mod hercules;

pub use device::{Device, DeviceError, DeviceKind, DeviceNumber};
pub(crate) use hercules::processor_statements;
