//! Five real protocols, each declared with `#[derive(Layout)]` and no codec of its own, and tried on known bytes.
//!
//! ```text
//! cargo run --example protocols --features crc,hex
//! ```

mod minecraft;
mod modbus;
mod mqtt;
mod rtp;
mod websocket;

use std::fmt::Debug;

use spanpack::Result;
use spanpack::binary::{Layout, hex};

/// Checks that a value is written as these bytes, and that they are read as it.
#[track_caller]
fn check<T: Layout + Debug + PartialEq>(value: T, digits: &str) -> Result<()> {
    let bytes = hex::decode(digits)?;
    assert_eq!(value.to_bytes()?, bytes);
    assert_eq!(T::from_bytes(&bytes)?, value);
    println!("{digits:.100}\n    {:.200}", format!("{value:?}"));
    Ok(())
}

fn main() -> Result<()> {
    minecraft::try_out()?;
    mqtt::try_out()?;
    websocket::try_out()?;
    rtp::try_out()?;
    modbus::try_out()
}

#[test]
fn each_protocol_has_its_known_bytes() -> Result<()> {
    main()
}
