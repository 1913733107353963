//! Types that are a fixed row of values: objects, unmanaged structs and tuples.

use super::functions::{Bodies, padding};
use super::types::{property_names, string};
use super::{File, braced, within};
use crate::model::{Form, Object, Type, Unmanaged};

/// One value of the row.
struct Step {
    /// What an error in it adds to the path: a name in quotes, or a number.
    label: String,
    read: String,
    write: String,
}

/// The statements of `steps` and then `ending`, with a variable that tells which step an error came from.
fn tracked(steps: &[Step], statements: fn(&Step) -> &String, ending: &str) -> String {
    match steps {
        [] => ending.into(),
        [only] => within(&only.label, &format!("{}{ending}", statements(only))),
        [first, rest @ ..] => {
            let rest: String = rest
                .iter()
                .map(|step| format!("at = {};\n{}", step.label, statements(step)))
                .collect();
            format!(
                "let at = {};\n{}",
                first.label,
                within("at", &format!("{}{rest}{ending}", statements(first)))
            )
        }
    }
}

/// Returns the statement that returns an object with these properties. Each value is in a variable
/// named `$` plus the property's name, which cannot collide with a keyword or another variable.
fn return_object(names: &[String]) -> String {
    let properties: Vec<String> = names.iter().map(|name| format!("{name}: ${name}")).collect();
    match properties.join(", ") {
        none if none.is_empty() => "return {};\n".into(),
        line if line.len() <= 80 => format!("return {{ {line} }};\n"),
        _ => format!("{};\n", braced("return", &(properties.join(",\n") + ",\n")).trim_end()),
    }
}

impl File<'_> {
    pub(super) fn object(&self, name: &str, object: &Object, is_struct: bool) -> Bodies {
        let names = property_names(self.definition(name));
        let mut steps = Vec::new();
        for (index, (member, name)) in object.members.iter().zip(&names).enumerate() {
            let (read, absent) = (self.read(&member.ty), self.default(member));
            let write = self.write(&member.ty, &format!("value.{name}"));
            let target = if object.form == Form::Circular {
                format!("value.{name}")
            } else {
                format!("const ${name}: {}", self.ty(&member.ty))
            };
            let (read, write) = match member.slot {
                None if read.contains('?') => {
                    (format!("count > {index} ? ({read}) : {absent}"), write)
                }
                None => (format!("count > {index} ? {read} : {absent}"), write),
                Some(slot) => (
                    format!("slots.open({slot}) ? slots.close({read}) : {absent}"),
                    format!("{write}slots.close({slot});\n"),
                ),
            };
            steps.push(Step { label: string(name), read: format!("{target} = {read};\n"), write });
        }
        let (count, defaults) = (object.members.len(), self.memory_of_defaults(object));
        let bodies = |read: String, read_end: &str, write: String, write_end: &str| Bodies {
            read: read + &tracked(&steps, |step| &step.read, read_end),
            write: write + &tracked(&steps, |step| &step.write, "") + write_end,
        };
        if object.form == Form::Plain {
            let header = format!(
                "r.{}({count}, {defaults});\n",
                if is_struct { "struct" } else { "object" }
            );
            let read = if count == 0 { header } else { format!("const count = {header}") };
            return bodies(
                read,
                &format!("r.leave();\n{}", return_object(&names)),
                format!("w.object(value, {count});\n"),
                "w.leave();\n",
            );
        }
        self.runtime("slots");
        let slots = object
            .members
            .last()
            .and_then(|last| last.slot)
            .map_or(0, |last| usize::from(last) + 1);
        let read = format!("const slots = new SlotReader(r, {defaults}, {is_struct});\n");
        if object.form == Form::VersionTolerant {
            let write = format!("const slots = new SlotWriter(w, value, {slots});\n");
            return bodies(
                read,
                &format!("slots.leave();\n{}", return_object(&names)),
                write,
                "slots.leave();\n",
            );
        }
        let (circular, own) = (self.runtime("circular"), &self.names[name]);
        bodies(
            format!(
                "const earlier = {circular}.readReference(r, read{own});\nif (earlier !== null) return earlier;\n{read}const value = {circular}.begin(r, read{own});\n"
            ),
            "slots.leave();\nreturn value;\n",
            format!(
                "const id = {circular}.identify(w, write{own}, value);\nif (id === null) return;\nconst slots = new SlotWriter(w, value, {slots}, id);\n"
            ),
            "slots.leave();\n",
        )
    }

    pub(super) fn unmanaged(&self, name: &str, own: &Unmanaged) -> Bodies {
        let names = property_names(self.definition(name));
        let fields = own.fields.iter().zip(&names).map(|(field, name)| {
            (field.offset, self.step(&field.ty, string(name), name, &format!("value.{name}")))
        });
        self.in_memory(
            fields
                .zip(&own.fields)
                .map(|((offset, step), field)| (offset, &field.ty, step))
                .collect(),
            own.size,
            &return_object(&names),
            "w.expectObject(value);\n",
        )
    }

    /// A tuple or a pair.
    pub(super) fn tuple(&self, ty: &Type) -> Bodies {
        let items = ty.parts();
        let steps = items.iter().enumerate().map(|(index, item)| {
            self.step(item, index.to_string(), &index.to_string(), &format!("value[{index}]"))
        });
        let ending = format!(
            "return [{}];\n",
            (0..items.len()).map(|index| format!("${index}")).collect::<Vec<_>>().join(", ")
        );
        let check = format!("w.expectArray(value);\nw.expectLength(value, {});\n", items.len());
        if let Some(size) = self.size(ty) {
            let placed = self
                .offsets(ty)
                .into_iter()
                .zip(items)
                .zip(steps)
                .map(|((offset, item), step)| (offset, item, step));
            return self.in_memory(placed.collect(), size, &ending, &check);
        }
        let steps: Vec<Step> = steps.collect();
        let [read_header, write_header] = ["r.exactHeader", "w.u8"].map(|method| {
            if matches!(ty, Type::TupleClass(_)) {
                format!("{method}({});\n", items.len())
            } else {
                String::new()
            }
        });
        Bodies {
            read: read_header + &tracked(&steps, |step| &step.read, &ending),
            write: check + &write_header + &tracked(&steps, |step| &step.write, ""),
        }
    }

    /// The step that reads into the variable `$variable`, and writes `value`.
    fn step(&self, ty: &Type, label: String, variable: &str, value: &str) -> Step {
        Step {
            label,
            read: format!("const ${variable} = {};\n", self.read(ty)),
            write: self.write(ty, value),
        }
    }

    /// Takes the steps in the order of their offsets, and passes the padding between them.
    fn in_memory(
        &self,
        mut placed: Vec<(usize, &Type, Step)>,
        size: usize,
        ending: &str,
        check: &str,
    ) -> Bodies {
        placed.sort_by_key(|(offset, ty, _)| (*offset, self.size(ty)));
        let (mut steps, mut end) = (Vec::new(), 0);
        for (offset, ty, Step { label, read, write }) in placed {
            let gap = offset.saturating_sub(end);
            end += gap + self.size(ty).unwrap_or(0);
            steps.push(Step {
                label,
                read: padding("r.take", gap) + &read,
                write: padding("w.pad", gap) + &write,
            });
        }
        let tail = size.saturating_sub(end);
        // Even a struct of no bytes must use its reader.
        let take_tail =
            if steps.is_empty() { format!("r.take({tail});\n") } else { padding("r.take", tail) };
        Bodies {
            read: tracked(&steps, |step| &step.read, &(take_tail + ending)),
            write: format!(
                "{check}{}{}",
                tracked(&steps, |step| &step.write, ""),
                padding("w.pad", tail)
            ),
        }
    }
}
