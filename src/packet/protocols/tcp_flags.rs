//! TCP's control flags.

use core::fmt;
use core::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// The 12 bits after a TCP header's data offset.
///
/// ```
/// use spanpack::packet::TcpFlags;
///
/// let flags = TcpFlags::SYN | TcpFlags::ACK;
/// assert!(flags.contains(TcpFlags::ACK));
/// assert_eq!(format!("{flags:?}"), "SYN | ACK");
/// assert_eq!(flags - TcpFlags::SYN, TcpFlags::ACK);
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct TcpFlags(u16);
crate::packet::impl_flags_field!(TcpFlags: u16);

impl TcpFlags {
    /// The sender has no more data.
    pub const FIN: Self = Self(1);
    /// Opens a connection.
    pub const SYN: Self = Self(1 << 1);
    /// Resets the connection.
    pub const RST: Self = Self(1 << 2);
    /// Asks for the data to be delivered without delay.
    pub const PSH: Self = Self(1 << 3);
    /// The acknowledgment number is valid.
    pub const ACK: Self = Self(1 << 4);
    /// The urgent pointer is valid.
    pub const URG: Self = Self(1 << 5);
    /// Echoes a notice of congestion.
    pub const ECE: Self = Self(1 << 6);
    /// The congestion window was reduced.
    pub const CWR: Self = Self(1 << 7);

    /// Makes flags from raw bits, and keeps any bits that have no name.
    #[inline]
    pub const fn from_bits_retain(bits: u16) -> Self {
        Self(bits)
    }

    /// The bits, with FIN the lowest.
    #[inline]
    pub const fn bits(self) -> u16 {
        self.0
    }

    /// Whether all of `flags` are set.
    #[inline]
    pub const fn contains(self, flags: Self) -> bool {
        self.0 & flags.0 == flags.0
    }

    /// Whether any of `flags` is set.
    #[inline]
    pub const fn intersects(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }
}

impl BitOr for TcpFlags {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for TcpFlags {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl BitAnd for TcpFlags {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for TcpFlags {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl fmt::Debug for TcpFlags {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES: [&str; 8] = ["FIN", "SYN", "RST", "PSH", "ACK", "URG", "ECE", "CWR"];
        let mut separator = "";
        for (_, name) in NAMES.iter().enumerate().filter(|(bit, _)| self.0 & (1 << bit) != 0) {
            write!(f, "{}{name}", core::mem::replace(&mut separator, " | "))?;
        }
        let unnamed = self.0 & !0xFF;
        if unnamed != 0 || self.0 == 0 { write!(f, "{separator}{unnamed:#x}") } else { Ok(()) }
    }
}
