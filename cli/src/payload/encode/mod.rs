//! Writes the payload that a JSON value stands for.

mod collections;
mod memory;
mod objects;
mod scalars;

use std::collections::{HashMap, HashSet};

use spanpack::{Result, Shape, Writer};

use super::fault::{Budget, Path, Step, error};
use super::tape::{Entries, Items, View};
use super::{Fault, Json, Settings, Tape, keys, leaf};
use crate::model::{Missing, Scalar};
use crate::names::suggestion;
use crate::plan::{Kind, MemberNode, NodeId, Plan};
use crate::wire;

/// Encodes `json` as a payload. `json_len` is the length of the JSON text, from which the memory
/// limit is derived.
pub fn encode(
    plan: &Plan<'_>,
    root: NodeId,
    json: Json<'_>,
    json_len: usize,
    settings: &Settings,
) -> Result<Vec<u8>, Fault> {
    let mut encoder = Encoder::new(plan, root, json_len, settings);
    let given_ids =
        json.all_with_key(keys::ID).filter_map(|id| leaf::parse_integer(Scalar::U32, id).ok());
    encoder.given_ids = given_ids.map(|id| id as u32).collect();
    match encoder.value(root, json) {
        Ok(()) => Ok(encoder.bytes),
        Err(error) => Err(Fault { offset: None, ..Fault::new(&error, &encoder.path) }),
    }
}

/// The tag and the payload of a frame that has a tag.
pub fn split_tagged(json: Json<'_>) -> Result<(Vec<u8>, Json<'_>), Fault> {
    let split = by_name(json, &[keys::TAG, keys::VALUE]).and_then(|found| {
        Ok((leaf::parse_hex(required(found[0], keys::TAG)?)?, required(found[1], keys::VALUE)?))
    });
    let shape =
        format!(r#"a frame with a tag is {{"{}": "0a00", "{}": ...}}"#, keys::TAG, keys::VALUE);
    let fault = split.map_err(|error| Fault::from(&error));
    fault.map_err(|fault| Fault { message: format!("{}; {shape}", fault.message), ..fault })
}

/// The bytes of what a missing member becomes, or `None` if the schema does not know.
pub(crate) fn default_bytes<'a>(
    plan: &Plan<'_>,
    member: &'a MemberNode<'_>,
) -> Result<Option<&'a [u8]>> {
    /// A literal is short, and only a huge type could make its bytes long.
    const MOST_BYTES: usize = 1 << 20;
    let work_out = || match &member.definition.missing {
        Missing::Zero => Ok(plan.shapes.zero_bytes(&member.definition.ty)),
        Missing::Bytes(bytes) => Ok(Some(bytes.clone())),
        Missing::Computed | Missing::Error => Ok(None),
        Missing::Literal(value) => {
            let (text, settings) = (value.to_string(), Settings::default());
            let tape = Tape::parse(&text).map_err(|fault| fault.message)?;
            let mut encoder = Encoder::new(plan, member.node, 0, &settings);
            (encoder.is_in_default, encoder.budget) =
                (true, Budget::new(MOST_BYTES + 32 * text.len()));
            let written = tape.values().try_for_each(|json| encoder.value(member.node, json));
            written.map(|()| Some(encoder.bytes)).map_err(|error| wire::message(&error).to_owned())
        }
    };
    match member.default.get_or_init(work_out) {
        Ok(bytes) => Ok(bytes.as_deref()),
        Err(cause) => {
            Err(error!(InvalidValue, "the schema's default for this member is wrong: {cause}"))
        }
    }
}

struct Encoder<'a, 'm> {
    plan: &'a Plan<'m>,
    settings: &'a Settings,
    bytes: Vec<u8>,
    budget: Budget,
    levels_left: usize,
    /// The path to the value being written. After an error, it leads to the value that failed.
    path: Path<'a>,
    /// The type of each circular object so far, by its id.
    objects: HashMap<u32, NodeId>,
    /// The ids that the JSON gives anywhere, which an object that has none must not take.
    given_ids: HashSet<u32>,
    next_id: u32,
    /// Whether a member's default is being written. In a default from C#, any reference may be
    /// null.
    is_in_default: bool,
}

impl<'a, 'm> Encoder<'a, 'm> {
    fn new(plan: &'a Plan<'m>, root: NodeId, json_len: usize, settings: &'a Settings) -> Self {
        Self {
            plan,
            settings,
            bytes: Vec::new(),
            budget: Budget::new(wire::max_memory(&settings.limits, json_len)),
            levels_left: wire::max_depth(&settings.limits),
            path: Path::new(&plan[root].ty),
            objects: HashMap::new(),
            given_ids: HashSet::new(),
            next_id: 0,
            is_in_default: false,
        }
    }

    fn value(&mut self, id: NodeId, json: Json<'a>) -> Result<()> {
        let node = &self.plan[id];
        if let Some(size) = node.size {
            let start = self.zeros(size)?;
            return self.in_memory(id, json, start, &mut None);
        }
        if json.is_null() && wire::is_reference(node.shape) {
            return match self.is_in_default {
                true => self.null(node.shape),
                false => Err(error!(UnexpectedNull, "the value is null")),
            };
        }
        let levels = usize::from(self.plan.is_level(id));
        let too_deep = || {
            error!(
                DepthLimit,
                "the values nest more than {} levels",
                wire::max_depth(&self.settings.limits)
            )
        };
        self.levels_left = self.levels_left.checked_sub(levels).ok_or_else(too_deep)?;
        let outcome = self.managed(id, json);
        self.levels_left += levels;
        outcome
    }

    /// Writes a value that is not unmanaged.
    fn managed(&mut self, id: NodeId, json: Json<'a>) -> Result<()> {
        let plan = self.plan;
        match &plan[id].kind {
            Kind::Scalar(scalar) => self.managed_scalar(*scalar, json),
            Kind::Nullable { value, .. } if json.is_null() => self.null(plan[*value].shape),
            Kind::Nullable { value, .. } if wire::is_reference(plan[*value].shape) => {
                self.value(*value, json)
            }
            Kind::Nullable { value, .. } => {
                self.put(|writer| writer.write_object_header(1))?;
                self.value(*value, self.inside_nullable(*value, json))
            }
            Kind::Alias(target) => self.value(*target, json),
            Kind::List(element) => self.list(*element, json),
            Kind::Array { element, len } => self.each(std::iter::repeat_n(*element, *len), json),
            Kind::Grid { element, rank } => self.grid(*element, *rank, json),
            Kind::Map { entry, key, value } => self.map(*entry, [*key, *value], json),
            Kind::Tuple(parts) => self.each(parts.iter().map(|part| part.node), json),
            Kind::TupleClass(items) => {
                self.put(|writer| writer.write_object_header(items.len() as u8))?;
                self.each(items.iter().copied(), json)
            }
            Kind::Object(object) => self.object(id, object, json),
            Kind::Union(union) => self.union(union, json),
            Kind::Brotli(value) => {
                let start = self.bytes.len();
                self.value(*value, json)?;
                let stream = wire::compress(&self.bytes.split_off(start));
                self.bytes.extend(stream);
                Ok(())
            }
            Kind::Enum(_) | Kind::Unmanaged { .. } => unreachable!("these have a size"),
        }
    }

    /// The value of a nullable that is not null, which `$value` wraps if it may itself be null.
    fn inside_nullable(&self, value: NodeId, json: Json<'a>) -> Json<'a> {
        json.only(keys::VALUE).filter(|_| self.plan.can_be_null(value)).unwrap_or(json)
    }

    fn null(&mut self, shape: Shape) -> Result<()> {
        self.put(|writer| wire::write_null(writer, shape))
    }

    /// Appends so many zeros, and gives the position of the first.
    fn zeros(&mut self, len: usize) -> Result<usize> {
        self.budget.charge(len)?;
        let start = self.bytes.len();
        self.bytes.resize(start + len, 0);
        Ok(start)
    }

    /// Calls `write` with the library's `Writer`, and appends its bytes to the payload.
    fn put(&mut self, write: impl FnOnce(&mut Writer<'_, Vec<u8>>) -> Result<()>) -> Result<()> {
        let mut writer = Writer::new(&mut self.bytes);
        write(&mut writer)?;
        self.budget.charge(writer.finish()?)
    }

    /// Runs `write` with `step` added to the path. On an error the step stays, so that the path
    /// shows where it happened.
    fn within<T>(
        &mut self,
        step: Step<'a>,
        write: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.path.steps.push(step);
        let value = write(self)?;
        self.path.steps.pop();
        Ok(value)
    }
}

fn list(json: Json<'_>) -> Result<Items<'_>> {
    match json.view() {
        View::List(items) => Ok(items),
        _ => Err(leaf::expected("a list", json)),
    }
}

fn list_of(len: usize, json: Json<'_>) -> Result<Items<'_>> {
    let items = list(json).ok().filter(|items| items.len() == len);
    items.ok_or_else(|| leaf::expected(format_args!("a list of {len}"), json))
}

fn object(json: Json<'_>) -> Result<Entries<'_>> {
    match json.view() {
        View::Object(entries) => Ok(entries),
        _ => Err(leaf::expected("an object", json)),
    }
}

/// The value that an object has for each of `names`. Any other key is an error, so that no edit is lost.
fn by_name<'t>(json: Json<'t>, names: &[&str]) -> Result<Vec<Option<Json<'t>>>> {
    let (mut values, mut next) = (vec![None; names.len()], 0);
    for (key, value) in object(json)? {
        // Keys mostly come in the order of the names.
        let mut from_next = (next..names.len()).chain(0..next);
        let index = from_next.find(|&index| names[index] == key).ok_or_else(|| {
            let advice = suggestion(
                key,
                names.iter().copied().filter(|name| key.starts_with('$') == name.starts_with('$')),
            );
            error!(InvalidValue, "there is no member {:?}{advice}", format!("{key:.60}"))
        })?;
        if values[index].replace(value).is_some() {
            return Err(error!(InvalidValue, "the key {key:?} is there twice"));
        }
        next = index + 1;
    }
    Ok(values)
}

fn required<'t>(value: Option<Json<'t>>, name: &str) -> Result<Json<'t>> {
    value.ok_or_else(|| error!(MissingMember, "the member {name:?} is missing"))
}
