//! `Uuid`, as `Guid`.

use uuid::Uuid;

use crate::dotnet::Guid;
use crate::format::via::pack_via;

impl From<Uuid> for Guid {
    #[inline]
    fn from(id: Uuid) -> Self {
        Self::from_bytes_le(id.to_bytes_le())
    }
}

impl From<Guid> for Uuid {
    #[inline]
    fn from(id: Guid) -> Self {
        Self::from_bytes_le(id.to_bytes_le())
    }
}

pack_via!(Uuid as Guid, identical: true, to: |id| Ok((*id).into()), from: |id| Ok(id.into()));
