//! `Pack` and `Unpack`, and their implementations, one file a family of types.

mod array;
mod borrowed;
mod bytes;
mod cell;
pub(crate) mod collection;
mod cow;
mod dispatch;
mod fast_path;
pub(crate) mod keyed;
mod large;
pub(crate) mod layout;
pub(crate) mod list;
#[cfg(feature = "std")]
mod lock;
mod net;
mod number;
pub(crate) mod option;
mod pointer;
pub(crate) mod reuse;
mod shape;
pub mod shared;
pub(crate) mod standard;
mod string;
pub(crate) mod support;
mod traits;
pub(crate) mod tuple;
mod union;
pub(crate) mod via;
pub mod with;

pub use cow::Borrow;
pub use fast_path::{FastPath, Step};
#[cfg(feature = "schema")]
pub(crate) use shape::Kind as ShapeKind;
pub use shape::Shape;
pub use traits::{Pack, Unpack, UnpackOwned};
