//! The command reads what the library does, and its JSON loses nothing. No schema file or JSON makes it panic.

#![no_main]

use std::sync::LazyLock;

use libfuzzer_sys::fuzz_target;
use spanpack::{ErrorKind, Options, Schema};
use spanpack_cli::model::Model;
use spanpack_cli::payload::{self, Fault, Settings, Style, Tape};
use spanpack_cli::plan::{NodeId, Plan};
use spanpack_fuzz::message::Message;

static MESSAGE: LazyLock<Model> = LazyLock::new(|| {
    Model::from_json(&Schema::new().with::<Message>().to_json().unwrap()).unwrap()
});

thread_local! {
    static MESSAGE_CODEC: Codec<'static> = Codec::new(&MESSAGE).unwrap();
}

struct Codec<'m> {
    plan: Plan<'m>,
    root: NodeId,
    settings: Settings,
}

impl<'m> Codec<'m> {
    fn new(model: &'m Model) -> Option<Self> {
        let mut plan = Plan::new(model).ok()?;
        let root = plan.add_payload(model.roots.first()?, false).ok()?;
        let limits = Options::new()
            .with_max_depth(20)
            .with_max_memory(1 << 18)
            .with_max_decompressed_len(1 << 14)
            .with_strong_cycles(false);
        Some(Self { plan, root, settings: Settings { limits, ..Settings::default() } })
    }

    fn decode(&self, bytes: &[u8]) -> Result<String, Fault> {
        let mut json = Vec::new();
        let decoded = payload::decode(&self.plan, self.root, bytes, &self.settings)?;
        decoded.print(&mut json, Style::Compact).unwrap();
        Ok(String::from_utf8(json).unwrap())
    }

    fn encode(&self, json: &str) -> Option<Result<Vec<u8>, Fault>> {
        let tape = Tape::parse(json).ok()?;
        let value = tape.values().next()?;
        Some(payload::encode(&self.plan, self.root, value, json.len(), &self.settings))
    }

    /// Decodes and explains a payload. If it is valid, its JSON must give a payload with the same JSON.
    fn check(&self, bytes: &[u8]) -> Result<(), Fault> {
        let explained =
            payload::explain(&self.plan, self.root, bytes, &self.settings, &mut std::io::sink());
        let decoded = self.decode(bytes);
        assert_eq!(explained.unwrap().is_some(), decoded.is_err());
        let json = decoded?;
        match self.encode(&json).unwrap().and_then(|again| self.decode(&again)) {
            Ok(again) => assert_eq!(again, json),
            Err(fault) => assert!(is_limit(&fault), "{fault}: {json}"),
        }
        Ok(())
    }
}

/// The command counts values where the library counts allocations, so their limits fall at other places.
fn is_limit(fault: &Fault) -> bool {
    use ErrorKind::{DecompressionLimit, DepthLimit, MemoryLimit};
    matches!(fault.kind, DecompressionLimit | DepthLimit | MemoryLimit)
}

fuzz_target!(|input: &[u8]| {
    // A schema file is text, so a zero can end it.
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let text = parts.next().and_then(|text| std::str::from_utf8(text).ok()).unwrap_or_default();
    if let Ok(model) = Model::from_json(text) {
        if let Some(codec) = Codec::new(&model) {
            _ = codec.check(parts.next().unwrap_or_default());
        }
        return;
    }
    MESSAGE_CODEC.with(|codec| {
        if let Some(Ok(bytes)) = codec.encode(text) {
            _ = codec.check(&bytes);
        }
        if let Err(fault) = codec.check(input) {
            let library = codec.settings.limits.deserialize::<Message>(input);
            assert!(is_limit(&fault) || library.is_err(), "{fault}: {library:?}");
        }
    });
});
