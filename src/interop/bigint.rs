//! `BigInt` and `BigUint`, as `BigInteger`: a count, and then two's complement, lowest byte first.

use bytes::BufMut;

use crate::error::error;
use crate::{Pack, Reader, Result, Unpack, Writer};

/// Reads the bytes of a number and passes them to `convert`. As in C#, a count of -1 means no
/// bytes.
fn read_number<T>(reader: &mut Reader<'_>, convert: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let start = reader.position() as u64;
    let len = if reader.take_null_count() { 0 } else { reader.read_collection_header()? };
    // The charge covers the number's digits, and a copy of the bytes in case it must be negated.
    reader.charge(len.next_multiple_of(8).saturating_mul(2))?;
    reader.with_contiguous(len, convert).map_err(|error| error.at(start))
}

fn is_negative(bytes: &[u8]) -> bool {
    bytes.last().is_some_and(|&highest| highest >= 0x80)
}

// The shape is the default one: `BigInteger` is a struct that holds a reference.
macro_rules! release {
    ($bigint:ident) => {
        impl Pack for $bigint::BigInt {
            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
                writer.write(&self.to_signed_bytes_le())
            }
        }

        impl Unpack<'_> for $bigint::BigInt {
            fn unpack(reader: &mut Reader<'_>) -> Result<Self> {
                read_number(reader, |bytes| Ok(Self::from_signed_bytes_le(bytes)))
            }

            fn when_missing() -> Option<Self> {
                Some(Self::default())
            }
        }

        impl Pack for $bigint::BigUint {
            fn pack<B: BufMut>(&self, writer: &mut Writer<'_, B>) -> Result<()> {
                let mut bytes = self.to_bytes_le();
                if is_negative(&bytes) {
                    bytes.push(0);
                }
                writer.write(&bytes)
            }
        }

        impl Unpack<'_> for $bigint::BigUint {
            fn unpack(reader: &mut Reader<'_>) -> Result<Self> {
                read_number(reader, |bytes| match is_negative(bytes) {
                    true => Err(error!(InvalidValue, "a negative number does not fit a `BigUint`")),
                    false => Ok(Self::from_bytes_le(bytes)),
                })
            }

            fn when_missing() -> Option<Self> {
                Some(Self::default())
            }
        }
    };
}

#[cfg(feature = "num-bigint-0_4")]
release!(num_bigint_0_4);
#[cfg(feature = "num-bigint-0_5")]
release!(num_bigint_0_5);
