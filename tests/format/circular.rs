//! Circular objects: cycles that must not leak or deadlock, and chains that must not overflow.

use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use spanpack::{ErrorKind, Options, Pack, Unpack, Writer, deserialize, serialize};

use crate::support::hex;
use crate::support::paths::refusal;

thread_local!(static ALIVE: Cell<isize> = const { Cell::new(0) });

struct Token;

impl Default for Token {
    fn default() -> Self {
        ALIVE.set(ALIVE.get() + 1);
        Self
    }
}

impl Drop for Token {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

type Link = Rc<RefCell<Node>>;

#[derive(Pack, Unpack, Default)]
#[pack(circular)]
struct Node {
    next: Option<Link>,
    #[pack(skip)]
    _token: Token,
}

/// Two nodes that own each other.
const RING: &str = "01 05 00 01 02 01 FA 00";

#[test]
fn a_strong_cycle_keeps_its_identity() {
    let first: Link = deserialize(&hex(RING)).unwrap();
    assert_eq!(serialize(&first).unwrap(), hex(RING));
    let second = first.borrow_mut().next.take().unwrap();
    assert!(Rc::ptr_eq(second.borrow().next.as_ref().unwrap(), &first));
}

#[test]
fn a_failed_decode_leaks_no_cycle() {
    assert_eq!(refusal::<Link>(&hex(&format!("{RING} 00"))).kind(), ErrorKind::TrailingBytes);
    assert_eq!(
        refusal::<(Link, Link)>(&hex(&format!("{RING} FA 09"))).kind(),
        ErrorKind::InvalidReference
    );
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn strong_cycles_can_be_refused() {
    let options = Options::new().with_strong_cycles(false);
    assert_eq!(
        options.deserialize::<Link>(&hex(RING)).err().unwrap().kind(),
        ErrorKind::InvalidReference
    );
    assert_eq!(ALIVE.get(), 0);
    let shared: [Link; 2] = options.deserialize(&hex("01 01 00 FF 01 02 01 FA 00")).unwrap();
    assert_eq!(Rc::strong_count(&shared[0]), 2);
}

#[test]
fn a_panic_leaks_no_cycle() {
    #[derive(Unpack)]
    #[pack(after_unpack = Self::explode)]
    struct Bomb;

    impl Bomb {
        fn explode(&mut self) {
            std::panic::resume_unwind(Box::new(()));
        }
    }

    assert!(
        std::panic::catch_unwind(
            || deserialize::<(Link, Bomb)>(&hex(&format!("{RING} 00"))).is_ok()
        )
        .is_err()
    );
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn a_reference_must_have_its_objects_type() {
    #[derive(Unpack, Default)]
    #[pack(circular)]
    struct Other;

    assert_eq!(
        refusal::<(Link, Rc<RefCell<Other>>)>(&hex("00 00 FA 00")).kind(),
        ErrorKind::InvalidReference
    );
    assert_eq!(refusal::<Node>(&hex("01 02 00 FA 00")).kind(), ErrorKind::InvalidReference);
}

#[test]
fn an_object_with_no_cell_is_shared_once_it_is_whole() {
    #[derive(Pack, Unpack, Default)]
    #[pack(circular)]
    struct Texture(u8);

    let texture = Arc::new(Texture(7));
    let bytes = serialize(&[texture.clone(), texture]).unwrap();
    assert_eq!(bytes, hex("01 01 00 07 FA 00"));
    let [first, second]: [Arc<Texture>; 2] = deserialize(&bytes).unwrap();
    assert!(Arc::ptr_eq(&first, &second) && first.0 == 7);
}

#[test]
fn temporaries_at_one_address_are_distinct_objects() {
    let mut bytes = Vec::new();
    Writer::new(&mut bytes).write_iter((0..2).map(|_| Link::default())).unwrap();
    assert_eq!(bytes, hex("02 00 00 00 01 01 00 FF 01 01 01 FF"));
}

/// A list of objects made by `object`, from each one's id and a reference to the one before.
fn flat_list(count: u32, ids_each: u32, object: impl Fn(u32, Vec<u8>) -> Vec<u8>) -> Vec<u8> {
    let objects = (0..count).flat_map(|index| {
        let id = index * ids_each;
        object(id, id.checked_sub(1).map_or(vec![0xFF], reference))
    });
    count.to_le_bytes().into_iter().chain(objects).collect()
}

fn wide(id: u32) -> Vec<u8> {
    [&[0x83], &id.to_le_bytes()[..]].concat()
}

fn reference(id: u32) -> Vec<u8> {
    [vec![0xFA], wide(id)].concat()
}

#[test]
fn a_flat_chain_whose_drop_would_overflow_is_refused() {
    #[derive(Unpack, Default)]
    #[pack(circular)]
    struct Frozen(#[allow(dead_code)] Option<Rc<Frozen>>);

    #[derive(Unpack, Default)]
    #[pack(circular)]
    struct Loose(#[allow(dead_code)] Weak<RefCell<Loose>>);

    let chain = |count| {
        flat_list(count, 1, |id, last| [vec![1, last.len() as u8], wide(id), last].concat())
    };
    assert_eq!(deserialize::<Vec<Link>>(&chain(256)).unwrap().len(), 256);
    let long = chain(100_000);
    assert_eq!(deserialize::<Vec<Link>>(&long).err().unwrap().kind(), ErrorKind::DepthLimit);
    assert_eq!(deserialize::<Vec<Rc<Frozen>>>(&long).err().unwrap().kind(), ErrorKind::DepthLimit);
    assert_eq!(deserialize::<Vec<Rc<RefCell<Loose>>>>(&long).unwrap().len(), 100_000);
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn a_chain_that_hides_behind_weak_links_is_refused_too() {
    #[derive(Unpack, Default)]
    #[pack(circular)]
    #[allow(dead_code)]
    struct Twin(Weak<RefCell<Twin>>, Option<Rc<RefCell<Twin>>>);

    // Each outer object weakly holds an inner one that owns it, and itself owns the last inner one.
    let bytes = flat_list(50_000, 2, |id, last| {
        let inner = [vec![2, 1, 6], wide(id + 1), vec![0xFF], reference(id)].concat();
        [vec![2, inner.len() as u8, last.len() as u8], wide(id), inner, last].concat()
    });
    assert_eq!(
        deserialize::<Vec<Rc<RefCell<Twin>>>>(&bytes).err().unwrap().kind(),
        ErrorKind::DepthLimit
    );
}

#[derive(Pack, Unpack, Default)]
#[pack(circular, before_pack = Self::dawdle)]
struct Peer(Option<Arc<Mutex<Peer>>>);

impl Peer {
    fn dawdle(&self) {
        std::thread::yield_now();
    }
}

#[test]
fn two_threads_write_one_cycle_from_opposite_ends() {
    let first: Arc<Mutex<Peer>> = deserialize(&hex(RING)).unwrap();
    let second = first.lock().unwrap().0.clone().unwrap();
    std::thread::scope(|scope| {
        for start in [&first, &second] {
            scope.spawn(move || {
                (0..500).for_each(|_| assert_eq!(serialize(start).unwrap(), hex(RING)))
            });
        }
    });
    first.lock().unwrap().0 = None;
}

#[test]
fn a_cell_that_the_caller_holds_is_an_error() {
    let first: Arc<Mutex<Peer>> = deserialize(&hex(RING)).unwrap();
    let mut guard = first.lock().unwrap();
    let impatient = Options::new().with_max_lock_wait(Duration::from_millis(5));
    assert_eq!(impatient.serialize(&*guard).unwrap_err().kind(), ErrorKind::Locked);
    guard.0 = None;

    let node = Link::default();
    let _open = node.borrow_mut();
    assert_eq!(serialize(&node).unwrap_err().kind(), ErrorKind::Locked);
}

#[test]
fn a_cycle_that_only_a_weak_leads_to_is_freed() {
    #[derive(Unpack, Default)]
    #[pack(circular)]
    struct Child {
        parent: Weak<RefCell<Child>>,
        owned: Option<Rc<RefCell<Child>>>,
        #[pack(skip)]
        _token: Token,
    }

    // The root's parent is first met there, and owns a node that owns itself.
    let parent = "02 01 07 01 FF 02 01 02 02 FF FA 02";
    let root: Rc<RefCell<Child>> = deserialize(&hex(&format!("02 0C 01 00 {parent} FF"))).unwrap();
    assert!(root.borrow().parent.upgrade().is_none());
    assert_eq!(ALIVE.get(), 1);
    drop(root);

    // The same node, but the root owns it too, so it is the caller's.
    let root: Rc<RefCell<Child>> =
        deserialize(&hex(&format!("02 0C 02 00 {parent} FA 02"))).unwrap();
    let node = root.borrow_mut().owned.take().unwrap();
    assert!(Rc::ptr_eq(&node.borrow_mut().owned.take().unwrap(), &node));
    drop((root, node));
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn another_threads_write_holds_up_an_unrelated_one_only_for_the_limit() {
    static INSIDE: std::sync::Barrier = std::sync::Barrier::new(2);

    #[derive(Pack, Default)]
    #[pack(circular, before_pack = Self::stall)]
    struct Stalling(bool);

    impl Stalling {
        fn stall(&self) {
            if self.0 {
                INSIDE.wait();
                INSIDE.wait();
            }
        }
    }

    let shared = |stalls| Arc::new(Mutex::new(Stalling(stalls)));
    let stalled = std::thread::spawn(move || serialize(&shared(true)));
    INSIDE.wait();
    // The other thread goes on only after this call, so a wait for it would never end.
    let options = Options::new().with_max_lock_wait(Duration::from_millis(1));
    assert_eq!(options.serialize(&shared(false)).unwrap(), hex("01 01 00 00"));
    INSIDE.wait();
    assert_eq!(stalled.join().unwrap().unwrap(), hex("01 01 00 01"));
}
