//! `Pack` and `Unpack` for types that the format knows nothing of: packet spans, and the types of
//! other crates, each behind a feature that carries the crate's version.
//!
//! These implementations need `format`, `dotnet` and `packet` at once, so they live above all
//! three.

#[cfg(feature = "arrayvec-0_7")]
mod arrayvec;
#[cfg(any(feature = "num-bigint-0_4", feature = "num-bigint-0_5"))]
mod bigint;
#[cfg(feature = "chrono-0_4")]
mod chrono;
#[cfg(any(feature = "compact_str-0_9", feature = "compact_str-0_10"))]
mod compact_str;
#[cfg(feature = "rust_decimal-1")]
mod decimal;
mod flags;
#[cfg(any(
    feature = "glam-0_30",
    feature = "glam-0_32",
    feature = "glam-0_33",
    feature = "glam-0_34"
))]
mod glam;
#[cfg(any(feature = "hashbrown-0_16", feature = "hashbrown-0_17"))]
mod hashbrown;
#[cfg(feature = "indexmap-2")]
mod indexmap;
#[cfg(feature = "smallvec-1")]
mod smallvec;
pub(crate) mod spans;
#[cfg(feature = "uuid-1")]
mod uuid;

// `Half` is a struct to C#, so a tuple does not sort it with the primitives.
#[cfg(feature = "half-2")]
crate::dotnet::pod::pack_as_memory!(half::f16, align: 2);
