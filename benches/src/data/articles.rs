//! Long ASCII texts, with lists of tags.

use super::{Random, contested};

contested! {
    pub struct Article { pub id: u64, pub title: String, pub tags: Vec<String>, pub body: String }
}

fn prose(r: &mut Random, most_words: usize) -> String {
    r.up_to(most_words, |r| r.word(1, 10)).join(" ")
}

pub fn generate() -> Vec<Article> {
    Random::new(6).exactly(500, |r| Article {
        id: r.bits(),
        title: prose(r, 12),
        tags: r.up_to(6, |r| r.word(3, 12)),
        body: prose(r, 800),
    })
}
