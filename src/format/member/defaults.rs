//! The values that `default` gives.

/// A type's own default, taken apart into a tuple of `Option`s. It is made only if a field needs it.
pub struct TypeDefault<Fields, Make> {
    fields: Option<Fields>,
    make: Make,
}

impl<Fields, Make: Fn() -> Fields> TypeDefault<Fields, Make> {
    /// It does not call `make` yet.
    #[inline(always)]
    pub fn new(make: Make) -> Self {
        Self { fields: None, make }
    }

    /// The fields that have not been taken.
    #[inline]
    pub fn fields(&mut self) -> &mut Fields {
        self.fields.get_or_insert_with(&self.make)
    }
}

/// Takes one field of a [`TypeDefault`].
#[inline]
pub fn take_field<T>(field: &mut Option<T>) -> T {
    field.take().expect("derived code takes each field once")
}

/// What the path in `default = path` may name. `Kind` keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "this default is neither a `{T}` nor a function that makes one"
)]
pub trait ValueOrFunction<T, Kind> {
    /// The value, or what the function gives.
    fn into_value(self) -> T;
}

/// Marks the implementation for a value.
pub enum IsValue {}
/// Marks the implementation for a function.
pub enum IsFunction {}

impl<T> ValueOrFunction<T, IsValue> for T {
    #[inline(always)]
    fn into_value(self) -> T {
        self
    }
}

impl<T, F: FnOnce() -> T> ValueOrFunction<T, IsFunction> for F {
    #[inline(always)]
    fn into_value(self) -> T {
        self()
    }
}
