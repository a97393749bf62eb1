//! An emulator's process, which never outlives its owner, and the system calls to talk to it.

use std::ffi::CString;
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use super::{Error, Machine};

/// An emulator and its guardian, in a process group that is killed when this is dropped.
pub struct Process {
    /// Leads the group. Should this process die without a chance to clean up, the guardian's
    /// input ends, and it removes the folder and kills the group.
    guardian: Child,
    emulator: Option<libc::pid_t>,
}

const GUARDIAN: &str = r#"read -r _; command -p rm -rf -- "$1"; kill -s KILL 0"#;

/// The runner's ends of the emulator's standard streams.
pub struct Pipes {
    pub stdin: File,
    pub stdout: File,
}

/// The command for the machine's emulator.
pub fn command(machine: &Machine) -> io::Result<Command> {
    let mut program = (machine.program.clone()).unwrap_or(machine.emulator.default_program());
    if program.components().count() > 1 {
        program = std::path::absolute(program)?;
    }
    Ok(Command::new(program))
}

impl Process {
    /// Starts `command` in `folder`. Its standard error goes to `stderr`, or else along with its output.
    pub fn spawn(
        machine: &Machine,
        mut command: Command,
        folder: &Path,
        stderr: Option<Stdio>,
    ) -> Result<(Process, Pipes), Error> {
        // In a group of their own, the terminal's signals pass the two by, and one kill also
        // reaches the children of a wrapper script.
        let guardian = Command::new("/bin/sh")
            .args(["-c", GUARDIAN, "xforth-guardian"])
            .arg(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn()?;
        let emulator = None;
        let mut process = Process { guardian, emulator };

        let (child_stdin, stdin) = io::pipe()?;
        let (stdout, child_stdout) = io::pipe()?;
        command.stderr(stderr.unwrap_or(child_stdout.try_clone()?.into()));
        command.stdin(child_stdin).stdout(child_stdout);
        command.current_dir(folder).process_group(process.group());
        restrain(&mut command);
        let child = command.spawn().map_err(|source| Error::Missing {
            emulator: machine.emulator,
            program: PathBuf::from(command.get_program()),
            source,
        })?;
        process.emulator = Some(child.id() as libc::pid_t);
        let pipes = Pipes {
            stdin: OwnedFd::from(stdin).into(),
            stdout: OwnedFd::from(stdout).into(),
        };
        Ok((process, pipes))
    }

    fn group(&self) -> libc::pid_t {
        self.guardian.id() as libc::pid_t
    }

    /// Ends the emulator and gives the processor time that it used.
    ///
    /// SIGKILL is the only sure way: SIGTERM often hangs Hercules 3, and so does `quit` while
    /// the guest waits for a card. Device files are unbuffered, so nothing is lost.
    pub fn kill(&mut self) -> Duration {
        let Some(pid) = self.emulator.take() else {
            return Duration::ZERO;
        };
        // SAFETY: the child is not yet reaped, so the number still names it; `rusage` is plain data.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::kill(pid, libc::SIGKILL);
            while libc::wait4(pid, &mut 0, 0, &mut usage) < 0
                && io::Error::last_os_error().kind() == io::ErrorKind::Interrupted
            {}
            usage
        };
        let time = |t: libc::timeval| Duration::new(t.tv_sec as u64, t.tv_usec as u32 * 1000);
        time(usage.ru_utime) + time(usage.ru_stime)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        // SAFETY: the guardian is not yet reaped, so the number still names its group.
        unsafe { libc::kill(-self.group(), libc::SIGKILL) };
        let _ = self.guardian.wait();
    }
}

/// Has the kernel kill the child when this thread ends, and keeps it from real-time scheduling,
/// with which Hyperion would starve everything else.
#[cfg(target_os = "linux")]
fn restrain(command: &mut Command) {
    const CAPABILITY_VERSION_3: u32 = 0x2008_0522;
    const CAP_SYS_NICE: u32 = 23;
    // SAFETY: the closure makes only system calls that are safe between fork and exec, and the
    // arrays have the layout of the kernel's header and of its two sets of three masks.
    unsafe {
        command.pre_exec(|| {
            let (mut header, mut masks) = ([CAPABILITY_VERSION_3, 0], [0u32; 6]);
            if libc::syscall(libc::SYS_capget, &mut header, &mut masks) == 0 {
                masks[..3]
                    .iter_mut()
                    .for_each(|mask| *mask &= !(1 << CAP_SYS_NICE));
                libc::syscall(libc::SYS_capset, &mut header, &masks);
            }
            // Otherwise root, or a binary with file capabilities, would get it back.
            let (on, unused): (libc::c_ulong, libc::c_ulong) = (1, 0);
            libc::prctl(libc::PR_SET_NO_NEW_PRIVS, on, unused, unused, unused);
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            Ok(())
        });
    }
}

#[cfg(not(target_os = "linux"))]
fn restrain(_: &mut Command) {}

/// Makes a named pipe and opens both its ends, so that the emulator's `open` never blocks.
pub fn fifo(path: &Path) -> io::Result<File> {
    let name = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: `name` is a C string that outlives the call.
    if unsafe { libc::mkfifo(name.as_ptr(), 0o600) } < 0 {
        return Err(io::Error::last_os_error());
    }
    File::options().read(true).write(true).open(path)
}

/// What to wait for on a file.
#[derive(Clone, Copy)]
pub enum Await<'a> {
    Read(BorrowedFd<'a>),
    Write(BorrowedFd<'a>),
    Nothing,
}

/// Waits until one of `files` would not block, a signal comes or `limit` passes; says which are ready.
pub fn poll<const N: usize>(files: [Await; N], limit: Duration) -> io::Result<[bool; N]> {
    let mut entries = files.map(|file| {
        let (fd, events) = match file {
            Await::Read(file) => (file.as_raw_fd(), libc::POLLIN),
            Await::Write(file) => (file.as_raw_fd(), libc::POLLOUT),
            Await::Nothing => (-1, 0),
        };
        libc::pollfd {
            fd,
            events,
            revents: 0,
        }
    });
    let milliseconds = limit.as_micros().div_ceil(1000) as libc::c_int;
    // SAFETY: `entries` holds N initialised elements.
    if unsafe { libc::poll(entries.as_mut_ptr(), N as libc::nfds_t, milliseconds) } < 0 {
        let error = io::Error::last_os_error();
        if error.kind() != io::ErrorKind::Interrupted {
            return Err(error);
        }
    }
    Ok(entries.map(|entry| entry.revents != 0))
}
