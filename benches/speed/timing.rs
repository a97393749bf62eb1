//! Processor time, which a busy machine disturbs less than the clock on the wall.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Duration;

/// Once a contender has used this much, it gets no more runs.
const BUDGET: Duration = Duration::from_secs(6);

/// Runs something once and gives its time.
pub type Stopwatch<'a> = Box<dyn Fn() -> Duration + 'a>;

/// The best time of each. They take turns, so that a busy spell falls on all alike.
pub fn best_times(stopwatches: &[Stopwatch], runs: u32) -> Vec<Duration> {
    let mut times = vec![Vec::new(); stopwatches.len()];
    for _ in 0..runs.max(1) {
        for (stopwatch, times) in stopwatches.iter().zip(&mut times) {
            if times.iter().sum::<Duration>() < BUDGET {
                times.push(stopwatch());
            }
        }
    }
    times
        .into_iter()
        .filter_map(|times| times.into_iter().min())
        .collect()
}

/// What a command did and used.
pub struct Usage {
    pub succeeded: bool,
    pub stdout: String,
    pub time: Duration,
    pub peak_bytes: u64,
}

#[expect(
    clippy::zombie_processes,
    reason = "`wait4` reaps it, and gives its usage"
)]
pub fn measure(command: &mut Command) -> Usage {
    command.stdin(Stdio::null()).stdout(Stdio::piped());
    let mut child = (command.spawn()).unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdout = Vec::new();
    child
        .stdout
        .take()
        .unwrap()
        .read_to_end(&mut stdout)
        .unwrap();
    let mut status = -1;
    // SAFETY: `rusage` is plain data, and the child is ours to reap.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage);
        usage
    };
    let microseconds = [usage.ru_utime, usage.ru_stime].map(|t| t.tv_sec * 1_000_000 + t.tv_usec);
    Usage {
        succeeded: status == 0,
        stdout: crate::support::text(&stdout),
        time: Duration::from_micros(microseconds.iter().sum::<i64>() as u64),
        peak_bytes: usage.ru_maxrss as u64 * 1024,
    }
}
