//! The circular objects that a reader has built.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

use super::Map;
use super::chain::{self, Link};
use crate::Result;
use crate::error::error;
use crate::wire::Reader;
use crate::wire::header::WIDE;

/// Roughly the bytes that an object and a reference take in the table, including spare capacity.
/// They are charged against the memory limit.
const OBJECT_COST: usize = 128;
const LINK_COST: usize = 2 * size_of::<Link>();

/// A strong pointer to an object, of any type.
pub(crate) struct Shared {
    pub(crate) pointer: Box<dyn Any>,
    /// Puts the object back to its default, which drops the pointers that it holds.
    pub(crate) reset: fn(&dyn Any),
    /// Returns the number of strong pointers to the object, including this one.
    pub(crate) owners: fn(&dyn Any) -> usize,
}

struct Object {
    /// The pointer that references to this object get. It is `None` if the object cannot be shared,
    /// or cannot be shared until it has been read.
    shared: Option<Shared>,
    /// The levels of the longest chain of objects that it is known to own.
    height: usize,
    finished: bool,
    /// The strong pointers to it that other objects were given.
    links_to_it: usize,
    /// Whether a strong pointer to it was given to a part of the value that lies in no object.
    is_root: bool,
}

impl Object {
    fn new(shared: Option<Shared>) -> Self {
        Self { shared, height: 1, finished: false, links_to_it: 0, is_root: false }
    }

    /// Whether anything but the table and the other objects owns it. A hook may have made that so,
    /// by upgrading a `Weak`.
    fn is_owned_from_outside(&self) -> bool {
        let owners = |shared: &Shared| (shared.owners)(&*shared.pointer);
        self.is_root
            || self.shared.as_ref().is_some_and(|shared| owners(shared) > 1 + self.links_to_it)
    }

    fn reset(&self) {
        if let Some(shared) = &self.shared {
            (shared.reset)(&*shared.pointer);
        }
    }
}

#[derive(Default)]
pub(crate) struct Read {
    objects: Vec<Object>,
    index_of_id: Map<u32, usize>,
    /// The object whose header comes next.
    announced: Option<usize>,
    /// The innermost object that is being read, and the level at which it began.
    owner: Option<(usize, usize)>,
    links: Vec<Link>,
    accepted: bool,
}

impl Read {
    /// Accepts the objects of a finished decode. Fails if dropping them would recurse too deep, or
    /// if they own each other in a cycle and `strong_cycles` is off.
    pub(crate) fn accept(&mut self, max_levels: usize, strong_cycles: bool) -> Result<()> {
        // A link to an object that was not finished yet may have lengthened a chain unseen.
        let ownership = chain::survey(self.objects.len(), &mut self.links);
        check_chain(ownership.longest_chain, max_levels)?;
        if ownership.has_cycle && !strong_cycles {
            return Err(error!(
                InvalidReference,
                "circular objects own each other in a cycle, which would leak; `Options::with_strong_cycles` allows that"
            ));
        }
        if ownership.has_cycle {
            self.reset_unreachable();
        }
        self.accepted = true;
        Ok(())
    }

    /// Breaks the cycles that only a `Weak` leads to, which the caller would have no way to free.
    fn reset_unreachable(&self) {
        let roots =
            (0..self.objects.len()).filter(|&index| self.objects[index].is_owned_from_outside());
        let is_reached = chain::reach(self.objects.len(), &self.links, roots.collect());
        let unreachable = self.objects.iter().zip(is_reached).filter(|(_, is_reached)| !is_reached);
        unreachable.for_each(|(object, _)| object.reset());
    }
}

impl Drop for Read {
    fn drop(&mut self) {
        if !self.accepted {
            // The table still owns every object, so no reset can start a long chain of drops.
            self.objects.iter().for_each(Object::reset);
        }
    }
}

fn check_chain(levels: usize, max_levels: usize) -> Result<()> {
    if levels <= max_levels {
        return Ok(());
    }
    Err(error!(
        DepthLimit,
        "circular objects own each other in a chain of over {max_levels} levels, whose drop could overflow \
         the stack; `Options::with_max_depth` raises the limit, and a `Weak` adds no level"
    ))
}

impl Reader<'_> {
    /// Reads a reference to an earlier object, if one is next.
    pub(crate) fn read_reference<P: Any + Clone>(&mut self, strong: bool) -> Result<Option<P>> {
        if self.peek()? != WIDE {
            return Ok(None);
        }
        let at = self.position() as u64;
        self.skip(1)?;
        let id: u32 = self.read_varint()?;
        let refuse =
            |why: &str| error!(InvalidReference, "the reference to object {id} {why}").at(at);
        let graph = self.graph.get_or_insert_default();
        let index =
            *graph.index_of_id.get(&id).ok_or_else(|| refuse("names none that was read"))?;
        let shared = graph.objects[index].shared.as_ref();
        let shared = shared
            .ok_or_else(|| refuse("needs it to be behind `Rc<RefCell<_>>` or `Arc<Mutex<_>>`"))?;
        let pointer = shared
            .pointer
            .downcast_ref::<P>()
            .ok_or_else(|| refuse("has another type than it"))?
            .clone();
        if strong {
            self.link_to(index)?;
        }
        Ok(Some(pointer))
    }

    /// Runs `read` on the first occurrence of an object, and records the object for later
    /// references. `early` is a pointer that exists before the object is read, so that its own
    /// members can refer to it. Without one, `read` returns the pointer for later references.
    pub(crate) fn read_first_occurrence<T>(
        &mut self,
        early: Option<Shared>,
        strong: bool,
        read: impl FnOnce(&mut Self) -> Result<(T, Option<Shared>)>,
    ) -> Result<T> {
        let level = self.depth.level();
        let graph = self.graph.get_or_insert_default();
        let index = graph.objects.len();
        graph.objects.push(Object::new(early));
        graph.announced = Some(index);
        let outer = graph.owner.replace((index, level));
        let outcome = read(self);
        let graph = self.graph.get_or_insert_default();
        graph.owner = outer;
        let (value, late) = outcome?;
        if let Some(object) = graph.objects.get_mut(index) {
            object.shared = late.or(object.shared.take());
            object.finished = true;
        }
        if strong {
            self.link_to(index)?;
        }
        Ok(value)
    }

    /// Reads the id of the circular object that is beginning.
    pub(crate) fn read_identity(&mut self) -> Result<()> {
        let at = self.position() as u64;
        let id: u32 = self.read_varint()?;
        self.charge(OBJECT_COST)?;
        let graph = self.graph.get_or_insert_default();
        let index = graph.announced.take().unwrap_or_else(|| {
            graph.objects.push(Object::new(None));
            graph.objects.len() - 1
        });
        match graph.index_of_id.insert(id, index) {
            None => Ok(()),
            Some(_) => Err(error!(InvalidReference, "two objects have the id {id}").at(at)),
        }
    }

    /// Notes that the object being read owns another.
    fn link_to(&mut self, to: usize) -> Result<()> {
        self.charge(LINK_COST)?;
        let graph = self.graph.get_or_insert_default();
        let Some(target) = graph.objects.get_mut(to) else { return Ok(()) };
        let Some((from, began)) = graph.owner else {
            target.is_root = true;
            return Ok(());
        };
        target.links_to_it += 1;
        let levels = self.depth.level().saturating_sub(began);
        graph.links.push(Link { from, to, levels });
        // An unfinished target encloses the current object, so this link closes a cycle.
        let Some(below) =
            graph.objects.get(to).filter(|object| object.finished).map(|object| object.height)
        else {
            return Ok(());
        };
        let owner = &mut graph.objects[from];
        owner.height = owner.height.max(levels + below);
        check_chain(owner.height, self.depth.max_levels()).map_err(|error| self.here(error))
    }
}
