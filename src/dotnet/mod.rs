//! .NET's and Unity's value types.
