//! The folders that are built into the binary.

use include_dir::{Dir, include_dir};

/// The base name space and the libraries that `REQUIRE xforth/...` finds.
pub static BASE: Folder = Folder(include_dir!("$CARGO_MANIFEST_DIR/src/base"));
/// The ASMA macro library.
pub static MACLIB: Folder = Folder(include_dir!("$CARGO_MANIFEST_DIR/maclib"));
/// The architecture descriptions and the target name space.
pub static TARGETS: Folder = Folder(include_dir!("$CARGO_MANIFEST_DIR/targets"));

/// A folder of text files.
pub struct Folder(Dir<'static>);

impl Folder {
    /// The text of the file at `path` within the folder.
    pub fn text(&'static self, path: &str) -> Option<&'static str> {
        self.0.get_file(path)?.contents_utf8()
    }

    /// The paths of the files in one of its folders.
    pub fn names_in(&'static self, folder: &str) -> Vec<&'static str> {
        let files = self.0.get_dir(folder).into_iter().flat_map(Dir::files);
        files.filter_map(|file| file.path().to_str()).collect()
    }

    /// The name and text of each file directly in the folder.
    pub fn files(&'static self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.0
            .files()
            .filter_map(|file| Some((file.path().to_str()?, file.contents_utf8()?)))
    }
}
