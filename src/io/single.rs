//! One frame at a time.
