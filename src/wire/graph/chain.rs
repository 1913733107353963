//! How deep the drop of a graph can recurse, and whether it can be dropped at all.
//!
//! References let flat data build a chain of any length, so nesting alone does not bound it.

use alloc::vec;
use alloc::vec::Vec;
use core::mem::replace;

/// One object owns another, through this many levels of its own members.
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) levels: usize,
}

pub(super) struct Ownership {
    /// The longest chain of owned objects, in levels. A link that closes a cycle adds none, because
    /// a cycle is never dropped.
    pub(super) longest_chain: usize,
    pub(super) has_cycle: bool,
}

pub(super) fn survey(objects: usize, links: &mut [Link]) -> Ownership {
    let mut has_cycle = false;
    links.sort_unstable_by_key(|link| link.from);
    let first_link = |object| links.partition_point(|link| link.from < object);
    let mut visited = vec![false; objects];
    // The longest chain below each object. It stays zero until the search has finished that object.
    let mut heights = vec![0usize; objects];
    // The stack of a depth-first search: an object, its next link, and its height so far.
    let mut trail: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..objects {
        if !replace(&mut visited[root], true) {
            trail.push((root, first_link(root), 1));
        }
        while let Some((object, next, height)) = trail.last_mut() {
            match links.get(*next).filter(|link| link.from == *object) {
                Some(link) if !visited[link.to] => {
                    visited[link.to] = true;
                    trail.push((link.to, first_link(link.to), 1));
                }
                Some(link) => {
                    let target = heights[link.to];
                    has_cycle |= target == 0;
                    *height = (*height).max(link.levels.saturating_add(target));
                    *next += 1;
                }
                None => {
                    heights[*object] = *height;
                    trail.pop();
                }
            }
        }
    }
    Ownership { longest_chain: heights.into_iter().max().unwrap_or(0), has_cycle }
}

/// Tells for each object whether the roots own it, directly or through others. The links must
/// already have been sorted by [`survey`].
pub(super) fn reach(objects: usize, links: &[Link], mut roots: Vec<usize>) -> Vec<bool> {
    let mut is_reached = vec![false; objects];
    while let Some(object) = roots.pop() {
        if !replace(&mut is_reached[object], true) {
            let own = &links[links.partition_point(|link| link.from < object)..];
            roots.extend(own.iter().take_while(|link| link.from == object).map(|link| link.to));
        }
    }
    is_reached
}
