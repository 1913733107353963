//! The types of .NET and Unity that Rust's standard library lacks.
//!
//! They carry values and convert them; for arithmetic, convert to a type of `std` or of another
//! crate.
//!
//! A type here that is [`Pod`](bytemuck::Pod) has the same memory layout as in C#. So a slice of it
//! is written with one copy, and it can be a field of a `#[pack(pod)]` struct. As in C#, reading
//! one does not validate it. If some bit patterns are invalid, the type has an `is_valid` method.
//! No method panics on an invalid value, but converting it to another type fails.
//!
//! ```
//! use spanpack::dotnet::{Decimal, Guid};
//!
//! let id: Guid = "00112233-4455-6677-8899-aabbccddeeff".parse()?;
//! assert_eq!(spanpack::serialize(&id)?[..4], [0x33, 0x22, 0x11, 0x00]);
//!
//! let bytes = spanpack::serialize(&"19.90".parse::<Decimal>()?)?;
//! assert_eq!(spanpack::deserialize::<Decimal>(&bytes)?.to_string(), "19.90");
//! # Ok::<(), spanpack::Error>(())
//! ```

pub(crate) mod as_object;
mod bit_array;
mod date_only;
mod date_time;
mod date_time_offset;
mod decimal;
mod guid;
mod key_value_pair;
mod lookup;
mod multi_array;
mod numerics;
pub(crate) mod pod;
mod safe_nullable;
mod time_only;
mod time_span;
mod tuple;
pub mod unity;
mod version;

pub use as_object::AsObject;
pub use bit_array::BitArray;
pub use date_only::DateOnly;
pub use date_time::{DateTime, DateTimeKind};
pub use date_time_offset::{DateTimeOffset, UnityDateTimeOffset};
pub use decimal::Decimal;
pub use guid::Guid;
pub use key_value_pair::KeyValuePair;
pub use lookup::{Grouping, Lookup};
pub use multi_array::MultiArray;
#[cfg(feature = "schema")]
pub(crate) use multi_array::check_size as check_grid_size;
pub use numerics::{Complex, Matrix3x2, Matrix4x4, Plane, Quaternion, Vector2, Vector3, Vector4};
pub use safe_nullable::SafeNullable;
pub use time_only::TimeOnly;
pub use time_span::TimeSpan;
pub use tuple::Tuple;
pub use version::Version;

use crate::Error;
use crate::error::error;

#[cold]
pub(crate) fn does_not_fit(value: impl core::fmt::Debug, target: &str) -> Error {
    error!(InvalidValue, "{value:?} does not fit {target}")
}

/// Implements `Debug` by calling `Display`. The fields of these types are opaque numbers, so their
/// text form is more useful for debugging.
macro_rules! debug_as_display {
    ($type:ty) => {
        impl core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    };
}
use debug_as_display;
