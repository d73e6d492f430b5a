//! The digests of files, read again only where the file system shows that they may have changed.

use std::collections::BTreeMap;
use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use artifact::binary::Kind;
use artifact::{Artifact, Digest};
use serde::{Deserialize, Serialize};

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
    pub fn new(metadata: &Metadata) -> Self {
        use std::os::unix::fs::MetadataExt;
        let since_epoch = Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32);
        Self { bytes: metadata.len(), inode: metadata.ino(), changed: SystemTime::UNIX_EPOCH + since_epoch }
    }

    #[cfg(not(unix))]
    pub fn new(metadata: &Metadata) -> Self {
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

#[derive(Default, Serialize, Deserialize)]
struct Known(BTreeMap<Digest, (Stamp, Digest)>);

impl Artifact for Known {
    const KIND: Kind = Kind::Cache;
    const VERSION: u16 = 1;

    fn origin(&self) -> Digest {
        Digest::default()
    }

    fn is_consistent(&self) -> bool {
        true
    }
}

#[derive(Default)]
pub struct Digests {
    file: PathBuf,
    earlier: Known,
    used: Known,
}

impl Digests {
    pub fn open(cache: &Path) -> Self {
        let file = cache.join("digests.bin");
        Self { earlier: Known::load(&file).unwrap_or_default(), used: Known::default(), file }
    }

    /// `stamp` must have been taken before this call.
    pub fn of(&mut self, path: &Path, stamp: Stamp) -> Digest {
        let key = Digest::of(path.as_os_str().as_encoded_bytes());
        let is_settled = stamp.is_settled();
        let known = self.used.0.get(&key).or(self.earlier.0.get(&key)).filter(|known| known.0 == stamp);
        let digest = known.map_or_else(|| of_content(path), |known| known.1);
        if is_settled {
            self.used.0.insert(key, (stamp, digest));
        }
        digest
    }

    /// Failing to keep them only costs time.
    pub fn keep(self) {
        if self.used.0 != self.earlier.0 {
            _ = self.used.save(&self.file);
        }
    }
}

/// All files that cannot be read have one digest: no test can read them either.
pub fn of_content(path: &Path) -> Digest {
    File::open(path).and_then(Digest::of_reader).unwrap_or_default()
}
