//! A folder to run the command in, and payloads without a process.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use spanpack::{Describe, Schema};
use spanpack_cli::model::{Definition, Model, Type};
use spanpack_cli::payload::{self, Fault, Settings, Style, Tape};
use spanpack_cli::plan::{NodeId, Plan};
use tempfile::TempDir;

pub struct Folder(TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("spanpack").tempdir().unwrap());
        files.iter().for_each(|(path, text)| folder.write(path, text));
        folder
    }

    /// One file, `a.cs`, which has the usual usings on its first line.
    pub fn of_csharp(code: &str) -> Self {
        let usings = "using System; using System.Collections.Generic; using System.Runtime.InteropServices; using MemoryPack;";
        Self::with(&[("a.cs", &format!("{usings} {code}"))])
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path().join(path);
        fs::create_dir_all(path.parent().unwrap())
            .and_then(|()| fs::write(path, contents))
            .unwrap();
    }

    pub fn read(&self, path: &str) -> Vec<u8> {
        fs::read(self.0.path().join(path)).unwrap()
    }

    /// Runs the command with these words, which are split at spaces.
    pub fn run(&self, words: &str) -> Ran {
        self.pipe(words, "")
    }

    pub fn run_words(&self, words: &[&str]) -> Ran {
        self.start(words, &[])
    }

    pub fn pipe(&self, words: &str, input: impl AsRef<[u8]>) -> Ran {
        self.start(&words.split_whitespace().collect::<Vec<_>>(), input.as_ref())
    }

    fn start(&self, words: &[&str], input: &[u8]) -> Ran {
        let mut command = Command::new(env!("CARGO_BIN_EXE_spanpack"));
        command.args(words).current_dir(self.0.path());
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // A command that fails early does not read its input.
        _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let [out, err] = [&output.stdout, &output.stderr]
            .map(|bytes| String::from_utf8_lossy(bytes).replace('\\', "/"));
        Ran {
            code: output.status.code().expect("it was not killed"),
            bytes: output.stdout,
            out,
            err,
        }
    }

    /// The model of the whole folder, which must give no warning.
    #[track_caller]
    pub fn model(&self, flags: &str) -> Model {
        let ran = self.run(&format!("schema . {flags}"));
        assert_eq!((ran.code, &*ran.err), (0, ""));
        ran.model()
    }

    /// What one type holds, in short.
    #[track_caller]
    pub fn outline(&self, name: &str, flags: &str) -> String {
        let model = self.model(&format!("--type {name} {flags}"));
        outline(&model, &model.roots[0].to_string())
    }
}

impl Ran {
    #[track_caller]
    pub fn model(&self) -> Model {
        Model::from_json(std::str::from_utf8(&self.bytes).unwrap()).unwrap()
    }

    /// The output of a run that must have succeeded, without the line break at its end.
    #[track_caller]
    pub fn ok(&self) -> &str {
        assert_eq!(self.code, 0, "{self:?}");
        std::str::from_utf8(&self.bytes).unwrap().trim_end()
    }

    /// Asserts the exit code, and that the two outputs have each of these pieces between them.
    #[track_caller]
    pub fn assert_says(&self, code: i32, pieces: &[&str]) {
        let said = format!("{}{}", self.out, self.err);
        assert!(
            self.code == code && pieces.iter().all(|piece| said.contains(piece)),
            "exit {}:\n{said}",
            self.code
        );
    }
}

/// Such as `Id: u8, Name: string?`, with slots, offsets, values or tags after an `@`.
#[track_caller]
pub fn outline(model: &Model, name: &str) -> String {
    let parts: Vec<String> = match &model.types[name] {
        Definition::Unmanaged(own) => {
            let fields = own
                .fields
                .iter()
                .map(|field| format!("{}@{}: {}", field.name, field.offset, field.ty));
            fields.chain([format!("size {}", own.size)]).collect()
        }
        Definition::Enum(own) => {
            own.values.iter().map(|value| format!("{}@{}", value.name, value.value)).collect()
        }
        Definition::Union(own) => own
            .cases
            .iter()
            .map(|case| format!("{}@{}: {}", case.name, case.tag, case.ty))
            .collect(),
        Definition::Alias(own) => vec![own.ty.to_string()],
        object => (object.members().iter())
            .map(|member| {
                format!(
                    "{}{}: {}",
                    member.name,
                    member.slot.map(|slot| format!("@{slot}")).unwrap_or_default(),
                    member.ty
                )
            })
            .collect(),
    };
    parts.join(", ")
}

pub fn schema_of<T: Describe + ?Sized>() -> String {
    Schema::new().with::<T>().to_json().unwrap()
}

pub fn model_of<T: Describe + ?Sized>() -> Model {
    Model::from_json(&schema_of::<T>()).unwrap()
}

pub fn hex(text: &str) -> Vec<u8> {
    crate::cases::parse_hex(text).into_iter().map(Option::unwrap_or_default).collect()
}

/// Payloads of one type.
pub struct Codec<'m> {
    plan: Plan<'m>,
    root: NodeId,
    pub settings: Settings,
}

impl<'m> Codec<'m> {
    pub fn new(model: &'m Model, ty: &Type) -> Self {
        let mut plan = Plan::new(model).unwrap();
        Self { root: plan.add_payload(ty, false).unwrap(), plan, settings: Settings::default() }
    }

    pub fn of_root(model: &'m Model) -> Self {
        Self::new(model, &model.roots[0])
    }

    pub fn decode(&self, bytes: &[u8]) -> Result<String, Fault> {
        let mut json = Vec::new();
        payload::decode(&self.plan, self.root, bytes, &self.settings)?
            .print(&mut json, Style::Compact)
            .unwrap();
        Ok(String::from_utf8(json).unwrap())
    }

    pub fn encode(&self, json: &str) -> Result<Vec<u8>, Fault> {
        let tape = Tape::parse(json)?;
        payload::encode(
            &self.plan,
            self.root,
            tape.values().next().unwrap(),
            json.len(),
            &self.settings,
        )
    }

    pub fn explain(&self, bytes: &[u8]) -> String {
        let mut table = Vec::new();
        payload::explain(&self.plan, self.root, bytes, &self.settings, &mut table).unwrap();
        String::from_utf8(table).unwrap()
    }
}
