//! Reads serialisable structs from the source, and gives the TypeScript type of their JSON form.
//!
//! ts-rs and tsify need a derive in each crate, and write one type for a struct. The released types
//! have two for some, one for a stock and one for several assets.

use std::path::{Path, PathBuf};
use syn::{Attribute, Expr, ExprLit, Field, GenericArgument, Item, Lit, PathArguments, Type};

/// Each serialisable type and each alias of the workspace, with its name and file.
pub struct Structs(Vec<(String, PathBuf, Item)>);

/// What the source cannot say. A field is named like `Run.psi`.
#[derive(Default)]
pub struct Rules {
    /// Rust's types that are not written out, each with the TypeScript that stands for it.
    pub names: Vec<(&'static str, &'static str)>,
    pub absent: &'static [&'static str],
    pub optional: &'static [&'static str],
    pub required: &'static [&'static str],
    pub leaves_out_docs: bool,
}

#[derive(PartialEq)]
pub struct Member {
    pub name: String,
    pub doc: String,
    pub declaration: String,
}

/// An object's type: on one line, unless a member has a doc comment.
pub fn object(members: &[Member]) -> String {
    let lines = members.iter().map(|one| format!("{}{};", one.doc, one.declaration));
    if members.iter().all(|one| one.doc.is_empty()) {
        return format!("{{ {} }}", lines.collect::<Vec<_>>().join(" "));
    }
    format!("{{\n  {}\n}}", lines.collect::<Vec<_>>().join("\n").replace('\n', "\n  "))
}

/// The arguments of all the attributes that are called `name`.
fn arguments(attributes: &[Attribute], name: &str) -> String {
    let named = attributes.iter().filter(|attribute| attribute.path().is_ident(name));
    named.map(|one| one.meta.require_list().unwrap().tokens.to_string() + ",").collect()
}

/// The first paragraph of a doc comment, as JSDoc. Later ones are for readers of the Rust.
fn doc(attributes: &[Attribute], rules: &Rules) -> String {
    let line = |attribute: &Attribute| match &attribute.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    };
    let summary = attributes.iter().filter_map(line).take_while(|line| !line.is_empty());
    let text = summary.collect::<String>().replace("`None`", "`null`");
    if text.is_empty() || rules.leaves_out_docs { String::new() } else { format!("/**{text} */\n") }
}

fn serialised_name(item: &Item) -> Option<String> {
    let (name, attributes) = match item {
        Item::Struct(one) => (&one.ident, &one.attrs),
        Item::Enum(one) => (&one.ident, &one.attrs),
        Item::Type(alias) => return Some(alias.ident.to_string()),
        _ => return None,
    };
    arguments(attributes, "derive").contains("Serialize").then(|| name.to_string())
}

/// The last name in a type's path, and its first argument: `Vec` and `f64` for `Vec<f64>`.
fn name_and_argument(kind: &Type) -> (String, Option<&Type>) {
    let Type::Path(path) = kind else { return (String::new(), None) };
    let last = path.path.segments.last().unwrap();
    let PathArguments::AngleBracketed(list) = &last.arguments else {
        return (last.ident.to_string(), None);
    };
    let GenericArgument::Type(first) = &list.args[0] else { return (last.ident.to_string(), None) };
    (last.ident.to_string(), Some(first))
}

/// A variant's name as serde writes it under these attributes.
fn variant_name(name: &str, serde: &str) -> String {
    let joint = if serde.contains("kebab-case") { "-" } else { "" };
    assert!(joint == "-" || serde.contains("lowercase"), "{name} has an unknown case: {serde}");
    let words = name.char_indices().map(|(at, letter)| {
        format!("{}{letter}", if at > 0 && letter.is_uppercase() { joint } else { "" })
    });
    format!("{:?}", words.collect::<String>().to_lowercase())
}

impl Structs {
    pub fn read() -> Self {
        let top = Path::new(env!("CARGO_MANIFEST_DIR"));
        let (mut waiting, mut found) = (vec![top.join("src"), top.join("crates")], Vec::new());
        while let Some(path) = waiting.pop() {
            if path.is_dir() {
                waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            } else if path.extension().is_some_and(|ending| ending == "rs") {
                let file = path.strip_prefix(top).unwrap();
                let source = std::fs::read_to_string(&path).unwrap();
                for item in syn::parse_file(&source).unwrap().items {
                    found.extend(serialised_name(&item).map(|name| (name, file.to_owned(), item)));
                }
            }
        }
        found.sort_by(|one, other| one.1.cmp(&other.1));
        Self(found)
    }

    /// Of the types with this name, the one whose file is nearest to `near`.
    fn find(&self, name: &str, near: &Path) -> (&Path, &Item) {
        let shared = |file: &Path| file.iter().zip(near).take_while(|(a, b)| a == b).count();
        let found = self.0.iter().filter(|one| one.0 == name).max_by_key(|one| shared(&one.1));
        let (_, file, item) =
            found.unwrap_or_else(|| panic!("{name} derives no Serialize. Name it in results.rs."));
        (file, item)
    }

    /// A type's doc comment, and its fields. An untagged enum has those of all its variants.
    pub fn describe(&self, name: &str, near: &Path, rules: &Rules) -> (String, Vec<Member>) {
        let (file, item) = self.find(name, near);
        let (attributes, fields): (_, Vec<&Field>) = match item {
            Item::Struct(one) => (&one.attrs, one.fields.iter().collect()),
            Item::Enum(one) => (&one.attrs, one.variants.iter().flat_map(|v| &v.fields).collect()),
            _ => panic!("{name} has no fields"),
        };
        let mut members = Vec::new();
        for field in fields {
            let key = field.ident.as_ref().expect("a field needs a name").to_string();
            let is_in = |list: &[&str]| list.contains(&format!("{name}.{key}").as_str());
            let serde = arguments(&field.attrs, "serde");
            assert!(!serde.contains("rename") && !serde.contains("with"), "{key} has {serde}");
            let (outer, inner) = name_and_argument(&field.ty);
            if serde.contains("flatten") {
                members.extend(self.describe(&outer, file, rules).1);
            } else if !serde.contains("skip,") && !is_in(rules.absent) {
                let is_skipped = serde.contains("skip_serializing_if");
                let may_lack = is_skipped || matches!(item, Item::Enum(_)) || is_in(rules.optional);
                let mark = if may_lack && !is_in(rules.required) { "?" } else { "" };
                let written = inner.filter(|_| is_skipped && outer == "Option");
                let kind = self.translate(written.unwrap_or(&field.ty), file, rules);
                let declaration = format!("{key}{mark}: {kind}");
                members.push(Member { name: key, doc: doc(&field.attrs, rules), declaration });
            }
        }
        (doc(attributes, rules), members)
    }

    fn translate(&self, kind: &Type, file: &Path, rules: &Rules) -> String {
        let translate = |inner| self.translate(inner, file, rules);
        let list = |inner| match translate(inner) {
            union if union.contains(" | ") && !union.ends_with(['}', ']']) => {
                format!("({union})[]")
            }
            element => element + "[]",
        };
        match kind {
            Type::Reference(reference) => translate(&reference.elem),
            Type::Tuple(tuple) => {
                format!("[{}]", tuple.elems.iter().map(translate).collect::<Vec<_>>().join(", "))
            }
            Type::Array(array) => match &array.len {
                Expr::Lit(ExprLit { lit: Lit::Int(n), .. }) if n.base10_digits() == "2" => {
                    format!("[{0}, {0}]", translate(&array.elem))
                }
                _ => list(&array.elem),
            },
            _ => match name_and_argument(kind) {
                (name, Some(inner)) if name == "Vec" => list(inner),
                (name, Some(inner)) if name == "Option" => translate(inner) + " | null",
                (name, _) => self.translate_name(&name, file, rules),
            },
        }
    }

    fn translate_name(&self, name: &str, near: &Path, rules: &Rules) -> String {
        match (name, rules.names.iter().find(|(rust, _)| *rust == name)) {
            (_, Some((_, typescript))) => return typescript.to_string(),
            ("f64" | "u8" | "u32" | "u64" | "usize", _) => return "number".into(),
            ("String" | "str", _) => return "string".into(),
            ("bool", _) => return "boolean".into(),
            _ => {}
        }
        match self.find(name, near) {
            (file, Item::Type(alias)) => self.translate(&alias.ty, file, rules),
            (_, Item::Enum(one)) => {
                let serde = arguments(&one.attrs, "serde");
                let names = one.variants.iter().map(|v| variant_name(&v.ident.to_string(), &serde));
                names.collect::<Vec<_>>().join(" | ")
            }
            _ => object(&self.describe(name, near, rules).1),
        }
    }
}
