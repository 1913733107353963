//! Chat lines in several scripts, most of them not ASCII.

use super::{Random, contested};

contested! {
    pub struct Line {
        pub time: u64,
        pub channel: u16,
        pub sender: String,
        pub text: String,
    }
}

#[derive(spanpack::Unpack, bitcode::Decode, wincode::SchemaRead)]
pub struct BorrowedLine<'a> {
    pub time: u64,
    pub channel: u16,
    pub sender: &'a str,
    pub text: &'a str,
}

const LANGUAGES: [&[&str]; 4] = [
    &["привет", "кто", "идёт", "в", "рейд", "нужен", "лекарь", "спасибо", "👍"],
    &["こんにちは", "ボス", "行きます", "回復", "お願い", "ありがとう", "草", "🎉"],
    &["schöne", "Grüße", "wer", "hält", "die", "Brücke", "zurück", "los", "😀"],
    &["你好", "组队", "副本", "需要", "治疗", "谢谢", "gg", "快来"],
];

/// Two to thirteen words of one language.
pub fn sentence(r: &mut Random) -> String {
    let (language, words) = (LANGUAGES[r.below(4)], 2 + r.below(12));
    r.exactly(words, |r| r.pick(language)).join(" ")
}

pub fn generate() -> Vec<Line> {
    Random::new(2).exactly(10_000, |r| Line {
        time: 1_700_000_000_000 + r.below(1 << 30) as u64,
        channel: r.below(500) as u16,
        sender: r.word(3, 14),
        text: sentence(r),
    })
}
