//! What macros can learn of the world outside.

use std::path::Path;
use std::time::{Duration, SystemTime};

/// The source's name and the time, as macros see them. `SOURCE_DATE_EPOCH` fixes the time.
pub fn variables(source: &Path) -> Vec<(String, String)> {
    let path = std::path::absolute(source).unwrap_or_else(|_| source.to_owned());
    let text = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().display().to_string();
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok();
    let fixed = fixed.and_then(|seconds| seconds.parse().ok().map(Duration::from_secs));
    let now = fixed.unwrap_or_else(|| SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default());
    let zone = fixed.map_or(Zone::Local, |_| Zone::Universal);
    let time = |pattern| format_time(now, pattern, zone);
    let clock = format_time(now, c"%Y-%m-%d %H:%M:%S", Zone::Universal);
    let variables = [
        ("SYSPATH", text(Some(path.as_os_str()))),
        ("SYSDIR", text(path.parent().map(Path::as_os_str))),
        ("SYSFNAME", text(path.file_name())),
        ("SYSFNAM", text(path.file_stem())),
        ("SYSEXT", text(path.extension())),
        ("SYSCLOCK", format!("{clock}.{:06}", now.subsec_micros())),
        ("SYSDATC", time(c"%Y%m%d")),
        ("SYSDATE", time(c"%m/%d/%y")),
        ("SYSTIME", time(c"%H.%M")),
    ];
    Vec::from(variables.map(|(name, value)| (name.to_owned(), value)))
}

#[derive(Clone, Copy)]
enum Zone {
    Local,
    Universal,
}

fn format_time(since_epoch: Duration, pattern: &std::ffi::CStr, zone: Zone) -> String {
    let seconds = since_epoch.as_secs() as libc::time_t;
    let split = match zone {
        Zone::Local => libc::localtime_r,
        Zone::Universal => libc::gmtime_r,
    };
    let mut text = [0u8; 64];
    // SAFETY: all zeros is a valid `tm`, and `strftime` is told the size of `text`.
    let length = unsafe {
        let mut parts: libc::tm = std::mem::zeroed();
        split(&seconds, &mut parts);
        libc::strftime(
            text.as_mut_ptr().cast(),
            text.len(),
            pattern.as_ptr(),
            &parts,
        )
    };
    String::from_utf8_lossy(&text[..length]).into_owned()
}
