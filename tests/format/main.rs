//! The serializer beyond the cases of `vectors/`.

#![cfg(all(feature = "derive", feature = "std"))]

#[path = "../support/mod.rs"]
mod support;

mod arena;
mod borrowing;
mod buffer;
mod circular;
mod defaults;
mod detours;
mod errors;
mod fast_path;
mod hand_written;
mod hooks;
mod in_place;
mod large;
mod limits;
mod model;
mod nesting;
mod perverse;
mod real_types;
mod standard;
mod tolerant;
