//! Lists, arrays, sets and maps. None makes room for more elements than the input could hold.

use super::functions::{Bodies, padding};
use super::{File, braced, within};
use crate::generate::defaults::past_aliases;
use crate::generate::recursion::is_circular;
use crate::model::{Scalar, Type};
use crate::wire;

/// Up to this many numbers, a loop is faster than creating the view that a bulk copy needs.
const LONGEST_LOOP: usize = 16;

/// Runs `body` for each `element` of `value`, with its index in the path of an error.
fn for_each(element: &str, body: &str) -> String {
    format!(
        "let index = 0;\n{}",
        within(
            "index",
            &braced(&format!("for (const {element} of value)"), &format!("{body}index++;\n"))
        )
    )
}

/// Returns a loop that runs `body` for each index below `count`, and adds the index to the path of
/// any error.
fn repeated(body: &str) -> String {
    format!("let index = 0;\n{}", within("index", &braced("for (; index < count; index++)", body)))
}

impl File<'_> {
    fn read_count(&self, element: &Type) -> String {
        format!("const count = r.count({});\n", wire::min_size(self.shape(element)))
    }

    /// A list, or an array of `len` elements, which has no count.
    pub(super) fn list(&self, element: &Type, len: Option<usize>) -> Bodies {
        let (read_count, write_count) = match len {
            None => (self.read_count(element), "w.i32(value.length);\n".into()),
            Some(len) => (
                format!("const count = r.fitting({len}, {});\n", self.size(element).unwrap_or(0)),
                format!("w.expectLength(value, {len});\n"),
            ),
        };
        let (read, write) = (self.read(element), self.write(element, "item"));
        let Some(class) = self.typed_array(element) else {
            let ty = self.ty(&Type::List(element.clone().into()));
            return Bodies {
                read: format!(
                    "{read_count}const items: {ty} = [];\n{}return items;\n",
                    repeated(&format!("items.push({read});\n"))
                ),
                write: format!("w.expectArray(value);\n{write_count}{}", for_each("item", &write)),
            };
        };
        let read_each =
            format!("for (let index = 0; index < count; index++) items[index] = {read};\n");
        let (read, write) = match past_aliases(&self.shapes, element) {
            // Halves are stored in a `Float32Array`, so their bytes cannot be copied directly.
            Type::Scalar(Scalar::F16) => (read_each, for_each("item", &write)),
            _ => (
                format!("if (count > {LONGEST_LOOP}) r.fill(items);\nelse {read_each}"),
                format!(
                    "if (value.length > {LONGEST_LOOP}) w.copy(value);\nelse for (let index = 0; index < value.length; index++) {}",
                    self.write(element, "value[index]!")
                ),
            ),
        };
        Bodies {
            read: format!("{read_count}const items = new {class}(count);\n{read}return items;\n"),
            write: format!("w.expectKind(value, \"{class}\");\n{write_count}{write}"),
        }
    }

    pub(super) fn set(&self, element: &Type) -> Bodies {
        let add = repeated(&format!("items.add({});\n", self.read(element)));
        Bodies {
            read: format!(
                "{}const items = new Set<{}>();\n{add}return items;\n",
                self.read_count(element),
                self.ty(element)
            ),
            write: format!(
                "w.expectKind(value, \"Set\");\nw.i32(value.size);\n{}",
                for_each("item", &self.write(element, "item"))
            ),
        }
    }

    pub(super) fn map(&self, ty: &Type, both: &[Type; 2]) -> Bodies {
        let ([key, item], entry) = (both, Type::Pair(both.clone().into()));
        if !self.is_plain_key(key) {
            return self.entries(key, entry);
        }
        // An entry of two unmanaged types has the padding of a struct.
        let (between, after) = self.size(&entry).map_or((0, 0), |size| {
            let offset = self.offsets(&entry)[1];
            (offset - self.size(key).unwrap_or(0), size - offset - self.size(item).unwrap_or(0))
        });
        let read = format!(
            "const start = r.at;\nconst key = {};\n{}items.set(key, {});\n{}if (items.size === index) throw r.fault(\"the map has this key twice\", r.at - start);\n",
            self.read(key),
            padding("r.take", between),
            self.read(item),
            padding("r.take", after)
        );
        let write = [
            self.write(key, "key"),
            padding("w.pad", between),
            self.write(item, "item"),
            padding("w.pad", after),
        ]
        .concat();
        Bodies {
            read: format!(
                "{}const items = new {}();\n{}return items;\n",
                self.read_count(&entry),
                self.ty(ty),
                repeated(&read)
            ),
            write: format!(
                "w.expectKind(value, \"Map\");\nw.i32(value.size);\n{}",
                for_each("[key, item]", &write)
            ),
        }
    }

    /// A map whose keys a `Map` cannot compare is a list of pairs.
    fn entries(&self, key: &Type, entry: Type) -> Bodies {
        let (model, list) = (self.shapes.model(), Type::List(entry.into()));
        let (read, write) = (self.read(&list), self.write(&list, "value"));
        // Skip the check for duplicates if keys can hold circular objects. Those are equal only by
        // identity, and walking one might never end.
        if model.reachable([key]).into_iter().any(|name| is_circular(&model.types[name])) {
            return Bodies { read: format!("return {read};\n"), write };
        }
        let keys = self.runtime("keys");
        Bodies {
            read: format!(
                "const start = r.at;\nconst entries = {read};\n{keys}.checkUnique(entries, start);\nreturn entries;\n"
            ),
            write: format!("{write}{keys}.checkUnique(value, null);\n"),
        }
    }
}
