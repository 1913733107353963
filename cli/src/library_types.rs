//! The types of .NET that MemoryPack has formatters for, and the words that the command line has for them.

use std::ops::RangeInclusive;

use crate::model::{Scalar, Type};
use crate::type_syntax::Name;

/// How a type of .NET's or Unity's own libraries is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Writes {
    Scalar(Scalar),
    /// Its layout depends on the runtime.
    DateTimeOffset,
    /// A list whose unmanaged elements are copied as memory, even if they have a formatter.
    Memory,
    /// A list that behaves like `Memory` on .NET, but not in Unity.
    ListOverMemory,
    List,
    Set,
    Map,
    Pair,
    ValueTuple,
    /// A header, and one member for each argument.
    TupleClass,
    Grouping,
    Lookup,
    PriorityQueue,
    Nullable,
    SafeNullable,
    /// It has no formatter. It is known only so that a struct that holds one is known to hold a reference.
    Nothing,
}

/// What a variable of the type holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Holds {
    Reference,
    /// A struct that is unmanaged if its arguments are.
    Value,
    /// A struct with a reference in it.
    ManagedValue,
    /// A struct with a reference in it, whose default value is written as null.
    ManagedValueOrNull,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LibraryType {
    pub(crate) writes: Writes,
    pub(crate) holds: Holds,
}

use Holds::{ManagedValue, ManagedValueOrNull, Reference, Value};

/// The namespace, the names, what they write and what they hold.
const TYPES: &[(&str, &str, Writes, Holds)] = &[
    ("System", "Boolean", Writes::Scalar(Scalar::Bool), Value),
    ("System", "Byte", Writes::Scalar(Scalar::U8), Value),
    ("System", "SByte", Writes::Scalar(Scalar::I8), Value),
    ("System", "UInt16", Writes::Scalar(Scalar::U16), Value),
    ("System", "Int16", Writes::Scalar(Scalar::I16), Value),
    ("System", "UInt32", Writes::Scalar(Scalar::U32), Value),
    ("System", "Int32", Writes::Scalar(Scalar::I32), Value),
    ("System", "UInt64 UIntPtr", Writes::Scalar(Scalar::U64), Value),
    ("System", "Int64 IntPtr", Writes::Scalar(Scalar::I64), Value),
    ("System", "UInt128", Writes::Scalar(Scalar::U128), Value),
    ("System", "Int128", Writes::Scalar(Scalar::I128), Value),
    ("System", "Half", Writes::Scalar(Scalar::F16), Value),
    ("System", "Single", Writes::Scalar(Scalar::F32), Value),
    ("System", "Double", Writes::Scalar(Scalar::F64), Value),
    ("System", "Decimal", Writes::Scalar(Scalar::Decimal), Value),
    ("System", "Char", Writes::Scalar(Scalar::Utf16Char), Value),
    ("System", "Guid", Writes::Scalar(Scalar::Guid), Value),
    ("System", "DateTime", Writes::Scalar(Scalar::DateTime), Value),
    ("System", "DateTimeOffset", Writes::DateTimeOffset, Value),
    ("System", "TimeSpan", Writes::Scalar(Scalar::TimeSpan), Value),
    ("System", "DateOnly", Writes::Scalar(Scalar::DateOnly), Value),
    ("System", "TimeOnly", Writes::Scalar(Scalar::TimeOnly), Value),
    ("System", "Version", Writes::Scalar(Scalar::Version), Reference),
    ("System", "String Uri Type TimeZoneInfo", Writes::Scalar(Scalar::String), Reference),
    ("System", "Nullable", Writes::Nullable, Value),
    ("System", "ValueTuple", Writes::ValueTuple, Value),
    ("System", "Tuple Lazy", Writes::TupleClass, Reference),
    ("System", "Memory ReadOnlyMemory ArraySegment", Writes::Memory, ManagedValue),
    (
        "System",
        "Object Action Func Delegate EventHandler Exception Array",
        Writes::Nothing,
        Reference,
    ),
    ("System.Buffers", "ReadOnlySequence", Writes::Memory, ManagedValue),
    ("System.Collections", "BitArray", Writes::Scalar(Scalar::BitArray), Reference),
    (
        "System.Collections.Concurrent",
        "ConcurrentQueue ConcurrentStack ConcurrentBag BlockingCollection",
        Writes::List,
        Reference,
    ),
    ("System.Collections.Concurrent", "ConcurrentDictionary", Writes::Map, Reference),
    ("System.Collections.Frozen", "FrozenSet", Writes::Set, Reference),
    ("System.Collections.Frozen", "FrozenDictionary", Writes::Map, Reference),
    ("System.Collections.Generic", "List Stack", Writes::ListOverMemory, Reference),
    (
        "System.Collections.Generic",
        "Queue LinkedList IEnumerable ICollection IReadOnlyCollection IList IReadOnlyList",
        Writes::List,
        Reference,
    ),
    ("System.Collections.Generic", "HashSet SortedSet ISet IReadOnlySet", Writes::Set, Reference),
    (
        "System.Collections.Generic",
        "Dictionary SortedDictionary SortedList IDictionary IReadOnlyDictionary",
        Writes::Map,
        Reference,
    ),
    ("System.Collections.Generic", "KeyValuePair", Writes::Pair, Value),
    ("System.Collections.Generic", "PriorityQueue", Writes::PriorityQueue, Reference),
    ("System.Collections.Immutable", "ImmutableArray", Writes::Memory, ManagedValueOrNull),
    (
        "System.Collections.Immutable",
        "ImmutableList ImmutableQueue ImmutableStack IImmutableList IImmutableQueue IImmutableStack",
        Writes::List,
        Reference,
    ),
    (
        "System.Collections.Immutable",
        "ImmutableHashSet ImmutableSortedSet IImmutableSet",
        Writes::Set,
        Reference,
    ),
    (
        "System.Collections.Immutable",
        "ImmutableDictionary ImmutableSortedDictionary IImmutableDictionary",
        Writes::Map,
        Reference,
    ),
    (
        "System.Collections.ObjectModel",
        "Collection ObservableCollection ReadOnlyCollection ReadOnlyObservableCollection",
        Writes::List,
        Reference,
    ),
    ("System.Globalization", "CultureInfo", Writes::Scalar(Scalar::String), Reference),
    ("System.Linq", "IGrouping", Writes::Grouping, Reference),
    ("System.Linq", "ILookup", Writes::Lookup, Reference),
    ("System.Numerics", "BigInteger", Writes::Scalar(Scalar::BigInteger), ManagedValue),
    ("System.Text", "Rune", Writes::Scalar(Scalar::Rune), Value),
    ("System.Text", "StringBuilder", Writes::Scalar(Scalar::Utf16String), Reference),
    ("System.Threading.Tasks", "Task", Writes::Nothing, Reference),
    ("MemoryPack", "SafeNullable", Writes::SafeNullable, Value),
    ("MemoryPack", "Net10DateTimeOffset", Writes::Scalar(Scalar::DateTimeOffset), Value),
    ("MemoryPack", "UnityDateTimeOffset", Writes::Scalar(Scalar::UnityDateTimeOffset), Value),
    ("UnityEngine", "GameObject Transform Sprite Texture2D", Writes::Nothing, Reference),
];

/// The words of Rust and of schema files, and the type of .NET that each stands for on the command line.
const OTHER_WORDS: &[(&str, &str)] = &[
    ("Vec VecDeque list", "List"),
    ("BTreeSet IndexSet set", "HashSet"),
    ("HashMap BTreeMap IndexMap map", "Dictionary"),
    ("Option", "Nullable"),
    ("pair", "KeyValuePair"),
    ("tuple", "ValueTuple"),
    ("str", "String"),
    ("Uuid", "Guid"),
    ("usize", "UInt64"),
    ("isize", "Int64"),
];

impl LibraryType {
    /// Lists every library type, with its namespace and its name.
    pub(crate) fn all() -> impl Iterator<Item = (&'static str, &'static str, Self)> {
        TYPES.iter().flat_map(|&(namespace, names, writes, holds)| {
            names.split(' ').map(move |name| (namespace, name, Self { writes, holds }))
        })
    }

    /// The one that the command line means by `name`.
    pub(crate) fn called(name: &Name) -> Option<Self> {
        let (path, arity) = (name.path(), name.arguments().count());
        if let Some(scalar) = Scalar::named(&path).filter(|_| arity == 0) {
            let holds = match scalar.shape() {
                shape if crate::wire::is_reference(shape) => Reference,
                spanpack::Shape::VALUE => ManagedValue,
                _ => Value,
            };
            return Some(Self { writes: Writes::Scalar(scalar), holds });
        }
        let word = OTHER_WORDS.iter().find(|(words, _)| words.split(' ').any(|word| word == path));
        let name = word.map_or_else(|| name.clone(), |(_, twin)| Name::dotted(twin));
        let mut all = Self::all().filter(|(.., known)| {
            known.writes != Writes::Nothing && known.arities().contains(&arity)
        });
        all.find(|(namespace, own, _)| name.is_end_of(&format!("{namespace}.{own}")))
            .map(|(.., known)| known)
    }

    /// How many arguments it can have.
    pub(crate) fn arities(self) -> RangeInclusive<usize> {
        use Writes::*;
        match self.writes {
            Scalar(_) | DateTimeOffset => 0..=0,
            Memory | ListOverMemory | List | Set | Nullable | SafeNullable => 1..=1,
            Map | Pair | Grouping | Lookup | PriorityQueue => 2..=2,
            ValueTuple | TupleClass => 1..=8,
            Nothing => 0..=8,
        }
    }

    /// Returns the model's type for a non-null value of this library type, given the model's types
    /// for its arguments.
    pub(crate) fn of(self, arguments: Vec<Type>) -> Option<Type> {
        let list = |element: Type| Type::List(element.into());
        let grouping = |key: &Type, element: &Type| {
            Type::TupleClass(vec![never_null(key), list(element.clone())])
        };
        Some(match (self.writes, &arguments[..]) {
            (Writes::Scalar(scalar), []) => scalar.into(),
            (Writes::DateTimeOffset, []) => Scalar::DateTimeOffset.into(),
            (Writes::Memory | Writes::ListOverMemory | Writes::List, [element]) => {
                list(element.clone())
            }
            (Writes::Set, [element]) => Type::Set(element.clone().into()),
            (Writes::Map, [key, value]) => Type::Map([never_null(key), value.clone()].into()),
            (Writes::Pair, [key, value]) => Type::Pair([key.clone(), value.clone()].into()),
            (Writes::Grouping, [key, element]) => grouping(key, element),
            (Writes::Lookup, [key, element]) => list(Type::Nullable(grouping(key, element).into())),
            (Writes::PriorityQueue, [_, _]) => list(Type::Tuple(arguments)),
            (Writes::ValueTuple, _) => Type::Tuple(arguments),
            (Writes::TupleClass, _) => Type::TupleClass(arguments),
            (Writes::Nullable, [value]) => Type::Nullable(value.clone().into()),
            (Writes::SafeNullable, [value]) => Type::SafeNullable(value.clone().into()),
            _ => return None,
        })
    }
}

/// Drops the nullability of a string key, since a map's key cannot be null. Only strings matter,
/// because a map with string keys can be shown as a JSON object.
fn never_null(key: &Type) -> Type {
    match key {
        Type::Nullable(inner) if **inner == Type::Scalar(Scalar::String) => (**inner).clone(),
        _ => key.clone(),
    }
}
