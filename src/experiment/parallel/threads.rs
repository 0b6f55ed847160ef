//! Maps over a list on all cores.

use crate::error::Error;
use crate::progress::Progress;
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError::Timeout};
use std::time::Duration;

const BETWEEN_REPORTS: Duration = Duration::from_millis(20);

pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    in_own_pool(|| items.par_iter().map(&work).collect())
}

/// A process that is forked, as Python's often are, would wait for ever on the global pool's threads.
fn in_own_pool<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    let is_in_one = rayon::current_thread_index().is_some();
    match (!is_in_one).then(|| rayon::ThreadPoolBuilder::new().build()) {
        Some(Ok(pool)) => pool.install(work),
        Some(Err(_)) | None => work(),
    }
}

/// Runs `work` on the items in parallel. `work` tells of its own item's progress, and `progress` hears of the
/// whole, on the caller's thread.
pub fn watched<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T, Progress) -> R + Sync,
    progress: Progress,
) -> Vec<R> {
    let shares: Vec<_> = items.iter().map(|_| AtomicU64::new(0)).collect();
    let is_stopped = AtomicBool::new(progress(0.0).is_err());
    let on_item = |(item, own): (&T, &AtomicU64)| {
        let result = work(item, &mut |share: f64| {
            own.store(share.to_bits(), Relaxed);
            if is_stopped.load(Relaxed) { Err(Error::stopped()) } else { Ok(()) }
        });
        own.store(1.0_f64.to_bits(), Relaxed);
        result
    };
    let (working, done) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| {
            let _until_done = working;
            in_own_pool(|| items.par_iter().zip(&shares).map(on_item).collect())
        });
        let mut is_working = true;
        while is_working {
            is_working = done.recv_timeout(BETWEEN_REPORTS) == Err(Timeout);
            let total: f64 = shares.iter().map(|share| f64::from_bits(share.load(Relaxed))).sum();
            is_stopped.fetch_or(progress(total / items.len().max(1) as f64).is_err(), Relaxed);
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
