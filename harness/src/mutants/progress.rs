//! Whole lines, and few of them, since shards share a terminal or a log.

use std::path::Path;
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_secs(10);

pub struct Progress {
    total: usize,
    left_at_start: usize,
    left: usize,
    start: Instant,
    shown: Option<Instant>,
}

impl Progress {
    pub fn new(total: usize, left: usize) -> Self {
        Self { total, left_at_start: left, left, start: Instant::now(), shown: None }
    }

    pub fn advance(&mut self, folder: &Path) {
        self.left -= 1;
        self.show(folder);
    }

    pub fn show(&mut self, folder: &Path) {
        if self.shown.is_some_and(|shown| shown.elapsed() < INTERVAL) {
            return;
        }
        self.shown = Some(Instant::now());
        let seconds = (self.start.elapsed().as_secs() as usize * self.left).checked_div(self.left_at_start - self.left);
        let forecast = seconds.map(|seconds| format!(", about {} min left", seconds.div_ceil(60))).unwrap_or_default();
        eprintln!("{}: {} of {} mutants done{forecast}", folder.display(), self.total - self.left, self.total);
    }
}
