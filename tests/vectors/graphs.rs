//! `graphs.tsv`, over each kind of cell. Links that lead back up are weak, so the test leaks nothing.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Mutex, RwLock};

macro_rules! graphs {
    ($module:ident, $strong:ident, $weak:path, $cell:ident, $($open:tt)+) => {
        mod $module {
            use std::ops::DerefMut;

            use spanpack::{ErrorKind, Pack, Unpack};
            use $weak as Weak;

            use super::*;
            use crate::file::File;

            type Shared<T> = $strong<$cell<T>>;

            described! {
                #[derive(Pack, Unpack, Default)]
                #[pack(circular)]
                struct Node {
                    id: u8,
                    parent: Weak<$cell<Node>>,
                    children: Vec<Shared<Node>>,
                }

                #[derive(Pack, Unpack, Default)]
                #[pack(circular)]
                struct Guild {
                    #[pack(order = 0)]
                    name: String,
                    #[pack(order = 2)]
                    members: Vec<Shared<Member>>,
                }

                #[derive(Pack, Unpack, Default)]
                #[pack(circular)]
                struct Member(Option<Weak<$cell<Guild>>>);

                #[derive(Pack, Unpack)]
                struct Duel(Shared<Node>, Shared<Node>);
            }

            fn share<T>(value: T) -> Shared<T> {
                $strong::new($cell::new(value))
            }

            fn open<T>(shared: &Shared<T>) -> impl DerefMut<Target = T> {
                shared.$($open)+
            }

            fn node(id: u8, children: Vec<Shared<Node>>) -> Shared<Node> {
                share(Node { id, parent: Weak::new(), children })
            }

            /// `id^parent(children)`, where a node that was seen before is `#id`.
            fn draw(node: &Shared<Node>, seen: &mut Vec<Shared<Node>>) -> String {
                let (id, parent, children) = {
                    let node = open(node);
                    (node.id, node.parent.upgrade(), node.children.clone())
                };
                if seen.iter().any(|other| $strong::ptr_eq(other, node)) {
                    return format!("#{id}");
                }
                seen.push(node.clone());
                let parent = parent.map(|parent| format!("^{}", draw(&parent, seen))).unwrap_or_default();
                let children: Vec<String> = children.iter().map(|child| draw(child, seen)).collect();
                format!("{id}{parent}({})", children.join(" "))
            }

            fn drawn(expected: &str) -> impl Fn(&Shared<Node>) {
                move |node| assert_eq!(draw(node, &mut Vec::new()), expected)
            }

            fn drawn_duel(expected: [&str; 2]) -> impl Fn(&Duel) {
                move |duel| {
                    let seen = &mut Vec::new();
                    assert_eq!([draw(&duel.0, seen), draw(&duel.1, seen)], expected);
                }
            }

            #[test]
            fn graphs_tsv() {
                let mut file = File::open("graphs.tsv");
                file.value_by("null", &None::<Shared<Node>>, |node| assert!(node.is_none()));
                file.value_by("single", &node(1, vec![]), drawn("1()"));

                let own_parent = node(1, vec![]);
                open(&own_parent).parent = $strong::downgrade(&own_parent);
                file.value_by("own_parent", &own_parent, drawn("1^#1()"));
                file.value_by("any_unique_id", &own_parent, drawn("1^#1()"));

                let children = vec![node(2, vec![]), node(3, vec![])];
                let family = node(1, children.clone());
                children.iter().for_each(|child| open(child).parent = $strong::downgrade(&family));
                file.value_by("parent_and_children", &family, drawn("1(2^#1() 3^#1())"));

                let last = node(4, vec![]);
                let diamond = node(1, vec![node(2, vec![last.clone()]), node(3, vec![last])]);
                file.value_by("diamond", &diamond, drawn("1(2(4()) 3(#4))"));

                let guild = share(Guild { name: "Owls".into(), members: vec![] });
                open(&guild).members = [(); 2].map(|()| share(Member(Some($strong::downgrade(&guild))))).into();
                file.value_by("two_types", &guild, |read| {
                    let guild = open(read);
                    assert_eq!((guild.name.as_str(), guild.members.len()), ("Owls", 2));
                    assert!(!$strong::ptr_eq(&guild.members[0], &guild.members[1]));
                    for member in &guild.members {
                        assert_eq!(open(member).0.as_ref().unwrap().as_ptr(), $strong::as_ptr(read));
                    }
                });

                let one = node(1, vec![]);
                file.value_by("shared_in_plain_object", &Duel(one.clone(), one.clone()), drawn_duel(["1()", "#1"]));
                file.value_by("equal_but_distinct", &Duel(one, node(1, vec![])), drawn_duel(["1()", "1()"]));

                let mut crowd: Vec<_> = (0..130).map(|_| share(Member(None))).collect();
                crowd.push(crowd[129].clone());
                file.value_by("ids_past_127", &crowd, |crowd| {
                    let owners: Vec<usize> = crowd.iter().map($strong::strong_count).collect();
                    assert_eq!(owners, [&[1; 129][..], &[2, 2]].concat());
                });

                file.refused::<Shared<Node>>("unknown_id", ErrorKind::InvalidReference);
                file.refused::<Vec<Shared<Member>>>("repeated_id", ErrorKind::InvalidReference);
                file.finish();
            }
        }
    };
}

graphs!(ref_cell, Rc, std::rc::Weak, RefCell, borrow_mut());
graphs!(mutex, Arc, std::sync::Weak, Mutex, lock().unwrap());
graphs!(rw_lock, Arc, std::sync::Weak, RwLock, write().unwrap());
