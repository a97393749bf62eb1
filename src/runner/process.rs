//! An emulator's process, which never outlives its owner, and the system calls to talk to it.

use std::ffi::CString;
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use super::{Error, Machine};

/// The leader of a process group, which is killed when this is dropped.
pub struct Process(Option<libc::pid_t>);

/// The runner's ends of the emulator's standard streams.
pub struct Pipes {
    pub stdin: File,
    pub stdout: File,
}

/// The command for the machine's emulator, to be run in `folder`.
pub fn command(machine: &Machine, folder: &Path) -> io::Result<Command> {
    let mut program = (machine.program.clone()).unwrap_or(machine.emulator.default_program());
    if program.components().count() > 1 {
        program = std::path::absolute(program)?;
    }
    let mut command = Command::new(program);
    command.current_dir(folder);
    Ok(command)
}

impl Process {
    /// Starts `command` with its standard error going to `stderr`, or else along with its output.
    pub fn spawn(
        machine: &Machine,
        mut command: Command,
        stderr: Option<Stdio>,
    ) -> Result<(Process, Pipes), Error> {
        let (child_stdin, stdin) = io::pipe()?;
        let (stdout, child_stdout) = io::pipe()?;
        command.stderr(stderr.unwrap_or(child_stdout.try_clone()?.into()));
        command.stdin(child_stdin).stdout(child_stdout);
        // In a group of its own, the terminal's signals pass it by and one kill reaches a wrapper's children.
        command.process_group(0);
        tie_to_this_thread(&mut command);
        let child = command.spawn().map_err(|source| Error::Missing {
            emulator: machine.emulator,
            program: PathBuf::from(command.get_program()),
            source,
        })?;
        let pipes = Pipes {
            stdin: OwnedFd::from(stdin).into(),
            stdout: OwnedFd::from(stdout).into(),
        };
        Ok((Process(Some(child.id() as libc::pid_t)), pipes))
    }

    /// Ends the process and gives the processor time that it used.
    ///
    /// SIGKILL is the only sure way: SIGTERM often hangs Hercules 3, and so does `quit` while
    /// the guest waits for a card. Device files are unbuffered, so nothing is lost.
    pub fn kill(&mut self) -> Duration {
        let Some(pid) = self.0.take() else {
            return Duration::ZERO;
        };
        // SAFETY: the child is not yet reaped, so the number still names it; `rusage` is plain data.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::kill(-pid, libc::SIGKILL);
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
    }
}

/// Has the kernel kill the child when this thread ends, even by SIGKILL.
#[cfg(target_os = "linux")]
fn tie_to_this_thread(command: &mut Command) {
    const CAP_SYS_NICE: libc::c_ulong = 23;
    let parent = std::process::id() as libc::pid_t;
    // SAFETY: the closure makes only system calls that are safe between fork and exec.
    unsafe {
        command.pre_exec(move || {
            // As root, Hyperion would make its threads real-time and starve everything else.
            libc::prctl(libc::PR_CAPBSET_DROP, CAP_SYS_NICE);
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL as libc::c_ulong);
            if libc::getppid() != parent {
                libc::_exit(1);
            }
            Ok(())
        });
    }
}

#[cfg(not(target_os = "linux"))]
fn tie_to_this_thread(_: &mut Command) {}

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
