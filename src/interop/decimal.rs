//! `rust_decimal::Decimal`, as `decimal`.

use crate::dotnet::{Decimal, does_not_fit};
use crate::error::error;
use crate::format::via::pack_via;
use crate::{Error, Result};

/// The conversion fails only for a scale above 28, which a few `rust_decimal` calls let through.
impl TryFrom<rust_decimal::Decimal> for Decimal {
    type Error = Error;

    #[inline]
    fn try_from(number: rust_decimal::Decimal) -> Result<Self> {
        let (mantissa, scale) = (number.mantissa(), number.scale());
        Self::checked(number.is_sign_negative(), mantissa.unsigned_abs(), scale)
            .ok_or_else(|| does_not_fit(format_args!("{mantissa}e-{scale}"), "a `decimal`"))
    }
}

/// It fails unless the number [is valid](Decimal::is_valid).
impl TryFrom<Decimal> for rust_decimal::Decimal {
    type Error = Error;

    #[inline]
    fn try_from(number: Decimal) -> Result<Self> {
        if !number.is_valid() {
            return Err(error!(
                InvalidValue,
                "the `decimal` has a scale above 28, or reserved bits"
            ));
        }
        let mut converted = Self::from_i128_with_scale(number.mantissa(), number.scale());
        converted.set_sign_negative(number.is_sign_negative());
        Ok(converted)
    }
}

pack_via! {
    rust_decimal::Decimal as Decimal,
    to: |number| (*number).try_into(),
    from: |number| number.try_into(),
}
