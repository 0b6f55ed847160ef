//! A small stable sort. The standard library's adds 5 to 10 kB to a WebAssembly module for each type and
//! comparison that it is used with, and this one is compiled once.

use std::cmp::Ordering;

/// As the slice's own `sort_by`.
pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let is_before = |one: usize, other: usize| compare(&items[one], &items[other]).is_lt();
    let mut sources = merge_sort(items.len(), &is_before);
    // Each cycle of the permutation is followed once, and its places are marked as done.
    for first in 0..items.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first || source == place {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

/// As the slice's own `sort_by_cached_key`.
pub fn sort_by_key<T, K: Ord>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let mut keyed: Vec<(K, T)> = items.drain(..).map(|item| (key(&item), item)).collect();
    sort_by(&mut keyed, |one, other| one.0.cmp(&other.0));
    items.extend(keyed.into_iter().map(|(_, item)| item));
}

/// The indices below `count`, in order.
#[inline(never)]
fn merge_sort(count: usize, is_before: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    let (mut run, mut left) = (1, Vec::new());
    while run < count {
        for pair in order.chunks_mut(2 * run).filter(|pair| pair.len() > run) {
            if !is_before(pair[run], pair[run - 1]) {
                continue;
            }
            left.clear();
            left.extend_from_slice(&pair[..run]);
            let (mut taken, mut right) = (0, run);
            while taken < run {
                let place = taken + right - run;
                if right < pair.len() && is_before(pair[right], left[taken]) {
                    (pair[place], right) = (pair[right], right + 1);
                } else {
                    (pair[place], taken) = (left[taken], taken + 1);
                }
            }
        }
        run *= 2;
    }
    order
}

#[test]
fn it_gives_the_order_of_the_standard_stable_sort() {
    for count in (0..70).chain([1000]) {
        let mut found: Vec<(u64, u64)> =
            (0..count).map(|at| ((at * at * 7919 + count) % 23, at)).collect();
        let mut expected = found.clone();
        expected.sort_by_key(|pair| pair.0);
        sort_by_key(&mut found, |pair| pair.0);
        assert_eq!(found, expected);
    }
}
