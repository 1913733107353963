//! Log records of four short ASCII strings and three numbers.

use compact_str::CompactString;
use spanpack::with::NullAsDefault;

use super::{Random, contested};

contested! {
    pub struct Log {
        pub address: u32,
        pub identity: String,
        pub user: String,
        pub date: String,
        pub request: String,
        pub code: u16,
        pub size: u64,
    }
}

#[derive(spanpack::Unpack, bitcode::Decode, wincode::SchemaRead)]
pub struct BorrowedLog<'a> {
    pub address: u32,
    pub identity: &'a str,
    pub user: &'a str,
    pub date: &'a str,
    pub request: &'a str,
    pub code: u16,
    pub size: u64,
}

/// Strings of up to 24 bytes need no allocation here.
#[derive(spanpack::Unpack)]
pub struct InlineLog {
    pub address: u32,
    pub identity: CompactString,
    pub user: CompactString,
    pub date: CompactString,
    pub request: CompactString,
    pub code: u16,
    pub size: u64,
}

/// The usual twin of a C# class, whose strings may be null.
#[derive(Clone, spanpack::Pack, spanpack::Unpack)]
pub struct NullableLog {
    address: u32,
    #[pack(with = NullAsDefault)]
    identity: String,
    #[pack(with = NullAsDefault)]
    user: String,
    #[pack(with = NullAsDefault)]
    date: String,
    #[pack(with = NullAsDefault)]
    request: String,
    code: u16,
    size: u64,
}

#[derive(Clone, spanpack::Pack, spanpack::Unpack)]
#[pack(version_tolerant)]
pub struct TolerantLog {
    address: u32,
    identity: String,
    user: String,
    date: String,
    request: String,
    code: u16,
    size: u64,
}

impl From<Log> for TolerantLog {
    fn from(Log { address, identity, user, date, request, code, size }: Log) -> Self {
        Self { address, identity, user, date, request, code, size }
    }
}

pub fn generate() -> Vec<Log> {
    Random::new(1).exactly(10_000, |r| Log {
        address: r.bits() as u32,
        identity: r.word(1, 6),
        user: r.word(3, 12),
        date: format!(
            "{}/Mar/2024:{}:{}:{} +0000",
            r.below(28) + 1,
            r.below(24),
            r.below(60),
            r.below(60)
        ),
        request: format!(
            "{} /{} HTTP/1.1",
            r.pick(&["GET", "POST", "PUT", "DELETE"]),
            r.word(2, 28)
        ),
        code: [200, 201, 304, 404, 500][r.below(5)],
        size: r.below(100_000_000) as u64,
    })
}
