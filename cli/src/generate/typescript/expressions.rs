//! The expression that reads a value from `r`, and the statement that writes one to `w`.

use spanpack::Shape;

use super::File;
use crate::generate::defaults::can_be_null;
use crate::model::{Scalar, Type};
use crate::wire;

/// How the runtime reads and writes a scalar.
enum Calls {
    /// With the method of this name, on the `Reader` and on the `Writer`.
    Method(&'static str),
    /// Through a separate runtime object. The fields are the object's name, the suffix of its
    /// `read` and `write` methods, and an extra last argument.
    Object(&'static str, &'static str, &'static str),
}

fn calls(scalar: Scalar) -> Calls {
    use Calls::{Method, Object};
    match scalar {
        Scalar::Utf16Char => Method("char"),
        Scalar::TimeSpan | Scalar::TimeOnly => Method("i64"),
        Scalar::DateOnly => Method("u32"),
        Scalar::Utf16String | Scalar::LossyString => Method("string"),
        Scalar::F16 => Object("half", "", ""),
        Scalar::U128 => Object("integers", "U128", ""),
        Scalar::I128 => Object("integers", "I128", ""),
        Scalar::BigInteger => Object("integers", "Big", ""),
        Scalar::Decimal | Scalar::Guid | Scalar::Version => Object(scalar.name(), "", ""),
        Scalar::DateTime => Object("times", "DateTime", ""),
        Scalar::DateTimeOffset => Object("times", "Offset", ", false"),
        Scalar::UnityDateTimeOffset => Object("times", "Offset", ", true"),
        Scalar::BitArray => Object("bits", "", ", true"),
        Scalar::PackedBools => Object("bits", "", ", false"),
        Scalar::BrotliBytes => Object("brotli", "Bytes", ""),
        Scalar::BrotliBytesOrNull => Object("brotli", "BytesOrNull", ""),
        Scalar::BrotliString => Object("brotli", "Text", ""),
        _ => Method(scalar.name()),
    }
}

impl File<'_> {
    pub(super) fn read(&self, ty: &Type) -> String {
        match ty {
            Type::Scalar(Scalar::LossyString) => "r.string(true)".into(),
            Type::Scalar(scalar) => match calls(*scalar) {
                Calls::Method(name) => format!("r.{name}()"),
                Calls::Object(object, name, last) => {
                    format!("{}.read{name}(r{last})", self.runtime(object))
                }
            },
            Type::Nullable(inner)
                if wire::is_reference(self.shape(inner)) && !can_be_null(&self.shapes, inner) =>
            {
                format!("r.{}() ? null : {}", self.null_methods(inner).0, self.read(inner))
            }
            Type::Managed(inner) => self.read(inner),
            _ => format!("read{}(r)", self.function_name(ty)),
        }
    }

    /// Returns the statement that writes `value`, an expression that must be safe to evaluate
    /// twice.
    pub(super) fn write(&self, ty: &Type, value: &str) -> String {
        match ty {
            Type::Scalar(Scalar::Utf16String) => format!("w.utf16({value});\n"),
            Type::Scalar(scalar) => match calls(*scalar) {
                Calls::Method(name) => format!("w.{name}({value});\n"),
                Calls::Object(object, name, last) => {
                    format!("{}.write{name}(w, {value}{last});\n", self.runtime(object))
                }
            },
            Type::Nullable(inner)
                if wire::is_reference(self.shape(inner)) && !can_be_null(&self.shapes, inner) =>
            {
                format!(
                    "if ({value} === null) w.{}();\nelse {}",
                    self.null_methods(inner).1,
                    self.write(inner, value)
                )
            }
            Type::Managed(inner) => self.write(inner, value),
            _ => format!("write{}(w, {value});\n", self.function_name(ty)),
        }
    }

    /// The methods that read and write the null of a type that is not unmanaged.
    pub(super) fn null_methods(&self, ty: &Type) -> (&'static str, &'static str) {
        match self.shape(ty) {
            Shape::COLLECTION => ("nullCount", "nullCount"),
            Shape::UNION => ("nullUnion", "nullObject"),
            Shape::VALUE => ("nullStruct", "nullObject"),
            _ => ("nullObject", "nullObject"),
        }
    }
}
