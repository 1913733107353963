//! `versions.tsv`.

use spanpack::{ErrorKind, Pack, Unpack};

use crate::file::File;
use crate::twins::{Message, Vec3, text, twins};

twins! {
    #[pack(version_tolerant)] struct Old(i32, Option<String>, u8);
    #[pack(version_tolerant)] struct Blank;
    #[pack(version_tolerant)] struct Blob(Vec<u8>);
    #[pack(version_tolerant)] struct Late(#[pack(order = 2)] i16);
    #[pack(version_tolerant)] struct Save(Option<Old>, Vec<Blob>, Option<Message>, Vec3);

    #[pack(version_tolerant)]
    struct New(
        #[pack(order = 0)] i32,
        #[pack(order = 2)] u8,
        #[pack(order = 3)] Option<Vec<String>>,
        #[pack(order = 9)] Option<u8>,
    );

    #[pack(version_tolerant)]
    struct Tuned {
        #[pack(order = 0)] level: i32,
        #[pack(order = 3, default = usual_volume)] volume: i32,
    }
}

fn usual_volume() -> i32 {
    42
}

#[test]
fn versions_tsv() {
    let mut file = File::open("versions.tsv");
    let knight = Old(1, Some(text("Sir")), 3);
    file.value("plain", knight.clone());
    file.value("null", None::<Old>);
    file.value("null_member", Old(1, None, 3));
    file.value("no_members", Blank);
    file.value("gaps", New(1, 3, Some(vec![text("a")]), Some(4)));
    file.value("leading_gap", Late(5));
    file.value("utf16", knight.clone());
    for len in [127, 128, 256, 32767, 32768] {
        file.value(&format!("length_{len}"), Blob(vec![0; len - 4]));
    }
    let chunks = vec![Blob(vec![1]), Blob(vec![0; 200])];
    file.value("nested", Save(Some(knight), chunks, Some(Message::Kick(3)), Vec3(1.0, 2.0, 3.0)));
    file.value("old_as_new", vec![New(1, 3, None, None), New(4, 5, None, None)]);
    file.value("new_as_old", vec![Old(1, None, 3), Old(5, None, 6)]);
    file.value("absent_keeps_default", Tuned { level: 1, volume: 42 });
    file.value("zero_beats_default", Tuned { level: 1, volume: 0 });
    file.value("length_in_other_forms", Late(5));
    file.refused::<Late>("skip_past_end", ErrorKind::UnexpectedEnd);
    file.finish();
}
