//! A mesh of plain floats.

use super::{Random, contested};

contested! {
    #[derive(Copy, bytemuck::Pod, bytemuck::Zeroable)]
    #[pack(pod)]
    #[repr(C)]
    pub struct Vertex { pub x: f32, pub y: f32, pub z: f32, pub nx: f32, pub ny: f32, pub nz: f32, pub u: f32, pub v: f32 }

    pub struct Mesh { pub vertices: Vec<Vertex> }
}

pub fn generate() -> Mesh {
    let vertex = |r: &mut Random| bytemuck::cast([(); 8].map(|()| r.float()));
    Mesh { vertices: Random::new(5).exactly(125_000, vertex) }
}
