//! `System.Version`.

use core::fmt;
use core::str::FromStr;

use bytes::BufMut;

use super::debug_as_display;
use crate::error::error;
use crate::{Error, Pack, Reader, Result, Shape, Unpack, Writer};

const UNSET: i32 = -1;

/// `System.Version`: two to four numbers. As in C#, 1.2 sorts before 1.2.0.
///
/// ```
/// use spanpack::dotnet::Version;
///
/// let version: Version = "1.22.3".parse()?;
/// assert_eq!((version.minor(), version.build(), version.revision()), (22, Some(3), None));
/// assert!(version > Version::new(&[1, 9]).unwrap());
/// # Ok::<(), spanpack::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Version([i32; 4]);

impl Version {
    /// Creates a version from two to four parts. Returns `None` for any other number of parts, or
    /// if a part does not fit an `i32`.
    pub const fn new(parts: &[u32]) -> Option<Self> {
        if parts.len() < 2 || parts.len() > 4 {
            return None;
        }
        let (mut all, mut index) = ([UNSET; 4], 0);
        while index < parts.len() {
            all[index] = parts[index] as i32;
            if all[index] < 0 {
                return None;
            }
            index += 1;
        }
        Some(Self(all))
    }

    /// The first part.
    pub const fn major(self) -> u32 {
        self.0[0] as u32
    }

    /// The second part.
    pub const fn minor(self) -> u32 {
        self.0[1] as u32
    }

    /// The third part, if there is one.
    pub const fn build(self) -> Option<u32> {
        self.part(2)
    }

    /// The fourth part, if there is one.
    pub const fn revision(self) -> Option<u32> {
        self.part(3)
    }

    const fn part(self, index: usize) -> Option<u32> {
        if self.0[index] == UNSET { None } else { Some(self.0[index] as u32) }
    }
}

/// The default is version 0.0, like C#'s `new Version()`.
impl Default for Version {
    fn default() -> Self {
        Self([0, 0, UNSET, UNSET])
    }
}

impl Pack for Version {
    const SHAPE: Shape = Shape::BUILT_IN;

    fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
        writer.write_object_header(4)?;
        writer.write(&self.0)
    }

    fn packed_size(&self, _levels: usize) -> Option<usize> {
        Some(1 + size_of::<Self>())
    }
}

impl Unpack<'_> for Version {
    const SHAPE: Shape = Shape::BUILT_IN;

    fn unpack(reader: &mut Reader<'_>) -> Result<Self> {
        let start = reader.position() as u64;
        reader.read_exact_header(4)?;
        match reader.read::<[i32; 4]>()? {
            parts @ ([(0..), (0..), UNSET, UNSET] | [(0..), (0..), (0..), (UNSET..)]) => {
                Ok(Self(parts))
            }
            parts => Err(error!(InvalidValue, "the parts {parts:?} are no `Version`").at(start)),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.major())?;
        (1..4).filter_map(|index| self.part(index)).try_for_each(|part| write!(f, ".{part}"))
    }
}

debug_as_display!(Version);

impl FromStr for Version {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut parts = [0; 4];
        let count = text.split('.').try_fold(0, |count, part| {
            *parts.get_mut(count)? = part.parse().ok()?;
            Some(count + 1)
        });
        count
            .and_then(|count| Self::new(&parts[..count]))
            .ok_or_else(|| error!(InvalidValue, "{text:?} is no `Version`"))
    }
}
