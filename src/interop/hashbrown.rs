//! hashbrown's maps and sets, which need no `std`.

use crate::format::keyed::hashed::{hash_table_cost, hash_tables};

macro_rules! release {
    ($hashbrown:ident) => {
        const _: () = {
            use $hashbrown::{HashMap, HashSet};

            hash_tables!(HashMap, HashSet, cost: hash_table_cost, keeps_order: false, drain: (), remove: remove);
        };
    };
}

#[cfg(feature = "hashbrown-0_16")]
release!(hashbrown_0_16);
#[cfg(feature = "hashbrown-0_17")]
release!(hashbrown_0_17);
