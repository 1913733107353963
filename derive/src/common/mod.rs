//! The code that the derives share: parsing attributes, gathering errors, and handling enums and
//! users' expressions.

pub(crate) mod attrs;
pub(crate) mod backed_enum;
pub(crate) mod byte_order;
pub(crate) mod errors;
pub(crate) mod expression;
pub(crate) mod keys;
pub(crate) mod names;
