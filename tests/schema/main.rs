//! `Describe`, its derive, and the schema file. The command's tests hold the descriptions against bytes.

#![cfg(all(feature = "derive", feature = "schema"))]

mod derive;
mod file;
mod library;

use spanpack::__private::schema::model::Model;
use spanpack::{Describe, Schema};

/// The model of a type, by way of its file. Its shape must be the one that `Pack` has.
#[track_caller]
fn model_of<T: Describe + ?Sized>() -> Model {
    let model = Model::from_json(&Schema::new().with::<T>().to_json().unwrap()).unwrap();
    assert_eq!(model.check().unwrap().of(&model.roots[0]).unwrap(), T::SHAPE, "{}", model.roots[0]);
    model
}

#[track_caller]
fn spelling<T: Describe + ?Sized>() -> String {
    model_of::<T>().roots[0].to_string()
}
