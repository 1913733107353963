//! The plumbing and the vocabulary that the derives share.

pub(crate) mod attrs;
pub(crate) mod backed_enum;
pub(crate) mod byte_order;
pub(crate) mod errors;
pub(crate) mod expression;
pub(crate) mod keys;
pub(crate) mod names;
