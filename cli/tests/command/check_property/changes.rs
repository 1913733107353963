//! One random change of a model.

use fastrand::Rng;
use spanpack_cli::model::*;

use super::schemas::{field, fresh_name, leaf, member, number, settled, wrapped};

#[derive(Debug)]
pub struct Change {
    #[allow(dead_code, reason = "it is printed when the test fails")]
    what: &'static str,
    /// The payloads here have zeros for padding, so a field that grows into it reads well. Those of C# have junk.
    pub may_hide_in_padding: bool,
}

pub fn apply_one(old: &Model, random: &mut Rng) -> (Model, Change) {
    loop {
        let mut new = old.clone();
        let name = random.choice(old.types.keys()).unwrap();
        let what = match new.types.get_mut(name).unwrap() {
            Definition::Class(object) | Definition::Struct(object) => of_object(object, random),
            Definition::Enum(own) => of_enum(own, random),
            Definition::Union(own) => of_union(own, random),
            Definition::Unmanaged(own) => of_struct(own, random),
            Definition::Alias(_) => unreachable!(),
        };
        let new = settled(new);
        if new != *old {
            // Any type may get a new name too, and must then be matched by its use.
            let renamed = new.to_json().replace(&format!("T{}", random.u8(..6)), "Renamed");
            let may_hide_in_padding =
                matches!(old.types[name], Definition::Unmanaged(_)) || what == "integer";
            return (Model::from_json(&renamed).unwrap(), Change { what, may_hide_in_padding });
        }
    }
}

fn rename(name: &mut String, random: &mut Rng) -> &'static str {
    *name = if random.bool() { name.to_uppercase() } else { format!("{name}Renamed") };
    "rename"
}

fn of_object(object: &mut Object, random: &mut Rng) -> &'static str {
    let (members, is_plain) = (&mut object.members, object.form == Form::Plain);
    let (one, other) = (random.usize(..members.len()), random.usize(..members.len()));
    match (random.u8(..10), members[one].ty.clone()) {
        (0, _) => rename(&mut members[one].name, random),
        (1, _) => {
            members.remove(one);
            "delete"
        }
        (2 | 3, _) => {
            // The slots are even, so there is a free one after each.
            let after = if random.bool() { members.len() - 1 } else { one };
            let slot = members[after].slot.map(|slot| slot + 1);
            members.insert(after + 1, Member { slot, ..member(wrapped(leaf(random), random)) });
            "add"
        }
        (4, _) => {
            let slots = (members[one].slot, members[other].slot);
            members.swap(one, other);
            (members[one].slot, members[other].slot) = slots;
            "swap"
        }
        (5, _) if !is_plain => {
            members[one].slot = members[one].slot.map(|slot| slot + 1);
            "move"
        }
        (5, _) => {
            members.iter_mut().zip(0..).for_each(|(member, slot)| member.slot = Some(slot));
            object.form = Form::VersionTolerant;
            "form"
        }
        (6 | 7, ty) => {
            members[one].ty =
                if let Type::Nullable(inner) = ty { *inner } else { Type::Nullable(ty.into()) };
            "nullable"
        }
        (_, Type::List(element)) => {
            members[one].ty = Type::Set(element);
            "set"
        }
        (_, ty) => {
            members[one].ty =
                if let Type::Scalar(_) = ty { leaf(random) } else { Type::List(ty.into()) };
            "retype"
        }
    }
}

fn of_enum(own: &mut Enum, random: &mut Rng) -> &'static str {
    let one = random.usize(..own.values.len());
    let added = |value| EnumValue { name: fresh_name('v'), value, doc: String::new() };
    match random.u8(..6) {
        0 => return rename(&mut own.values[one].name, random),
        1 => drop(own.values.remove(one)),
        2 => own.values.push(added(9)),
        3 => own.values[one].value += 20,
        4 => {
            own.integer = Scalar::I32;
            return "integer";
        }
        _ => {
            own.values.insert(one, added(0));
            own.values.iter_mut().zip(0..).for_each(|(value, number)| value.value = number);
        }
    }
    "values"
}

fn of_union(own: &mut Union, random: &mut Rng) -> &'static str {
    let one = random.usize(..own.cases.len());
    match random.u8(..5) {
        0 => return rename(&mut own.cases[one].name, random),
        1 => drop(own.cases.remove(one)),
        2 => own.cases.push(Case { name: fresh_name('c'), tag: 2, ..own.cases[one].clone() }),
        3 => own.cases[one].tag += 5,
        _ => (own.cases[0].tag, own.cases[1].tag) = (own.cases[1].tag, own.cases[0].tag),
    }
    "cases"
}

fn of_struct(own: &mut Unmanaged, random: &mut Rng) -> &'static str {
    let one = random.usize(..own.fields.len());
    match random.u8(..5) {
        0 => return rename(&mut own.fields[one].name, random),
        1 => drop(own.fields.remove(one)),
        2 => own.fields.insert(one + 1, field(random)),
        3 => own.fields.swap(one, 0),
        _ => own.fields[one].ty = number(random),
    }
    "fields"
}
