//! The circular objects that a writer has met.

use alloc::boxed::Box;
use core::any::{Any, TypeId};

use bytes::BufMut;

use super::Map;
use crate::Result;
use crate::error::error;
use crate::wire::Writer;
use crate::wire::header::WIDE;

#[derive(Default)]
pub(crate) struct Written {
    /// The id of each object, by its address and pointer type. Each entry keeps a pointer to its
    /// object, so that a temporary cannot be freed and its address reused by another object.
    ids: Map<(usize, TypeId), (u32, Box<dyn Any>)>,
    next_id: u32,
    /// The id of the object whose header comes next.
    announced: Option<u32>,
}

impl Written {
    fn fresh_id(&mut self) -> Result<u32> {
        let id = self.next_id;
        self.next_id = id
            .checked_add(1)
            .ok_or_else(|| error!(TooLong, "the ids of circular objects ran out"))?;
        Ok(id)
    }
}

impl<B: BufMut> Writer<'_, B> {
    /// If the object at `address` has been met before, writes a reference to it and returns `true`.
    /// Otherwise it gives the object an id and returns `false`, and the caller must write it next.
    pub(crate) fn write_reference<P: Any + Clone>(
        &mut self,
        address: usize,
        pointer: &P,
    ) -> Result<bool> {
        let graph = self.graph.get_or_insert_default();
        let key = (address, TypeId::of::<P>());
        if let Some(&(id, _)) = graph.ids.get(&key) {
            self.write_bytes(&[WIDE])?;
            return self.write_varint(id).map(|()| true);
        }
        let id = graph.fresh_id()?;
        graph.ids.insert(key, (id, Box::new(pointer.clone())));
        graph.announced = Some(id);
        Ok(false)
    }

    /// Writes the id of the circular object that is beginning. An object that is not behind a
    /// shared pointer has no id yet, and gets a fresh one.
    pub(crate) fn write_identity(&mut self) -> Result<()> {
        let graph = self.graph.get_or_insert_default();
        let id = graph.announced.take().map_or_else(|| graph.fresh_id(), Ok)?;
        self.write_varint(id)
    }

    /// The id that the next circular object will get. A stream carries it from item to item, since
    /// C# refuses an id that it has seen.
    #[cfg(feature = "std")]
    pub(crate) fn next_id(&self) -> u32 {
        self.graph.as_ref().map_or(0, |graph| graph.next_id)
    }

    #[cfg(feature = "std")]
    pub(crate) fn set_next_id(&mut self, id: u32) {
        if id > 0 {
            self.graph.get_or_insert_default().next_id = id;
        }
    }
}
