//! Short text is copied with masks or in words. The choice is the whole process's, so this is one test.

#![cfg(feature = "std")]

use spanpack::__private::{use_masks, uses_masks};
use spanpack::{deserialize, deserialize_in_place, serialize, serialize_buf};

fn cpu_has_masks() -> bool {
    #[cfg(all(target_arch = "x86_64", target_pointer_width = "64", not(any(miri, fuzzing))))]
    return is_x86_feature_detected!("avx512bw") && is_x86_feature_detected!("avx512vl");
    #[allow(unreachable_code)]
    false
}

fn check(text: &str) {
    let (len, units) = (text.len() as i32, text.encode_utf16().count() as i32);
    let expected = [&(!len).to_le_bytes(), &units.to_le_bytes(), text.as_bytes()].concat();
    let mut room = vec![0xEE; expected.len() + 70];
    serialize_buf(&mut &mut room[..], text).unwrap();
    assert_eq!(room, [&expected[..], &[0xEE; 70]].concat());
    assert_eq!(serialize(text).unwrap(), expected);

    let mut reused = String::with_capacity(200);
    deserialize_in_place(&mut reused, &expected).unwrap();
    assert_eq!([&deserialize::<String>(&expected).unwrap(), &reused], [text; 2]);
    // With bytes after it, a borrowed string is tested in a window that reaches past its end.
    assert_eq!(deserialize::<(&str, [u8; 70])>(&room).unwrap().0, text);
    for at in 8..expected.len() {
        let byte = std::mem::replace(&mut room[at], 0xFF);
        assert!(deserialize::<String>(&room[..expected.len()]).is_err());
        assert!(deserialize::<(&str, [u8; 70])>(&room).is_err());
        room[at] = byte;
    }
}

#[test]
fn the_first_message_chooses_and_both_ways_give_the_same_bytes() {
    assert!(!uses_masks());
    serialize_buf(&mut Vec::with_capacity(64), "on the fast path").unwrap();
    assert_eq!(uses_masks(), cpu_has_masks());

    for masks in [true, false] {
        assert_eq!(use_masks(masks), masks && cpu_has_masks());
        for len in 0..140 {
            let ascii = String::from_iter(('a'..='z').cycle().take(len));
            for (at, other) in [(0, "x"), (0, "é"), (len / 2, "世"), (len, "😀")] {
                check(&[&ascii[..at], other, &ascii[at..]].concat());
            }
        }
    }
}
