//! Packet spans: the derive, the protocols, and frames.

#![cfg(all(feature = "derive", feature = "std"))]
#![forbid(unsafe_code)]

mod against_etherparse;
mod allocation;
mod awkward;
mod bits;
mod checksums;
mod compare;
mod derive;
mod dump;
mod generate;
mod hostile;
mod links;
mod nesting;
mod protocols;
mod untidy;
mod writing;
