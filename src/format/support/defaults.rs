//! The values that `#[pack(default)]` gives to missing members.

/// A type's own default, taken apart into a tuple of `Option`s. It is made only if a field needs
/// it.
pub struct TypeDefault<Fields, Make> {
    fields: Option<Fields>,
    make: Make,
}

impl<Fields, Make: Fn() -> Fields> TypeDefault<Fields, Make> {
    /// Stores `make`, which is not called until a field is needed.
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

/// Wraps the path in `default = Path`, which may name a function or a value.
/// `NamedDefault(path).value()` resolves to the inherent method for a function, and to that of
/// [`NamedValue`] otherwise.
pub struct NamedDefault<T>(pub T);

impl<T, F: FnOnce() -> T> NamedDefault<F> {
    /// Calls the function, and returns its result.
    #[inline(always)]
    pub fn value(self) -> T {
        self.0()
    }
}

/// The fallback for a `default = Path` that names a constant or a variant.
pub trait NamedValue<T> {
    /// The value itself.
    fn value(self) -> T;
}

impl<T> NamedValue<T> for NamedDefault<T> {
    #[inline(always)]
    fn value(self) -> T {
        self.0
    }
}
