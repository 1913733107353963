//! Finds where a file declares its namespaces, usings and types, by its brackets alone.
//!
//! With that, only the types that are needed are parsed, and only without their methods' bodies.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::lexer::is_word_byte;
use super::problem::Problem;
use super::syntax::{TypeDeclaration, Using};

/// How deep namespaces and types may lie inside one another.
const MOST_LEVELS: usize = 100;

const MODIFIERS: [&str; 19] = [
    "public",
    "private",
    "protected",
    "internal",
    "static",
    "partial",
    "sealed",
    "abstract",
    "readonly",
    "ref",
    "unsafe",
    "new",
    "file",
    "virtual",
    "override",
    "extern",
    "async",
    "required",
    "volatile",
];

#[derive(Default)]
pub(super) struct Outline {
    /// The file and its namespace declarations. The first scope is the file itself.
    pub(super) scopes: Vec<Scope>,
    /// The type declarations. An outer type comes before the types nested in it.
    pub(super) declarations: Vec<Declaration>,
    pub(super) global_usings: Usings,
    pub(super) fault: Option<(usize, &'static str)>,
}

/// A file, or one declaration of a namespace in it.
#[derive(Default)]
pub(super) struct Scope {
    pub(super) parent: Option<usize>,
    /// The parts of its name, after those of its parent.
    pub(super) names: Vec<String>,
    pub(super) usings: Usings,
}

/// Using directives, which are parsed when a name is first looked up through them.
#[derive(Default)]
pub(super) struct Usings {
    pub(super) ranges: Vec<Range<usize>>,
    pub(super) parsed: OnceCell<Result<Vec<Using>, Problem>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Class,
    Struct,
    Interface,
    Enum,
    Delegate,
}

/// A type, or one part of a partial type.
pub(super) struct Declaration {
    pub(super) keyword: Keyword,
    pub(super) name: String,
    pub(super) name_offset: usize,
    pub(super) arity: usize,
    pub(super) scope: usize,
    /// The index of the declaration that this one is nested in.
    pub(super) outer: Option<usize>,
    /// Whether it is a private nested type, which types derived from its outer type cannot see.
    pub(super) is_private: bool,
    /// The text of the declaration. It starts at the end of the previous token, so that it includes
    /// the doc comment.
    pub(super) range: Range<usize>,
    /// Its attributes and its modifiers.
    pub(super) prelude: Range<usize>,
    /// The text from its name up to its body.
    pub(super) heading: Range<usize>,
    /// The ranges to blank out before parsing: method bodies, the values of static fields, and
    /// nested types.
    pub(super) ignored: Vec<Range<usize>>,
    pub(super) parsed: OnceCell<Result<Rc<TypeDeclaration>, Problem>>,
}

pub(super) fn outline(text: &str, tokens: &[Range<usize>]) -> Outline {
    let outline = Outline { scopes: vec![Scope::default()], ..Outline::default() };
    let mut walker = Walker { text, tokens, at: 0, outline };
    let walked =
        walker.contents(0, None, MOST_LEVELS).and_then(|()| match walker.at < tokens.len() {
            true => Err((walker.offset(), "this brace closes nothing")),
            false => Ok(()),
        });
    if let Err(fault) = walked {
        walker.outline.fault = Some(fault);
        walker.salvage();
    }
    walker.outline
}

type Walked<T = ()> = Result<T, (usize, &'static str)>;

struct Walker<'a> {
    text: &'a str,
    tokens: &'a [Range<usize>],
    at: usize,
    outline: Outline,
}

fn is_word(token: &str) -> bool {
    token.trim_start_matches('@').bytes().next().is_some_and(is_word_byte)
}

impl<'a> Walker<'a> {
    /// The token so many places ahead, or nothing at the end.
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens
            .get(self.at + ahead)
            .and_then(|token| self.text.get(token.clone()))
            .unwrap_or_default()
    }

    fn take(&mut self, token: &str) -> bool {
        let is_next = self.peek(0) == token;
        self.at += usize::from(is_next);
        is_next
    }

    fn offset(&self) -> usize {
        self.tokens.get(self.at).map_or(self.text.len(), |token| token.start)
    }

    /// The end of the last token that was taken.
    fn end(&self) -> usize {
        self.at.checked_sub(1).and_then(|last| self.tokens.get(last)).map_or(0, |token| token.end)
    }

    /// Takes a token, or all of a pair of brackets.
    fn skip(&mut self) -> Walked {
        let mut open: Vec<(usize, &str)> = Vec::new();
        loop {
            match (self.peek(0), open.last()) {
                ("(", _) => open.push((self.offset(), ")")),
                ("[", _) => open.push((self.offset(), "]")),
                ("{", _) => open.push((self.offset(), "}")),
                (token, Some(&(_, closer))) if token == closer => drop(open.pop()),
                ("" | ")" | "]" | "}", Some(&(offset, _))) => {
                    return Err((offset, "this bracket is not closed"));
                }
                (")" | "]" | "}", None) => {
                    return Err((self.offset(), "this bracket closes nothing"));
                }
                ("", None) => return Err((self.end(), "the file ends too soon")),
                _ => {}
            }
            self.at += 1;
            if open.is_empty() {
                return Ok(());
            }
        }
    }

    fn skip_until(&mut self, ends: &[&str]) -> Walked {
        while !ends.contains(&self.peek(0)) {
            self.skip()?;
        }
        Ok(())
    }

    /// Walks a body, from its opening brace.
    fn body(&mut self, scope: usize, outer: Option<usize>, levels: usize) -> Walked {
        let start = self.offset();
        self.at += 1;
        self.contents(scope, outer, levels)?;
        if self.take("}") { Ok(()) } else { Err((start, "this brace is not closed")) }
    }

    /// Walks up to a closing brace, or to the end.
    fn contents(&mut self, scope: usize, outer: Option<usize>, levels: usize) -> Walked {
        let levels =
            levels.checked_sub(1).ok_or((self.offset(), "the declarations nest too deep"))?;
        while !matches!(self.peek(0), "" | "}") {
            match (self.peek(0), self.peek(1), outer) {
                ("namespace", _, None) => {
                    let inner = self.namespace(scope);
                    if self.peek(0) == "{" {
                        self.body(inner, None, levels)?
                    } else {
                        self.contents(inner, None, levels)?
                    }
                }
                ("using", _, None) | ("global", "using", None) if self.is_directive() => {
                    let (start, is_global) = (self.offset(), self.peek(0) == "global");
                    self.skip_until(&[";"])?;
                    let range = start..self.offset() + 1;
                    let usings = if is_global {
                        &mut self.outline.global_usings
                    } else {
                        &mut self.outline.scopes[scope].usings
                    };
                    usings.ranges.push(range);
                    self.at += 1;
                }
                _ => self.member(scope, outer, levels)?,
            }
        }
        Ok(())
    }

    /// Whether the next `using` is a directive, rather than a top-level `using` statement.
    fn is_directive(&self) -> bool {
        let is_variable =
            is_word(self.peek(2)) && !matches!(self.peek(1), "using" | "static" | "unsafe");
        self.peek(1) != "(" && !is_variable
    }

    fn namespace(&mut self, parent: usize) -> usize {
        let mut names = Vec::new();
        while names.is_empty() || self.peek(0) == "." {
            names.push(self.peek(1).trim_start_matches('@').into());
            self.at += 2;
        }
        self.outline.scopes.push(Scope { parent: Some(parent), names, usings: Usings::default() });
        self.outline.scopes.len() - 1
    }

    fn member(&mut self, scope: usize, outer: Option<usize>, levels: usize) -> Walked {
        let (start, prelude_start) = (self.end(), self.offset());
        while self.peek(0) == "[" {
            let is_for_assembly =
                matches!((self.peek(1), self.peek(2)), ("assembly" | "module", ":"));
            self.skip()?;
            if is_for_assembly {
                return Ok(());
            }
        }
        let (mut is_private, mut is_local, mut is_static) = (true, false, false);
        while MODIFIERS.contains(&self.peek(0)) {
            is_private &= !matches!(self.peek(0), "public" | "protected" | "internal");
            is_local |= self.peek(0) == "file";
            is_static |= self.peek(0) == "static";
            self.at += 1;
        }
        let prelude = prelude_start..self.offset();
        let Some(keyword) = self.keyword() else { return self.plain_member(outer, is_static) };
        let index = self.outline.declarations.len();
        self.declare(keyword, scope, outer);
        self.skip_until(&["{", ";"])?;
        let heading_end = self.offset();
        match self.peek(0) {
            "{" if keyword != Keyword::Enum => self.body(scope, Some(index), levels)?,
            _ => self.skip()?,
        }
        self.take(";");
        let (range, declarations) = (start..self.end(), &mut self.outline.declarations);
        outer.into_iter().for_each(|outer| declarations[outer].ignored.push(range.clone()));
        let declaration = &mut declarations[index];
        (declaration.range, declaration.prelude, declaration.is_private) =
            (range, prelude, is_private);
        declaration.heading.end = heading_end;
        if is_local {
            // Drop a file-local type: types in other files cannot hold it, and many files may each
            // declare one with this name.
            declarations.truncate(index);
        }
        Ok(())
    }

    /// Moves to the name of a type, if one is declared here.
    fn keyword(&mut self) -> Option<Keyword> {
        let (keyword, len) = match (self.peek(0), self.peek(1)) {
            ("record", "class") => (Keyword::Class, 2),
            ("record", "struct") => (Keyword::Struct, 2),
            ("class" | "record", _) => (Keyword::Class, 1),
            ("struct", _) => (Keyword::Struct, 1),
            ("interface", _) => (Keyword::Interface, 1),
            ("enum", _) => (Keyword::Enum, 1),
            ("delegate", next) if next != "*" => (Keyword::Delegate, self.delegate_name()?),
            _ => return None,
        };
        is_word(self.peek(len)).then(|| self.at += len)?;
        Some(keyword)
    }

    /// How far ahead a delegate's name is: the last word, outside `<>`, before its parameters.
    fn delegate_name(&self) -> Option<usize> {
        let (mut name, mut open) = (None, 0usize);
        for ahead in 1..500 {
            match self.peek(ahead) {
                "" | ";" | "{" => break,
                "(" if open == 0 && name.is_some() => return name,
                "<" | "(" => open += 1,
                ">" | ")" => open = open.saturating_sub(1),
                token if open == 0 && is_word(token) => name = Some(ahead),
                _ => {}
            }
        }
        None
    }

    /// Records the declaration of a type. The next token is its name.
    fn declare(&mut self, keyword: Keyword, scope: usize, outer: Option<usize>) {
        let (name, name_offset) = (self.peek(0).trim_start_matches('@').into(), self.offset());
        let parameters = (1..)
            .map(|ahead| self.peek(ahead))
            .take_while(|token| !matches!(*token, "" | ">" | "{"));
        let arity = if self.peek(1) == "<" {
            1 + parameters.filter(|&token| token == ",").count()
        } else {
            0
        };
        let here = name_offset..name_offset;
        self.outline.declarations.push(Declaration {
            keyword,
            name,
            name_offset,
            arity,
            scope,
            outer,
            is_private: false,
            range: here.clone(),
            prelude: here.clone(),
            heading: here,
            ignored: Vec::new(),
            parsed: OnceCell::new(),
        });
    }

    /// Walks a field, a property, a method or a statement, from after its modifiers.
    fn plain_member(&mut self, outer: Option<usize>, is_static: bool) -> Walked {
        let (first, mut is_method, mut is_operator) = (self.at, false, false);
        let body_start = loop {
            match self.peek(0) {
                "}" if self.at > first || outer.is_some() => return Ok(()),
                ";" => return self.skip(),
                "{" => break self.offset(),
                "=" if is_method || !is_operator => break self.offset(),
                "operator" => is_operator = true,
                // This `(` may open a method's parameters. That of a tuple type comes first in the
                // member or inside `<>` instead.
                "(" if self.at > first => {
                    let before = &self.text[self.tokens[self.at - 1].clone()];
                    is_method |= is_operator || before == ">" || is_word(before);
                }
                _ => {}
            }
            self.skip()?;
        };
        // A static field may hold a table of any size, and is never written.
        let is_ignored = is_method || (is_static && self.peek(0) == "=");
        let body = if self.peek(0) == "{" {
            self.skip()?;
            body_start + 1..self.end() - 1
        } else {
            self.skip_until(&[";", "}"])?;
            body_start..self.offset()
        };
        if let Some(outer) = outer.filter(|_| is_ignored) {
            self.outline.declarations[outer].ignored.push(body);
        }
        Ok(())
    }

    /// Records anything that looks like a type declaration in a file whose brackets do not match.
    /// If such a type is needed, the error then points at this file, and no other type of that name
    /// is used by mistake.
    fn salvage(&mut self) {
        let (mut scope, mut last_end) = (0, 0);
        self.at = 0;
        while self.at < self.tokens.len() {
            let prelude = last_end..self.offset();
            if self.peek(0) == "namespace" {
                scope = self.namespace(0);
            } else if let Some(keyword) = self.keyword() {
                self.declare(keyword, scope, None);
                self.outline
                    .declarations
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.prelude = prelude.clone());
                last_end = self.offset();
            } else {
                self.at += 1;
            }
        }
    }
}
