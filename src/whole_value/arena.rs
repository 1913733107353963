//! Decoding a whole value whose lists and boxes lie in an arena.

use bytes::Buf;

use super::input::Input;
use crate::buffer::{Pool, Region};
use crate::{Options, Reader, Result, Unpack};

/// Memory in which a decode builds lists and boxes, so that it allocates nothing.
///
/// A type holds `&'a [T]` for a list, `&'a T` for a box and `&'a str` for text, with the same bytes
/// as `Vec<T>`, `Box<T>` and `String`. Nothing in an arena is dropped, so `T` must be `Copy`. A map
/// is a slice of [`KeyValuePair`](crate::dotnet::KeyValuePair)s.
///
/// UTF-8 text, bytes and aligned `Pod` values point into the input. All else goes to the arena, and
/// counts against the limit on memory. It stays there until [`reset`](Self::reset), even if the
/// decode fails.
///
/// ```
/// # #[cfg(feature = "derive")] {
/// use spanpack::{Arena, Pack, Unpack};
///
/// #[derive(Clone, Copy, Pack, Unpack)]
/// struct Guild<'a> {
///     name: &'a str,
///     members: &'a [Member<'a>],
/// }
///
/// #[derive(Clone, Copy, Pack, Unpack)]
/// struct Member<'a> {
///     name: &'a str,
///     level: u8,
/// }
///
/// let members = [Member { name: "Ann", level: 7 }];
/// let bytes = spanpack::serialize(&Guild { name: "Owls", members: &members }).unwrap();
///
/// let mut arena = Arena::new();
/// let guild = arena.deserialize::<Guild>(&bytes).unwrap();
/// assert_eq!((guild.name, guild.members[0].level), ("Owls", 7));
/// arena.reset();
/// # }
/// ```
///
/// An element that needs a drop does not compile:
///
/// ```compile_fail,E0277
/// spanpack::Arena::new().deserialize::<&[String]>(&[0; 4]);
/// ```
#[derive(Debug)]
pub struct Arena {
    region: Region,
    options: Options,
}

impl Arena {
    /// An arena with the default options. It takes no memory until a decode needs some.
    pub const fn new() -> Self {
        Self { region: Region::new(Pool::shared()), options: Options::new() }
    }

    /// An arena with this pool, and with these limits for each decode.
    pub fn with_options(options: &Options) -> Self {
        Self { region: Region::new(options.pool.clone()), options: options.clone() }
    }

    /// [`deserialize`](crate::deserialize) with this arena. Any number of values can be alive at
    /// once.
    #[inline]
    pub fn deserialize<'a, T: Unpack<'a>>(&'a self, bytes: &'a [u8]) -> Result<T> {
        self.input(bytes).decode()
    }

    /// [`deserialize_prefix`](crate::deserialize_prefix) with this arena.
    ///
    /// ```
    /// let arena = spanpack::Arena::new();
    /// let (ids, len) = arena.deserialize_prefix::<&[u16]>(&[1, 0, 0, 0, 7, 0, 9])?;
    /// assert_eq!((ids, len), (&[7][..], 6));
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    #[inline]
    pub fn deserialize_prefix<'a, T: Unpack<'a>>(&'a self, bytes: &'a [u8]) -> Result<(T, usize)> {
        self.input(bytes).decode_prefix()
    }

    /// Moves all of `buf`, in any number of segments, to the arena and decodes it there. The value
    /// does not borrow `buf`, and the copy counts against the limit on memory.
    ///
    /// ```
    /// use spanpack::bytes::Buf;
    ///
    /// let arena = spanpack::Arena::new();
    /// let mut segments = [2u8, 0, 0, 0, 7].chain(&[0u8, 9, 0][..]);
    /// assert_eq!(arena.deserialize_buf::<&[u16]>(&mut segments)?, [7, 9]);
    /// # Ok::<(), spanpack::Error>(())
    /// ```
    pub fn deserialize_buf<'a, T: Unpack<'a>>(
        &'a self,
        mut buf: &mut (impl Buf + ?Sized),
    ) -> Result<T> {
        let mut reader = Reader::from_buf(&mut buf, &self.options);
        reader.charge(reader.remaining())?;
        let bytes = reader.copy_to_arena(&self.region)?;
        let options = self.options.clone().with_max_memory(reader.budget.memory);
        Input::new(&options, bytes).with_arena(&self.region).decode()
    }

    /// Makes the memory of all the values that were decoded free for the next ones. It keeps at
    /// most 2 MiB, and frees the rest.
    #[inline]
    pub fn reset(&mut self) {
        self.region.reset();
    }

    #[inline(always)]
    fn input<'a>(&'a self, bytes: &'a [u8]) -> Input<'a, 'a> {
        Input::new(&self.options, bytes).with_arena(&self.region)
    }
}

impl Default for Arena {
    fn default() -> Self {
        Self::new()
    }
}
