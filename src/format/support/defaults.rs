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

/// What `default = Path` names. `NamedDefault(path).value()` finds the inherent method if that is a
/// function, and else that of [`NamedValue`].
pub struct NamedDefault<T>(pub T);

impl<T, F: FnOnce() -> T> NamedDefault<F> {
    /// What the function gives.
    #[inline(always)]
    pub fn value(self) -> T {
        self.0()
    }
}

/// The way for a constant or a variant.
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
