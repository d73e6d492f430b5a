//! Files appear whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::{Error, Result};

/// Writes a hidden file beside `path` and renames it, so that a failure or a kill leaves the old file as it was.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    replace(path, fill).map_err(|cause| Error::writing(path, cause))
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    // Renaming over a device or a pipe, such as /dev/stdout, would destroy it.
    if fs::metadata(path).is_ok_and(|target| !target.is_file()) {
        return fill(&mut fs::OpenOptions::new().write(true).open(path)?);
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Unlike the library's default, `File::create_new` gives the permissions that the user's umask asks for.
    let mut draft = tempfile::Builder::new().prefix(".draft-").make_in(folder, |path| fs::File::create_new(path))?;
    let mut writer = BufWriter::new(draft.as_file_mut());
    fill(&mut writer)?;
    writer.flush()?;
    drop(writer);
    draft.persist(path).map(drop).map_err(|failure| failure.error)
}
