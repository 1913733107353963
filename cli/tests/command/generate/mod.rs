//! `spanpack gen`. The tests of its TypeScript are in `../typescript`, since they need Node.

mod agreement;
mod borrowed;
mod csharp;
mod rust;
mod usage;
