//! The host, through the library. What programs print is tested in `tests/behaviour`.

mod diagnostics;
mod files;
mod fuzz;
mod limits;
mod session;

use std::path::Path;

use xforth::host::{Host, MemoryTerminal, Stop};
use xforth::options::Options;
use xforth::source::{Diagnostic, MemoryLoader, Report};

fn rendered(host: &Host, diagnostics: Vec<Diagnostic>) -> String {
    Report {
        sources: host.sources().clone(),
        diagnostics,
    }
    .to_string()
}

/// Loads `source` as `test.fs`, and then hands the host to `then`.
fn loaded<T>(source: &[u8], then: impl FnOnce(&mut Host) -> T) -> Result<(T, String), String> {
    let loader = MemoryLoader::default().with("test.fs", source);
    let mut terminal = MemoryTerminal::default();
    let mut host = Host::new(&Options::default(), &loader, &mut terminal).unwrap();
    match host.include(Path::new("test.fs")) {
        Ok(()) => {}
        Err(Stop::Failed(errors)) => return Err(rendered(&host, errors)),
        Err(stop) => panic!("{stop:?}"),
    }
    let result = then(&mut host);
    Ok((result, String::from_utf8(terminal.output).unwrap()))
}

/// What loading `source` prints.
fn output(source: impl AsRef<[u8]>) -> String {
    loaded(source.as_ref(), |_| ())
        .unwrap_or_else(|error| panic!("{error}"))
        .1
}

/// Loading `source` must fail with an error that holds `message`.
#[track_caller]
fn assert_refused(source: impl AsRef<[u8]>, message: &str) {
    let error = loaded(source.as_ref(), |_| ()).unwrap_err();
    assert!(error.contains(message), "{error}");
}
