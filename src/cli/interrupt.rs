//! Ctrl-C, termination and the time limit. Each raises one flag, which the host and the runner watch.
//!
//! Work that does not look at the flag is cut short a moment later.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};
use std::time::Duration;

use libc::{SIGALRM, SIGHUP, SIGINT, SIGTERM, c_int};

use super::{Failure, Status};

/// Raised when the command should stop.
pub static FLAG: AtomicBool = AtomicBool::new(false);
/// The signal that raised the flag; the time limit's is SIGALRM.
static CAUSE: AtomicI32 = AtomicI32::new(0);

const GRACE: Duration = Duration::from_secs(2);
const TIMED_OUT: &str = "the run timed out";

/// From now on, signals and the end of `timeout` raise [`FLAG`].
pub fn watch(timeout: Option<Duration>) {
    for signal in [SIGINT, SIGTERM, SIGHUP, SIGALRM] {
        // SAFETY: `sigaction` is plain data, and the handler makes only signal-safe calls.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            // What `nohup` ignores stays ignored. Without SA_RESTART, a blocked call returns.
            if action.sa_sigaction != libc::SIG_IGN || signal != SIGHUP {
                action.sa_sigaction = on_signal as *const () as usize;
                action.sa_flags = 0;
                libc::sigaction(signal, &action, std::ptr::null_mut());
            }
        }
    }
    if let Some(timeout) = timeout {
        set_alarm(timeout);
    }
}

/// Whether the command should stop.
pub fn is_raised() -> bool {
    FLAG.load(SeqCst)
}

/// Lowers the flag if Ctrl-C raised it, and lets the rest of the time limit run.
pub fn forgive(time_left: Option<Duration>) -> bool {
    let forgiven = CAUSE.load(SeqCst) == SIGINT;
    if forgiven {
        set_alarm(time_left.unwrap_or(Duration::MAX));
        FLAG.store(false, SeqCst);
        CAUSE.store(0, SeqCst);
    }
    forgiven
}

/// The failure that the raised flag stands for.
pub fn failure() -> Failure {
    match CAUSE.load(SeqCst) {
        SIGALRM => Failure::new(Status::TIMED_OUT, TIMED_OUT),
        _ => Failure::silent(Status::ERROR),
    }
}

/// Dies of the signal that came, if one did, so that a calling shell stops too.
pub fn pass_on() {
    let signal = CAUSE.load(SeqCst);
    if signal != 0 && signal != SIGALRM {
        // SAFETY: both calls are signal-safe and take plain numbers.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
}

extern "C" fn on_signal(signal: c_int) {
    if CAUSE.compare_exchange(0, signal, SeqCst, SeqCst).is_ok() {
        FLAG.store(true, SeqCst);
        set_alarm(GRACE);
    } else if signal == SIGALRM {
        pass_on();
        // SAFETY: both calls are signal-safe, and each buffer has the length given.
        unsafe {
            for text in ["error: ", TIMED_OUT, "\n"] {
                libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len());
            }
            libc::_exit(Status::TIMED_OUT.0.into());
        }
    }
}

fn set_alarm(delay: Duration) {
    // Zero would cancel the timer, and the system refuses times beyond any run's.
    let delay = delay.clamp(Duration::from_micros(1), Duration::from_secs(100_000_000));
    // SAFETY: `itimerval` is plain data.
    unsafe {
        let mut timer: libc::itimerval = std::mem::zeroed();
        timer.it_value.tv_sec = delay.as_secs() as _;
        timer.it_value.tv_usec = delay.subsec_micros() as _;
        libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut());
    }
}
