use spanpack::Pack;

#[derive(Pack)]
#[pack(unmanaged)]
struct HoldsReference {
    name: String,
}

#[derive(Pack)]
#[pack(unmanaged)]
struct Overlaps {
    #[pack(offset = 0)]
    whole: u32,
    #[pack(offset = 2)]
    half: u16,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, Pack)]
#[pack(unmanaged)]
#[repr(C)]
struct NotMarked(u32);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, Pack)]
#[pack(pod)]
#[repr(C)]
struct HoldsUnmarked(NotMarked);

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable, Pack)]
#[pack(pod, size = 8)]
#[repr(C)]
struct WrongSize(u32);

fn main() {}
