//! The digests of files, read again only where the file system shows that they may have changed.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, SystemTime};

use artifact::{Artifact, Digest};
use serde::{Deserialize, Serialize};

use crate::cached::Cached;

use crate::walk::Found;

/// File systems round times by up to this much, so a second write so soon after the first may leave no mark.
const CLOCK_GRAIN: Duration = Duration::from_secs(2);

/// What the file system says of a file without reading it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    bytes: u64,
    inode: u64,
    /// On Unix the time of the inode's last change, which unlike the time of modification cannot be set back.
    pub changed: SystemTime,
}

impl Stamp {
    #[cfg(unix)]
    pub(crate) fn new(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        let since_epoch = Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32);
        Self { bytes: metadata.len(), inode: metadata.ino(), changed: SystemTime::UNIX_EPOCH + since_epoch }
    }

    #[cfg(not(unix))]
    pub(crate) fn new(metadata: &Metadata) -> Self {
        Self { bytes: metadata.len(), inode: 0, changed: metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH) }
    }

    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().as_ref().map(Self::new)
    }

    /// Whether any write from now on must give the file another stamp.
    fn is_settled(self) -> bool {
        cfg!(unix) && self.changed.elapsed().is_ok_and(|age| age > CLOCK_GRAIN)
    }
}

type Known = Cached<BTreeMap<Digest, (Stamp, Digest)>>;

/// Kept for the next command when dropped.
pub struct Digests {
    file: PathBuf,
    earlier: Known,
    used: Mutex<Known>,
}

impl Digests {
    pub fn open(folder: &Path) -> Self {
        let file = folder.join("digests.bin");
        Self { earlier: Known::load(&file).unwrap_or_default(), used: Mutex::default(), file }
    }

    pub fn of(&self, Found { location, stamp }: &Found) -> Digest {
        let key = Digest::of(location.as_os_str().as_encoded_bytes());
        let is_settled = stamp.is_settled();
        let mut used = self.used.lock().expect("no panic under the lock");
        let known = used.0.get(&key).or(self.earlier.0.get(&key)).filter(|known| known.0 == *stamp);
        // All files that cannot be read have one digest: no build and no test can read them either.
        let read = || File::open(location).and_then(Digest::of_reader).unwrap_or_default();
        let digest = known.map_or_else(read, |known| known.1);
        if is_settled {
            used.0.insert(key, (*stamp, digest));
        }
        digest
    }
}

impl Drop for Digests {
    /// Failing to keep them only costs time.
    fn drop(&mut self) {
        if let Ok(used) = self.used.get_mut()
            && !used.0.is_empty()
            && used.0 != self.earlier.0
            && self.file.parent().is_some_and(Path::is_dir)
        {
            _ = used.save(&self.file);
        }
    }
}
