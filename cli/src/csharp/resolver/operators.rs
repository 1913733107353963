//! The values of constants, and C#'s arithmetic on them.

use crate::model::Scalar;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::csharp) enum Constant {
    /// An integer and its C# type, which decides the results of `~` and `<<`. An enum's value has
    /// the enum's underlying type.
    Integer(i128, Scalar),
    Real(f64),
    Bool(bool),
    Text(String),
    /// `null` or `default`.
    Default,
}

use Constant::{Bool, Integer, Real, Text};

impl Constant {
    /// Parses a lower-case integer literal. As in C#, it gets the first integer type that can hold
    /// it.
    pub(super) fn of_literal(text: &str) -> Option<Self> {
        let digits = text.trim_end_matches(['u', 'l']);
        let (is_unsigned, is_long) =
            (text[digits.len()..].contains('u'), text[digits.len()..].contains('l'));
        let number = match digits.split_at_checked(2) {
            Some(("0x", digits)) => u64::from_str_radix(digits, 16),
            Some(("0b", digits)) => u64::from_str_radix(digits, 2),
            _ => digits.parse(),
        };
        let number = i128::from(number.ok()?);
        let types = [
            (Scalar::I32, !is_unsigned && !is_long),
            (Scalar::U32, !is_long),
            (Scalar::I64, !is_unsigned),
            (Scalar::U64, true),
        ];
        let (ty, _) = types
            .into_iter()
            .find(|&(ty, is_allowed)| is_allowed && ty.wrap_integer(number) == Some(number))?;
        Some(Integer(number, ty))
    }

    /// The value as a number of this type.
    pub(in crate::csharp) fn cast(self, to: Scalar) -> Option<Self> {
        let to = if to == Scalar::Utf16Char { Scalar::U16 } else { to };
        match (to, &self) {
            (Scalar::F32, _) => Some(Real((self.real()? as f32).into())),
            (Scalar::F64, _) => Some(Real(self.real()?)),
            (Scalar::Bool, Bool(_)) | (Scalar::String, Text(_)) | (_, Self::Default)
                if to.integer_range().is_none() =>
            {
                Some(self)
            }
            (_, Self::Default) => Some(Integer(0, to)),
            (_, Integer(number, _)) => Some(Integer(to.wrap_integer(*number)?, to)),
            (_, Real(number)) => Some(Integer(to.wrap_integer(*number as i128)?, to)),
            _ => None,
        }
    }

    fn real(&self) -> Option<f64> {
        match *self {
            Integer(number, _) => Some(number as f64),
            Real(number) => Some(number),
            Self::Default => Some(0.0),
            _ => None,
        }
    }

    pub(super) fn unary(self, operator: &str) -> Option<Self> {
        match (operator, self) {
            ("+", number @ (Integer(..) | Real(_))) => Some(number),
            ("-", Real(number)) => Some(Real(-number)),
            ("-", Integer(number, Scalar::U32 | Scalar::U64)) => wrapped(-number, Scalar::I64),
            ("-", Integer(number, ty)) => wrapped(-number, promoted(ty, ty)),
            ("~", Integer(number, ty)) => wrapped(!number, promoted(ty, ty)),
            ("!", Bool(value)) => Some(Bool(!value)),
            _ => None,
        }
    }

    pub(super) fn binary(self, operator: &str, right: Self) -> Option<Self> {
        match (self, operator, right) {
            (Integer(left, left_type), _, Integer(right, right_type)) => {
                integers(left, left_type, operator, right, right_type)
            }
            (Text(left), "+", Text(right)) if left.len() + right.len() < 1 << 16 => {
                Some(Text(left + &right))
            }
            (Bool(left), "&&" | "&", Bool(right)) => Some(Bool(left && right)),
            (Bool(left), "||" | "|", Bool(right)) => Some(Bool(left || right)),
            (left, _, right) => {
                let (left, right) = (left.real()?, right.real()?);
                let results = [
                    ("+", left + right),
                    ("-", left - right),
                    ("*", left * right),
                    ("/", left / right),
                ];
                results
                    .into_iter()
                    .find(|(own, _)| *own == operator)
                    .map(|(_, result)| Real(result))
            }
        }
    }
}

fn wrapped(number: i128, ty: Scalar) -> Option<Constant> {
    Some(Integer(ty.wrap_integer(number)?, ty))
}

/// The type that an operator works in.
fn promoted(left: Scalar, right: Scalar) -> Scalar {
    [Scalar::U64, Scalar::I64, Scalar::U32]
        .into_iter()
        .find(|&ty| ty == left || ty == right)
        .unwrap_or(Scalar::I32)
}

fn integers(
    left: i128,
    left_type: Scalar,
    operator: &str,
    right: i128,
    right_type: Scalar,
) -> Option<Constant> {
    let (shifted, bits) = match promoted(left_type, left_type) {
        ty @ (Scalar::I32 | Scalar::U32) => (ty, 32),
        ty => (ty, 64),
    };
    let ty = match promoted(left_type, right_type) {
        // A `uint` cannot take a negative `int`, so both become `long`.
        Scalar::U32 if left < 0 || right < 0 => Scalar::I64,
        ty => ty,
    };
    let by = right & (bits - 1);
    match operator {
        "<<" => wrapped(left << by, shifted),
        ">>" => wrapped(left >> by, shifted),
        ">>>" => wrapped((left & ((1 << bits) - 1)) >> by, shifted),
        "+" => wrapped(left + right, ty),
        "-" => wrapped(left - right, ty),
        "*" => wrapped(left.wrapping_mul(right), ty),
        "/" => wrapped(left.checked_div(right)?, ty),
        "%" => wrapped(left.checked_rem(right)?, ty),
        "&" => wrapped(left & right, ty),
        "|" => wrapped(left | right, ty),
        "^" => wrapped(left ^ right, ty),
        "==" | "!=" => Some(Bool((left == right) == (operator == "=="))),
        "<" | ">=" => Some(Bool((left < right) == (operator == "<"))),
        ">" | "<=" => Some(Bool((left > right) == (operator == ">"))),
        _ => None,
    }
}
