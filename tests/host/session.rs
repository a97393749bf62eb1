//! Text given line by line, and interruption.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use xforth::host::{Host, Stop, Terminal};
use xforth::options::Options;
use xforth::source::MemoryLoader;

use crate::{loaded, output, rendered};

#[test]
fn a_session_goes_on_after_an_error() {
    let session = loaded(b"", |host| {
        for line in [": twice", "2* ;", "0 [if]", "left out", "[then] 21"] {
            host.interpret("line", line).unwrap();
        }
        host.interpret("line", "twice .").unwrap();
        assert!(matches!(
            host.interpret("line", "1 : broken nonsense"),
            Err(Stop::Failed(_))
        ));
        host.interpret("line", "depth .").unwrap();
        host.names()
    });
    let (names, printed) = session.unwrap();
    assert_eq!(printed, "42 0 ");
    assert_eq!(names[0], "twice");
    assert!(names.iter().any(|name| name == "dup") && !names.iter().any(|name| name == "target:"));
}

#[test]
fn the_library_is_not_disturbed_by_users_words() {
    assert_eq!(
        output(": 1- 99 ; hex require xforth/fig.fs 1 2 1 pick . 10 decimal ."),
        "2 16 "
    );
}

#[test]
fn see_shows_the_compiled_word() {
    let shown = output("variable v : f if v @ then s\" hi\" ; see f");
    assert_eq!(shown, "\n: f\n  ?branch L3 v @\n L3: s\" hi\" ;\n");
}

/// Raises its flag when the program first writes.
struct Interrupter<'a>(&'a AtomicBool);

impl Terminal for Interrupter<'_> {
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        self.0.store(true, Ordering::Relaxed);
        Ok(())
    }

    fn write_error(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write(bytes)
    }

    fn key(&mut self) -> Option<u8> {
        None
    }
}

#[test]
fn an_interruption_passes_catch_and_says_where_it_was() {
    let (flag, loader) = (AtomicBool::new(false), MemoryLoader::default());
    let mut terminal = Interrupter(&flag);
    let mut host = Host::new(&Options::default(), &loader, &mut terminal).unwrap();
    host.watch(&flag);
    let source = ": spin cr begin again ;\n: outer ['] spin catch ;\nouter";
    let Err(Stop::Interrupted(place)) = host.interpret("loop.fs", source) else {
        panic!("it was not interrupted");
    };
    let shown = rendered(&host, vec![place]);
    assert!(
        shown.contains("in `spin` at loop.fs:1:") && shown.contains("in `outer` at loop.fs:2:18"),
        "{shown}"
    );
}
