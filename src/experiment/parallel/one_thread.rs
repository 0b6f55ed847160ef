//! Maps over a list one item after another, where there are no threads.

use crate::progress::Progress;

pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    items.iter().map(work).collect()
}

/// Runs `work` on each item in turn. `work` tells of its own item's progress, and `progress` hears of the
/// whole.
pub fn watched<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&T, Progress) -> R + Sync,
    progress: Progress,
) -> Vec<R> {
    let count = items.len() as f64;
    let on_item = |(done, item)| work(item, &mut |share| progress((done as f64 + share) / count));
    let results = items.iter().enumerate().map(on_item).collect();
    progress(1.0).ok();
    results
}
